"""One version and the chain that it needs, as a small home that can be verified and queried anywhere."""

import shutil
import tempfile
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from calce.audit.keys import certificate_of, signature_of, statement
from calce.audit.lookup import chain
from calce.audit.repair import notice
from calce.audit.roles import Role
from calce.audit.standing import standing
from calce.audit.verify import SUMS, Export, require_sound
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.reports.writing import Report, write_report
from calce.store.files import files_under, rename, sha256
from calce.store.home import EXPORT, MANIFEST, Home, Version
from calce.store.lines import encoded
from calce.store.record import REGISTER
from calce.store.register import current_user, now
from calce.store.views import schema_of, view_definitions

_VIEWS, _GUIDE = "vistas.sql", "LEEME.txt"
_STATUS = {"current": "vigente", "stale": "desactualizada", "replaced": "sustituida"}
_GUIDE_TEXT = """\
{entity}: {version}
Estado al exportar: {status}
SHA-256 del manifiesto: {version.sha256}

Contiene datos personales. Coteje la huella de arriba con la del informe firmado.

  cierres/        Esta versión y los cierres de los que parte: tablas en Parquet, entradas y manifiesto
  *.html, *.xlsx  El informe y el libro de Excel
  registro.jsonl  Publicaciones y firmas de toda la historia, también de versiones que no van aquí

Desde esta carpeta, sin calce:

  sha256sum -c {sums}
  duckdb -init {views} -c "SELECT * FROM {schema}resultados"

Con calce {package} o posterior:

  calce verify --recompute --home .
  calce explain {version.periodo} --tipo {version.tipo} --home .
"""
_SIGNATURES = "firmas"
_KEYS_TEXT = """
Firmas con llave

  firmas/  De cada firma, la declaración (.json), la firma (.sig) y el certificado (.cer)

La declaración da el SHA-256 del manifiesto, y este, el de cada tabla y cada entrada. Con OpenSSL 3, donde
autoridad.pem es el certificado de la autoridad emisora, que usted obtiene por su cuenta:
"""
_KEY_TEXT = """
  # {version}, {role}
  openssl pkeyutl -verify -rawin -digest sha256 -certin -inkey {stem}.cer -in {stem}.json -sigfile {stem}.sig
  openssl verify -partial_chain -attime {seconds} -CAfile autoridad.pem {stem}.cer
  openssl dgst -sha256 {manifest}
"""


def export(home: Home, version: Version, report: Report, out: Path) -> list[Version]:
    """Write the folder `out` or, if it ends in .zip, an archive of it. Returns the versions that it holds."""
    target = out.expanduser().resolve()
    if target.exists():
        raise refusal(Message("auditoria.destino_existe", ruta=out))
    if target.is_relative_to(home.closes):
        raise refusal(Message("auditoria.destino_publicado", ruta=out))
    require_sound(home, version)
    versions, zipped = chain(home, version), target.suffix.lower() == ".zip"
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".calce-", dir=target.parent) as scratch:
        copy = Home(Path(scratch) / (target.stem if zipped else target.name))
        for item in versions:
            shutil.copytree(item.path, copy.folder(item.tipo, item.periodo, item.number))
        (copy.root / REGISTER).write_bytes(encoded(home.record.lines).encode())
        marker = Export(version=version.link, at=now(), user=current_user())
        (copy.root / EXPORT).write_bytes(f"{marker.model_dump_json(indent=1)}\n".encode())
        _describe(copy, copy.follow(version.link), report)
        require_sound(copy, copy.follow(version.link))
        made = shutil.make_archive(str(copy.root), "zip", scratch, copy.root.name) if zipped else copy.root
        rename(Path(made), target)
    return versions


def _describe(copy: Home, version: Version, report: Report) -> None:
    # Not in `informes`, where writing the report again would spoil its checksum.
    write_report(copy, version, report, copy.root)
    guide = _GUIDE_TEXT.format(
        entity=version.manifest.entidad,
        version=version,
        status=_STATUS[standing(copy, version).status],
        package=version.manifest.package_version,
        sums=SUMS,
        views=_VIEWS,
        schema=f"{schema_of(version)}.".removeprefix("main."),
    )
    guide += "".join(f"\nAviso: {notice(repair).text('es')}.\n" for repair in copy.record.repairs)
    if checks := "".join(_write_keys(copy)):
        guide += _KEYS_TEXT + checks
    texts = {_VIEWS: "".join(f"{view};\n" for view in view_definitions(copy)), _GUIDE: guide}
    for name, text in texts.items():
        (copy.root / name).write_bytes(text.encode())
    sums = "".join(f"{sha256(path)}  {name}\n" for name, path in files_under(copy.root).items())
    (copy.root / SUMS).write_bytes(sums.encode())


def _write_keys(copy: Home) -> Iterator[str]:
    """Write the files of each signature that has a key, and yield the commands that check it."""
    for version in copy.versions():
        for number, entry in enumerate(copy.record.signatures(version.link), start=1):
            if (certificate := certificate_of(entry)) is None:
                continue
            role = next((each.value for each in Role if each == entry.role), "otro")
            stem = f"{_SIGNATURES}/{version.tipo}-{version.periodo}-v{version.number}-{number}-{role}"
            (copy.root / _SIGNATURES).mkdir(exist_ok=True)
            files = {"json": statement(entry, certificate.der), "sig": signature_of(entry), "cer": certificate.der}
            for suffix, content in files.items():
                (copy.root / f"{stem}.{suffix}").write_bytes(content)
            yield _KEY_TEXT.format(
                version=version,
                role=role,
                stem=stem,
                seconds=int(datetime.fromisoformat(entry.at).timestamp()),
                manifest=(version.path / MANIFEST).relative_to(copy.root).as_posix(),
            )

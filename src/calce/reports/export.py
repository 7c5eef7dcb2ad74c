"""One version and the chain that it needs, as a small home that can be verified and queried anywhere."""

import shutil
import tempfile
from pathlib import Path

from calce.audit.lookup import chain
from calce.audit.standing import standing
from calce.audit.verify import EXPORT, SUMS, Export, require_sound
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.reports.writing import Report, write_report
from calce.store.files import files_under, sha256
from calce.store.home import Home, Version
from calce.store.register import REGISTER, current_user, now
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
        shutil.copyfile(home.root / REGISTER, copy.root / REGISTER)
        _describe(copy, copy.follow(version.link), report)
        require_sound(copy, copy.follow(version.link))
        made = shutil.make_archive(str(copy.root), "zip", scratch, copy.root.name) if zipped else copy.root
        Path(made).rename(target)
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
    texts = {
        EXPORT: Export(version=version.link, at=now(), user=current_user()).model_dump_json(indent=1) + "\n",
        _VIEWS: "".join(f"{statement};\n" for statement in view_definitions(copy, relative=True)),
        _GUIDE: guide,
    }
    for name, text in texts.items():
        (copy.root / name).write_bytes(text.encode())
    sums = "".join(f"{sha256(path)}  {name}\n" for name, path in files_under(copy.root).items())
    (copy.root / SUMS).write_bytes(sums.encode())

"""Verifying, signing, reporting and exporting a version."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from calce.audit import signing
from calce.audit import verify as hashes
from calce.audit.lookup import find, parse, published
from calce.audit.roles import Role
from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.kinds import KINDS
from calce.pipelines.api.arguments import Progress
from calce.pipelines.api.records.base import VersionId
from calce.pipelines.api.records.controls import controls, for_the_signer
from calce.pipelines.api.records.verifications import Fault, Register, Verification, Verified
from calce.pipelines.api.records.versions import Export, Report, Signed
from calce.pipelines.api.versions import chosen, identity, link, repaired, signature
from calce.reports.writing import refresh_report, report_files, write_report
from calce.store.home import Home, Listed, Version
from calce.store.lock import writing
from calce.store.record import Record

if TYPE_CHECKING:
    from calce.audit.certificates import Certificate, Signer
    from calce.audit.reproduction import Reproduction

PASSWORD = "CALCE_KEY_PASSWORD"


def verify(
    home: Home,
    periodo: str | None,
    recompute: bool,
    expect: str | None,
    tipo: str | None,
    threads: int | None,
    progress: Progress,
    trust: Sequence[Path] | None = None,
) -> Verification:
    """Nothing is recomputed in a home that is damaged."""
    only = None if periodo is None else _named(home, periodo, tipo)
    verdict = hashes.verify(home, only, expect and expect.strip().lower(), _trusted(trust))
    if not verdict.faults and not verdict.record.lost:
        published(home, tipo)
    again = [] if verdict.faults or not recompute else [only] if only else _in_force(home, tipo)
    versions, faults = [], _faults(verdict.faults)
    for version, own in verdict.versions.items():
        outcome = _recomputed(home, version, threads, progress) if version in again else None
        signed = [] if own else [signature(entry) for entry in verdict.record.signatures(version.link)]
        versions.append(replace(_verified(version, _faults(own), outcome), firmas=signed))
        if outcome and outcome.differences:
            faults.append(Fault(version.path, str(Message("orden.no_se_recalcula", causa=outcome.differences[0]))))
    exported = link(verdict.export.version if verdict.export else None)
    repairs = [repaired(line) for line in verdict.record.repairs]
    head, own_faults = verdict.record.head or None, _faults(verdict.register)
    register = Register(head, exported, not own_faults, own_faults, repairs, emisores_verificados=trust is not None)
    return Verification(versions, register, faults)


def signer(cert: Path | None, key: Path | None, password: str | Callable[[], str] | None) -> "Signer | None":
    """A `password` that is a function is called only if the key needs one and the environment has none."""
    if cert is None and key is None:
        return None
    if cert is None or key is None:
        raise refusal(Message("custodia.falta_certificado_o_llave"))

    from calce.audit.certificates import read_signer

    def secret() -> str:
        found = password if isinstance(password, str) else os.environ.get(PASSWORD) or (password and password())
        if not found:
            raise refusal(Message("custodia.falta_clave", variable=PASSWORD), file=str(key))
        return found

    return read_signer(cert, key, secret)


def sign(
    home: Home,
    periodo: str,
    role: Role,
    name: str | None,
    note: str | None,
    tipo: str | None,
    progress: Progress,
    keyed: "Signer | None",
) -> Signed:
    version = find(home, periodo, tipo)
    for said in for_the_signer(version.manifest.controls):
        progress(said)
    with writing(home, progress):
        entry = signing.sign(home, version, role, name, note, keyed)
    warnings = refresh_report(home, version, KINDS[version.tipo].report)
    return Signed(
        *identity(version),
        rol=entry.role,
        nombre=entry.name,
        usuario=entry.user,
        fecha=entry.at,
        nota=entry.note,
        sha256=version.sha256,
        registro=entry.sha256,
        informe=report_files(home, version).html,
        certificado=signature(entry).certificado,
        avisos=warnings,
        controles=controls(version.manifest.controls),
    )


def report(home: Home, periodo: str | None, out: Path | None, rows: int, tipo: str | None) -> Report:
    version, warnings = chosen(home, periodo, tipo)
    files = write_report(home, version, KINDS[version.tipo].report, out, rows)
    return Report(*identity(version), files.html.resolve(), files.workbook.resolve(), warnings)


def export(home: Home, periodo: str, out: Path | None, tipo: str | None) -> Export:
    from calce.reports.export import export

    version, warnings = chosen(home, periodo, tipo)
    target = out or Path(f"{version.tipo}-{version.periodo}-v{version.number}")
    held = [VersionId(*identity(each)) for each in export(home, version, KINDS[version.tipo].report, target)]
    return Export(*identity(version), target.resolve(), version.sha256, held, warnings)


def _trusted(paths: Sequence[Path] | None) -> "list[Certificate] | None":
    if paths is None:
        return None

    from calce.audit.certificates import read_trusted

    return read_trusted(paths)


def _named(home: Home, periodo: str, tipo: str | None) -> Version | None:
    """None, for the whole home, when the period's versions have been lost: that is damage and not a wrong name."""
    wanted = parse(periodo)[0]
    try:
        return find(Listed(home.root, tuple(map(home.version, home.folders())), Record()), periodo, tipo)
    except CalceError:
        if any(wanted == fault.place.parent.name for fault in hashes.verify(home).register):
            return None
        raise


def _in_force(home: Home, tipo: str | None) -> list[Version]:
    """Less those that rest on a version that is lost, which cannot be closed again as they were."""
    home = home.snapshot()
    chosen = [version for version in home.versions(tipo) if version.is_study or version in home.current(version.tipo)]
    return [version for version in chosen if _has_its_chain(home, version)]


def _has_its_chain(home: Home, version: Version) -> bool:
    while (prior := version.manifest.prior) and home.holds(prior.place):
        version = home.follow(prior)
    return prior is None


def _recomputed(home: Home, version: Version, threads: int | None, progress: Progress) -> "Reproduction":
    progress(Message("orden.recalculando", version=version))

    from calce.pipelines.recompute import recompute

    return recompute(home, version, threads, progress)


def _faults(faults: list[hashes.Fault]) -> list[Fault]:
    return [Fault(fault.place, str(fault.cause)) for fault in faults]


def _verified(version: Version, faults: list[Fault], outcome: "Reproduction | None") -> Verified:
    if outcome is None:
        return Verified(*identity(version), not faults, faults, None, [])
    if outcome.differences:
        return Verified(*identity(version), False, faults, "different", list(map(str, outcome.differences)))
    return Verified(*identity(version), not faults, faults, "identical" if outcome.identical else "equal", [])

"""Verifying, signing, reporting and exporting a version."""

from pathlib import Path
from typing import TYPE_CHECKING

from calce.audit import signing
from calce.audit import verify as hashes
from calce.audit.lookup import find, parse, published
from calce.audit.roles import Role
from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.kinds import KINDS
from calce.pipelines.api.arguments import Progress
from calce.pipelines.api.records.base import VersionId
from calce.pipelines.api.records.verifications import Fault, Register, Verification, Verified
from calce.pipelines.api.records.versions import Export, Report, Signed
from calce.pipelines.api.versions import chosen, identity, link
from calce.reports.writing import write_report
from calce.store.home import Home, Version

if TYPE_CHECKING:
    from calce.audit.reproduction import Reproduction


def verify(
    home: Home,
    periodo: str | None,
    recompute: bool,
    expect: str | None,
    tipo: str | None,
    threads: int | None,
    progress: Progress,
) -> Verification:
    """Nothing is recomputed in a home that is damaged."""
    only = None if periodo is None else _named(home, periodo, tipo)
    verdict = hashes.verify(home, only, expect and expect.strip().lower())
    if not verdict.faults:
        published(home, tipo)
    again = [] if verdict.faults or not recompute else [only] if only else _in_force(home, tipo)
    versions, faults = [], _faults(verdict.faults)
    for version, own in verdict.versions.items():
        outcome = _recomputed(home, version, threads, progress) if version in again else None
        versions.append(_verified(version, _faults(own), outcome))
        if outcome and outcome.differences:
            faults.append(Fault(version.path, str(Message("orden.no_se_recalcula", causa=outcome.differences[0]))))
    exported = link(verdict.export.version if verdict.export else None)
    register = Register(verdict.head, exported, not verdict.register, _faults(verdict.register))
    return Verification(versions, register, faults)


def sign(
    home: Home, periodo: str, role: Role, name: str | None, note: str | None, tipo: str | None, progress: Progress
) -> Signed:
    from calce.assets.session import Session

    version = find(home, periodo, tipo)
    with Session(home, progress=progress).locked():
        entry = signing.sign(home, version, role, name, note)
    files = write_report(home, version, KINDS[version.tipo].report)
    return Signed(
        *identity(version),
        rol=entry.role,
        nombre=entry.name,
        usuario=entry.user,
        fecha=entry.at,
        nota=entry.note,
        sha256=version.sha256,
        registro=entry.sha256,
        informe=files.html,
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


def _named(home: Home, periodo: str, tipo: str | None) -> Version | None:
    """None, for the whole home, when the period's versions have been lost: that is damage and not a wrong name."""
    wanted = parse(periodo)[0]
    try:
        return find(home, periodo, tipo)
    except CalceError:
        if any(wanted == fault.place.parent.name for fault in hashes.verify(home).register):
            return None
        raise


def _in_force(home: Home, tipo: str | None) -> list[Version]:
    return [version for version in home.versions(tipo) if version.is_study or version in home.current(version.tipo)]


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

"""`calce verify`, `calce sign`, `calce report` and `calce export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from calce.audit.roles import Role
from calce.core.errors import CalceError
from calce.kinds import KINDS
from calce.pipelines.cli import shell
from calce.pipelines.cli.naming import LastPeriodArgument, PeriodArgument, TipoOption, chosen, identity
from calce.pipelines.cli.shell import HomeOption, JsonOption, ThreadsOption
from calce.pipelines.cli.versions import signature_record
from calce.reports.writing import SHEET_ROWS, write_report

if TYPE_CHECKING:
    from calce.audit.reproduction import Reproduction
    from calce.audit.verify import Fault
    from calce.store.home import Home, Version

app = typer.Typer()

_EXCEL_ROWS = 1_048_000


@app.command()
def verify(
    periodo: Annotated[
        str | None, typer.Argument(metavar="[PERIODO]", help="Only this version and the closes that it rests on.")
    ] = None,
    recompute: Annotated[
        bool, typer.Option("--recompute", help="Also close again from the archived inputs, and compare.")
    ] = False,
    expect: Annotated[
        str | None, typer.Option(metavar="SHA256", help="A manifest's or register's hash that you noted earlier.")
    ] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check every hash, the chain between closes and the register. Exit 1 on any damage."""
    from calce.audit.lookup import published
    from calce.audit.verify import verify
    from calce.store.home import Home
    from calce.store.register import REGISTER

    place = Home.at(home)
    only = None if periodo is None else _named(place, periodo, tipo)
    verdict = verify(place, only, expect and expect.strip().lower())
    if not verdict.faults:
        published(place, tipo)
    again = [] if verdict.faults or not recompute else [only] if only else _in_force(place, tipo)
    failures = len(verdict.faults)
    for version, faults in verdict.versions.items():
        outcome = _recomputed(place, version, threads) if version in again else None
        failures += bool(outcome and outcome.differences)
        _show_version(version, faults, outcome, as_json)
    if as_json:
        record = {"registro": verdict.head, "exportacion": verdict.export and verdict.export.version.model_dump()}
        shell.emit(record | {"valido": not verdict.register, "fallas": _fault_records(verdict.register)})
    else:
        for fault in verdict.register:
            shell.say(fault, "red")
        if verdict.export is not None:
            shell.say(f"This is an export of {verdict.export.version.periodo}: other versions are left out of it.")
        if not failures:
            shell.say(f"All is intact. The last line of {REGISTER} has the hash {verdict.head}", "green")
    if failures:
        skipped = ", so nothing was recomputed" if recompute and verdict.faults else ""
        first = f" The first: {verdict.faults[0]}" if verdict.faults else ""
        raise CalceError(f"verify found {failures} fault{'s' * (failures > 1)}{skipped}.{first}")


@app.command()
def sign(
    periodo: PeriodArgument,
    role: Annotated[Role, typer.Option(help="The preparer signs first, and the reviewer is someone else.")],
    name: Annotated[str | None, typer.Option(help="Who signs. Default: the system account.")] = None,
    note: Annotated[str | None, typer.Option(help="A remark or a licence number, shown in the report.")] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    """Record a signature, bound to the version's hash. Replacing the version then needs --restate."""
    from calce.assets.session import Session
    from calce.audit.lookup import find
    from calce.audit.signing import sign
    from calce.store.home import Home

    place = Home.at(home)
    version = find(place, periodo, tipo)
    with Session(place, progress=shell.note).locked():
        entry = sign(place, version, role, name, note)
    if as_json:
        shell.emit(identity(version) | signature_record(entry) | {"sha256": version.sha256, "registro": entry.sha256})
    else:
        shell.say(f"{entry.name} signed {version} as {entry.role} at {entry.at}.", "green")
        shell.say(f"Manifest: {version.sha256}\nRegister: {entry.sha256}")
        shell.say("Keep the register's hash outside this home: calce verify --expect checks that it is still there.")
    shell.note(f"Report: {write_report(place, version, KINDS[version.tipo].report).html}")


@app.command()
def report(
    periodo: LastPeriodArgument = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Default: informes, in the home.")] = None,
    rows: Annotated[int, typer.Option(min=0, max=_EXCEL_ROWS, help="Leave out longer sheets of detail.")] = SHEET_ROWS,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write a version's HTML report and workbook, with its status and signatures as of now."""
    place, version = chosen(home, periodo, tipo)
    files = write_report(place, version, KINDS[version.tipo].report, out, rows)
    if as_json:
        shell.emit(identity(version) | {"html": files.html.resolve(), "xlsx": files.workbook.resolve()})
    else:
        shell.say(f"Report: {files.html}\nWorkbook: {files.workbook}")


@app.command()
def export(
    periodo: PeriodArgument,
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A new folder, or a .zip. Default: ./TIPO-PERIODO-vN")
    ] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    """Copy a version and the closes that it rests on, for an auditor to verify and query elsewhere."""
    from calce.reports.export import export

    place, version = chosen(home, periodo, tipo)
    target = out or Path(f"{version.tipo}-{version.periodo}-v{version.number}")
    versions = export(place, version, KINDS[version.tipo].report, target)
    if as_json:
        record = {"ruta": target.resolve(), "sha256": version.sha256, "cadena": [identity(item) for item in versions]}
        shell.emit(identity(version) | record)
    else:
        shell.say(f"Exported {', '.join(map(str, versions))} to {target}", "green")
        shell.say(f"It holds personal data. Send this hash by another route: {version.sha256}")


def _named(home: "Home", periodo: str, tipo: str | None) -> "Version | None":
    """None, for the whole home, when the period's versions have been lost: that is damage and not a wrong name."""
    from calce.audit.lookup import find, parse
    from calce.audit.verify import verify

    wanted = parse(periodo)[0]
    try:
        return find(home, periodo, tipo)
    except CalceError:
        if any(wanted == fault.place.parent.name for fault in verify(home).register):
            return None
        raise


def _in_force(home: "Home", tipo: str | None) -> list["Version"]:
    return [version for version in home.versions(tipo) if version.is_study or version in home.current(version.tipo)]


def _recomputed(home: "Home", version: "Version", threads: int | None) -> "Reproduction":
    from calce.pipelines.recompute import recompute

    with shell.progress() as progress:
        return recompute(home, version, threads, progress)


def _fault_records(faults: list["Fault"]) -> list[dict[str, object]]:
    return [{"ruta": fault.place, "causa": fault.cause} for fault in faults]


def _show_version(version: "Version", faults: list["Fault"], outcome: "Reproduction | None", as_json: bool) -> None:
    differences = outcome.differences if outcome else []
    result = (
        None if outcome is None else ("different" if differences else "identical" if outcome.identical else "equal")
    )
    if as_json:
        record = {"valido": not faults and not differences, "fallas": _fault_records(faults)}
        shell.emit(identity(version) | record | {"recalculo": result, "diferencias": differences})
        return
    wording = {
        None: "intact",
        "identical": "intact, and recomputed byte for byte",
        "equal": "intact, and recomputed to the same figures",
        "different": "intact, but it DOES NOT RECOMPUTE",
    }
    lines = [f"{version}: {'DAMAGED' if faults else wording[result]}", *map(str, faults), *differences]
    shell.say("\n  ".join(lines), "red" if faults or differences else None)

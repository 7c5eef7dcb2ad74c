"""`calce verify`, `calce sign`, `calce report` and `calce export`."""

import sys
from getpass import getpass
from pathlib import Path
from typing import Annotated

import typer

from calce.audit.roles import Role
from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.pipelines.api.arguments import MOST_SHEET_ROWS
from calce.pipelines.api.home import Home
from calce.pipelines.api.records.verifications import Verification
from calce.pipelines.cli import shell
from calce.pipelines.cli.naming import LastPeriodArgument, PeriodArgument, TipoOption, role_name, signed_by
from calce.pipelines.cli.shell import HomeOption, JsonOption, ThreadsOption, VerboseOption, helped
from calce.reports.writing import SHEET_ROWS

app = typer.Typer()


@app.command(help=helped(Message("ayuda.verify")))
def verify(
    periodo: Annotated[
        str | None, typer.Argument(metavar="[PERIODO]", help=helped(Message("ayuda.verify_periodo")))
    ] = None,
    recompute: Annotated[bool, typer.Option("--recompute", help=helped(Message("ayuda.verify_recompute")))] = False,
    expect: Annotated[str | None, typer.Option(metavar="SHA256", help=helped(Message("ayuda.verify_expect")))] = None,
    trust: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help=helped(Message("custodia.ayuda_trust")))
    ] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    verbose: VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    with shell.progress(verbose) as progress:
        found = Home(home).verify(
            periodo,
            recompute=recompute,
            expect=expect,
            trust=trust or None,
            tipo=tipo,
            threads=threads,
            progress=progress,
        )
    if as_json:
        for record in (*found.versiones, found.registro):
            shell.emit(record.json())
    else:
        _show_verification(found)
    if found:
        return
    if recompute and not any(version.recalculo for version in found.versiones):
        raise CalceError(Message("orden.fallas_sin_recalculo", n=len(found.fallas), primera=found.fallas[0]))
    raise CalceError(Message("orden.fallas_halladas", n=len(found.fallas), primera=found.fallas[0]))


@app.command(help=helped(Message("ayuda.sign")))
def sign(
    periodo: PeriodArgument,
    role: Annotated[Role, typer.Option(help=helped(Message("ayuda.sign_role")))],
    name: Annotated[str | None, typer.Option(help=helped(Message("ayuda.sign_name")))] = None,
    note: Annotated[str | None, typer.Option(help=helped(Message("ayuda.sign_note")))] = None,
    cert: Annotated[Path | None, typer.Option(metavar="FILE", help=helped(Message("custodia.ayuda_cert")))] = None,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help=helped(Message("custodia.ayuda_key")))] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    signed = Home(home).sign(
        periodo, role, name=name, note=note, cert=cert, key=key, password=_ask_password, tipo=tipo, progress=shell.note
    )
    if as_json:
        shell.emit(signed.json())
    else:
        rol = role_name(signed.rol)
        shell.say(
            Message("orden.firmada", nombre=signed.nombre, version=signed.name, rol=rol, fecha=signed.fecha), "green"
        )
        shell.say(signed_by(signed))
        shell.say(Message("orden.huellas_de_firma", manifiesto=signed.sha256, registro=signed.registro))
    shell.warn(signed.avisos)
    shell.note(Message("orden.informe", ruta=signed.informe))


@app.command(help=helped(Message("ayuda.report")))
def report(
    periodo: LastPeriodArgument = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help=helped(Message("ayuda.report_out")))] = None,
    rows: Annotated[
        int, typer.Option(min=0, max=MOST_SHEET_ROWS, help=helped(Message("ayuda.report_rows")))
    ] = SHEET_ROWS,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    written = Home(home).report(periodo, out=out, rows=rows, tipo=tipo)
    shell.warn(written.avisos)
    if as_json:
        shell.emit(written.json())
    else:
        shell.say(Message("orden.informe", ruta=written.html))
        shell.say(Message("orden.libro", ruta=written.xlsx))


@app.command(help=helped(Message("ayuda.export")))
def export(
    periodo: PeriodArgument,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help=helped(Message("ayuda.export_out")))] = None,
    tipo: TipoOption = None,
    home: HomeOption = None,
    as_json: JsonOption = False,
) -> None:
    copy = Home(home).export(periodo, out=out, tipo=tipo)
    shell.warn(copy.avisos)
    if as_json:
        shell.emit(copy.json())
    else:
        shell.say(Message("orden.exportada", versiones=[each.name for each in copy.cadena], ruta=copy.ruta), "green")
        shell.say(Message("orden.huella_de_exportacion", huella=copy.sha256))


def _ask_password() -> str:
    """Blank where nobody can be asked."""
    return getpass(f"{Message('custodia.pide_clave')} ") if sys.stdin and sys.stdin.isatty() else ""


def _show_verification(found: Verification) -> None:
    from calce.store.record import REGISTER

    for version in found.versiones:
        lines = [version.title, *version.fallas, *version.diferencias, *map(signed_by, version.firmas)]
        shell.say("\n  ".join(map(str, lines)), None if version.valido else "red")
    register = found.registro
    for fault in register.fallas:
        shell.say(fault, "red")
    for repair in register.reparaciones:
        shell.say(repair.aviso, "yellow")
    if not register.emisores_verificados and any(each.certificado for item in found.versiones for each in item.firmas):
        shell.say(Message("custodia.emisores_sin_verificar"), "yellow")
    if register.exportacion is not None:
        shell.say(Message("orden.es_exportacion", periodo=register.exportacion.periodo))
    if found:
        shell.say(Message("orden.registro_intacto", archivo=REGISTER, huella=register.registro), "green")

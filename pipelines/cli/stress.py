"""`calce stress`."""

import json
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from calce.core.errors import InputRefused, refusal
from calce.core.periods import Period
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import HomeOption, JsonOption, SchedulerOption, ThreadsOption

if TYPE_CHECKING:
    from calce.store.home import Home, Version

app = typer.Typer()

_NAME = "consulta"
_SHOWN = {
    "base_inversion": "reservas",
    "requerimiento_descalce": "descalce",
    "capital_requerido": "requerido",
    "capital_garantia": "capital",
    "margen_solvencia": "margen",
}
_UNFOUND = {"ya_agotado": "the margin is already spent", "no_se_agota": "no shock within reach spends the margin"}


def _shock(text: str, metavar: str = "CHANGE") -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="One scenario, all its shocks at once")


def _search(text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="Searches and their files")


@app.command()
def stress(
    periodo: Annotated[str | None, typer.Argument(help="A published quarter. Default: the last.")] = None,
    escenarios: Annotated[Path | None, typer.Option(metavar="FILE", help="A YAML file of named scenarios.")] = None,
    mortalidad: Annotated[str | None, _shock("In every death rate: -10% is longer lives.")] = None,
    mejora: Annotated[str | None, _shock("In the yearly fall of death rates, such as +0.5%.")] = None,
    tasa_tecnica: Annotated[str | None, _shock("In every technical rate, such as -0.5%.")] = None,
    tasa_mercado: Annotated[str | None, _shock("In real market yields, such as +1%.")] = None,
    tasa_reinversion: Annotated[str | None, _shock("In the yield of matured holdings, such as -1%.")] = None,
    inflacion: Annotated[str | None, _shock("In the UDI, at once, such as +5%.")] = None,
    degradacion: Annotated[int | None, _shock("Credit groups that every holding falls.", "N")] = None,
    compra: Annotated[list[str] | None, _shock("Buy from --instrumentos. May be repeated.", "NAME=PESOS")] = None,
    venta: Annotated[list[str] | None, _shock("Sell pesos, or a share such as 50%.", "NAME=PESOS")] = None,
    pago: Annotated[str | None, _shock("What pays: capital (default), cartera or aportacion.", "SOURCE")] = None,
    reglas: Annotated[str | None, _shock("Close the quarter under this rule set.", "NAME")] = None,
    parametro: Annotated[list[str] | None, _shock("Close it with this parameter.", "NAME=VALUE")] = None,
    inverso: Annotated[
        list[str] | None, _search("Find the shock that spends the margin, such as mortalidad.", metavar="FACTOR")
    ] = None,
    compra_minima: Annotated[
        bool, _search("Find the cheapest purchase that removes the descalce.", "--compra-minima")
    ] = False,
    instrumentos: Annotated[
        Path | None, _search("What is on offer, in the columns of inversiones.", metavar="FILE")
    ] = None,
    ponderadores: Annotated[Path | None, _search("Weights, for --reglas cmg_2009.", metavar="FILE")] = None,
    reason: Annotated[str | None, typer.Option(help="A note for the history.")] = None,
    home: HomeOption = None,
    threads: ThreadsOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
) -> None:
    """Ask "what if" of an insurer's published close. With no shock named, run an illustrative set."""
    from calce.store.home import Home

    scenario = _given(
        mortalidad=mortalidad,
        mejora=mejora,
        tasa_tecnica=tasa_tecnica,
        tasa_mercado=tasa_mercado,
        tasa_reinversion=tasa_reinversion,
        inflacion=inflacion,
        degradacion=degradacion,
        compras=_pairs("--compra", compra),
        ventas=_pairs("--venta", venta),
        pago=pago if compra else None,
        reglas=reglas,
        parametros=_pairs("--parametro", parametro),
    )
    asked = _given(
        escenarios={_NAME: scenario} if scenario else None,
        inverso=inverso or None,
        compra_minima=_given(pago=pago) if compra_minima else None,
    )
    files = _given(instrumentos=instrumentos, ponderadores=ponderadores)
    if escenarios and (asked or files):
        raise refusal(
            "it cannot be combined with shocks given as options", column="--escenarios", cure="Put them in it."
        )
    if pago and not (compra or compra_minima):
        raise refusal("there is no purchase to pay for", column="--pago", cure="Add --compra or --compra-minima.")
    target = Home.at(home)
    period = _period(target, periodo)

    from calce.assets.session import Session
    from calce.pipelines import run
    from calce.store.intent import Intent

    with tempfile.TemporaryDirectory(prefix="calce-") as scratch, shell.progress() as progress:
        source = _written(Path(scratch), asked, files) if asked or files else escenarios
        try:
            publication = run.close(
                Session(target, source, Intent(reason), threads, scheduler, progress), "estres", period
            )
        except InputRefused as refused:
            raise _as_options(refused) if asked or files else refused from None
    shell.warn(publication.warnings)
    _show(target, publication.version, as_json)


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _pairs(option: str, texts: Sequence[str] | None) -> dict[str, str] | None:
    pairs: dict[str, str] = {}
    for text in texts or ():
        name, _, value = text.rpartition("=")
        if not name or name in pairs:
            raise refusal("give each name once, as NAME=VALUE", column=option, value=text)
        pairs[name] = value
    return pairs or None


def _period(home: "Home", text: str | None) -> Period:
    published = [version.periodo for version in home.current("aseguradora")]
    if not published:
        raise refusal(f"no insurer's close is published in {home.root}", cure="Run calce close, or give --home.")
    try:
        period = Period.parse(text or published[-1])
    except ValueError as fault:
        raise refusal(str(fault), value=text, cure="A file of scenarios follows --escenarios.") from None
    if str(period) not in published:
        raise refusal(f"{period} is not published", cure=f"The closes run from {published[0]} to {published[-1]}.")
    return period


def _written(folder: Path, asked: dict[str, Any], files: Mapping[str, Path]) -> Path:
    """The options as a file of scenarios, so that they are stored and checked like any other."""
    from calce.insurer.feed.scenario_settings import SCENARIOS_FILE
    from calce.intake.folder import Source

    names = {}
    for key, path in files.items():
        source = Source.parse(str(path))
        if not Path(source.file).is_file():
            raise refusal("there is no such file", file=source.file)
        (folder / key).mkdir()
        shutil.copyfile(source.file, folder / key / Path(source.file).name)
        names[key] = f"{key}/{path.name}"
    # JSON is YAML too, and quotes every value, so that a name such as 1e3 stays as it was typed.
    text = json.dumps(asked | names, indent=2, ensure_ascii=False)
    (folder / SCENARIOS_FILE).write_text(text + "\n", encoding="utf-8", errors="replace")
    return folder


def _as_options(refused: InputRefused) -> InputRefused:
    """The same problems, naming the options in place of the file that stood for them."""
    from calce.insurer.feed.scenario_settings import SCENARIOS_FILE

    singular = {"compras": "compra", "ventas": "venta", "parametros": "parametro"}
    problems = []
    for problem in refused.problems:
        if problem.file not in (SCENARIOS_FILE, None):
            return refused
        key, _, rest = (problem.column or "").removeprefix(f"escenarios.{_NAME}").strip(".").partition(".")
        option = f"--{singular.get(key, key).replace('_', '-')} {'' if rest.isdecimal() else rest}" if key else ""
        problems.append(replace(problem, file=None, row=None, column=option.strip() or None))
    return InputRefused(problems)


def _show(home: "Home", version: "Version", as_json: bool) -> None:
    from calce.audit.lookup import prior_of
    from calce.reports.tables import records
    from calce.reports.writing import report_files

    scenarios, reverse, purchase = (records(version, f"estres_{name}") for name in ("escenarios", "inverso", "compra"))
    bought = {row["instrumento"]: float(row["monto"]) for row in purchase if row["monto"]}
    report = f"Report: {report_files(home, version).html}"
    shell.warn(version.manifest.warnings)
    if as_json:
        results = records(version, "estres_resultados")
        head = {"tipo": version.tipo, "periodo": version.periodo, "version": version.number}
        for row in scenarios:
            name = row["escenario"]
            values = {each["concepto"]: float(each["valor"]) for each in results if each["escenario"] == name}
            own = {key: row[key] for key in ("escenario", "descripcion", "reglas")}
            shell.emit(head | own | {"resultados": values})
        for row in reverse:
            shell.emit(head | {"inverso": row["factor"], "estado": row["estado"], "choque": row["choque"]})
        if purchase:
            shell.emit(head | {"compra_minima": None if purchase[0]["monto"] is None else bought})
        shell.note(report)
        return

    label = " (synthetic data)" if version.manifest.synthetic else ""
    title = f"{version.manifest.entidad}{label}: stress {version.number} of {prior_of(home, version)}, in pesos"
    cells = [[row["escenario"], *(f"{row[name]:z,.0f}" for name in _SHOWN)] for row in scenarios]
    shell.show_table(["escenario", *_SHOWN.values()], cells, range(1, len(_SHOWN) + 1), title)
    shell.say()
    for row in scenarios[1:]:
        change = row["margen_solvencia"] - scenarios[0]["margen_solvencia"]
        shell.say(f"{row['escenario']} ({row['descripcion']}): margin {change:+,.2f}")
    for row in reverse:
        if row["choque"] is None:
            shell.say(f"inverso_{row['factor']}: {_UNFOUND[row['estado']]}")
    if bought:
        shell.show_table(
            ["instrumento", "monto"], [(k, f"{v:,.2f}") for k, v in bought.items()], [1], "\nCheapest purchase"
        )
    shell.say(report)

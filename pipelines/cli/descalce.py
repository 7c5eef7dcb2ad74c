"""`calce descalce`: the transitory DAC of a portfolio, with no census and nothing stored."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated

import typer

from calce.core.errors import refusal
from calce.pipelines.cli import shell
from calce.pipelines.cli.shell import JsonOption

app = typer.Typer()


@app.command()
def descalce(
    inversiones: Annotated[
        Path, typer.Argument(help="The portfolio: instrumento, monto, tasa, plazo_dias, valuacion.")
    ],
    pasivo: Annotated[str, typer.Option(metavar="AMOUNT", help="The reserves to match, in pesos.")],
    ponderadores: Annotated[Path, typer.Option(metavar="FILE", help="The weights: k, ponderador.")],
    fecha: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], help="The valuation date. Needed with fecha_vencimiento.")
    ] = None,
    detalle: Annotated[bool, typer.Option("--detalle", help="Also list each holding's value by year.")] = False,
    _home: Annotated[Path | None, typer.Option("--home", hidden=True)] = None,
    as_json: JsonOption = False,
) -> None:
    """Work out the transitory DAC alone. Nothing is stored."""
    from pydantic import TypeAdapter, ValidationError

    from calce.insurer.cmg_2009.dac import project_holdings
    from calce.insurer.feed.portfolio_files import read_portfolio_and_weights
    from calce.insurer.holdings.mismatch import transitory_gap, weighted_charge
    from calce.insurer.tables import close_rows
    from calce.intake.settings import Amount
    from calce.rules.parameters import resolve

    try:
        liabilities = TypeAdapter(Amount).validate_python(pasivo)
    except ValidationError:
        liabilities = -1
    if liabilities < 0:
        raise refusal("must be an amount of pesos, not negative", column="--pasivo", value=pasivo)
    day = fecha.date() if fecha else None
    portfolio, weights = read_portfolio_and_weights(inversiones, ponderadores, day, shell.warn)
    settings = resolve("cmg_2009", day or date.today())
    i, projection = settings.number("tasa_tecnica"), project_holdings(portfolio, len(weights), settings)
    gap = transitory_gap(projection.total, liabilities, i)
    charge = weighted_charge(gap, i, weights)
    dac, highest = round(charge.capital, 2), round(weighted_charge(gap, i, weights, running_maximum=True).capital, 2)
    years = close_rows.mismatch({"transitorio": charge}).drop(columns="metodo")
    holdings = close_rows.asset_projection(projection)
    if as_json:
        details = {"descalce": years.to_dict("records"), "proyeccion_activo": holdings.to_dict("records")}
        shell.emit({"dac": dac, "dac_maximo_acumulado": highest, "pasivo": liabilities, **details})
        return
    if detalle:
        cells = ((name, k, f"{value:,.2f}") for name, k, value in holdings.itertuples(index=False))
        shell.show_table(list(holdings.columns), cells, [1, 2])
    lines = (
        (k, *(f"{amount:,.2f}" for amount in amounts), weight) for k, *amounts, weight in years.itertuples(index=False)
    )
    shell.show_table(list(years.columns), lines, range(len(years.columns)))
    shell.say(f"DAC: {dac:,.2f}", "bold")
    shell.say(f"On a running maximum of the shortfall: {highest:,.2f}")

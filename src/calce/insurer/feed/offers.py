"""What a stress may buy: the holdings of a file, or the federal paper of a vector."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd
import pyarrow as pa

from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.insurer.feed.holdings import Market
from calce.insurer.feed.portfolio_files import Warn, checked_portfolio, maturity_faults, read_holdings
from calce.insurer.holdings.portfolio import Portfolio

Reading = Callable[[Path, Warn], pd.DataFrame]


def offered(
    read: Callable[[Reading], pd.DataFrame] | None, vector: pa.Table, market: Market, most: float, warn: Warn
) -> Portfolio:
    """`read` applies a reading to the user's file. The close's `vector` fills its blanks, or stands in for it.

    A vector offers `most` pesos of each issue.
    """
    if read is not None:
        rows = read(partial(_file, vector, market, most))
    elif vector.num_rows:
        rows = _federal({}, vector, market, most, warn)
    else:
        raise refusal(Message("estres.compra_sin_instrumentos"))
    blanks = (
        Problem(Message("estres.instrumento_incompleto"), row["_archivo"], row["_fila"], column)
        for column in ("grupo_credito", "moneda", "indizado")
        for row in rows[rows[column].isna()].to_dict("records")
    )
    if problems := [*maturity_faults(rows, market.day), *blanks]:
        raise InputRefused(problems)
    portfolio = checked_portfolio(rows, market, warn)
    if not len(portfolio.amount):
        raise refusal(Message("estres.ningun_instrumento_afecto"), file=rows["_archivo"].iloc[0])
    return portfolio


def _file(vector: pa.Table, market: Market, most: float, path: Path, warn: Warn) -> pd.DataFrame:
    """A file that has neither amounts nor titles, and does not say how they are valued, is a vector."""
    try:
        return read_holdings({"inversiones": path}, market.day, warn, vector)["inversiones"]
    except InputRefused as refused:
        lacking = {problem.column for problem in refused.problems if problem.codigo == "lectura.falta_columna"}
        if not lacking >= {"monto", "valuacion"} or "instrumento" in lacking:
            raise
    return _federal({"vector": path}, None, market, most, warn)


def _federal(files: dict[str, Path], vector: pa.Table | None, market: Market, most: float, warn: Warn) -> pd.DataFrame:
    rows = read_holdings(files, market.day, warn, vector, offer=most)["inversiones"]
    if rows.empty:
        raise refusal(Message("estres.vector_sin_papel_federal"), file="vector")
    warn([Problem(Message("estres.vector_solo_federal"))])
    return rows

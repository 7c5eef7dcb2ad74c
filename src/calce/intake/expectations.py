"""What a contract demands of a table. Great Expectations judges each demand; SQL lists the rows that fail it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation, Expression, FunctionExpression

from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.data_contracts import Column, Contract
from calce.intake import judge
from calce.intake.dictionary import written
from calce.sql import filled
from calce.store.database import Connection

_KEY = "_clave"
_LONG = 100_000
_EPOCH = date(1970, 1, 1)


@dataclass(frozen=True)
class Demand:
    """`expectation` names a class of Great Expectations, built with `arguments`.

    `listing` selects the bad rows, given `parameters`.
    """

    expectation: str
    listing: str
    parameters: dict[str, object]
    column: str | None = None
    arguments: dict[str, Any] = field(default_factory=dict)


Unmet = Callable[[], list[Demand]]


def demands(terms: Contract, required: bool) -> Iterator[Demand]:
    if required:
        listing = filled("staging/demands/no_rows", table=terms.name)
        yield Demand("ExpectTableRowCountToBeBetween", listing, {"tabla": terms.name}, arguments={"min_value": 1})
    for column in terms.columns:
        place: dict[str, object] = {"tabla": terms.name, "columna": column.name}
        # The other expectations pass over nulls.
        if column.required:
            listing = filled("staging/demands/blank", table=terms.name, column=column.name)
            yield Demand("ExpectColumnValuesToNotBeNull", listing, place, column.name)
        if values := list(column.values):
            listing = filled("staging/demands/unlisted", table=terms.name, column=column.name)
            parameters = place | {"valores": values}
            yield Demand("ExpectColumnValuesToBeInSet", listing, parameters, column.name, {"value_set": values})
        if column.minimum is not None or column.maximum is not None:
            yield _range(terms, column)
    if terms.key:
        listing = filled("staging/demands/repeated", table=terms.name, key=terms.key)
        yield Demand("ExpectColumnValuesToBeUnique", listing, {"tabla": terms.name, "clave": list(terms.key)}, _KEY)


def ask(con: Connection, terms: Contract, suite: Sequence[Demand]) -> Unmet:
    """Have Great Expectations judge the demands. The answer waits for it, and gives those that fail."""
    judged = {demand.column for demand in suite}
    columns = {column.name: _judged_form(column) for column in terms.columns if column.name in judged}
    # One number a key is far lighter than its texts. Should two keys share one, the listing finds no row.
    key = map(ColumnExpression, ("_archivo", *(terms.key or ["_fila"])))
    columns[_KEY] = FunctionExpression("hash", *key).alias(_KEY)
    table, answers = con.table(terms.name), []
    if table.shape[0] <= _LONG:
        return _ask(terms, suite, table.select(*columns.values()))
    # It copies the whole frame for each demand, and a demand on a column's values is met if its different ones meet it.
    for name, cells in columns.items():
        if own := [demand for demand in suite if (demand.column or _KEY) == name]:
            varied = name == _KEY or (terms.column(name).amount and terms.column(name).required)
            answers.append(_ask(terms, own, table.select(cells) if varied else table.select(cells).distinct()))
    return lambda: sorted((demand for unmet in answers for demand in unmet()), key=suite.index)


def _ask(terms: Contract, suite: Sequence[Demand], rows: DuckDBPyRelation) -> Unmet:
    expectations = [
        (demand.expectation, demand.arguments | ({"column": demand.column} if demand.column else {}))
        for demand in suite
    ]
    verdicts = judge.ask(terms.name, expectations, rows.to_arrow_table())

    def unmet() -> list[Demand]:
        if len(met := verdicts()) != len(suite):
            raise CalceError(Message("lectura.sin_veredicto", tabla=terms.name))
        return [demand for place, demand in enumerate(suite) if not met[place]]

    return unmet


def _judged_form(column: Column) -> Expression:
    """Great Expectations compares dates one by one, and numbers all at once. Free text is only asked to be there."""
    cells = ColumnExpression(column.name)
    if column.type == "DATE":
        cells = cells - ConstantExpression(_EPOCH)
    elif column.type == "VARCHAR" and not column.values:
        cells = FunctionExpression("strlen", cells)
    return cells.alias(column.name)


def _range(terms: Contract, column: Column) -> Demand:
    low, high = (
        date.fromisoformat(bound) if isinstance(bound, str) else bound for bound in (column.minimum, column.maximum)
    )
    under = Message("lectura.bajo_el_minimo", limite=written(column.minimum))
    cure = Message("lectura.corrija_el_valor")
    if column.probability:
        cure = Message("lectura.escriba_probabilidades")
    elif column.unit in ("tasa", "fraccion") and not column.amount:
        cure = Message("lectura.escriba_la_tasa")
    parameters: dict[str, object] = {
        "tabla": terms.name,
        "columna": column.name,
        "minimo": low,
        "maximo": high,
        "por_debajo": (Message("lectura.valor_negativo") if low == 0 else under).json(),
        "por_encima": Message("lectura.sobre_el_maximo", limite=written(column.maximum)).json(),
        "remedio": cure.json(),
    }
    bounds = {
        key: (bound - _EPOCH).days if isinstance(bound, date) else bound
        for key, bound in (("min_value", low), ("max_value", high))
    }
    listing = filled("staging/demands/out_of_range", table=terms.name, column=column.name)
    return Demand("ExpectColumnValuesToBeBetween", listing, parameters, column.name, bounds)

"""What a contract demands of a table. Great Expectations judges each demand; SQL lists the rows that fail it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any

from calce.core.errors import CalceError
from calce.data_contracts import Column, Contract
from calce.intake.dictionary import written
from calce.sql import identifier, literal
from calce.store.database import Connection
from calce.store.frames import to_frame

_KEY = "_clave"
_EPOCH = date(1970, 1, 1)


@dataclass(frozen=True)
class Demand:
    """`expectation` names a class of Great Expectations, built with `arguments`. `listing` selects the bad rows."""

    expectation: str
    listing: str
    column: str | None = None
    arguments: dict[str, Any] = field(default_factory=dict)


def demands(terms: Contract, required: bool) -> Iterator[Demand]:
    if required:
        listing = (
            f"SELECT {literal(terms.name)} AS tabla, tabla AS archivo, NULL AS fila, NULL AS columna, NULL AS valor, "
            f"'the table has no rows' AS causa, 'Add them.' AS remedio WHERE NOT EXISTS (FROM {identifier(terms.name)})"
        )
        yield Demand("ExpectTableRowCountToBeBetween", listing, arguments={"min_value": 1})
    for column in terms.columns:
        name = identifier(column.name)
        # The other expectations pass over nulls.
        if column.required:
            listing = _listing(terms, column, f"{name} IS NULL", "'the cell is blank'", "'Fill it in.'")
            yield Demand("ExpectColumnValuesToNotBeNull", listing, column.name)
        if column.values:
            condition = f"{name} NOT IN ({', '.join(map(literal, column.values))})"
            cure = literal(f"Write one of: {', '.join(column.values)}.")
            listing = _listing(terms, column, condition, "'the cell is not one of the column''s values'", cure)
            yield Demand("ExpectColumnValuesToBeInSet", listing, column.name, {"value_set": list(column.values)})
        if column.minimum is not None or column.maximum is not None:
            yield _range(terms, column)
    if terms.key:
        yield Demand("ExpectColumnValuesToBeUnique", _repeats(terms), _KEY)


def unmet(con: Connection, terms: Contract, suite: Sequence[Demand]) -> list[Demand]:
    """Run the demands as one Great Expectations suite, and give those that fail."""
    import great_expectations as gx

    expectations = [
        getattr(gx.expectations, demand.expectation)(
            **demand.arguments, **({"column": demand.column} if demand.column else {}), meta={"demand": index}
        )
        for index, demand in enumerate(suite)
    ]
    judged = {demand.column for demand in suite}
    columns = [_judged_form(column) for column in terms.columns if column.name in judged]
    # One number a key is far lighter than its texts. Should two keys share one, the listing finds no row.
    columns.append(f"hash(_archivo, {', '.join(map(identifier, terms.key)) or '_fila'}) AS {_KEY}")
    frame = to_frame(con.sql(f"SELECT {', '.join(columns)} FROM {identifier(terms.name)}").to_arrow_table())
    batch = _batches().get_batch({"dataframe": frame})
    results = batch.validate(gx.ExpectationSuite(terms.name, expectations), result_format="BOOLEAN_ONLY").results
    batch.data.execution_engine.batch_manager.reset_batch_cache()
    if len(results) != len(suite):
        raise CalceError(f"Great Expectations could not judge {terms.name}.")
    return [suite[index] for index in sorted(r.expectation_config.meta["demand"] for r in results if not r.success)]


@cache
def _batches() -> Any:
    import great_expectations as gx
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    source = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("calce")
    return source.add_dataframe_asset("tabla").add_batch_definition_whole_dataframe("completa")


def _judged_form(column: Column) -> str:
    """Great Expectations compares dates one by one, and numbers all at once. Free text is only asked to be there."""
    name = identifier(column.name)
    if column.type == "DATE":
        return f"{name} - DATE '{_EPOCH}' AS {name}"
    return f"strlen({name}) AS {name}" if column.type == "VARCHAR" and not column.values else name


def _listing(terms: Contract, column: Column, condition: str, cause: str, cure: str) -> str:
    value = f"regexp_replace({identifier(column.name)}::VARCHAR, '\\.0$', '')"
    return (
        f"SELECT {literal(terms.name)} AS tabla, _archivo AS archivo, _fila AS fila, {literal(column.name)} AS columna,"
        f" {value} AS valor, {cause} AS causa, {cure} AS remedio FROM {identifier(terms.name)} WHERE {condition}"
    )


def _range(terms: Contract, column: Column) -> Demand:
    name, low, high = identifier(column.name), column.minimum, column.maximum
    below = "false" if low is None else f"{name} < {literal(low)}"
    above = "false" if high is None else f"{name} > {literal(high)}"
    under = "the value is negative" if low == 0 else f"the value is below {written(low)}"
    cause = f"if({below}, {literal(under)}, {literal(f'the value is above {written(high)}')})"
    cure = "Correct it."
    if column.name.startswith("qx"):
        cure = "Give probabilities from 0 to 1. Divide a table per mille by 1,000."
    elif column.unit in ("tasa", "fraccion") and column.name != "monto":
        cure = "Write a decimal or add %: 0.05625 or 5.625%, not 5.625."
    bounds = {
        key: (date.fromisoformat(bound) - _EPOCH).days if isinstance(bound, str) else bound
        for key, bound in (("min_value", low), ("max_value", high))
    }
    listing = _listing(terms, column, f"{below} OR {above}", cause, literal(cure))
    return Demand("ExpectColumnValuesToBeBetween", listing, column.name, bounds)


def _repeats(terms: Contract) -> str:
    key = ", ".join(map(identifier, terms.key))
    given = " AND ".join(f"{identifier(name)} IS NOT NULL" for name in terms.key)
    first = f"min(_fila) OVER (PARTITION BY _archivo, {key})"
    cause = literal(f"another row has the same {' and '.join(terms.key)}")
    return (
        f"SELECT {literal(terms.name)} AS tabla, _archivo AS archivo, _fila AS fila,"
        f" {literal(terms.key[-1])} AS columna,"
        f" concat_ws(' / ', {key}) AS valor, {cause} AS causa, 'Keep this row or row ' || {first} || '.' AS remedio"
        f" FROM {identifier(terms.name)} WHERE {given} QUALIFY _fila > {first}"
    )

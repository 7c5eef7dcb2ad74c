"""Dagster's view of a table, derived from its contract."""

from collections.abc import Mapping, Sequence
from typing import Any

import dagster as dg

from calce.data_contracts import Contract, contract


def table_metadata(tipo: str, tables: Sequence[str], producers: Mapping[str, dg.AssetKey]) -> dict[str, Any]:
    """Schema and column lineage of the first table, and the schemas of the rest."""
    if not tables:
        return {}
    main, *others = (contract(tipo, table) for table in tables)
    lineage = {
        column.name: [
            dg.TableColumnDep(producers[table], name)
            for table, name in (source.split(".") for source in column.sources)
            if table in producers
        ]
        for column in main.columns
    }
    return {
        "dagster/table_name": main.name,
        "dagster/column_schema": _schema(main),
        "dagster/column_lineage": dg.TableColumnLineage({name: deps for name, deps in lineage.items() if deps}),
    } | {f"schema of {other.name}": _schema(other) for other in others}


def _schema(table: Contract) -> dg.TableSchema:
    return dg.TableSchema(
        [
            dg.TableColumn(
                column.name,
                column.type,
                column.description,
                dg.TableColumnConstraints(nullable=not column.required),
            )
            for column in table.columns
            if not column.private
        ]
    )

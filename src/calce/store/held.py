"""Long feed tables that DuckDB reads where they lie, since copying one in and out again costs more than its rules do.

They last only as long as the process, so they serve a run that takes every step itself.
"""

import re
from pathlib import Path

import pyarrow as pa

from calce.data_contracts import Contract
from calce.sql import filled, identifier
from calce.store.database import Connection, file_source
from calce.store.order import in_key_order

_LONG, _BATCH = 50_000, 122_880
_CHANGED = re.compile(r'\b(?:UPDATE|DELETE FROM|INSERT INTO) "?(\w+)')


class Held:
    """`rows` has the tables that are in memory, and `filed` those that have moved to their published file."""

    def __init__(self, con: Connection) -> None:
        self._con = con
        self.rows: dict[str, pa.Table] = {}
        self.filed: set[str] = set()
        self._in_order: set[str] = set()

    def hold(self, table: str, rows: pa.Table, file: str) -> bool:
        """Have `rows`, which were read from `file`, stand for the empty `table`. False if they are to be inserted."""
        if len(rows) <= _LONG or (own := self._con.table(identifier(table))).shape[0]:
            return False
        schema = own.limit(0).to_arrow_table().schema
        if {*rows.column_names, "_archivo"} != {*schema.names}:
            return False
        columns = {name: rows[name].cast(schema.field(name).type) for name in rows.column_names}
        columns["_archivo"] = pa.DictionaryArray.from_arrays(pa.repeat(pa.scalar(0, pa.int8()), len(rows)), [file])
        self._con.execute(f"DROP TABLE {identifier(table)}")
        self._in_order.discard(table)
        self._keep(table, pa.table(columns).select(schema.names))
        return True

    def _keep(self, table: str, rows: pa.Table) -> None:
        self.rows[table] = rows
        # DuckDB gives each batch to one thread.
        self._con.register(table, pa.Table.from_batches(rows.to_batches(_BATCH)))

    def before(self, statement: str) -> None:
        """Store the tables that `statement` would change."""
        for table in _CHANGED.findall(statement):
            self.store(table)

    def store(self, table: str) -> None:
        """Make it a table of the database, if it is held."""
        if table in self.rows:
            self._con.unregister(table)
            self._con.register("_entrante", self.rows.pop(table))
            self._con.execute(filled("staging/create_table", table=table))
            self._con.unregister("_entrante")

    def to_publish(self, terms: Contract) -> pa.Table | None:
        """Its public columns in order, if it is held and it does not take DuckDB to sort it."""
        if (table := terms.name) not in self.rows:
            return None
        if table not in self._in_order:
            if (rows := in_key_order(self.rows[table], terms.key)) is None:
                return None
            self._keep(table, rows)
            self._in_order.add(table)
        return self.rows[table].select([column.name for column in terms.columns if not column.private])

    def let_go(self, table: str, published: list[str]) -> None:
        """Keep only what its file lacks."""
        self._con.unregister(table)
        self._con.register(f"_resto_{table}", self.rows.pop(table).drop_columns(published))
        self.filed.add(table)

    def show(self, table: str, file: Path) -> None:
        """Let queries read a table that was let go, once its `file` is whole."""
        whole = f"{file_source(file)} POSITIONAL JOIN {identifier(f'_resto_{table}')}"
        self._con.execute(f"CREATE OR REPLACE TEMP VIEW {identifier(table)} AS SELECT * EXCLUDE (periodo) FROM {whole}")

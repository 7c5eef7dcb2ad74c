"""The Parquet files of an open close. Each is written as it will be published, while the close goes on."""

from collections.abc import Collection
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from calce.store.casting import Uncast
from calce.store.files import rename
from calce.store.parquet import write_table

# Tables of up to so many rows also stay in memory.
_SHORT = 50_000


class TableFiles:
    """`identifiers` are columns whose values seldom repeat, which are stored without a dictionary."""

    def __init__(self, folder: Path, periodo: str, identifiers: Collection[str]) -> None:
        self._folder, self._periodo, self._identifiers = folder, periodo, identifiers
        self._writer = ThreadPoolExecutor(2)
        self._writing: dict[str, Future[None]] = {}
        self._counts: dict[str, int] = {}
        self.short: dict[str, pa.Table] = {}
        self._unwritten: dict[str, Uncast] = {}

    def __contains__(self, table: str) -> bool:
        return table in self._writing or self._path(table).exists()

    def put(self, table: str, rows: pa.Table | Uncast) -> None:
        self.drop(table)
        self._folder.mkdir(parents=True, exist_ok=True)
        if rows.num_rows <= _SHORT:
            rows = self.short[table] = rows.slice(0).cast(rows.schema) if isinstance(rows, Uncast) else rows
        if isinstance(rows, Uncast):
            self._unwritten[table] = rows
        self._writing[table] = self._writer.submit(self._write, table, rows)
        self._counts[table] = rows.num_rows

    def drop(self, table: str) -> None:
        if table in self._writing:
            wait([self._writing.pop(table)])
        self._counts.pop(table, None)
        self.short.pop(table, None)
        self._path(table).unlink(missing_ok=True)

    def file(self, table: str) -> Path:
        """Once it is whole. A fault in writing it is raised here."""
        if table in self._writing:
            self._writing[table].result()
        return self._path(table)

    def rows(self, table: str) -> pa.Table:
        if table in self.short:
            return self.short[table]
        with pq.ParquetFile(self.file(table)) as file:
            return file.read().drop_columns(["periodo"])

    def in_memory(self, table: str, columns: Collection[str]) -> pa.Table | None:
        """At least those `columns`, if the table is short or its file is still being written."""
        if (rows := self._unwritten.get(table)) and not {*columns}.isdisjoint(rows.schema.names):
            return rows.only(columns).slice()
        return self.short.get(table)

    def count(self, table: str) -> int:
        return self._counts[table] if table in self._counts else int(pq.read_metadata(self.file(table)).num_rows)

    def finish(self) -> None:
        """Wait for every file. One that failed is left missing."""
        wait(self._writing.values())
        self._writing, self._counts, self.short = {}, {}, {}

    def _path(self, table: str) -> Path:
        return self._folder / f"{table}.parquet"

    def _write(self, table: str, rows: pa.Table | Uncast) -> None:
        repeating = [
            field.name
            for field in rows.schema
            if field.name not in self._identifiers and not pa.types.is_decimal(field.type)
        ]
        partial = self._path(table).with_suffix(".parcial")
        try:
            write_table(rows, self._periodo, partial, ["periodo", *repeating])
            rename(partial, self._path(table))
        finally:
            self._unwritten.pop(table, None)

"""Typed tables in DuckDB, and beside them the record of what was rejected."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

import pyarrow as pa

from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.data_contracts import Contract
from calce.files.formats import Sought, read_grid
from calce.intake.header import Vocabulary, find_header
from calce.intake.settings import TableReading
from calce.intake.table import ARROW_TYPES, Typed, type_table
from calce.sql import filled, query
from calce.store.database import Connection


class Staging:
    def __init__(self, con: Connection) -> None:
        self.con = con
        self.records: dict[str, list[dict[str, Any]]] = {}
        self.warnings: list[Problem] = []
        self._declared: set[str] = set()
        con.execute(query("staging/ledgers"))

    def declare(self, terms: Contract, required: bool = False) -> None:
        if terms.name not in self._declared:
            columns = [(column.name, ARROW_TYPES[column.type]) for column in terms.columns]
            schema = pa.schema([*columns, ("_archivo", pa.string()), ("_fila", pa.int64())])
            self.create(terms.name, schema.empty_table())
            self._declared.add(terms.name)
        self.con.execute(query("staging/note_load"), {"tabla": terms.name, "requerida": required})

    def create(self, name: str, rows: pa.Table) -> None:
        self._execute(filled("staging/create_table", table=name), rows)

    def load(
        self,
        terms: Contract,
        path: Path,
        label: str,
        *,
        sheet: str | None,
        reading: TableReading,
        mapped: Mapping[str, str],
        close: date,
        required: bool,
    ) -> bool:
        """Append one file to its table. False if it is an optional table with no rows."""
        words = Vocabulary(terms, mapped)
        sought = Sought((terms.name, *terms.aliases), words.score, sheet, reading.codificacion, reading.separador)
        grid = read_grid(path, label, sought)
        if not required and not any(map(any, grid.rows(0, 1000))) and grid.height <= 1000:
            self.warnings.append(Problem(Message("lectura.archivo_vacio", tabla=terms.name), label))
            return False
        header = find_header(grid, words, label, reading.fila_encabezado)
        typed = type_table(self.con, grid, header, terms, label, reading, close)
        self.records.setdefault(terms.name, []).append({"file": label, **typed.record})
        self.warnings += [*(Problem(doubt, label) for doubt in grid.doubts), *typed.warnings]
        if required and not typed.rows.num_rows:
            self.fail(terms.name, Problem(Message("lectura.solo_encabezado"), label))
        for problem in header.problems:
            self.con.table("_ilegibles").insert([terms.name, problem.column])
        self._store(terms, label, typed)
        return bool(typed.rows.num_rows or typed.problems)

    def reject(self, table: str, problem: Problem) -> None:
        fault = [
            problem.file,
            problem.row,
            problem.column,
            problem.value,
            problem.cause.json(),
            problem.cure and problem.cure.json(),
        ]
        self.con.table("_rechazos").insert([table, *fault])

    def fail(self, table: str, problem: Problem) -> None:
        """Reject a whole table, which also keeps the rules that need it from running."""
        self.reject(table, problem)
        self.con.table("_ilegibles").insert([table, None])

    @contextmanager
    def collecting(self, table: str) -> Iterator[None]:
        """Note a refusal of `table` and go on, so that one pass reports every table."""
        try:
            yield
        except InputRefused as error:
            for problem in error.problems:
                self.fail(table, problem)

    def _execute(self, statement: str, rows: pa.Table, **parameters: object) -> None:
        """Run a statement that reads `rows` as `_entrante`."""
        self.con.register("_entrante", rows)
        try:
            self.con.execute(statement, parameters)
        finally:
            self.con.unregister("_entrante")

    def _store(self, terms: Contract, label: str, typed: Typed) -> None:
        self._execute(filled("staging/add_rows", table=terms.name), typed.rows, archivo=label)
        for problem in typed.problems:
            self.reject(terms.name, problem)
        for fault in typed.rejected:
            place = {"tabla": terms.name, "archivo": label, "columna": fault.column}
            self._execute(query("staging/add_rejects"), fault.cells, **place, causa=fault.cause.json())

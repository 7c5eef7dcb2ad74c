"""Typed tables in DuckDB, and beside them the record of what was rejected."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.core.names import listed
from calce.data_contracts import Contract
from calce.files.formats import Sought, read_grid
from calce.files.grid import Grid
from calce.files.workbook import sheet_names
from calce.intake.column_rules import UDIS
from calce.intake.header import spare_columns
from calce.intake.life_tables import type_blocks
from calce.intake.mapping.amounts import InUdis, to_pesos
from calce.intake.mapping.layout import Layout, Words, find_layout
from calce.intake.mapping.plan import Plan
from calce.intake.mapping.reading import Reader, sums
from calce.intake.mapping.repeats import collapse
from calce.intake.settings import TableReading
from calce.intake.table import ARROW_TYPES, Typed
from calce.sql import filled, query
from calce.store.database import Connection
from calce.store.held import Held


@dataclass
class _Sheet:
    """What the tables that read one file or sheet have made of it between them."""

    used: set[int] = field(default_factory=set)
    records: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    ignored: list[Problem] = field(default_factory=list)

    @property
    def totals(self) -> set[int]:
        """The rows that have been checked as totals."""
        return {control["row"] for record in self.records for control in record.get("control_totals", ())}

    def said(self) -> list[Problem]:
        """Totals that one table has checked are not unchecked for having nothing of another's."""
        checked = self.totals
        idle = [each for each in self.warnings if each.codigo == "lectura.totales_sin_cotejar" and each.row in checked]
        return [warning for warning in (*self.warnings, *self.ignored) if warning not in idle]


class Staging:
    def __init__(self, con: Connection, held: Held | None = None) -> None:
        self.con, self._held = con, held
        self.records: dict[str, list[dict[str, Any]]] = {}
        self._sheets: dict[tuple[Path, str | None], _Sheet] = {}
        self._last: tuple[object, Grid] | None = None
        self._in_udis: list[InUdis] = []
        self._declared: set[str] = set()
        con.execute(query("staging/ledgers"))
        con.execute(query("staging/messages"))

    @property
    def warnings(self) -> list[Problem]:
        return list(dict.fromkeys(warning for sheet in self._sheets.values() for warning in sheet.said()))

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
        plan: Plan,
        path: Path,
        label: str,
        *,
        sheet: str | None,
        reading: TableReading,
        close: date,
        required: bool,
        repeats: bool = False,
        by_name: bool = False,
    ) -> bool:
        """Append one file to its table. False if it is an optional table with no rows.

        With `repeats`, the file is that of a finer table, and has each of this one's rows several times.
        """
        terms = plan.terms
        sought = Sought(
            (terms.name, *terms.aliases),
            Words(plan, reading.as_before).score,
            sheet,
            reading.codificacion,
            reading.separador,
            required=sum(column.required for column in terms.columns),
            by_name=by_name,
            as_before=reading.as_before,
        )
        grid = self._grid(path, label, sought)
        seen = self._sheets.setdefault((path, grid.inferred.get("sheet")), _Sheet())
        if not required and not any(map(any, grid.rows(0, 1000))) and grid.height <= 1000:
            seen.warnings.append(Problem(Message("lectura.archivo_vacio", tabla=terms.name), label))
            return False
        if blocks := type_blocks(self.con, grid, plan, label, reading, close):
            self.records.setdefault(terms.name, []).append({"file": label, **blocks.record})
            seen.warnings += [*(Problem(doubt, label) for doubt in grid.doubts), *blocks.warnings]
            self._store(terms, label, blocks)
            return True
        layout = find_layout(grid, plan, label, reading.fila_encabezado, reading.as_before)
        reader = Reader(self.con, grid, plan, layout, label, reading, close)
        typed, unread = reader.read()
        _leave_out(typed, seen.totals)
        record = {"file": label, **typed.record}
        self.records.setdefault(terms.name, []).append(record)
        seen.records.append(record)
        seen.warnings += [Problem(doubt, label) for doubt in grid.doubts]
        seen.warnings += typed.warnings
        _note_ignored(seen, grid, layout, terms, label)
        if required and not record["rows_loaded"]:
            self.fail(terms.name, Problem(Message("lectura.solo_encabezado"), label))
        for column in unread:
            self.con.table("_ilegibles").insert([terms.name, column])
        self._note_origins(reader)
        if None in unread:
            typed.rows = typed.rows.slice(0, 0)
        if len(layout.used) == len(grid.columns) and not repeats and not layout.groups and "sheet" not in grid.inferred:
            self._last = None  # it has nothing left for another table, and its memory can serve for storing this one
            del grid, reader
        self._store(terms, label, typed)
        if repeats and not layout.groups:
            self._collapse(terms, layout, record)
        return bool(typed.rows.num_rows or typed.problems)

    def run(self, statement: str, **parameters: object) -> None:
        """A statement that may change the tables."""
        if self._held:
            self._held.before(statement)
        self.con.execute(statement, parameters)

    def convert_udis(self, tipo: str) -> None:
        while self._in_udis:
            stated = self._in_udis.pop(0)
            record = next(record for record in self.records[stated.table] if record["file"] == stated.file)
            self._make_table(stated.table)
            record["sums"] |= to_pesos(self.con, tipo, stated)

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

    def _grid(self, path: Path, label: str, sought: Sought) -> Grid:
        """A file that feeds two tables in turn is read once, unless each may choose its own sheet of it."""
        key = (path, sought.sheet, sought.encoding, sought.separator, sought.as_before)
        same = self._last is not None and self._last[0] == key
        if self._last is None or not same or (_chooses(self._last[1], sought) and len(sheet_names(path, label)) > 1):
            self._last = None
            self._last = (key, read_grid(path, label, sought))
        return self._last[1]

    def _note_origins(self, reader: Reader) -> None:
        table, label, origins = reader.plan.terms.name, reader.label, list(reader.origins())
        headers = [
            {"grupo": place, "columna": name, "encabezado": heading}
            for place, name, origin in origins
            if (heading := reader.layout.heading(origin))
        ]
        if headers:
            self._execute(query("staging/add_headers"), pa.Table.from_pylist(headers), tabla=table, archivo=label)
        in_udis = [(place, name) for place, name, origin in origins if origin.rule.escala == UDIS]
        for column in dict.fromkeys(name for _, name in in_udis):
            self._in_udis.append(
                InUdis(table, label, column, tuple(place for place, name in in_udis if name == column))
            )

    def _collapse(self, terms: Contract, layout: Layout, record: dict[str, Any]) -> None:
        self._make_table(terms.name)
        collapse(self.con, terms, record["file"], layout.shared)
        rows = self.con.table(terms.name).to_arrow_table()
        if repeated := record["rows_loaded"] - rows.num_rows:
            record["rows_skipped"]["repeated"] = repeated
            record |= {"rows_loaded": rows.num_rows, "sums": sums(rows, list(record["sums"]))}

    def _make_table(self, table: str) -> None:
        if self._held:
            self._held.store(table)

    def _execute(self, statement: str, rows: pa.Table, **parameters: object) -> None:
        """Run a statement that reads `rows` as `_entrante`."""
        self.con.register("_entrante", rows)
        try:
            self.con.execute(statement, parameters)
        finally:
            self.con.unregister("_entrante")

    def _store(self, terms: Contract, label: str, typed: Typed) -> None:
        self._make_table(terms.name)
        if not (self._held and self._held.hold(terms.name, typed.rows, label)):
            self._execute(filled("staging/add_rows", table=terms.name), typed.rows, archivo=label)
        for problem in typed.problems:
            self.reject(terms.name, problem)
        for fault in typed.rejected:
            place = {"tabla": terms.name, "archivo": label, "columna": fault.column}
            self._execute(query("staging/add_rejects"), fault.cells, **place, causa=fault.cause.json())


def _chooses(grid: Grid, sought: Sought) -> bool:
    return "sheet" in grid.inferred and sought.sheet is None


def _leave_out(typed: Typed, totals: set[int]) -> None:
    """A totals row without a label is told only by the table whose amounts it adds up."""
    theirs = pc.is_in(typed.rows["_fila"], pa.array(totals, pa.int64()))
    if count := pc.sum(theirs).as_py():
        typed.rows = typed.rows.filter(pc.invert(theirs))
        typed.record["rows_loaded"] -= count
        typed.record["rows_skipped"]["totals"] = typed.record["rows_skipped"].get("totals", 0) + count


def _note_ignored(seen: _Sheet, grid: Grid, layout: Layout, terms: Contract, label: str) -> None:
    """Only the columns that no table and no group of the file has used."""
    seen.used |= layout.used
    given = {name for origins in (layout.shared, *(group.origins for group in layout.groups)) for name in origins}
    places = dict.fromkeys(given, -1) | {str(place): place for place in seen.used}
    spare = spare_columns(replace(layout.header, places=places), grid, terms)
    ignored = Message("lectura.columnas_ignoradas", columnas=listed((words for _, words in spare), 40))
    seen.ignored = [Problem(ignored, label)] if spare else []
    for record in seen.records:
        record.pop("ignored_columns", None)
        record |= {"ignored_columns": [name for name, _ in spare]} if spare else {}

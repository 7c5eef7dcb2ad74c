"""An open close: its own DuckDB database, a copy of its feed, and the record of what each step did."""

import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from pydantic import BaseModel

from calce.core.errors import CalceError, Problem, as_problem
from calce.core.mapper import Threads
from calce.core.memory import give_back
from calce.core.messages import Message
from calce.core.periods import Period
from calce.core.trace import Figure, ancestry, given
from calce.data_contracts import contract
from calce.rules.edition import Edition
from calce.rules.parameters import Settings, Value
from calce.sql import identifier, query
from calce.store.casting import Kept, as_published
from calce.store.database import Connection, connect, unload, view_file
from calce.store.files import code_hash, digest, files_under, remove_tree, replace_text, sha256
from calce.store.frames import to_frame
from calce.store.held import Held
from calce.store.home import EDITION, INPUTS, Home, Version
from calce.store.manifest import (
    Basis,
    CheckRecord,
    ControlRecord,
    FileRecord,
    ParameterRecord,
    StepRecord,
    StoredMessage,
)
from calce.store.parsing import mentions
from calce.store.spelling import composed
from calce.store.table_files import TableFiles

TRACES = "trazas"

Remembered = TypeVar("Remembered")


class State(BaseModel):
    """Kept on disk, so that steps launched in separate runs find one another's work."""

    basis: Basis | None = None
    steps: dict[str, StepRecord] = {}
    checks: dict[str, CheckRecord] = {}
    sentences: dict[str, StoredMessage] = {}
    controls: list[ControlRecord] = []


class Workspace:
    """The caller must hold the home's writer lock for as long as this is open.

    The database has the feed and the traces, and what a step writes goes straight to its Parquet file.
    One that is `fleeting` does not record its progress on disk, so no later run can take it up.
    """

    def __init__(
        self,
        home: Home,
        tipo: str,
        period: Period,
        threads: int | None = None,
        identifiers: Collection[str] = (),
        fleeting: bool = False,
    ) -> None:
        self.home, self.tipo, self.period, self.threads = home, tipo, period, threads
        self.path = home.work / f"{tipo}-{period}"
        self.inputs = self.path / INPUTS
        self.fleeting = fleeting
        self._files = TableFiles(self.path / "tablas", str(period), identifiers)
        self._saved = self.path / "estado.json"
        self._connection: Connection | None = None
        self._held: Held | None = None
        self._step = ("", StepRecord(after=[]))
        self._state: State | None = None
        self._memory: dict[str, object] = {}

    @property
    def state(self) -> State:
        if self._state is None:
            self._state = State.model_validate_json(self._saved.read_bytes()) if self._saved.exists() else State()
        return self._state

    @property
    def con(self) -> Connection:
        if self._connection is None:
            self.path.mkdir(parents=True, exist_ok=True)
            self._connection = connect(self.path / "cierre.duckdb", self.threads)
            self._connection.execute(query("store/scratch"))
        return self._connection

    @property
    def held(self) -> Held | None:
        if self._held is None and self.fleeting:
            self._held = Held(self.con)
        return self._held

    @property
    def basis(self) -> Basis:
        if self.state.basis is None:
            raise CalceError(Message("almacen.cierre_sin_abrir", tipo=self.tipo, periodo=self.period))
        return self.state.basis

    @cached_property
    def prior(self) -> Version | None:
        """The published close that this one opens from."""
        return self.home.follow(self.basis.prior) if self.basis.prior else None

    @cached_property
    def edition(self) -> Edition:
        return Edition.unpacked((self.path / EDITION).read_bytes())

    def close(self) -> None:
        self._files.finish()
        if self._connection is not None:
            self._connection.close()
            self._connection = self._held = None

    def discard(self) -> None:
        """Drop everything, the copy of the feed included."""
        self.close()
        remove_tree(self.path)
        self._state = State()
        self._memory.clear()

    def open(
        self,
        *,
        entidad: str,
        reglas: str,
        synthetic: bool,
        settings: Mapping[str, Any],
        parameters: Settings,
        intake: Mapping[str, list[dict[str, Any]]],
        prior: Version | None,
    ) -> None:
        """Fix what the close starts from, once its feed has been copied to `inputs`."""
        if prior is not None:
            prior.require_tables_intact()
        files = files_under(self.inputs)
        inputs = dict(zip(files, Threads(self.threads)(file_record, [*files.values()]), strict=True))
        (self.path / EDITION).write_bytes(parameters.edition.packed())
        hashes = (f"{composed(name)}={record.sha256}" for name, record in inputs.items())
        self.state.basis = Basis(
            tipo=self.tipo,
            periodo=str(self.period),
            entidad=entidad,
            reglas=reglas,
            synthetic=synthetic,
            settings=dict(settings),
            parameters=_parameter_records(parameters),
            inputs=inputs,
            intake=dict(intake),
            prior=prior.link if prior else None,
            code_sha256=code_hash(),
            # Parameters follow from the inputs and the code, so they need no place of their own here.
            fingerprint=digest(code_hash(), prior.sha256 if prior else "", *hashes),
            edition=file_record(self.path / EDITION),
        )

    @contextmanager
    def step(self, name: str, after: Sequence[str] = ()) -> Iterator[StepRecord]:
        """Run one step. Until it ends well, neither it nor anything built on it counts as done."""
        self.require(after)
        self._forget(name)
        self._save()
        record = StepRecord(after=list(after))
        self._step = (name, record)
        self._files.drop(TRACES)
        self.con.execute(query("store/reset_traces"), {"paso": name})
        started = time.perf_counter()
        yield record
        self._step = ("", StepRecord(after=[]))
        record.seconds = round(time.perf_counter() - started, 3)
        if record.seconds > 0.5:
            give_back()
        record.data_version = digest(name, self.basis.fingerprint)
        for table in record.writes:
            if table in self._files and not self.fleeting:
                self._files.file(table)
            elif self._held and (rows := self._held.to_publish(contract(self.tipo, table))):
                self._files.put(table, rows)
        self.state.steps[name] = record
        self._save()

    @contextmanager
    def amending(self, step: str) -> Iterator[None]:
        """Let a check add warnings to the step that it checks."""
        self._step = (step, self.state.steps[step])
        yield
        self._step = ("", StepRecord(after=[]))
        self._save()

    def require(self, steps: Iterable[str]) -> None:
        """Stop unless `steps` ran on this feed with this code, and none of their checks failed."""
        for name in steps:
            self.require_ran(name)
            for check, result in self.state.checks.items():
                if result.step == name and not result.passed:
                    raise CalceError(
                        Message("almacen.control_fallido", control=check, periodo=self.period, detalle=result.detail)
                    )

    def require_ran(self, step: str) -> None:
        if step not in self.state.steps or self.basis.code_sha256 != code_hash():
            raise CalceError(Message("almacen.paso_no_vigente", paso=step, periodo=self.period))

    def record_check(self, name: str, step: str, passed: bool, detail: Message) -> None:
        self.state.checks[name] = CheckRecord(step=step, passed=passed, detail=detail)
        self._save()

    def warn(self, *warnings: Problem | Message) -> None:
        """Add warnings to the running step. They are printed, stored in the manifest and shown in the report."""
        self._step[1].warnings = list(dict.fromkeys([*self._step[1].warnings, *map(as_problem, warnings)]))

    def remember(self, key: str, build: Callable[[], Remembered]) -> Remembered:
        """Build something once a run, for several steps. Its reads are not noted: the steps declare their own."""
        if key not in self._memory:
            reads = list(self._step[1].reads)
            self._memory[key] = build()
            self._step[1].reads = reads
        return cast(Remembered, self._memory[key])

    def arrow(self, table: str) -> pa.Table:
        """The contract's columns of `table`, in the order in which it is published."""
        self.note_read(table)
        if table in self._files:
            if self._held and (rows := self._held.to_publish(contract(self.tipo, table))):
                self._held.let_go(table, rows.column_names)
                return rows
            return self._files.rows(table)
        rows = self._sorted(table, identifier(table))
        if table in self.written():
            self._files.put(table, rows)
        if table not in self._files.short:
            unload(self.con)
        return rows

    def start_file(self, table: str) -> None:
        """Have the file of a finished table written, unless it has been."""
        if table not in self._files:
            self._files.put(table, self._sorted(table, identifier(table)))

    def file(self, table: str) -> Path:
        self.start_file(table)
        return self._files.file(table)

    def count(self, table: str) -> int:
        return self._files.count(table) if table in self._files else int(self.con.table(identifier(table)).shape[0])

    def read(self, table: str) -> pd.DataFrame:
        return to_frame(self.arrow(table))

    def read_prior(self, table: str) -> pd.DataFrame:
        """A table of the close that this one opens from."""
        assert self.prior is not None
        self.note_read(f"anterior.{table}")
        return self.prior.read(table)

    def query(self, name: str, **parameters: object) -> pd.DataFrame:
        """Run `sql/<name>.sql`."""
        for table in self.written():
            if table in mentions(query(name)).tables:
                self.note_read(table)
        return to_frame(self.select(name, **parameters))

    def select(self, name: str, **parameters: object) -> pa.Table:
        """The same as Arrow, and with no note of what it reads. It does not wait for files that are being written."""
        used, early = mentions(query(name)), []
        try:
            for table in () if used.starred else used.tables:
                rows = self._files.in_memory(table, used.columns)
                if rows is not None and not contract(self.tipo, table).feed:
                    self.con.register(table, rows)
                    early.append(table)
            return self.sql(query(name), parameters, early).to_arrow_table()
        finally:
            for table in early:
                self.con.unregister(table)

    def sql(self, statement: str, parameters: Mapping[str, object], shown: Collection[str] = ()) -> DuckDBPyRelation:
        """Over the feed and all that has been written. The tables `shown` are in the database already."""
        for table in mentions(statement).tables.difference(shown):
            if self.held is not None and table in self.held.filed:
                self.held.show(table, self._files.file(table))
            elif table in self._files and not contract(self.tipo, table).feed:
                view_file(self.con, table, self._files.file(table))
        return self.con.sql(statement, params=dict(parameters))

    def write(self, table: str, data: pa.Table | pd.DataFrame | Mapping[str, Any] | Kept) -> None:
        """Store a table, cast by its contract. A missing, extra or blank required column is an error."""
        terms, (given, kept) = contract(self.tipo, table), data if isinstance(data, Kept) else (data, None)
        rows = given if isinstance(given, pa.Table) else pa.Table.from_pandas(pd.DataFrame(given), preserve_index=False)
        if set(rows.column_names) != {column.name for column in terms.columns}:
            raise ValueError(f"{table} has columns {rows.column_names}, which its contract does not match")
        for column in terms.columns:
            if column.required and rows[column.name].null_count:
                raise ValueError(f"{table}.{column.name} has blanks or values that are not numbers")
        ready = as_published(rows, terms, kept)
        self._files.put(table, ready or self._cast(table, rows if kept is None else rows.filter(kept)))
        self.note_written(table)

    def write_empty(self, *tables: str) -> None:
        for table in tables:
            self.write(table, pa.table({column.name: pa.nulls(0) for column in contract(self.tipo, table).columns}))

    def record(self, figures: Iterable[Figure]) -> None:
        """Store `figures`, and all that they rest on, for `calce explain` and for later steps."""
        stored = self.figures()
        fresh = []
        for figure in ancestry(figures):
            if figure.name not in stored:
                fresh.append(figure)
            elif stored[figure.name].value != figure.value:
                raise ValueError(f"two different figures are named {figure.name}")
        rows = {
            "concepto": pa.array([figure.name for figure in fresh], pa.string()),
            "valor": pa.array([figure.value for figure in fresh], pa.float64()),
            "formula": pa.array([figure.formula and self.sentence(figure.formula) for figure in fresh], pa.string()),
            "fundamento": pa.array([self.sentence(figure.source) for figure in fresh], pa.string()),
            "insumos": pa.array([[part.name for part in figure.inputs] for figure in fresh], pa.list_(pa.string())),
        }
        self._files.drop(TRACES)
        self.con.register("_incoming", pa.table(rows))
        self.con.execute(query("store/add_traces"), {"paso": self._step[0]})
        self.con.unregister("_incoming")

    def sentence(self, text: str | Message) -> str:
        """`text` for a cell of the traces, whose bytes must not follow the language. The manifest keeps its code."""
        if isinstance(text, str):
            return text
        self.state.sentences[english := text.text("en")] = text
        return english

    def figures(self) -> dict[str, Figure]:
        """The figures that earlier steps recorded, by name."""
        rows = self.con.execute(query("store/traces")).fetchall()
        return {name: given(name, value, source) for name, value, source in rows}

    def written(self) -> dict[str, str]:
        """The tables stored so far, each with its step."""
        return {table: name for name, step in self.state.steps.items() for table in step.writes}

    def note_read(self, name: str) -> None:
        if name not in self._step[1].reads:
            self._step[1].reads.append(name)

    def note_written(self, table: str) -> None:
        """Mark a table of the database for publication. `write` does this by itself."""
        if table not in self._step[1].writes:
            self._step[1].writes.append(table)

    def _cast(self, table: str, rows: pa.Table) -> pa.Table:
        columns = contract(self.tipo, table).columns
        casts = ", ".join(
            f"CAST({identifier(each.name)} AS {each.type}) AS {identifier(each.name)}" for each in columns
        )
        self.con.register("_incoming", rows)
        try:
            return self._sorted(table, f"(SELECT {casts} FROM _incoming)")
        finally:
            self.con.unregister("_incoming")

    def _sorted(self, table: str, source: str) -> pa.Table:
        terms = contract(self.tipo, table)
        columns = ", ".join(identifier(column.name) for column in terms.columns if not column.private)
        order = ", ".join(map(identifier, terms.key)) or "ALL"
        return self.con.sql(f"SELECT {columns} FROM {source} ORDER BY {order}").to_arrow_table()

    def _forget(self, name: str) -> None:
        self.state.steps.pop(name, None)
        self.state.checks = {key: check for key, check in self.state.checks.items() if check.step != name}
        for later in [key for key, step in self.state.steps.items() if name in step.after]:
            self._forget(later)

    def _save(self) -> None:
        self.path.mkdir(parents=True, exist_ok=True)
        if not self.fleeting:
            replace_text(self._saved, self.state.model_dump_json())


def file_record(path: Path) -> FileRecord:
    return FileRecord(sha256=sha256(path), bytes=path.stat().st_size)


def _parameter_records(parameters: Settings) -> dict[str, ParameterRecord]:
    def plain(value: Value) -> float | str:
        return value if isinstance(value, float) else str(value)

    return {
        name: ParameterRecord(
            value=plain(setting.value),
            default=None if setting.default is None else plain(setting.default),
            overridden=setting.overridden,
            since=setting.since and str(setting.since),
            description=setting.parameter.description,
            source=setting.parameter.source,
            reading=setting.parameter.reading,
        )
        for name, setting in parameters.by_name.items()
    }

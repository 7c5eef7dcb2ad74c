"""One feed folder, loaded into a DuckDB database by its contracts."""

from collections.abc import Iterator, Mapping
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any, cast

import pandas as pd
import pyarrow as pa

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.data_contracts import Contract
from calce.files.documents import Model, read_document
from calce.intake import stand_ins
from calce.intake.finding import Finder, feed_contracts
from calce.intake.folder import Folder, Source
from calce.intake.mapping.included import with_included
from calce.intake.mapping.plan import Plan
from calce.intake.settings import FeedSettings, settings_name
from calce.intake.staging import Staging
from calce.sql import identifier, query
from calce.store.database import Connection, view_file
from calce.store.held import Held


class Intake:
    """Every file that is used is copied to `archive` and read from there.

    A fault in a table does not raise: it goes to the table `_rechazos`, for `validation.validate` to report.
    `as_before` stands for `lectura: {criterio: anterior}`, which the feed of a version in format 1 could not say.
    `on` is the date of the figures, when it is not the end of the period.
    Settings that are `given` stand in for cierre.yaml, and `feeds` for the contracts of `tipo`.
    Long tables are left in `held`, if it is given.
    """

    def __init__(
        self,
        con: Connection,
        tipo: str,
        source: Path,
        archive: Path,
        as_before: bool = False,
        on: date | None = None,
        given: FeedSettings | None = None,
        feeds: Mapping[str, Contract] | None = None,
        held: Held | None = None,
    ) -> None:
        self.tipo = tipo
        self.feeds = feeds or feed_contracts(tipo)
        self._given = given
        self._on = on
        self._as_before = as_before
        self._folder = Folder(source, archive)
        self._staging = Staging(con, held)
        self._loaded: dict[tuple[str, str | None], bool] = {}
        self._fills: list[tuple[str, tuple[str, str] | None]] = []

    @property
    def records(self) -> dict[str, list[dict[str, Any]]]:
        """By table, what was inferred of each file and how its rows reconcile."""
        return self._staging.records

    @property
    def warnings(self) -> list[Problem]:
        """Ask after the last table is loaded, since they name the files that are left over."""
        absent = [name for name in self._finder.feeds if name not in self.records]
        return [*self._staging.warnings, *self._date_doubts(), *self._finder.warnings(absent)]

    def header(self) -> FeedSettings:
        return self._header

    def settings(self, model: type[Model]) -> Model:
        """With the `lectura` and `columnas` that it includes, so that the manifest has them."""
        if isinstance(self._given, model):
            return cast(Model, self._header)
        own, header = self.document(settings_name(self._folder.source), model), self._header
        included = {"lectura": header.lectura, "columnas": header.columnas}
        return own if header.incluir is None else own.model_copy(update=included)

    def document(self, relative_path: str, model: type[Model]) -> Model:
        as_before = self._header.lectura.as_before
        return read_document(self._folder.keep(relative_path), model, relative_path, as_before=as_before)

    def keep(self, relative_path: str) -> Path:
        """The archived copy of a file that is neither a table nor a document."""
        return self._folder.keep(relative_path)

    def declare(self, name: str) -> None:
        """Create a table with no rows, unless it has been created."""
        self._staging.declare(self.feeds[name])

    def load(self, name: str, *, required: bool = True, path: str | None = None) -> bool:
        """Load a table, found by its name or at `path`. False if the feed does not give it, or gives no rows."""
        if (name, path) not in self._loaded:
            terms, header = self.feeds[name], self._header
            reading = header.lectura.of(name, path)
            self._staging.declare(terms, required)
            self._loaded[name, path] = True
            with self._staging.collecting(name):
                source = Source.parse(path) if path is not None else self._finder.find(name, required)
                if source is None or (reading.as_before and terms.after_format_1):
                    self._loaded[name, path] = False
                    if required:
                        raise self._finder.missing(name)
                else:
                    self._folder.sheets_read |= {source} if source.sheet else set()
                    self._loaded[name, path] = self._staging.load(
                        Plan.of(terms, header.columnas),
                        self._folder.keep(source.file),
                        path or str(source),
                        sheet=source.sheet or reading.hoja,
                        reading=reading,
                        close=self._on or header.period.end,
                        required=required or path is not None,
                        by_name=not (path or reading.archivo or reading.hoja),
                        repeats=path is None and self._finder.repeats_rows(name),
                    )
        return self._loaded[name, path]

    def fills_with(self, *names: str, given: tuple[str, str] | None = None) -> None:
        """Have `finish` run these queries of `sql/`, which fill blanks of the tables before they are validated.

        Say it first, so that it holds though cierre.yaml is refused. They may be only for when a column is `given`.
        """
        self._fills += [(name, given) for name in names]

    def gives(self, table: str, column: str) -> bool:
        """Whether any row has a value there."""
        return bool(self._staging.con.table(table).count(identifier(column)).fetchall()[0][0])

    def finish(self) -> None:
        """Once every table is loaded, and `_cierre` and `_udi_publicada` are exposed."""
        self.expose_table(
            "_lectura", stand_ins.for_rules({name: self._header.lectura.of(name) for name in self._finder.feeds})
        )
        self._staging.convert_udis(self.tipo)
        while self._fills:
            name, given = self._fills.pop(0)
            if given is None or self.gives(*given):
                self.run(name)

    def run(self, name: str, **parameters: object) -> None:
        self._staging.run(query(name), **parameters)

    def rows(self, name: str, most: int | None = None) -> pa.Table:
        """What `sql/<name>.sql` selects from the tables as loaded, which have not been validated."""
        rows = self._staging.con.sql(query(name))
        return (rows if most is None else rows.limit(most)).to_arrow_table()

    def reject(self, table: str, problem: Problem) -> None:
        self._staging.reject(table, problem)

    def expose(self, **values: object) -> None:
        """Give the SQL rules these values, as the one row of `_cierre`."""
        columns = {
            name: pa.array([value], pa.list_(pa.string()) if value in ([], ()) else None)
            for name, value in values.items()
        }
        self.expose_table("_cierre", pa.table(columns))

    def expose_table(self, name: str, rows: pa.Table | pd.DataFrame) -> None:
        """Store a table for the SQL rules. Its name starts with an underscore."""
        table = pa.Table.from_pandas(rows, preserve_index=False) if isinstance(rows, pd.DataFrame) else rows
        self._staging.create(name, table)

    def expose_file(self, name: str, published: Path) -> None:
        view_file(self._staging.con, name, published)

    @cached_property
    def _finder(self) -> Finder:
        return Finder(self._folder, self._header, self.feeds)

    @cached_property
    def _header(self) -> FeedSettings:
        if self._given is not None:
            return with_included(self._given, self._folder, self.feeds)
        name = settings_name(self._folder.source)
        header = read_document(
            self._folder.keep(name), FeedSettings, name, only=FeedSettings.model_fields, as_before=self._as_before
        )
        if header.tipo == self.tipo:
            header = with_included(header, self._folder, self.feeds)
        if self._as_before:
            return header.model_copy(update={"lectura": header.lectura.model_copy(update={"criterio": "anterior"})})
        return header

    def _date_doubts(self) -> Iterator[Problem]:
        """Day first is a poor guess for one file when another of the same feed is month first."""
        facts = [
            (record["file"], column)
            for records in self.records.values()
            for record in records
            for column in record["columns"].values()
        ]
        month_first = [file for file, column in facts if column.get("date_order") == "mes_dia"]
        for file in dict.fromkeys(file for file, column in facts if month_first and "date_order_by" in column):
            yield Problem(Message("lectura.fechas_en_otro_orden", otro=month_first[0]), file)

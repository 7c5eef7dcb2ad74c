"""One feed folder, loaded into a DuckDB database by its contracts."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.core.names import did_you_mean, listed, nearest, shown
from calce.data_contracts import Contract, contract, contracts
from calce.files.documents import Model, read_document
from calce.files.formats import UNREADABLE
from calce.intake.folder import Folder, Source
from calce.intake.settings import SETTINGS_FILE, FeedSettings, TableReading, settings_name
from calce.intake.staging import Staging
from calce.sql import query
from calce.store.database import Connection


class Intake:
    """Every file that is used is copied to `archive` and read from there.

    A fault in a table does not raise: it goes to the table `_rechazos`, for `validation.validate` to report.
    `as_before` stands for `lectura: {criterio: anterior}`, which the feed of a version in format 1 could not say.
    """

    def __init__(self, con: Connection, tipo: str, source: Path, archive: Path, as_before: bool = False) -> None:
        self.tipo = tipo
        self._as_before = as_before
        self._folder = Folder(source, archive)
        self._staging = Staging(con)
        self._loaded: dict[tuple[str, str | None], bool] = {}

    @property
    def records(self) -> dict[str, list[dict[str, Any]]]:
        """By table, what was inferred of each file and how its rows reconcile."""
        return self._staging.records

    @property
    def warnings(self) -> list[Problem]:
        """Ask after the last table is loaded, since they name the files that are left over."""
        warnings = [*self._staging.warnings, *self._date_doubts()]
        absent = [terms for terms in self._feeds.values() if terms.name not in self.records]
        guesses = {self._folder.closest(terms): terms.name for terms in absent}
        for source in dict.fromkeys([*self._folder.unused(), *filter(None, guesses)]):
            cure = Message("lectura.dele_ese_nombre", tabla=guesses[source]) if source in guesses else None
            warnings.append(Problem(Message("lectura.archivo_sin_usar"), shown(source, 120), cure=cure))
        return warnings

    def header(self) -> FeedSettings:
        return self._header

    def settings(self, model: type[Model]) -> Model:
        return self.document(settings_name(self._folder.source), model)

    def document(self, relative_path: str, model: type[Model]) -> Model:
        return read_document(self._folder.keep(relative_path), model, relative_path)

    def declare(self, name: str) -> None:
        """Create a table with no rows, unless it has been created."""
        self._staging.declare(contract(self.tipo, name))

    def load(self, name: str, *, required: bool = True, path: str | None = None) -> bool:
        """Load a table, found by its name or at `path`. False if the feed does not give it, or gives no rows."""
        if (name, path) not in self._loaded:
            terms, header = contract(self.tipo, name), self._header
            reading = header.lectura.of(name, path)
            self._staging.declare(terms, required)
            self._loaded[name, path] = True
            with self._staging.collecting(name):
                source = Source.parse(path) if path is not None else self._find(terms, reading)
                if source is None:
                    self._loaded[name, path] = False
                    if required:
                        raise self._missing(terms)
                else:
                    self._folder.sheets_read |= {source} if source.sheet else set()
                    self._loaded[name, path] = self._staging.load(
                        terms,
                        self._folder.keep(source.file),
                        path or str(source),
                        sheet=source.sheet or reading.hoja,
                        reading=reading,
                        mapped=_own_headers(header.columnas, terms),
                        close=header.period.end,
                        required=required or path is not None,
                    )
        return self._loaded[name, path]

    def fill(self, name: str) -> None:
        """Run `sql/<name>.sql`, which fills blanks of the loaded tables before they are validated."""
        self._staging.con.execute(query(name))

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

    @cached_property
    def _feeds(self) -> dict[str, Contract]:
        return {terms.name: terms for terms in contracts(self.tipo) if terms.feed}

    @cached_property
    def _header(self) -> FeedSettings:
        name = settings_name(self._folder.source)
        header = read_document(self._folder.keep(name), FeedSettings, name, only=FeedSettings.model_fields)
        if header.tipo == self.tipo and (problems := list(_unknown_names(header, self._feeds))):
            raise InputRefused(problems)
        if self._as_before:
            return header.model_copy(update={"lectura": header.lectura.model_copy(update={"criterio": "anterior"})})
        return header

    def _find(self, terms: Contract, reading: TableReading) -> Source | None:
        if reading.archivo:
            return Source(reading.archivo, reading.hoja) if reading.hoja else Source.parse(reading.archivo)
        found = self._folder.find(terms)
        if reading.hoja:
            found = [Source(file) for file in dict.fromkeys(source.file for source in found)]
        readable = [source for source in found if not source.file.lower().endswith(UNREADABLE)]
        if len(readable) > 1:
            cause = Message("lectura.tabla_repetida", tabla=terms.name)
            raise refusal(cause, file=str(readable[0]), value=", ".join(map(shown, readable)))
        if found and not readable:
            raise refusal(Message("archivo.formato_no_admitido"), file=found[0].file)
        return readable[0] if readable else None

    def _missing(self, terms: Contract) -> InputRefused:
        cure = Message("lectura.agregue_la_tabla", tabla=terms.name)
        if close := self._folder.closest(terms):
            cure = Message("lectura.renombre_el_archivo", tabla=terms.name, archivo=close)
        for book in self._folder.damaged:
            cure = Message("lectura.puede_estar_en_libro_danado", remedio=cure, archivo=book.file, causa=book.cause)
        return refusal(Message("lectura.falta_tabla"), file=terms.name, cure=cure)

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


def _own_headers(columnas: Mapping[str, Mapping[str, str] | str], terms: Contract) -> dict[str, str]:
    """The user's header for each column. A pair outside any table serves them all, and either side may come first."""
    own = columnas.get(terms.name)
    pairs = [(key, value) for key, value in columnas.items() if isinstance(value, str)]
    pairs += own.items() if isinstance(own, Mapping) else ()
    names = {column.name for column in terms.columns}
    reverse = {value: key for key, value in pairs if value in names and key not in names}
    return reverse | {key: value for key, value in pairs if key in names}


def _unknown_names(header: FeedSettings, feeds: Mapping[str, Contract]) -> Iterator[Problem]:
    def no_table(key: str, name: str) -> Problem:
        cure = did_you_mean(name, feeds) or Message("lectura.las_tablas_son", tablas=listed(feeds, 30))
        return Problem(Message("lectura.tabla_desconocida"), SETTINGS_FILE, None, key, shown(name), cure)

    def no_column(name: str, known: list[str]) -> Problem:
        cure = did_you_mean(name, known) or Message("lectura.las_columnas_son", columnas=listed(known, 30))
        return Problem(Message("lectura.columna_desconocida"), SETTINGS_FILE, None, "columnas", shown(name), cure)

    for name in header.lectura.tablas:
        if name not in feeds and "." not in name:
            yield no_table("lectura.tablas", name)
    for name, own in header.columnas.items():
        if not isinstance(own, str) and name not in feeds:
            yield no_table("columnas", name)
            continue
        scope, pairs = (feeds.values(), {name: own}) if isinstance(own, str) else ([feeds[name]], own)
        known = list(dict.fromkeys(column.name for terms in scope for column in terms.columns))
        for key, value in pairs.items():
            if key not in known and value not in known:
                yield no_column(value if nearest(value, known) else key, known)

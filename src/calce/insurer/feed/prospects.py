"""A folder of prospects, read as a feed's census is, on the rules and bases of a published close."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from pydantic import RootModel

from calce.core.arrays import Dates, Floats, Ints
from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.core.periods import month_end
from calce.data_contracts import Contract, contract
from calce.files.documents import read_document
from calce.insurer.closing.quarter import Quarter
from calce.insurer.feed.biometric_bases import bases_from
from calce.insurer.feed.census import build_book
from calce.insurer.feed.columns import days, floats
from calce.insurer.feed.loading import load_insurer
from calce.insurer.feed.published import published_tables
from calce.insurer.feed.quarter import bare_quarter, stored_udi
from calce.insurer.feed.settings import BasisFiles, InsurerSettings
from calce.insurer.valuation.assumptions import BUILT_IN, Assumptions
from calce.intake.feed import Intake
from calce.intake.finding import feed_contracts
from calce.intake.folder import Folder
from calce.intake.settings import FeedMapping, listing, settings_name
from calce.intake.validation import validate
from calce.rules.edition import Edition
from calce.rules.tables import PUBLISHED
from calce.sql import identifier
from calce.store.database import Connection, connect
from calce.store.home import Version

_TIPO, _OWN = "aseguradora", "cotizacion"
_TABLES = ("polizas", "integrantes", "beneficios_adicionales", "udi")
_NAMED = 5
_OF_A_CLOSE = ("reglas", "parametros", "bases_biometricas")


class _Reading(FeedMapping):
    incluir: str | None = None


@dataclass(frozen=True, eq=False)
class Prospects:
    """`quarter` has their book and nothing else. Its UDI is 1: each policy is valued in pesos of its own issue.

    `rows` is `polizas`, in the order of the book, with `_archivo` and `_fila`. `records` says how each file was read.
    """

    quarter: Quarter
    rows: pa.Table
    records: dict[str, list[dict[str, Any]]]
    warnings: list[Problem]

    @property
    def issued(self) -> Dates:
        return days(self.rows["fecha_emision"])

    @property
    def arrears(self) -> Floats:
        return floats(self.rows["pagos_vencidos"])

    def problem(self, policies: Ints, cause: Message) -> Problem:
        """Names the first of them by their rows."""
        first, *rest = self.rows.take(policies).sort_by("_fila").slice(0, _NAMED).to_pylist()
        others, more = tuple((row["_fila"], row["poliza"]) for row in rest), max(0, len(policies) - _NAMED)
        return Problem(cause, first["_archivo"], first["_fila"], "poliza", first["poliza"], others=others, more=more)


def read_prospects(source: Path, archive: Path, close: Version, edition: Edition, rejects: Path) -> Prospects:
    """The files that are used are copied to `archive`, which may be `source`. Every refused row goes to `rejects`."""
    settings, warnings = _settings(source, archive, close)
    day = _last_issue(source, archive, settings) or close.period.end
    udi = stored_udi(published_tables(close), edition)
    with connect() as con:
        intake = Intake(con, _TIPO, source, archive, on=day, given=settings, feeds=_feeds())
        intake.expose_table("_cotizacion", pa.table({"cerrado": [close.period.end]}))
        _, parameters = load_insurer(intake, None, edition, valued_on=day, udi=udi)
        outcome = validate(con, _TIPO, rejects, listings_only=True, variant=(_OWN, intake.feeds))
        if outcome.refusal:
            raise outcome.refusal
        policies, members, benefits, own_udi = (_sorted(con, name) for name in _TABLES)
        warnings += [*intake.warnings, *outcome.warnings]
    issued = days(policies["fecha_emision"])
    # Intake has made sure of every day that matters. Any value serves for one that is only divided by itself.
    udi = udi.extended(days(own_udi["fecha"]), floats(own_udi["udi"])).extended(issued, np.ones(len(issued)))
    assumptions = Assumptions.of(parameters, bases_from(close.read("tablas_biometricas")))
    book = build_book(policies, members, benefits, assumptions.names, udi, day)
    book = replace(book, policies=replace(book.policies, udi=book.policies.udi / udi.at(issued)))
    ends = np.unique((issued.astype("datetime64[M]") + 1).astype("datetime64[D]") - 1)
    level = replace(udi, dates=ends, values=np.ones(len(ends)))
    quarter = bare_quarter(close.period, parameters, assumptions, level, book)
    return Prospects(quarter, policies, intake.records, warnings)


def _feeds() -> dict[str, Contract]:
    feeds = dict(feed_contracts(_TIPO))
    columns = feeds["polizas"].columns + contract(_OWN, "polizas").columns
    return feeds | {"polizas": replace(feeds["polizas"], columns=columns)}


def _settings(source: Path, archive: Path, close: Version) -> tuple[InsurerSettings, list[Problem]]:
    """The close's, but for how files are read, which the folder's own cierre.yaml may say."""
    reading, warnings = _Reading(), []
    if listing(source)[1]:
        path = Folder(source, archive).keep(name := settings_name(source))
        reading = read_document(path, _Reading, name, only=_Reading.model_fields)
        keys = read_document(path, RootModel[dict[object, object]], name).root
        if ignored := [key for key in _OF_A_CLOSE if key in keys]:
            warnings.append(Problem(Message("cotizacion.ajustes_del_cierre", nombres=ignored, cierre=close), name))
    stored = InsurerSettings.model_validate(close.manifest.settings)
    bases = {name: _by_name(files) for name, files in stored.bases_biometricas.items()}
    return stored.model_copy(update=dict(reading) | {"bases_biometricas": bases, "saldos_iniciales": None}), warnings


def _by_name(files: BasisFiles) -> BasisFiles:
    """All that intake asks of a basis is which built-in tables it names. Its rates are those that the close stored."""
    return BasisFiles.model_validate(
        {kind: path if path in PUBLISHED else BUILT_IN for kind, path in files.life_tables.items()}
    )


def _last_issue(source: Path, archive: Path, settings: InsurerSettings) -> date | None:
    """The end of its month, which `vigente` and years of two digits are read by."""
    with connect() as con, suppress(InputRefused):
        ahead = month_end(settings.period.end, 12)
        intake = Intake(con, _TIPO, source, archive, on=ahead, given=settings, feeds=_feeds())
        intake.load("polizas")
        last = intake.rows("cotizacion/last_issue")["fecha"][0].as_py()
        return month_end(last) if last and 1880 <= last.year <= 2200 else None
    return None


def _sorted(con: Connection, name: str) -> pa.Table:
    order = ", ".join(map(identifier, contract(_TIPO, name).key)) or "ALL"
    return con.table(name).order(order).to_arrow_table()

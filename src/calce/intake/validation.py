"""Judging a loaded feed: each table against its contract, then the rules and warnings in `sql/`.

It works only from what is in the database, so it may run in another process than the load.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.data_contracts import COMMON, Contract, contract, contracts
from calce.intake.expectations import Demand, ask, demands
from calce.intake.rejects import SHOWN_GROUPS, grouped, refusal_of
from calce.sql import filled, identifier, queries_in, query
from calce.store.database import Connection
from calce.store.parsing import mentions

# A column with so many bad cells is wrong as a whole, and the rules that read it would only say so again.
_SPOILT_SHARE, _SPOILT_CELLS = 0.5, 10
_STUMBLES = (duckdb.DataError, duckdb.InvalidInputException)

# A `tipo` whose queries join those of the feed's, or replace those of their name, and its contracts.
Variant = tuple[str, Mapping[str, Contract]]
Listings = Sequence[tuple[str, dict[str, object]]]


@dataclass(frozen=True)
class Finding:
    passed: bool
    detail: Message


@dataclass(frozen=True)
class Outcome:
    tables: dict[str, Finding]
    rules: Finding
    warnings: list[Problem]
    refusal: InputRefused | None


def validate(
    con: Connection,
    tipo: str,
    rejects_path: Path,
    listings_only: bool = False,
    partial: bool = False,
    variant: Variant | None = None,
) -> Outcome:
    """The listings alone give the same verdict, without the seconds that Great Expectations takes to load.

    If `_cierre` is `partial`, the warnings and the rules that ask more of it are passed over.
    """
    audit = Audit(con, tipo, variant)
    suites = {name: audit.suite(terms) for name, terms in audit.tables.items()}
    rows = {name: audit.count(name) for name in suites}
    listed = {name: [demand for demand in suite if rows[name] or not demand.column] for name, suite in suites.items()}
    asked = {name: ask(con, audit.tables[name], suites[name]) for name in suites if rows[name] and not listings_only}

    def examine(unmet: Mapping[str, Sequence[Demand]]) -> Outcome:
        con.execute(query("staging/open_problems"))
        tables = {}
        for name, suite in suites.items():
            audit.add_unmet(unmet.get(name, listed[name]))
            met = Message("lectura.contrato_cumplido", n=rows[name], condiciones=len(suite))
            faults = audit.number("staging/table_faults", tabla=name)
            tables[name] = _finding(faults, met if rows[name] else Message("lectura.sin_filas"))
        rules = audit.add_rules(partial)
        names = () if partial or audit.count("_problemas") else audit.runnable("warnings")
        return Outcome(tables, rules, [warning for name in names for warning in audit.warnings(name)], None)

    # Most feeds meet every demand, so the rules run on that hope while Great Expectations judges on another core.
    outcome = None
    if asked and not audit.count("_problemas"):
        with suppress(*_STUMBLES):
            outcome = examine(dict.fromkeys(asked, ()))
    unmet = {name: answer() for name, answer in asked.items()}
    if outcome is None or any(unmet.values()):
        outcome = examine(unmet)
    if (refusal := refusal_of(con, rejects_path)) is None:
        with suppress(PermissionError):
            rejects_path.unlink(missing_ok=True)
    return replace(outcome, refusal=refusal)


def _finding(faults: int, otherwise: Message) -> Finding:
    return Finding(not faults, Message("lectura.problemas", n=faults) if faults else otherwise)


class Audit:
    """Gathers every problem in the temporary table `_problemas`, beginning with those of the load."""

    def __init__(self, con: Connection, tipo: str, variant: Variant | None = None) -> None:
        self.con, self.tipo = con, tipo
        self._variant, own = variant or (tipo, {})
        self._found: int | None = None  # the rows in `_hallazgos`, if known
        con.execute(query("staging/messages"))
        self.required: Mapping[str, bool] = dict(sorted(con.table("_cargas").fetchall()))
        self.tables = {name: own.get(name) or contract(tipo, name) for name in self.required}
        self.unreadable: set[tuple[str, str | None]] = set(con.table("_ilegibles").fetchall())
        self._gathered = {f"_{Path(name).name}": query(name) for name in queries_in(f"{tipo}/gathered")}
        for table in self._gathered:
            con.execute(f"DROP TABLE IF EXISTS {identifier(table)}")
        con.execute(query("staging/open_problems"))

    def number(self, name: str, **parameters: object) -> int:
        return int(self.con.execute(query(name), parameters).fetchall()[0][0])

    def count(self, table: str) -> int:
        return self.number("staging/count", tabla=table)

    def suite(self, terms: Contract) -> list[Demand]:
        """The contract's demands, less those on what is already known to be missing."""
        every = demands(terms, self.required[terms.name])
        return [demand for demand in every if (terms.name, demand.column) not in self.unreadable]

    def select(self, listings: Listings) -> int:
        """Put the rows of these queries in `_hallazgos`, and count them."""
        if self._found != 0:
            self.con.execute(query("staging/reset_findings"))
        self._found = None
        self._found = sum(
            self.con.execute(f"INSERT INTO _hallazgos BY NAME {statement}", parameters).fetchall()[0][0]
            for statement, parameters in listings
        )
        return self._found

    def add(self, origin: str, listings: Listings) -> None:
        if listings and self.select(listings):
            self.con.execute(query("staging/add_findings"), {"origen": origin})

    def add_unmet(self, failed: Sequence[Demand]) -> None:
        self.add("contrato", [(demand.listing, demand.parameters) for demand in failed])

    def add_rules(self, partial: bool) -> Finding:
        self.add_lost_zeros()
        rules = list(self.runnable("rules"))
        for rule in rules:
            with self.tolerant(), suppress(*[duckdb.BinderException] * partial):
                self.add("regla", [(query(rule), {})])
        faults = self.number("staging/rule_faults", tablas=list(self.tables))
        return _finding(faults, Message("lectura.reglas_cumplidas", n=len(rules)))

    def add_lost_zeros(self) -> None:
        """Wherever one table's column is another's whole key."""
        for parent in self.tables.values():
            key = parent.key[0] if len(parent.key) == 1 else None
            if key is None or parent.column(key).type != "VARCHAR":
                continue
            for child in self.tables.values():
                # A table with the same key, such as those who left, lists other people.
                named = child.key != parent.key and any(column.name == key for column in child.columns)
                names = {"parent": parent.name, "child": child.name, "key": key}
                if named and self.con.sql(filled("staging/uneven_keys", **names)).fetchall():
                    listing = filled("staging/lost_zeros", **names)
                    self.add("ceros", [(listing, {"padre": parent.name, "hija": child.name, "columna": key})])

    def warnings(self, name: str) -> list[Problem]:
        return list(grouped(self.con, "_hallazgos"))[:SHOWN_GROUPS] if self.select([(query(name), {})]) else []

    def tolerant(self) -> suppress:
        """A rule may stumble on a value that is out of range. That value has been refused already."""
        return suppress(*_STUMBLES if self.count("_problemas") else ())

    def runnable(self, kind: str) -> Iterator[str]:
        """The queries of `sql/<tipo>/<kind>` whose tables are all there and fit to be read.

        What several need is a query of `gathered/`, which is run once and read as the table `_<its name>`.
        """
        present = {name for (name,) in self.con.execute(query("staging/tables")).fetchall()}
        feeds = {terms.name for terms in contracts(self.tipo) if terms.feed}
        spoilt, gathered = self.unreadable | self._spoilt_columns(), self._gathered

        def lacks(statement: str) -> set[str]:
            return {table for table in mentions(statement).tables if table in feeds or table.startswith("_")} - present

        own = {Path(name).name: name for tipo in (self.tipo, self._variant) for name in queries_in(f"{tipo}/{kind}")}
        for name in [*queries_in(f"{COMMON}/{kind}"), *own.values()]:
            for table in lacks(query(name)) & gathered.keys():
                if not lacks(gathered[table]):
                    self.con.execute(f"CREATE TEMP TABLE {identifier(table)} AS {gathered[table]}")
                    present.add(table)
            used = mentions(query(name))
            reads_spoilt = any(table in used.tables and column in {None, *used.columns} for table, column in spoilt)
            if not lacks(query(name)) and not reads_spoilt:
                yield name

    def _spoilt_columns(self) -> set[tuple[str, str | None]]:
        return {
            (table, column)
            for table, column, cells in self.con.execute(query("staging/bad_cells")).fetchall()
            if table in self.tables and cells > max(_SPOILT_CELLS, _SPOILT_SHARE * self.count(table))
        }

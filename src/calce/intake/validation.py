"""Judging a loaded feed: each table against its contract, then the rules and warnings in `sql/`.

It works only from what is in the database, so it may run in another process than the load.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import duckdb

from calce.core.errors import InputRefused, Problem
from calce.data_contracts import COMMON, Contract, contract, contracts
from calce.intake.expectations import Demand, demands, unmet
from calce.intake.rejects import SHOWN_GROUPS, grouped, refusal_of
from calce.sql import identifier, queries_in, query
from calce.store.database import Connection, mentioned

# A column with so many bad cells is wrong as a whole, and the rules that read it would only say so again.
_SPOILT_SHARE, _SPOILT_CELLS = 0.5, 10


@dataclass(frozen=True)
class Finding:
    passed: bool
    detail: str


@dataclass(frozen=True)
class Outcome:
    tables: dict[str, Finding]
    rules: Finding
    warnings: list[Problem]
    refusal: InputRefused | None


def validate(con: Connection, tipo: str, rejects_path: Path) -> Outcome:
    audit = Audit(con, tipo)
    tables = {}
    for name, terms in audit.tables.items():
        suite, rows = audit.suite(terms), audit.count(name)
        audit.add_unmet(unmet(con, terms, suite) if rows else suite)
        faults = audit.count("_problemas", "tabla = ?", name)
        met = f"{rows:,} rows meet {len(suite)} expectations" if rows else "no rows"
        tables[name] = Finding(not faults, f"{faults:,} problems" if faults else met)

    audit.add_lost_zeros()
    rules = list(audit.runnable("rules"))
    for rule in rules:
        with audit.tolerant():
            audit.add(query(rule), "regla")
    faults = audit.count("_problemas", "origen IN ('regla', 'ceros') OR NOT list_contains(?, tabla)", list(tables))
    finding = Finding(not faults, f"{faults:,} problems" if faults else f"{len(rules)} sets of rules hold")

    refusal = refusal_of(con, rejects_path)
    if refusal is not None:
        return Outcome(tables, finding, [], refusal)
    with suppress(PermissionError):
        rejects_path.unlink(missing_ok=True)
    warnings = [text for name in audit.runnable("warnings") for text in audit.warnings(name)]
    return Outcome(tables, finding, warnings, None)


class Audit:
    """Gathers every problem in the temporary table `_problemas`, beginning with those of the load."""

    def __init__(self, con: Connection, tipo: str) -> None:
        self.con, self.tipo = con, tipo
        con.execute(query("staging/messages"))
        self.required: Mapping[str, bool] = dict(con.execute("FROM _cargas ORDER BY tabla").fetchall())
        self.tables = {name: contract(tipo, name) for name in self.required}
        self.unreadable: set[tuple[str, str | None]] = set(con.execute("FROM _ilegibles").fetchall())
        con.execute("CREATE OR REPLACE TEMP TABLE _problemas AS SELECT *, 'carga' AS origen FROM _rechazos")

    def count(self, table: str, condition: str = "true", *parameters: object) -> int:
        statement = f"SELECT count(*) FROM {identifier(table)} WHERE {condition}"
        return int(self.con.execute(statement, parameters).fetchall()[0][0])

    def suite(self, terms: Contract) -> list[Demand]:
        """The contract's demands, less those on what is already known to be missing."""
        every = demands(terms, self.required[terms.name])
        return [demand for demand in every if (terms.name, demand.column) not in self.unreadable]

    def select(self, statement: str) -> int:
        self.con.execute(f"CREATE OR REPLACE TEMP TABLE _hallazgos AS\n{statement}")
        return self.count("_hallazgos")

    def add(self, statement: str, origin: str) -> None:
        if self.select(statement):
            self.con.execute(query("staging/add_findings"), {"origen": origin})

    def add_unmet(self, failed: Sequence[Demand]) -> None:
        if failed:
            self.add(" UNION ALL ".join(f"({demand.listing})" for demand in failed), "contrato")

    def add_lost_zeros(self) -> None:
        """Wherever one table's column is another's whole key."""
        for parent in self.tables.values():
            key = parent.key[0] if len(parent.key) == 1 else None
            if key is None or parent.column(key).type != "VARCHAR":
                continue
            for child in self.tables.values():
                # A table with the same key, such as those who left, lists other people.
                if child.key != parent.key and any(column.name == key for column in child.columns):
                    self.add(query("staging/lost_zeros").format(parent=parent.name, child=child.name, key=key), "ceros")

    def warnings(self, name: str) -> list[Problem]:
        return list(grouped(self.con, "_hallazgos"))[:SHOWN_GROUPS] if self.select(query(name)) else []

    def tolerant(self) -> suppress:
        """A rule may stumble on a value that is out of range. That value has been refused already."""
        stumbles = (duckdb.DataError, duckdb.InvalidInputException) if self.count("_problemas") else ()
        return suppress(*stumbles)

    def runnable(self, kind: str) -> Iterator[str]:
        """The queries of `sql/<tipo>/<kind>` whose tables are all there and fit to be read."""
        present = {name for (name,) in self.con.execute("SHOW TABLES").fetchall()}
        feeds = {terms.name for terms in contracts(self.tipo) if terms.feed}
        spoilt = self.unreadable | self._spoilt_columns()
        for name in queries_in(f"{COMMON}/{kind}") + queries_in(f"{self.tipo}/{kind}"):
            code = re.sub(r"--.*|'[^']*'", " ", query(name)).lower()
            sources = set(re.findall(r"\b(?:from|join)\s+(\w+)", code))
            helpers = set(re.findall(r"\b_\w+", code)) - {"_archivo", "_fila"}
            if (helpers | (sources & feeds)) - present:
                continue
            if not any(mentioned(code, [table]) and mentioned(code, [column or table]) for table, column in spoilt):
                yield name

    def _spoilt_columns(self) -> set[tuple[str, str | None]]:
        return {
            (table, column)
            for table, column, cells in self.con.execute(query("staging/bad_cells")).fetchall()
            if table in self.tables and cells > max(_SPOILT_CELLS, _SPOILT_SHARE * self.count(table))
        }

"""A published close as an input: to be explained, to be stressed, or to lend its rules to the next one."""

import pyarrow as pa

from calce.core.mapper import Mapper
from calce.core.trace import given
from calce.data_contracts import contract
from calce.insurer.closing.bridges import Earlier
from calce.insurer.closing.in_memory import value_at
from calce.insurer.closing.quarter import Quarter, under_rules
from calce.insurer.feed.quarter import Census, Tables, build_census, stored_settings
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.stress.scenario import Base
from calce.insurer.valuation.policy_reserves import Valuation
from calce.intake.table import ARROW_TYPES
from calce.rules.edition import Edition
from calce.rules.parameters import Settings, first_effective, resolve
from calce.store.home import Home, Version


def published_tables(version: Version) -> Tables:
    """Its tables as today's contracts have them: a column that came later takes its default, and a table is empty."""

    def read(name: str) -> pa.Table:
        rows, terms = version.arrow(name) if version.has(name) else pa.table({}), contract(version.tipo, name)
        for column in terms.columns:
            if column.name not in rows.column_names and not column.private:
                default = pa.scalar(column.default).cast(ARROW_TYPES[column.type])
                rows = rows.append_column(column.name, pa.repeat(default, rows.num_rows))
        return rows

    return read


def published_census(home: Home, version: Version) -> Census:
    """What `version` was calculated from."""
    link = version.manifest.prior
    return build_census(
        published_tables(version), version.manifest, version.edition, home.follow(link) if link else None
    )


def stress_settings(close: Version, edition: Edition) -> Settings:
    """The close's parameters. Unless it chose a way to search, that comes from the stress's own `edition`."""
    settings, name = stored_settings(close.manifest, close.edition), "busqueda_inversa"
    search = settings.by_name[name]
    if not search.overridden:
        search = resolve(
            "pensiones", max(close.period.end, first_effective("pensiones", edition)), {}, edition
        ).by_name[name]
    return Settings({**settings.by_name, name: search}, edition)


def stress_base(home: Home, close: Version, mapper: Mapper) -> Base:
    reglas, quarter = close.manifest.reglas, published_census(home, close).quarter
    traces = close.arrow("trazas").to_pylist()
    figures = {row["concepto"]: given(row["concepto"], row["valor"], f"trazas de {close}") for row in traces}
    return Base(reglas, quarter, figures, value_at(rule_set(reglas), quarter, quarter.period.end, mapper))


def earlier_close(close: Version) -> Earlier:
    values = {row["concepto"]: row["valor"] for row in close.arrow("trazas").to_pylist()}
    return Earlier(str(close), rule_set(close.manifest.reglas), values)


def value_by_rules_of(close: Version, quarter: Quarter, mapper: Mapper) -> Valuation:
    """What the rule set of an earlier `close` makes of `quarter`."""
    as_before = under_rules(quarter, stored_settings(close.manifest, close.edition))
    return value_at(rule_set(close.manifest.reglas), as_before, quarter.period.end, mapper)

"""A published close as an input: to be explained, to be stressed, or to lend its rules to the next one."""

from calce.core.mapper import Mapper
from calce.core.trace import given
from calce.insurer.closing.in_memory import value_at
from calce.insurer.closing.quarter import Quarter, under_rules
from calce.insurer.feed.quarter import Census, build_census, stored_settings
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.stress.scenario import Base
from calce.insurer.valuation.policy_reserves import Valuation
from calce.store.home import Home, Version


def published_census(home: Home, version: Version) -> Census:
    """What `version` was calculated from."""
    link = version.manifest.prior
    return build_census(version.arrow, version.manifest, version.edition, home.follow(link) if link else None)


def stress_base(home: Home, close: Version, mapper: Mapper) -> Base:
    reglas, quarter = close.manifest.reglas, published_census(home, close).quarter
    traces = close.arrow("trazas").to_pylist()
    figures = {row["concepto"]: given(row["concepto"], row["valor"], f"trazas de {close}") for row in traces}
    return Base(reglas, quarter, figures, value_at(rule_set(reglas), quarter, quarter.period.end, mapper))


def value_by_rules_of(close: Version, quarter: Quarter, mapper: Mapper) -> Valuation:
    """What the rule set of an earlier `close` makes of `quarter`."""
    as_before = under_rules(quarter, stored_settings(close.manifest, close.edition))
    return value_at(rule_set(close.manifest.reglas), as_before, quarter.period.end, mapper)

"""The previous close's assumptions as today's method has them, by which its change is told from theirs."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from calce.insurer.feed.biometric_bases import bases_from, biometric_rows
from calce.insurer.feed.settings import BasisFiles
from calce.insurer.valuation.assumptions import Assumptions
from calce.rules.parameters import Setting, Settings, first_effective, parameters
from calce.store.home import Version

_IMPROVED = "tablas_con_mejora"


def under_todays_method(
    prior: Version, old: Settings, today: Settings, bases: Mapping[str, BasisFiles]
) -> Assumptions | None:
    """None if the method is the same. `old` are the settings of `prior`, and `bases` those of today's feed."""
    new = corrected_settings(prior, old, today)
    given = prior.manifest.settings["bases_biometricas"]
    was = now = {name: BasisFiles.model_validate(files) for name, files in given.items()}
    if _IMPROVED in old and old[_IMPROVED] != new[_IMPROVED]:
        # Format 1 stored the default as if the feed had asked for it.
        silent = {name for name, files in bases.items() if files.mejora_invalidos is None}
        now = {
            name: files.model_copy(update={"mejora_invalidos": None})
            if name in silent and files.mejora_invalidos
            else files
            for name, files in was.items()
        }
    stored = _own_rates(prior.read("tablas_biometricas"), was)
    before, after = (biometric_rows(own, lambda *file: stored[file], rules) for own, rules in ((was, old), (now, new)))
    if before.equals(after) and all(new[name] == old[name] for name in old.by_name):
        return None
    return Assumptions.of(new, bases_from(after))


def corrected_settings(prior: Version, old: Settings, today: Settings) -> Settings:
    """`old`, with today's value of each parameter that has a `before`, and the defaults of today's edition.

    Those are the defaults for the previous close's own date: a figure that the law has changed since is no method.
    """
    reglas = prior.manifest.reglas
    known, day = parameters(reglas, today.edition), max(prior.period.end, first_effective(reglas, today.edition))

    def corrected(name: str, setting: Setting) -> Setting:
        if name not in known:
            return setting
        if known[name].before is not None:
            return today.by_name.get(name, setting)
        default = known[name].on(day)
        return setting if setting.overridden or default is None else replace(setting, value=default[1])

    return Settings({name: corrected(name, setting) for name, setting in old.by_name.items()}, today.edition)


def _own_rates(rows: pd.DataFrame, bases: Mapping[str, BasisFiles]) -> dict[tuple[str, ...], pd.DataFrame]:
    """By contract and path, the rates that a version stored."""
    found: dict[tuple[str, ...], pd.DataFrame] = {}
    for name, files in bases.items():
        tables = [("mortalidad", path, kind) for kind, path in files.life_tables.items()]
        tables += [
            ("mejora", files.mejora or "", "mejora_no_invalidos"),
            ("desercion", files.desercion or "", "desercion"),
        ]
        for contract, path, table in tables:
            found[contract, path] = rows.loc[
                (rows["base"] == name) & (rows["tabla"] == table), ["edad", "hombres", "mujeres"]
            ]
    return found

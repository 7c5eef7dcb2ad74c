"""A shock laid over the tables, the rates and the UDI from which reserves are valued."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from calce.actuarial.tables import LifeTable
from calce.insurer.closing.quarter import Quarter
from calce.insurer.studies.stress.scenario import Shock
from calce.rules.parameters import Settings

# Rules that fix or cap a policy's rate move with it, or they would swallow the shock.
_TECHNICAL = ("tasa_tecnica", "tope_tasa_ofrecida", "tasa_adicionales")
_REINVESTMENT = ("tasa_reinversion", "tasa_liquida")


def shocked(quarter: Quarter, shock: Shock) -> Quarter:
    """`quarter` with the shock in everything but its holdings."""
    policies = quarter.book.policies
    policies = replace(
        policies,
        rate=policies.rate + shock.tasa_tecnica,
        additional_rate=policies.additional_rate + shock.tasa_tecnica,
        # Amounts are indexed by UDI(valuation) / UDI(fecha_cuantia).
        udi=policies.udi / (1 + shock.inflacion),
    )

    def both(tables: tuple[LifeTable, LifeTable]) -> tuple[LifeTable, LifeTable]:
        men, women = (shocked_table(table, shock, quarter.period.year) for table in tables)
        return men, women

    bases = (
        replace(
            basis,
            able=both(basis.able),
            disabled=both(basis.disabled),
            incapacitated=basis.incapacitated and both(basis.incapacitated),
        )
        for basis in quarter.assumptions.bases
    )
    settings = _moved(quarter.settings, _TECHNICAL, shock.tasa_tecnica)
    return replace(
        quarter,
        book=replace(quarter.book, policies=policies),
        assumptions=replace(quarter.assumptions, bases=tuple(bases)),
        settings=_moved(settings, _REINVESTMENT, shock.tasa_reinversion),
    )


def shocked_table(table: LifeTable, shock: Shock, year: int) -> LifeTable:
    """The rates of calendar year y, times `(1 + mortalidad) (1 - mejora) ^ (y - year)`."""
    table, kept = table.loaded(1 + shock.mortalidad), 1 - shock.mejora
    if not shock.mejora:
        return table
    if table.improvement is None:
        return table.improved(np.full_like(table.q, shock.mejora), year)
    # A table improves from its own base year, so the loading takes back the years before `year`.
    return table.improved(1 - (1 - table.improvement) * kept, table.base_year).loaded(kept ** (table.base_year - year))


def _moved(settings: Settings, names: Iterable[str], change: float) -> Settings:
    moved = {
        name: replace(settings.by_name[name], value=settings.number(name) + change)
        for name in names
        if name in settings
    }
    return Settings({**settings.by_name, **moved}, settings.edition)

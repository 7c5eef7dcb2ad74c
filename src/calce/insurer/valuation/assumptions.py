"""What a valuation assumes: biometric bases, benefit percentages and method choices."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, cast

import numpy as np

from calce.actuarial.annuities import Timing
from calce.actuarial.tables import LifeTable
from calce.core.arrays import Flags, Floats, Ints
from calce.rules.edition import TODAY, Edition
from calce.rules.parameters import Settings
from calce.rules.tables import published_table

BUILT_IN = "emssa97"
Dropout = Literal["acumulada", "por_edad"]


@dataclass(frozen=True, eq=False)
class Basis:
    """Life tables as (men, women), and school dropout rates by age."""

    name: str
    able: tuple[LifeTable, LifeTable]
    disabled: tuple[LifeTable, LifeTable]
    dropout: Floats | None = None

    @property
    def tables(self) -> tuple[LifeTable, ...]:
        """In the order of `2 * disabled + woman`."""
        return (*self.able, *self.disabled)

    def has_tables_of(self, other: "Basis") -> bool:
        """Whether its life tables are those of `other`, unimproved, whatever its name and its dropout table."""
        pairs = zip(self.tables, other.tables, strict=True)
        return all(own.improvement is None and np.array_equal(own.q, published.q) for own, published in pairs)


class Scale(NamedTuple):
    """One institute's benefit percentages, named as in `rules/data/pensiones.yaml`."""

    asignacion_conyuge: float
    asignacion_hijo: float
    asignacion_ascendiente: float
    asignacion_ascendiente_unico: float
    ayuda_soledad: float
    pension_viudez: float
    pension_viudez_rt: float
    pension_orfandad: float
    pension_orfandad_doble: float
    pension_ascendiente: float
    tope_familiar: float
    finiquito: float
    meses_aguinaldo: float
    meses_aguinaldo_rt: float


ISSSTE_PARAMETERS = tuple(f"issste_{name}" for name in Scale._fields)


@dataclass(frozen=True, eq=False)
class Assumptions:
    bases: tuple[Basis, ...]
    scales: tuple[Scale, Scale]
    child_age_limit: int
    timing: Timing
    dropout: Dropout
    anniversary_month: int
    built_in: Basis

    @classmethod
    def of(cls, settings: Settings, bases: tuple[Basis, ...]) -> "Assumptions":
        # Without ISSSTE's percentages its policies are refused; were one to get through, it could only be NaN.
        issste = [settings.number(name) if name in settings else float("nan") for name in ISSSTE_PARAMETERS]
        return cls(
            bases=bases,
            scales=(Scale(*map(settings.number, Scale._fields)), Scale(*issste)),
            child_age_limit=int(settings.number("edad_limite_hijos")),
            timing=cast(Timing, settings["fraccionamiento"]),
            dropout=cast(Dropout, settings["desercion"]),
            anniversary_month=int(settings.number("mes_aniversario")),
            built_in=built_in_basis(settings.edition),
        )

    @property
    def names(self) -> list[str]:
        return [basis.name for basis in self.bases]

    def on_1997_tables(self, basis: Ints) -> Flags:
        return np.array([known.name == BUILT_IN or known.has_tables_of(self.built_in) for known in self.bases])[basis]


def built_in_basis(edition: Edition = TODAY) -> Basis:
    """EMSSA-97, with EMSSI-97 for the disabled. It has no dropout table, so every child stays in school."""
    return Basis(BUILT_IN, published_table("emssa97", edition), published_table("emssi97", edition))

"""What a valuation assumes: biometric bases, benefit percentages and method choices."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from calce.actuarial.annuities import Timing
from calce.actuarial.tables import LifeTable
from calce.core.arrays import Flags, Floats, Ints
from calce.rules.edition import TODAY, Edition
from calce.rules.parameters import Settings
from calce.rules.tables import published_table

BUILT_IN = "emssa97"
KINDS = ("no_invalidos", "invalidos", "incapacitados")
Dropout = Literal["acumulada", "por_edad"]


class Life(NamedTuple):
    """One life table of a basis. `kind` is one of `KINDS`."""

    basis: str
    kind: str
    sex: str
    table: LifeTable


@dataclass(frozen=True, eq=False)
class Basis:
    """Life tables as (men, women), and school dropout rates by age. RT titulares follow `incapacitated`, if any."""

    name: str
    able: tuple[LifeTable, LifeTable]
    disabled: tuple[LifeTable, LifeTable]
    dropout: Floats | None = None
    incapacitated: tuple[LifeTable, LifeTable] | None = None

    @property
    def tables(self) -> tuple[LifeTable, ...]:
        """In the order of `KINDS`, men first."""
        return (*self.able, *self.disabled, *(self.incapacitated or ()))

    def has_tables_of(self, other: "Basis") -> bool:
        """Whether its life tables are those of `other`, unimproved, whatever its name and its dropout table."""
        pairs = zip(self.tables, (*other.able, *other.disabled, *(other.incapacitated or other.disabled)), strict=False)
        return all(own.improvement is None and np.array_equal(own.q, published.q) for own, published in pairs)


class Scale(NamedTuple):
    """One institute's benefits, named as in `rules/data/pensiones.yaml`.

    The percentages come first, and by themselves give the simplified benefits. `lss` adds what the Ley del Seguro
    Social says beyond them, and `issste` puts the Ley del ISSSTE in their place.
    """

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
    lss: bool = False
    incapacidad_sin_aguinaldo: float = 0.0
    issste: bool = False
    dias_gratificacion: float = 0.0
    aportacion_retiro: float = 0.0
    edad_fin_pension: float = 0.0


_PERCENTAGES = tuple(name for name in Scale._fields if name not in Scale._field_defaults)
ISSSTE_PARAMETERS = tuple(f"issste_{name}" for name in _PERCENTAGES)


def missing_for_issste(settings: Settings) -> list[str]:
    """The percentages that an ISSSTE policy lacks. Its law needs none, but a feed gives all or none."""
    missing = [name for name in ISSSTE_PARAMETERS if name not in settings]
    return [] if settings["prestaciones"] == "ley" and len(missing) == len(ISSSTE_PARAMETERS) else missing


def scales_of(settings: Settings) -> tuple[Scale, Scale]:
    """IMSS's and ISSSTE's."""

    def figures(names: Iterable[str], prefix: str = "") -> dict[str, Any]:
        # A policy that lacks a percentage is refused; were one to get through, it could only be NaN.
        return {name: settings.number(prefix + name) if prefix + name in settings else float("nan") for name in names}

    by_law = settings["prestaciones"] == "ley"
    imss = Scale(**figures((*_PERCENTAGES, "incapacidad_sin_aguinaldo")), lss=by_law)
    if not by_law or any(name in settings for name in ISSSTE_PARAMETERS):
        return imss, Scale(**figures(_PERCENTAGES, "issste_"))
    statute = figures(("dias_gratificacion", "aportacion_retiro", "edad_fin_pension"))
    statute.update(dict.fromkeys(_PERCENTAGES, 0.0))
    return imss, Scale(**statute, issste=True)


@dataclass(frozen=True, eq=False)
class Assumptions:
    bases: tuple[Basis, ...]
    scales: tuple[Scale, Scale]
    child_age_limit: int
    timing: Timing
    dropout: Dropout
    anniversary_month: int
    built_in: Basis
    nearest_age: bool = False

    @classmethod
    def of(cls, settings: Settings, bases: tuple[Basis, ...]) -> "Assumptions":
        return cls(
            bases=bases,
            scales=scales_of(settings),
            child_age_limit=int(settings.number("edad_limite_hijos")),
            timing=cast(Timing, settings["fraccionamiento"]),
            dropout=cast(Dropout, settings["desercion"]),
            anniversary_month=int(settings.number("mes_aniversario")),
            built_in=built_in_basis(settings.edition),
            nearest_age=settings["edad"] == "cercana",
        )

    @property
    def names(self) -> list[str]:
        return [basis.name for basis in self.bases]

    @property
    def lives(self) -> list[Life]:
        """The life tables of all the bases, as `table_numbers` counts them."""
        return [
            Life(basis.name, KINDS[place // 2], "HM"[place % 2], table)
            for basis in self.bases
            for place, table in enumerate(basis.tables)
        ]

    def on_1997_tables(self, basis: Ints) -> Flags:
        return np.array([known.name == BUILT_IN or known.has_tables_of(self.built_in) for known in self.bases])[basis]


def built_in_basis(edition: Edition = TODAY) -> Basis:
    """EMSSA-97, with EMSSI-97 for the disabled. It has no dropout table, so every child stays in school."""
    return Basis(BUILT_IN, published_table("emssa97", edition), published_table("emssi97", edition))

"""Assumptions as arrays, on one valuation date.

Projection year k starts k years after that date. Pay, wages and prices change at the start of each year,
and an exit at a whole number of years has the values of the year that then ends. Raises fall on 1 January, so
from an interim date each projection year has the mean level of the two calendar years that it spans.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import numpy as np

from calce.actuarial.curves import ZeroCurve
from calce.actuarial.decrements import AGES, MEN, WOMEN, RateTable, stepped
from calce.actuarial.tables import LifeTable
from calce.core.arrays import Flags, Floats
from calce.core.errors import InputRefused, refusal
from calce.core.messages import Message
from calce.employer.valuation.assumptions import PUBLISHED_TABLES, Assumptions, Rates
from calce.rules import wages
from calce.rules.parameters import Settings
from calce.rules.tables import published_table
from calce.rules.udi import Udi

PAST = 90
HORIZON = 135
YEARS = np.arange(-PAST, HORIZON)
# A scale that never reaches this is a list of yearly raises.
_LEAST_SCALE = 0.25
_NONE = RateTable.from_steps({0: 0.0})


@dataclass(frozen=True)
class Shock:
    """A sensitivity: points added to yearly growth, and factors on rates."""

    salario: float = 0.0
    salario_minimo: float = 0.0
    inflacion_medica: float = 0.0
    rotacion: float = 1.0
    mortalidad: float = 1.0


@dataclass(frozen=True, eq=False)
class Basis:
    """`files` holds the tables that were read from the feed, and `file_names` their files, by assumption.

    `place` is where in `cierre.yaml` the `terms` were written. `annuities` remembers those that have been valued.
    """

    day: date
    terms: Assumptions
    rules: Settings
    files: Mapping[str, RateTable] = field(default_factory=dict)
    curve: ZeroCurve | None = None
    udi: Udi | None = None
    shock: Shock = Shock()
    place: str = "hipotesis"
    file_names: Mapping[str, str] = field(default_factory=dict)
    annuities: dict[tuple[str, str, float], Floats] = field(default_factory=dict, init=False)
    _shocked: dict[Shock, "Basis"] = field(default_factory=dict, init=False)

    def shocked(self, shock: Shock) -> "Basis":
        if shock not in self._shocked:
            self._shocked[shock] = replace(self, shock=shock)
        return self._shocked[shock]

    def refusal(self, key: str, cause: Message) -> InputRefused:
        return refusal(cause, file="cierre.yaml", column=f"{self.place}.{key}")

    def table(self, name: str) -> RateTable | None:
        """The values of the assumption `name`, wherever they were given."""
        rates: Rates = getattr(self.terms, name) or Rates()
        if rates.por_edad:
            found: RateTable | None = RateTable.from_steps(rates.por_edad)
        elif rates.tabla in PUBLISHED_TABLES:
            found = RateTable.from_lives(*published_table(rates.tabla, self.rules.edition))
        else:
            found = self.files.get(name)
        if rates.por_antiguedad:
            first = stepped(rates.por_antiguedad, np.arange(int(max(rates.por_antiguedad)) + 1))
            found = (found or RateTable.from_steps({0: first[-1]})).selected(first)
        if found is None and getattr(self.terms, name):
            raise self.refusal(name, Message("patron.hipotesis_sin_tasas"))
        return found and found.shifted(rates.ajuste_edad).scaled(rates.factor)

    @cached_property
    def mortality(self) -> Mapping[str, RateTable]:
        """Of those in service, of pensioners and spouses, and of the disabled; each defaults to the one before."""
        tables, last = {}, RateTable.from_lives(*published_table("emssa97", self.rules.edition))
        for name in ("mortalidad", "mortalidad_pensionados", "mortalidad_invalidos"):
            last = self.table(name) or last
            tables[name] = last.scaled(self.shock.mortalidad)
        return tables

    @cached_property
    def improvement(self) -> RateTable:
        return (self.table("mejora") or _NONE).zero_where_unknown()

    def lives(self, name: str, survivors: bool = False) -> tuple[LifeTable, LifeTable]:
        """The men's and the women's life table of one of `mortality`. No `survivors` die below its first age."""
        table = self.mortality[name].zero_below_first_age() if survivors else self.mortality[name]
        men, women = (table.life_table(sex) for sex in (MEN, WOMEN))
        if (base := self.terms.anio_base_mejora) is None:
            return men, women
        rates = self.improvement.values[:, :, -1]
        return men.improved(rates[MEN], base), women.improved(rates[WOMEN], base)

    @cached_property
    def decrements(self) -> Mapping[str, RateTable]:
        """The other rates of leaving, by the name under which they were given."""
        names = ("invalidez", "rotacion", "proporcion_despido", "renuncia", "despido", "retiro", "retiro_exacto")
        tables = {name: table for name in names if (table := self.table(name))}
        if "rotacion" in tables and {"renuncia", "despido"} & set(tables):
            raise self.refusal("rotacion", Message("patron.rotacion_duplicada"))
        if "proporcion_despido" in tables and "rotacion" not in tables:
            raise self.refusal("rotacion", Message("patron.falta_rotacion"))
        for name in {"rotacion", "renuncia", "despido"} & set(tables):
            tables[name] = tables[name].scaled(self.shock.rotacion)
        for name in {"retiro", "retiro_exacto"} & set(tables):
            tables[name] = tables[name].zero_where_unknown()
        return tables

    @cached_property
    def first_retirement_age(self) -> int:
        tables = [self.decrements[name] for name in ("retiro", "retiro_exacto") if name in self.decrements]
        ages = [int(age) for table in tables for age in np.flatnonzero(table.values.any(axis=(0, 2)))]
        return min([*ages, self.terms.edad_retiro])

    @property
    def first_year(self) -> int:
        """The calendar year of projection year 0, which is that of the next 1 January."""
        return self.day.year + 1

    def growth(self, key: str) -> Floats | None:
        """The rates of the assumption `key` in each of `YEARS`. Years gone by take the long-term rate."""
        path: Mapping[float, float] | None = getattr(self.terms, key)
        if path is None:
            return None
        if min(path) > self.first_year:
            raise self.refusal(key, Message("patron.sin_tasa_del_anio", anio=self.first_year))
        return np.where(YEARS < 0, path[max(path)], stepped(path, self.first_year + YEARS))

    def _raised(self, rates: Floats) -> Floats:
        """The index of something that rises each 1 January by `rates`."""
        after = self.day.month / 12
        before = np.where(YEARS == 0, 0, np.roll(rates, 1))
        blended = (1 + before) ** (1 - after) * (1 + rates) ** after - 1
        return _index(rates if self.day.month == 12 else np.where(YEARS < 0, rates, blended))

    def _required(self, key: str, *candidates: Floats | None) -> Floats:
        for rates in candidates:
            if rates is not None:
                return rates
        raise self.refusal(key, Message("patron.falta_hipotesis"))

    @cached_property
    def inflation(self) -> Floats | None:
        return np.zeros(len(YEARS)) if self.terms.tasas == "reales" else self.growth("inflacion")

    @cached_property
    def prices(self) -> Floats:
        return _index(self._required("inflacion", self.inflation))

    @cached_property
    def pay_growth(self) -> Floats | None:
        """General growth, before merit."""
        productivity = self.growth("productividad")
        if productivity is None:
            return self.growth("incremento_salarial")
        return (1 + self._required("inflacion", self.inflation)) * (1 + productivity) - 1

    @cached_property
    def pay(self) -> Floats:
        """Pay in each of `YEARS` for 1 in the census, by sex and age today."""
        census_year = -1 if self.terms.salario_censo == "anterior" else 0
        growth = self._required("incremento_salarial", self.pay_growth)
        general = self._raised(growth + self.shock.salario * np.greater(YEARS, census_year))
        merit = self.table("merito") or RateTable.from_steps({0: 1.0})
        if not merit.values.all() or merit.values.max() < _LEAST_SCALE:
            raise self.refusal("merito", Message("patron.merito_no_es_escala"))
        index = general * merit.at(np.arange(2)[:, None, None], np.arange(AGES)[:, None] + YEARS)
        scaled: Floats = index / index[:, :, PAST + census_year, None]
        return scaled

    @cached_property
    def summed_pay(self) -> Floats:
        """`pay` added up from the first of `YEARS` to the start of each."""
        summed: Floats = np.cumsum(self.pay, axis=2) - self.pay
        return summed

    @cached_property
    def wage_index(self) -> Floats:
        rates = self._required("incremento_salario_minimo", self.growth("incremento_salario_minimo"))
        return self._raised(rates + self.shock.salario_minimo * (YEARS >= 0))

    @cached_property
    def wages(self) -> Floats:
        """The daily minimum wage in each of `YEARS`: the general one, and the border's, which is never lower."""
        general, own = self.minimum_wage(False) * self.wage_index, self.growth("incremento_salario_minimo_frontera")
        try:
            border = self.minimum_wage(True)
        except InputRefused:
            border = np.nan
        if own is None:
            return np.stack([general, border * self.wage_index])
        path = border * self._raised(own + self.shock.salario_minimo * (YEARS >= 0))
        return np.stack([general, np.maximum(path, general)])

    def wages_of(self, frontera: Flags) -> Floats:
        """`wages`, for people in these zones. The border's need be known only if someone works there."""
        if np.isnan(self.wages[1, 0]) and frontera.any():
            self.minimum_wage(True)
        return self.wages

    @property
    def holds_pay(self) -> bool:
        """Whether projected pay is held at the minimum wage, which takes an assumption on its growth."""
        return self.rules["piso_salario"] == "minimo" and self.terms.incremento_salario_minimo is not None

    def _give(self, key: str) -> Message:
        return Message("patron.indique_hipotesis", lugar=self.place, clave=key)

    def minimum_wage(self, frontera: bool) -> float:
        """Daily, on the valuation date."""
        key = "salario_minimo_frontera" if frontera else "salario_minimo"
        given: float | None = getattr(self.terms, key)
        return given or wages.minimum_wage(self.day, frontera, self._give(key), self.rules.edition)

    @cached_property
    def uma(self) -> Floats:
        today = self.terms.uma or wages.uma(self.day, self._give("uma"), self.rules.edition)
        return today * self._raised(self._required("incremento_uma", self.growth("incremento_uma"), self.inflation))

    @cached_property
    def medical(self) -> tuple[RateTable, Floats]:
        """Yearly cost by age in today's pesos, and its index in each of `YEARS`."""
        costs = self.table("costo_medico")
        if costs is None:
            raise self.refusal("costo_medico", Message("patron.falta_costo_medico"))
        rates = self._required("inflacion_medica", self.growth("inflacion_medica"))
        return costs, _index(rates + self.shock.inflacion_medica)


def _index(rates: Floats) -> Floats:
    """Growth through each of `YEARS`, as 1 in the year that ends on the valuation date."""
    grown = np.cumprod(1 + rates)
    index: Floats = grown / grown[PAST - 1]
    return index

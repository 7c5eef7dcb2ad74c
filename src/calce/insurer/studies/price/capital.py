"""What a new policy ties up beyond its reserve."""

from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats
from calce.rules.parameters import Settings


@dataclass(frozen=True)
class Terms:
    """Rates are real and yearly. A projection needs `rendimiento`, and the highest rate `retorno` too."""

    recargo: float = 0.02
    gastos_prima: float = 0.0
    gastos_reservas: float = 0.0
    otro_capital: float = 0.0
    impuestos: float = 0.0
    rendimiento: float | None = None
    retorno: float | None = None


@dataclass(frozen=True, eq=False)
class Held:
    """By policy, or by policy and year. `basic` and `additional` are the reserves, and `risk` is rc_spt."""

    basic: Floats
    additional: Floats
    contingency: Floats
    risk: Floats
    capital: Floats

    @property
    def reserve(self) -> Floats:
        return self.basic + self.additional

    @property
    def total(self) -> Floats:
        return self.reserve + self.contingency + self.capital


def held(settings: Settings, terms: Terms, basic: Floats, additional: Floats, on_capital: Floats) -> Held:
    """`on_capital` is both reserves on the capital basis: NaN for a policy that is charged a part of its reserves."""
    reserve = basic + additional
    contingency = settings.number("tasa_contingencia") * reserve
    charged = settings.number("cargo_reservas") * reserve
    risk = np.where(np.isnan(on_capital), charged, np.maximum(0, on_capital - reserve))
    deductible = settings.number("deduccion_reservas") if "deduccion_reservas" in settings else 1.0
    capital = np.maximum(0, risk + terms.otro_capital * reserve - deductible * contingency)
    return Held(basic, additional, contingency, risk, capital)


def freed_at_issue(settings: Settings, premium: Floats, basic: Floats) -> Floats:
    """The contingency that a premium brings and its reserve does not need goes to the fondo especial."""
    return settings.number("tasa_contingencia") * np.maximum(0, premium - basic)

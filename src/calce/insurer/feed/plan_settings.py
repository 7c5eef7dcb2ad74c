"""The file of a forecast's plan."""

import re
from typing import Annotated, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator

from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.insurer.feed.scenario_settings import (
    Downgrade,
    Improvement,
    Inflation,
    Mortality,
    RateChange,
    TechnicalRate,
)
from calce.insurer.studies.forecast.plan import WITH_REACTION
from calce.insurer.studies.stress.scenario import BASE
from calce.intake.settings import Amount, Rate

MOST_YEARS = 30

Figure = TypeVar("Figure")


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _not_a_truth(value: object) -> object:
    if isinstance(value, bool):
        raise Invalid(Message("ajustes.debe_ser_entero"))
    return value


# One figure for every year, or one a year. Empty where the key is not given.
ByYear = Annotated[tuple[Figure, ...], Field(min_length=1, max_length=MOST_YEARS), BeforeValidator(_listed)]
Whole = Annotated[int, BeforeValidator(_not_a_truth)]
Pesos = Annotated[Amount, Field(ge=0, le=1e12)]
RealRate = Annotated[Rate, Field(ge=-0.1, le=0.2)]
Share = Annotated[Rate, Field(ge=0, le=1)]


class _Block(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)


class Sales(_Block):
    prima: ByYear[Pesos] = ()
    tasa_ofrecida: ByYear[Annotated[Rate, Field(ge=0, le=0.15)]] = ()


class SalesOfAMix(Sales):
    """`mezcla` is a folder of prospects, from that of the plan."""

    mezcla: str | None = None


class Reinvestment(_Block):
    tasa: ByYear[RealRate] = ()
    plazo_anios: ByYear[Annotated[Whole, Field(ge=1, le=50)]] = ()
    corto_plazo: ByYear[Share] = ()


class Expenses(_Block):
    reservas: ByYear[Annotated[Rate, Field(ge=0, le=0.05)]] = ()
    prima: ByYear[Annotated[Rate, Field(ge=0, le=0.5)]] = ()


class Business(_Block):
    """What management may change."""

    ventas: Sales = Sales()
    reinversion: Reinvestment = Reinvestment()
    gastos: Expenses = Expenses()
    rendimiento_capital: ByYear[RealRate] = ()
    impuestos: ByYear[Share] = ()
    dividendos: ByYear[Share] = ()
    aportaciones: ByYear[Pesos] = ()


class Shocked(Business):
    mortalidad: ByYear[Mortality] = ()
    mejora: ByYear[Improvement] = ()
    tasa_tecnica: ByYear[TechnicalRate] = ()
    tasa_mercado: ByYear[RateChange] = ()
    tasa_reinversion: ByYear[RateChange] = ()
    inflacion: ByYear[Inflation] = ()
    tambien_reservas: ByYear[bool] = ()
    degradacion: Downgrade = 0


class Reaction(Business):
    """With no `desde`, it starts with its scenario."""

    desde: Annotated[Whole, Field(ge=1)] | None = None


class PlanScenario(Shocked):
    desde: Annotated[Whole, Field(ge=1)] = 1
    reaccion: Reaction | None = None


class PlanSettings(Shocked):
    ilustrativo: bool = False
    anios: Annotated[Whole, Field(ge=1, le=MOST_YEARS)] = 5
    ventas: SalesOfAMix = SalesOfAMix()
    escenarios: Annotated[dict[str, PlanScenario], Field(max_length=50)] = {}

    @field_validator("escenarios")
    @classmethod
    def _own_names(cls, scenarios: dict[str, PlanScenario]) -> dict[str, PlanScenario]:
        for name in scenarios:
            if name == BASE or name.endswith(WITH_REACTION):
                raise Invalid(Message("pronostico.nombre_reservado", nombre=name))
            if not re.fullmatch(r"[^\x00-\x1f]{1,60}", name):
                raise Invalid(Message("estres.nombre_invalido"))
        return scenarios

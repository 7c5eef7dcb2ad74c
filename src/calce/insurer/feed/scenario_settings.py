"""A file of stress scenarios."""

import re
from typing import Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, TypeAdapter, field_validator, model_validator

from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.insurer.rule_sets import NAMES
from calce.insurer.studies.stress.scenario import BASE, PURCHASE, REVERSE, Payer
from calce.intake.settings import Amount, Rate

SCENARIOS_FILE = "escenarios.yaml"

Factor = Literal["mortalidad", "mejora", "tasa_tecnica", "tasa_mercado", "tasa_reinversion", "inflacion"]


def _signed(value: object) -> object:
    # Without a sign, 90% could be a factor of 0.9 and 3% the new rate itself.
    if TypeAdapter(Rate).validate_python(value) > 0 and not str(value).strip().startswith("+"):
        raise Invalid(Message("estres.choque_sin_signo"))
    return value


def _groups(value: object) -> object:
    for groups in value.values() if isinstance(value, dict) else [value]:
        if isinstance(groups, bool) or groups not in range(5):
            raise Invalid(Message("estres.degradacion_invalida"))
    return {str(name): groups for name, groups in value.items()} if isinstance(value, dict) else value


Mortality = Annotated[Rate, Field(ge=-1, le=10), BeforeValidator(_signed)]
Improvement = Annotated[Rate, Field(ge=-0.1, le=0.1)]
TechnicalRate = Annotated[Rate, Field(ge=-0.1, le=0.1), BeforeValidator(_signed)]
RateChange = Annotated[Rate, Field(ge=-0.2, le=0.2)]
Inflation = Annotated[Rate, Field(ge=-0.5, le=10)]
Downgrade = Annotated[int | dict[str, int], BeforeValidator(_groups)]


class Sale(BaseModel):
    """`quantity` is pesos of book value, or with `is_share` a fraction of the holding."""

    quantity: Annotated[float, Field(gt=0)]
    is_share: bool

    @model_validator(mode="before")
    @classmethod
    def _written(cls, value: object) -> dict[str, object]:
        is_share = str(value).strip().endswith("%")
        try:
            quantity = TypeAdapter(Rate if is_share else Amount).validate_python(value)
        except ValueError:
            quantity = 0
        if quantity <= 0:
            raise Invalid(Message("estres.venta_invalida"))
        return {"quantity": quantity, "is_share": is_share}


class ScenarioSettings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    mortalidad: Mortality = 0.0
    mejora: Improvement = 0.0
    tasa_tecnica: TechnicalRate = 0.0
    tasa_mercado: RateChange = 0.0
    tasa_reinversion: RateChange = 0.0
    inflacion: Inflation = 0.0
    degradacion: Downgrade = 0
    compras: dict[str, Annotated[Amount, Field(gt=0)]] = {}
    ventas: dict[str, Sale] = {}
    pago: Payer = "capital"
    reglas: str | None = None
    parametros: dict[str, object] = {}

    @field_validator("reglas")
    @classmethod
    def _known_rules(cls, name: str | None) -> str | None:
        if name not in (*NAMES, None):
            raise Invalid(Message("reglas.opcion_desconocida", opciones=NAMES))
        return name


class PurchaseSettings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    pago: Payer = "capital"


class StressSettings(BaseModel):
    """`instrumentos` and `ponderadores` are paths from the folder of this file."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    ilustrativo: bool = False
    escenarios: Annotated[dict[str, ScenarioSettings], Field(max_length=200)] = {}
    inverso: list[Factor] = []
    compra_minima: PurchaseSettings | None = None
    instrumentos: str | None = None
    ponderadores: str | None = None

    @field_validator("escenarios")
    @classmethod
    def _own_names(cls, scenarios: dict[str, ScenarioSettings]) -> dict[str, ScenarioSettings]:
        for name in scenarios:
            if name in (BASE, PURCHASE) or name.startswith(REVERSE):
                raise Invalid(Message("estres.nombre_reservado", nombre=name))
            if not re.fullmatch(r"[^\x00-\x1f]{1,60}", name):
                raise Invalid(Message("estres.nombre_invalido"))
        return scenarios

    @field_validator("inverso", mode="before")
    @classmethod
    def _one_factor(cls, factors: object) -> object:
        return [factors] if isinstance(factors, str) else factors

    @field_validator("compra_minima", mode="before")
    @classmethod
    def _yes_or_no(cls, wanted: object) -> object:
        return ({} if wanted else None) if isinstance(wanted, bool) else wanted

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not (self.escenarios or self.inverso or self.compra_minima):
            raise Invalid(Message("estres.nada_que_calcular"))
        return self

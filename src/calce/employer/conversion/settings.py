"""The keys `reemplazo` and `conversion` of `cierre.yaml`."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from calce.actuarial.decrements import stepped
from calce.core.arrays import Flags, Floats
from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.employer.plans.value_types import Model, Name, Number, Rate, Share, Years, is_number, number
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.census import Census
from calce.employer.valuation.funding import Method

CURRENT = "actual"
MATRIX_YEARS = 5
_INDICES = ("ninguna", "salario", "inflacion")
_HIGHEST_TARGET = 5

RetirementAge = Annotated[int, Field(ge=40, le=100)]


def completed(years: Floats) -> Floats:
    return np.floor(years + 1e-9)


def points(people: Census) -> Floats:
    return completed(people.edad_exacta) + completed(people.antiguedad)


def _target(value: float) -> float:
    if not 0 <= value <= _HIGHEST_TARGET:
        raise Invalid(Message("patron.objetivo_fuera_de_rango"))
    return value


def _for_everyone(raw: Any) -> Any:
    return {"por_edad": {0: raw}} if is_number(raw) else raw


def _index(raw: object) -> str | float:
    if raw in _INDICES:
        return str(raw)
    if not is_number(raw) or not 0 <= number(raw) <= 0.5:
        raise Invalid(Message("patron.indexacion_desconocida", opciones=_INDICES))
    return number(raw)


Steps = Annotated[dict[Years, Annotated[Number, AfterValidator(_target)]], Field(min_length=1)]


class ReplacementTerms(Model):
    """`bandas` are the upper limits of the pay bands, in minimum wages. `planes` defaults to all of them."""

    edad: RetirementAge | None = None
    salario: Literal["integrado", "base"] = "integrado"
    bandas: tuple[Annotated[Number, Field(gt=0)], ...] = Field((2, 3, 5, 10, 15, 25), min_length=1, max_length=20)
    planes: tuple[Name, ...] | None = None

    def age(self, basis: Basis) -> int:
        return self.edad or basis.terms.edad_retiro

    @model_validator(mode="before")
    @classmethod
    def _switched_on(cls, raw: Any) -> Any:
        return {} if raw is True else raw

    @model_validator(mode="after")
    def _ascending(self) -> Self:
        if any(low >= high for low, high in pairwise(self.bandas)):
            self.fault(Message("patron.bandas_desordenadas"), "bandas", value=list(self.bandas))
        return self


class Targets(Model):
    """Values that each hold from an age, or an age plus service, on the day of conversion."""

    por_edad: Steps | None = None
    por_puntos: Steps | None = None

    @model_validator(mode="after")
    def _one_scale(self) -> Self:
        if (self.por_edad is None) == (self.por_puntos is None):
            raise Invalid(Message("patron.escala_ambigua"))
        return self

    def of(self, people: Census, before: float = 0.0) -> Floats:
        if self.por_edad:
            return stepped(self.por_edad, completed(people.edad_exacta), before)
        return stepped(self.por_puntos or {}, points(people), before)


class Objectives(Targets):
    """The least IVR wanted. `nuevo_ingreso` is that of someone hired after the conversion."""

    nuevo_ingreso: Annotated[Number, AfterValidator(_target)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _whole_by_default(cls, raw: Any) -> Any:
        return raw | {"por_edad": {0: 1}} if isinstance(raw, dict) and set(raw) == {"nuevo_ingreso"} else raw


class Credits(Targets):
    """Transition credits, as a share of each year's base pay."""

    @model_validator(mode="after")
    def _shares(self) -> Self:
        if (highest := max((self.por_edad or self.por_puntos or {0: 0}).values())) > 1:
            self.fault(Message("patron.credito_excede_salario"), value=highest)
        return self


class Guarantee(Model):
    """Who is grandfathered: those who meet every condition given, on the day of conversion."""

    edad: Years = 0
    antiguedad: Years = 0
    puntos: Years = 0

    def covers(self, people: Census) -> Flags:
        old_enough = people.edad_exacta + 1e-9 >= self.edad
        return old_enough & (people.antiguedad + 1e-9 >= self.antiguedad) & (points(people) >= self.puntos)


class Scenario(Model):
    """One way to convert. With `completar`, everyone is also given the credit that brings them to target.

    `tasa_apertura`, `factor_apertura` and `interes_adicional` subsidise the opening balance.
    """

    descripcion: str = ""
    propuesto: str | None = None
    servicio_pasado: Literal["continuar", "conservar", "saldo_inicial", "recrear"] = "continuar"
    indexacion: Annotated[str | float, BeforeValidator(_index)] = "ninguna"
    metodo: Method | Literal["obp"] = "obp"
    subsidios: bool = True
    tasa_apertura: Rate | None = None
    factor_apertura: Annotated[Targets, BeforeValidator(_for_everyone)] | None = None
    interes_adicional: Annotated[Share, Field(le=0.2)] = 0.0
    cuenta: Name | None = None
    creditos: Annotated[Credits, BeforeValidator(_for_everyone)] | None = None
    anios_credito: Annotated[int, Field(ge=1, le=100)] = 100
    garantia: Guarantee | None = None
    completar: bool = False

    @model_validator(mode="after")
    def _relevant(self) -> Self:
        for key, treatment in (
            ("indexacion", "conservar"),
            ("metodo", "saldo_inicial"),
            ("subsidios", "saldo_inicial"),
            ("tasa_apertura", "saldo_inicial"),
            ("factor_apertura", "saldo_inicial"),
        ):
            if self.servicio_pasado != treatment and getattr(self, key) != Scenario.model_fields[key].default:
                self.fault(Message("patron.solo_aplica_con", clave="servicio_pasado", valor=treatment), key)
        return self


class Profile(Model):
    """The new employee whose accrual is shown. Pay defaults to that of the plan's median member."""

    edad_ingreso: Annotated[int, Field(ge=15, le=90)] = 30
    salario_mensual: Annotated[Number, Field(gt=0)] | None = None


class ConversionTerms(Model):
    """`plan` names one of the feed's plans, and `propuesto` the file of the plan that would replace it."""

    plan: Name
    propuesto: str | None = None
    medida: Literal["total", "proyectado", "edad", "anios"] = "total"
    edad: RetirementAge | None = None
    anios: Annotated[int, Field(ge=1, le=100)] | None = None
    objetivos: Annotated[Objectives, BeforeValidator(_for_everyone)] = Objectives(por_edad={0: 1})
    credito_maximo: Share = 1.0
    perfil: Profile = Profile()
    escenarios: dict[Name, Scenario] = Field(min_length=1, max_length=20)

    @property
    def earned_by(self) -> tuple[int, ...]:
        """The years from today through which service counts, for a measure of what has been earned."""
        return (self.anios or 0,) if self.medida in ("proyectado", "anios") else ()

    def file(self, scenario: str) -> str:
        return self.escenarios[scenario].propuesto or self.propuesto or ""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        for name in self.escenarios:
            if name == CURRENT:
                self.fault(Message("patron.escenario_con_nombre_reservado"), "escenarios", name)
            if not self.file(name):
                self.fault(Message("patron.falta_plan_propuesto"), "escenarios", name, "propuesto")
        if self.edad is not None and self.medida != "edad":
            self.fault(Message("patron.solo_aplica_con", clave="medida", valor="edad"), "edad")
        if self.anios is not None and self.medida != "anios":
            self.fault(Message("patron.solo_aplica_con", clave="medida", valor="anios"), "anios")
        if self.anios is None and self.medida == "anios":
            self.fault(Message("patron.faltan_anios_de_la_medida"), "anios")
        return self

"""The assumptions of a valuation, as they are written in `cierre.yaml`."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.employer.plans.value_types import Model, Number, Pesos, Rate, RatePath, Share, Years, is_number

PUBLISHED_TABLES = ("emssa97", "emssi97", "ga51")


def _spelt_out(raw: Any) -> Any:
    """A number holds at every age, a word names a table, and a mapping of numbers is by age."""
    if isinstance(raw, dict):
        return {"por_edad": raw} if raw and all(is_number(key) for key in raw) else raw
    if isinstance(raw, Rates):
        return raw
    return {"por_edad": {0: raw}} if is_number(raw) else {"tabla": raw}


class Rates(Model):
    """Values by age: from a table, or in steps. With neither, the feed's `decrementos` has them."""

    tabla: str | None = None
    por_edad: Annotated[dict[Years, Pesos], Field(min_length=1)] | None = None
    por_antiguedad: Annotated[dict[Years, Share], Field(min_length=1)] | None = None
    factor: Annotated[Number, Field(ge=0, le=10)] = 1.0
    ajuste_edad: Annotated[int, Field(ge=-20, le=20)] = 0

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.tabla and self.por_edad:
            raise Invalid(Message("patron.tabla_y_por_edad"))
        if self.por_antiguedad and min(self.por_antiguedad) != 0:
            self.fault(Message("patron.antiguedad_no_inicia_en_cero"), "por_antiguedad")
        return self


Table = Annotated[Rates, BeforeValidator(_spelt_out)] | None

MORTALITY = ("mortalidad", "mortalidad_pensionados", "mortalidad_invalidos")
PROBABILITIES = (*MORTALITY, "mejora", "invalidez", "rotacion", "renuncia", "despido", "retiro", "retiro_exacto")
TABLES = (*PROBABILITIES, "proporcion_despido", "merito", "costo_medico")
DEMOGRAPHIC = (
    *PROBABILITIES,
    "proporcion_despido",
    "anio_base_mejora",
    "edad_retiro",
    "tipo_decrementos",
    "momento_salidas",
    "proporcion_casados",
    "diferencia_edad",
)


class Assumptions(Model):
    """`salario_censo` says whether the census has the pay of the year just ended or of the year to come."""

    tasas: Literal["nominales", "reales"] = "nominales"
    tasa_descuento: Rate | None = None
    metodo_descuento: Literal["curva", "duracion"] = "curva"
    tasa_rendimiento: Rate | None = None
    inflacion: RatePath | None = None
    productividad: RatePath | None = None
    incremento_salarial: RatePath | None = None
    merito: Table = None
    salario_censo: Literal["anterior", "siguiente"] = "anterior"
    salario_minimo: Pesos | None = None
    salario_minimo_frontera: Pesos | None = None
    incremento_salario_minimo: RatePath | None = None
    incremento_salario_minimo_frontera: RatePath | None = None
    uma: Pesos | None = None
    incremento_uma: RatePath | None = None
    incremento_pensiones: Rate = 0.0
    costo_medico: Table = None
    inflacion_medica: RatePath | None = None

    decrementos: str | None = None
    mortalidad: Table = None
    mortalidad_pensionados: Table = None
    mortalidad_invalidos: Table = None
    mejora: Table = None
    anio_base_mejora: Annotated[int, Field(ge=1900, le=2200)] | None = None
    invalidez: Table = None
    rotacion: Table = None
    proporcion_despido: Table = None
    renuncia: Table = None
    despido: Table = None
    retiro: Table = None
    retiro_exacto: Table = None
    edad_retiro: Annotated[int, Field(ge=20, le=100)] = 65
    tipo_decrementos: Literal["tasas", "probabilidades"] = "tasas"
    momento_salidas: Literal["inicio", "mitad", "fin"] = "mitad"
    proporcion_casados: Share = 1.0
    diferencia_edad: Annotated[int, Field(ge=-30, le=30)] = 3

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.tasas == "reales" and any((self.inflacion or {}).values()):
            self.fault(Message("patron.inflacion_con_tasas_reales"), "inflacion")
        if self.incremento_salarial and self.productividad:
            self.fault(Message("patron.productividad_duplicada"), "productividad")
        if self.incremento_salario_minimo_frontera and not self.incremento_salario_minimo:
            self.fault(Message("patron.falta_hipotesis"), "incremento_salario_minimo")
        if self.mejora and self.anio_base_mejora is None:
            self.fault(Message("patron.falta_anio_base_mejora"), "mejora")
        for name in (*PROBABILITIES, "proporcion_despido"):
            rates: Rates | None = getattr(self, name)
            if rates and (highest := max((rates.por_edad or {0: 0}).values())) > 1:
                self.fault(Message("patron.probabilidad_mayor_que_uno"), name, value=highest)
        return self

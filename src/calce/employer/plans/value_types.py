"""The value types of plan and assumption files."""

import math
from collections.abc import Callable
from typing import Annotated, Any, NoReturn

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import InitErrorDetails

from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.employer.plans.formula import parse


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    def fault(self, cause: Message, *place: str | int, value: object = ()) -> NoReturn:
        """Refuse, from a validator of the whole model, the key at `place` within it."""
        detail = InitErrorDetails(
            type="value_error", loc=place, input=[] if value == () else value, ctx={"error": Invalid(cause)}
        )
        raise ValidationError.from_exception_data(type(self).__name__, [detail])


def number(raw: object) -> float:
    """A number, or text such as `5.5%`."""
    text = str(raw).strip()
    try:
        value = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise Invalid(Message("plan.no_es_numero")) from None
    if not math.isfinite(value) or abs(value) > 1e14:
        raise Invalid(Message("plan.numero_fuera_de_rango"))
    return value


def is_number(raw: object) -> bool:
    try:
        number(raw)
    except ValueError:
        return False
    return True


def as_list(raw: object) -> object:
    return raw if raw is None or isinstance(raw, list | tuple) else [raw]


def _within(low: float, high: float) -> Callable[[float], float]:
    def check(value: float) -> float:
        if not low <= value <= high:
            raise Invalid(Message("plan.tasa_fuera_de_rango", minimo=low, maximo=high))
        return value

    return check


def _formula(raw: object) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int | float):
        raise Invalid(Message("plan.no_es_formula"))
    parse(str(raw))
    return str(raw).strip()


def _by_year(raw: Any) -> Any:
    return raw if isinstance(raw, dict) else {0: _within(-0.5, 0.5)(number(raw))}


Number = Annotated[float, BeforeValidator(number)]
Pesos = Annotated[Number, Field(ge=0)]
Years = Annotated[Number, Field(ge=0, le=130)]
Age = Annotated[int, Field(ge=0, le=130)]
Rate = Annotated[Number, AfterValidator(_within(-0.5, 0.5))]
Share = Annotated[Number, AfterValidator(_within(0, 1))]
Formula = Annotated[str, BeforeValidator(_formula)]
Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]{0,39}$")]
Scale = Annotated[dict[Number, Number], Field(min_length=1)]
Prices = Annotated[dict[Years, Annotated[Number, Field(gt=0, le=100)]], Field(min_length=1)]
Shares = Annotated[dict[Years, Share], Field(min_length=1)]
# A rate for every year, or rates that each hold from their calendar year on.
RatePath = Annotated[dict[Annotated[int, Field(ge=0, le=2200)], Rate], Field(min_length=1), BeforeValidator(_by_year)]

"""Legal figures by effective date, read from `data/<name>.yaml`, with a feed's overrides laid on top.

A parameter with no `values` has no default: the feed must give it.
"""

import difflib
import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date
from functools import cache
from typing import TYPE_CHECKING, Literal, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict

from calce.core.errors import InputRefused, Invalid, Problem, refusal
from calce.core.messages import Message
from calce.core.trace import Figure, given
from calce.rules.edition import TODAY, Edition

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Value = float | date | str
Record = TypeVar("Record", bound="DataclassInstance")

_BOUNDS = {"rate": (-0.5, 0.5), "fraction": (0.0, 1.0)}
# A description is in English, so each parameter that has no default is described to the user by a code.
_WHAT_TO_GIVE = {
    "horizonte": Message("reglas.indique_horizonte"),
    "tasa_descalce": Message("reglas.indique_tasa_descalce"),
    "tasa_activo_virtual": Message("reglas.indique_tasa_activo_virtual"),
    "tasa_liquida": Message("reglas.indique_tasa_liquida"),
    "rc_a": Message("reglas.indique_rc_a"),
}


class Parameter(BaseModel):
    """One legal figure or method choice. `reading` marks what calce had to infer from its sources.

    A parameter that came with a correction has `before`, the value that gives the figures of earlier releases.
    """

    model_config = ConfigDict(extra="forbid", frozen=True)

    description: str
    unit: Literal["rate", "fraction", "number", "integer", "pesos", "date", "choice", "name"]
    source: str
    reading: str | None = None
    options: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    optional: bool = False
    before: Value | None = None
    values: dict[date, Value] = {}

    def on(self, day: date) -> tuple[date, Value] | None:
        """The effective date and value in force on `day`."""
        return max(((since, value) for since, value in self.values.items() if since <= day), default=None)

    def as_before(self) -> "Parameter":
        """This parameter for a version that was closed before it existed. The reading is of the new value."""
        if self.before is None:
            return self
        return self.model_copy(update={"values": {min(self.values, default=date.min): self.before}, "reading": None})

    def parse(self, raw: object) -> Value:
        """A user's value in this parameter's unit, or `Invalid`, which says what was expected."""
        if self.unit in ("choice", "name"):
            if self.options and str(raw) not in self.options:
                raise Invalid(Message("reglas.opcion_desconocida", opciones=self.options))
            return str(raw)
        if self.unit == "date":
            try:
                return date.fromisoformat(str(raw))
            except ValueError:
                raise Invalid(Message("reglas.no_es_fecha")) from None
        text = str(raw).strip()
        try:
            number = float(text[:-1]) / 100 if text.endswith("%") else float(text)
        except ValueError:
            raise Invalid(Message("reglas.no_es_numero")) from None
        low, high = _BOUNDS.get(self.unit, (0.0, 1e15))
        low = low if self.minimum is None else self.minimum
        high = high if self.maximum is None else self.maximum
        if not math.isfinite(number) or not low <= number <= high:
            if self.unit in _BOUNDS:
                raise Invalid(Message("reglas.tasa_fuera_de_rango", minimo=low, maximo=high))
            raise Invalid(Message("reglas.fuera_de_rango", minimo=low, maximo=high))
        if self.unit == "integer" and not number.is_integer():
            raise Invalid(Message("reglas.no_es_entero"))
        return number


@dataclass(frozen=True)
class Setting:
    """A parameter as resolved for one close. `default` is the rule's own value, when it has one."""

    name: str
    value: Value
    default: Value | None
    since: date | None
    overridden: bool
    parameter: Parameter

    @property
    def figure(self) -> Figure:
        assert isinstance(self.value, float)
        return given(self.name, self.value, "cierre.yaml" if self.overridden else self.parameter.source)


@dataclass(frozen=True)
class Settings:
    """Every parameter of a rule set on one date. The series and tables that go with them are those of `edition`."""

    by_name: Mapping[str, Setting]
    edition: Edition = TODAY

    def __getitem__(self, name: str) -> Value:
        return self.by_name[name].value

    def __contains__(self, name: str) -> bool:
        return name in self.by_name

    def number(self, name: str) -> float:
        value = self[name]
        assert isinstance(value, float)
        return value

    def figure(self, name: str) -> Figure:
        return self.by_name[name].figure

    def day(self, name: str) -> date:
        value = self[name]
        assert isinstance(value, date)
        return value

    def bind(self, record: type[Record]) -> Record:
        """Fill a dataclass whose fields are named after parameters. `Figure` fields arrive traced."""
        values: dict[str, object] = {}
        for field in fields(record):
            setting = self.by_name[field.name]
            if field.type is Figure:
                values[field.name] = setting.figure
            else:
                values[field.name] = int(self.number(field.name)) if field.type is int else setting.value
        return record(**values)


def parameters(name: str, edition: Edition = TODAY) -> Mapping[str, Parameter]:
    """The parameters of `<name>.yaml` as `edition` had them, and any that came later, at their old value."""
    own = _declared(name, edition)
    return own | {key: entry.as_before() for key, entry in _declared(name, TODAY).items() if key not in own}


def _declared(name: str, edition: Edition) -> dict[str, Parameter]:
    included, own = _parsed(edition.text(f"{name}.yaml"))
    return {key: entry for other in included for key, entry in _declared(other, edition).items()} | own


@cache
def _parsed(text: str) -> tuple[list[str], dict[str, Parameter]]:
    document = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return document.get("includes", []), {key: Parameter(**entry) for key, entry in document["parameters"].items()}


def first_effective(name: str, edition: Edition = TODAY) -> date:
    """The first day on which every default that the file requires is in force."""
    return max(min(entry.values) for entry in parameters(name, edition).values() if entry.values and not entry.optional)


def resolve(name: str, day: date, overrides: Mapping[str, object] | None = None, edition: Edition = TODAY) -> Settings:
    """The rules in force on `day`. Unknown, impossible and missing values are refused together."""
    overrides = overrides or {}
    known = parameters(name, edition)
    problems = [_unknown(key, name, list(known)) for key in overrides if key not in known]
    settings = {}
    for key, parameter in known.items():
        since, default = parameter.on(day) or (None, None)
        place = f"parametros.{key}"
        if key in overrides:
            try:
                settings[key] = Setting(key, parameter.parse(overrides[key]), default, since, True, parameter)
            except Invalid as fault:
                problems.append(Problem(fault.message, "cierre.yaml", column=place, value=str(overrides[key])))
        elif default is not None:
            settings[key] = Setting(key, default, default, since, False, parameter)
        elif parameter.values and not parameter.optional:
            raise refusal(Message("reglas.antes_de_su_vigencia", parametro=key, desde=min(parameter.values)), value=day)
        elif not parameter.optional:
            cause = Message("reglas.parametro_faltante", reglas=name)
            problems.append(Problem(cause, "cierre.yaml", column=place, cure=_WHAT_TO_GIVE.get(key)))
    if problems:
        raise InputRefused(problems)
    return Settings(settings, edition)


def restore(name: str, day: date, values: Mapping[str, object], edition: Edition = TODAY) -> Settings:
    """The settings that a stored close used, whatever the rules have become since."""
    day, known = max(day, first_effective(name, edition)), parameters(name, edition)
    defaults = {key: (parameter.on(day) or (None, None))[1] for key, parameter in known.items()}
    return resolve(
        name, day, {key: value for key, value in values.items() if str(value) != str(defaults[key])}, edition
    )


def _unknown(key: str, name: str, known: list[str]) -> Problem:
    nearest = difflib.get_close_matches(key, known, n=1, cutoff=0.5)
    cure = Message("comun.quiso_decir", nombres=nearest) if nearest else None
    return Problem(
        Message("reglas.parametro_desconocido", reglas=name), "cierre.yaml", column=f"parametros.{key}", cure=cure
    )

"""The key `controles` of cierre.yaml, and the verdicts that follow from it."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, ClassVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, field_validator

from calce.controls.frame import Bounds, Control, Evidence, Finding, Limit, Limits, State, Verdict
from calce.core.errors import Invalid
from calce.core.mapper import LOCAL
from calce.core.messages import Message
from calce.core.names import did_you_mean, fold, listed

ALL = "todos"
_NUMBER = re.compile(r"([-+]?[0-9]*[.,]?[0-9]+(?:e[-+]?[0-9]+)?) *(%?)")
_LONGEST_REASON = 2000


def _codes(written: object) -> object:
    """A word is a list of one, but for those that mean all or none."""
    if written is None or isinstance(written, bool | str):
        word = fold(str(written))
        return () if word in ("none", "false", "no", "ninguno") else (ALL if word in ("true", "si", ALL) else written,)
    return written


def _reason(written: object) -> str:
    if not isinstance(written, str) or not 0 < len(written.strip()) <= _LONGEST_REASON:
        raise Invalid(Message("controles.falta_motivo", maximo=_LONGEST_REASON))
    return " ".join(written.split())


class ControlSettings(BaseModel):
    """Each side has a subclass with its own `CONTROLS`. Limits are kept as they were written."""

    model_config = ConfigDict(frozen=True, extra="forbid")
    CONTROLS: ClassVar[Sequence[Control[Any]]] = ()

    limites: dict[str, Any] = Field(default_factory=dict)
    bloquean: Annotated[tuple[str, ...], BeforeValidator(_codes)] = ()
    aceptados: dict[str, Annotated[str, BeforeValidator(_reason)]] = Field(default_factory=dict)

    @classmethod
    def known_limits(cls) -> dict[str, Limit]:
        return {name: limit for control in cls.CONTROLS for name, limit in control.limits.items()}

    @property
    def is_default(self) -> bool:
        return self == type(self)()

    @property
    def limits(self) -> Limits:
        return Limits(
            {
                name: _bounds(name, self.limites[name], limit) if name in self.limites else limit.default
                for name, limit in self.known_limits().items()
            }
        )

    def verdicts(self, evidence: object) -> list[Verdict]:
        return LOCAL(lambda control: self.verdict(control, evidence), self.CONTROLS)

    def verdict(self, control: Control[Evidence], evidence: Evidence) -> Verdict:
        found = list(control.test(evidence, self.limits))
        findings = sorted((each for each in found if isinstance(each, Finding)), key=lambda each: each.passed)
        state: State = "no_aplica" if not findings else "cumple" if findings[0].passed else "aviso"
        reason = self.aceptados.get(control.code) if state == "aviso" else None
        return Verdict(
            control.code,
            control.label,
            "aceptado" if reason else state,
            findings,
            [each for each in found if isinstance(each, Message)],
            reason,
            blocks=state == "aviso" and not reason and not {ALL, control.code}.isdisjoint(self.bloquean),
            changed={name: _written(self.limites[name]) for name in control.limits if name in self.limites},
        )

    @field_validator("limites", "aceptados", mode="before")
    @classmethod
    def _empty_section(cls, section: object) -> object:
        return {} if section is None else section

    @field_validator("limites")
    @classmethod
    def _readable(cls, given: dict[str, Any]) -> dict[str, Any]:
        known = cls.known_limits()
        for name, written in given.items():
            if name not in known:
                raise Invalid(Message("controles.limite_desconocido", nombre=name, consejo=_advice(name, known)))
            _bounds(name, written, known[name])
        return given

    @field_validator("bloquean", "aceptados")
    @classmethod
    def _known_codes(cls, given: Iterable[str], info: ValidationInfo) -> Iterable[str]:
        codes = [control.code for control in cls.CONTROLS] + [ALL] * (info.field_name == "bloquean")
        for code in given:
            if code not in codes:
                raise Invalid(Message("controles.codigo_desconocido", nombre=code, consejo=_advice(code, codes)))
        return given


def _advice(name: str, known: Iterable[str]) -> Message:
    return did_you_mean(name, known) or Message("ajustes.claves_admitidas", claves=listed(known, 30))


def _written(bounds: object) -> str:
    return f"[{', '.join(map(str, bounds))}]" if isinstance(bounds, list | tuple) else str(bounds)


def _bounds(name: str, written: object, limit: Limit) -> Bounds:
    def number(part: object) -> float:
        found = _NUMBER.fullmatch(str(part).strip())
        value = float(found[1].replace(",", ".")) / (100 if found[2] else 1) if found else math.nan
        if found and limit.share and abs(value) > 1 and not found[2]:
            raise Invalid(Message("controles.limite_sin_porcentaje", nombre=name, cifra=found[1]))
        return value if math.isfinite(value) else math.nan

    if not isinstance(limit.default, tuple):
        if not (bound := number(written)) >= 0:
            raise Invalid(Message("controles.limite_no_es_numero", nombre=name, ejemplo=limit.default))
        return bound
    pair = [*map(number, written)] if isinstance(written, list | tuple) else []
    if len(pair) != 2 or not pair[0] < pair[1]:
        raise Invalid(Message("controles.limite_no_es_rango", nombre=name, ejemplo=_written(limit.default)))
    return pair[0], pair[1]

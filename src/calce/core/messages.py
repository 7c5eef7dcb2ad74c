"""A message is a stable code with named values. It is stored that way, and worded only when it is shown.

A wording is a `str.format` template. A list is joined with commas, or with "and" as `{nombres:y}` and with "or" as
`{nombres:o}`. A wording with a plural is chosen by the value `n`.
"""

import json
import math
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from string import Formatter
from typing import Any

from calce.core.catalogue import CURE, wording
from calce.core.language import Language, language

_RANKS = {"grave": -1, "nota": 1}


@dataclass(frozen=True, init=False)
class Message:
    """A value that is not a number, a message or a collection of these is kept as its text."""

    code: str
    values: tuple[tuple[str, Any], ...]

    def __init__(self, code: str, /, **values: object) -> None:
        object.__setattr__(self, "code", code)
        object.__setattr__(self, "values", tuple((name, _plain(values[name])) for name in sorted(values)))

    @classmethod
    def verbatim(cls, text: str) -> "Message":
        """Words that no catalogue holds: a name, a provision, or a sentence that a home of format 1 stored."""
        return cls("comun.texto", texto=text)

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Message":
        return cls(record["codigo"], **{name: _revived(value) for name, value in record.get("valores", {}).items()})

    @classmethod
    def from_json(cls, text: str) -> "Message":
        """What `json`, or the SQL macro `mensaje`, wrote."""
        return cls.from_record(json.loads(text))

    def record(self) -> dict[str, Any]:
        return {"codigo": self.code, "valores": {name: _recorded(value) for name, value in self.values}}

    def json(self) -> str:
        return json.dumps(self.record(), ensure_ascii=False, separators=(",", ":"))

    def text(self, lang: Language | None = None) -> str:
        """A code that a later release stored, and this one lacks, is shown with its values."""
        worded = self._worded(lang or language(), None)
        return self.json() if worded is None else worded

    def cure(self, lang: Language | None = None) -> str | None:
        """What to do about it, if its code always has the same cure."""
        return self._worded(lang or language(), CURE)

    @property
    def rank(self) -> int:
        """Its place among warnings: the lowest is the worst. One that quotes a grave message is grave."""
        found = wording(self.code, "en")
        own = sum(_RANKS.get(flag, 0) for flag in found.flags) if found else 0
        return min([own, *(value.rank for _, value in self.values if isinstance(value, Message) and value.rank < 0)])

    def __str__(self) -> str:
        return self.text()

    def _worded(self, lang: Language, context: str | None) -> str | None:
        found, values = wording(self.code, lang, context), dict(self.values)
        if found is None:
            return None
        return _Words(lang).vformat(found.forms[0 if values.get("n") == 1 else -1], (), values)


class _Words(Formatter):
    """A stored message may lack a value that its wording has gained, and a query may give a null for a number."""

    def __init__(self, lang: Language) -> None:
        self.lang = lang

    def get_value(self, key: int | str, args: Any, kwargs: Mapping[str, Any]) -> Any:
        return kwargs.get(str(key))

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return value.text(self.lang)
        if isinstance(value, tuple):
            return self._joined([self.format_field(item, "") for item in value], format_spec)
        if value is None or isinstance(value, str):
            return "?" if value is None else value
        return format(value, format_spec)

    def _joined(self, items: list[str], conjunction: str) -> str:
        if not conjunction or len(items) < 2:
            return ", ".join(items)
        most, last = ", ".join(items[:-1]), items[-1]
        joined = {
            "y": Message("comun.y", primeros=most, ultimo=last),
            "o": Message("comun.o", primeros=most, ultimo=last),
        }
        return joined[conjunction].text(self.lang)


def _plain(value: object) -> object:
    if value is None or isinstance(value, Message | bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return tuple(map(_plain, sorted(value) if isinstance(value, Set) else value))
    return str(value)


def _recorded(value: object) -> object:
    if isinstance(value, tuple):
        return [_recorded(item) for item in value]
    return value.record() if isinstance(value, Message) else value


def _revived(value: object) -> object:
    if isinstance(value, list):
        return [_revived(item) for item in value]
    return Message.from_record(value) if isinstance(value, dict) else value

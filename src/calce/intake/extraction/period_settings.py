"""The cierre.yaml of an extracted feed: a template, under what the period's own file and a query say."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import yaml
from pydantic import RootModel

from calce.core.errors import Invalid, refusal
from calce.core.messages import Message
from calce.core.names import fold, listed, shown
from calce.core.periods import Period
from calce.files.documents import read_document
from calce.intake.extraction.columns import local
from calce.intake.settings import FeedSettings

# Each value by the keys that lead to it. A list is one value.
Leaves = dict[tuple[Any, ...], Any]

_PERIODO = ("periodo",)


def read_leaves(path: Path) -> Leaves:
    return dict(_leaves(read_document(path, RootModel[dict[Any, Any]]).root, ()))


def is_of(leaves: Leaves, period: Period) -> bool:
    try:
        return Period.parse(leaves.get(_PERIODO)) == period
    except Invalid:
        return False


def of_the_period(path: Path, period: Period, required: bool) -> Leaves:
    """The keys of a file that is meant for this period alone."""
    leaves = read_leaves(path)
    if (required or _PERIODO in leaves) and not is_of(leaves, period):
        given = shown(leaves[_PERIODO]) if _PERIODO in leaves else None
        raise refusal(Message("extraccion.otro_periodo", periodo=period), file=str(path), column="periodo", value=given)
    return leaves


def from_row(names: Sequence[str], rows: Sequence[Sequence[Any]], zone: ZoneInfo | None) -> Leaves:
    """A column is named as its key, with dots for a key inside another."""
    if len(rows) != 1:
        raise Invalid(Message("extraccion.varias_filas") if rows else Message("extraccion.ninguna_fila"))
    leaves: Leaves = {}
    for name, value in zip(names, rows[0], strict=True):
        if value is None:
            raise Invalid(Message("extraccion.valor_nulo", columna=shown(name)))
        if isinstance(value, datetime):
            value = local(value, zone, name).date()
        elif isinstance(value, Decimal):
            value = float(value)
        keys = tuple(int(key) if key.isdecimal() and key == str(int(key)) else key for key in name.split("."))
        leaves[keys] = value if isinstance(value, int | float | date) else str(value)
    return leaves


def joined(own: Leaves, queried: Leaves, period: Period) -> Leaves:
    """What the period's file and the query say, which must not be said by both."""
    if _PERIODO in queried and not is_of(queried, period):
        raise Invalid(Message("extraccion.otro_periodo", periodo=period))
    every = [keys for keys in (*own, *queried) if keys != _PERIODO]
    if twice := [_dotted(keys) for place, keys in enumerate(every) if _meets(keys, every[:place])]:
        raise Invalid(Message("extraccion.clave_repetida", claves=listed(twice)))
    return own | queried


def compose(template: Path | None, constant: Sequence[str], fresh: Leaves, period: Period) -> str:
    """A value of the template passes only if it is said to hold for every period, or the template is of this one."""
    base = read_leaves(template) if template else {}
    kept = {keys: value for keys, value in base.items() if keys in fresh or not _meets(keys, fresh)}
    steady = (*FeedSettings.model_fields, *constant)
    stale = [
        _dotted(keys)
        for keys, value in kept.items()
        if keys not in fresh
        and value not in (None, {})
        and not any(f"{_dotted(keys)}.".startswith(f"{name}.") for name in steady)
    ]
    if stale and not is_of(base, period):
        cause = Message("extraccion.valor_heredado", claves=listed(stale, 30), periodo=period)
        raise refusal(cause, file=str(template))
    document: dict[Any, Any] = {}
    for (*parents, key), value in (kept | fresh | {_PERIODO: str(period)}).items():
        block = document
        for parent in parents:
            block = block.setdefault(parent, {})
        block[key] = value
    return yaml.dump(document, Dumper=_Dumper, allow_unicode=True, sort_keys=False)


def _leaves(block: Mapping[Any, Any], parents: tuple[Any, ...]) -> Iterator[tuple[tuple[Any, ...], Any]]:
    for key, value in block.items():
        if isinstance(value, Mapping) and value:
            yield from _leaves(value, (*parents, key))
        else:
            yield (*parents, key), value


def _meets(keys: tuple[Any, ...], others: Collection[tuple[Any, ...]]) -> bool:
    """Whether `keys` is one of `others`, is inside one, or holds one."""
    return any(keys[: len(other)] == other[: len(keys)] for other in others)


def _dotted(keys: tuple[Any, ...]) -> str:
    return ".".join(map(str, keys))


class _Dumper(yaml.SafeDumper):
    """Quotes the texts that calce, unlike YAML, would take for a number or for yes or no."""

    def represent_text(self, text: str) -> yaml.ScalarNode:
        plain = text[:1].isalpha() and fold(text) not in ("si", "no", "yes", "true", "false", "verdadero", "falso")
        return self.represent_scalar("tag:yaml.org,2002:str", text, None if plain else '"')


_Dumper.add_representer(str, _Dumper.represent_text)

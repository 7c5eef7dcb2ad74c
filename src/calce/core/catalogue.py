"""The gettext catalogues. The code `archivo.vacio` is worded in `locale/<lang>/archivo.po`, of calce or of a side.

An entry in the context `remedio` says what to do about the code of the same name. The flag `grave` puts a warning
first, and `nota` last.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from calce.core.language import Language

CURE = "remedio"

_PACKAGE = Path(__file__).parent.parent


@dataclass(frozen=True)
class Wording:
    """`forms` is one template, or the singular and the plural."""

    forms: tuple[str, ...]
    flags: frozenset[str]


def wording(code: str, lang: Language, context: str | None = None) -> Wording | None:
    return catalogue(code.partition(".")[0], lang).get((code, context))


@cache
def files(lang: Language) -> dict[str, list[Path]]:
    """The catalogues, by the first part of their codes."""
    paths = [path for owner in ("", "*/") for path in _PACKAGE.glob(f"{owner}locale/{lang}/*.po")]
    return {path.stem: [other for other in paths if other.stem == path.stem] for path in paths}


@cache
def catalogue(domain: str, lang: Language) -> Mapping[tuple[str, str | None], Wording]:
    from babel.messages.pofile import read_po

    entries = []
    for path in files(lang).get(domain, ()):
        with path.open("rb") as file:
            entries += [entry for entry in read_po(file, abort_invalid=True) if entry.id]
    return {
        (_forms(entry.id)[0], entry.context): Wording(_forms(entry.string or ""), frozenset(entry.flags))
        for entry in entries
    }


def _forms(texts: str | tuple[str, ...] | list[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)

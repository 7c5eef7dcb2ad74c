"""Matching names and words whatever their case, accents, spaces and punctuation."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from calce.core.messages import Message

_FILLERS = {"de", "del", "la", "el"}
_SHORT_FORMS = {"numero": "no", "num": "no", "nro": "no", "n": "no", "f": "fecha", "fec": "fecha"}
# Only remarks that leave the meaning alone: "monto (miles)" must not pass for "monto".
_REMARK = re.compile(r"[(\[]\s*(pesos|mxn|m\.?n\.?|opcional|cat[aá]logo|s[ií]/no|[dmay]+([/-][dmay]+)+)\s*[)\]]", re.I)


def words(text: str) -> list[str]:
    bare = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", bare.casefold())


def fold(text: str) -> str:
    """`Cónyuge ` and `CONYUGE` both give `conyuge`."""
    return "".join(words(text))


@lru_cache(maxsize=4096)
def spellings(name: str) -> frozenset[str]:
    """The forms of a header or file name. Two names match when they share one."""
    parts = words(_REMARK.sub("", name))
    kept = [part for part in parts if part not in _FILLERS]
    return frozenset({"".join(parts), "".join(kept), "".join(_SHORT_FORMS.get(part, part) for part in kept)} - {""})


def matches(name: str, candidates: Iterable[str]) -> bool:
    return any(spellings(name) & spellings(candidate) for candidate in candidates)


def nearest(name: str, candidates: Iterable[str], cutoff: float = 0.7) -> str | None:
    folded = {fold(candidate): candidate for candidate in candidates}
    close = difflib.get_close_matches(fold(name[:200]), folded, 1, cutoff)
    return folded[close[0]] if close else None


def listed(names: Iterable[object], most: int = 8) -> Message:
    """The first `most` of a user's names, and how many more there are."""
    every = [name if isinstance(name, Message) else shown(name) for name in names]
    if len(every) <= most:
        return Message("comun.lista", nombres=every)
    return Message("comun.lista_y_mas", nombres=every[:most], n=len(every) - most)


def did_you_mean(name: str, candidates: Iterable[str], cutoff: float = 0.7) -> Message | None:
    close = nearest(name, candidates, cutoff)
    return None if close is None else Message("comun.quiso_decir", nombres=[close])


def shown(text: object, width: int = 60) -> str:
    """A user's text, short and without control characters, for a message."""
    clean = "".join(letter if letter.isprintable() else " " for letter in str(text)[: width + 1])
    return clean if len(clean) <= width else clean[: width - 1] + "…"

"""The language in which messages are worded."""

import locale
import os
from typing import Literal, get_args

Language = Literal["es", "en"]
LANGUAGES: tuple[Language, ...] = get_args(Language)

_chosen: Language | None = None


def set_language(lang: str | None) -> None:
    """Word messages in `lang`, which is `es` or `en`, from now on. None goes back to the default."""
    global _chosen
    if lang is not None and lang not in LANGUAGES:
        raise ValueError(f"lang: {' | '.join(LANGUAGES)}")
    _chosen = lang


def chosen_language() -> Language | None:
    """The one that `set_language` set, if any."""
    return _chosen


def language() -> Language:
    """The one that was set; else that of CALCE_LANG; else that of the system's locale; else English."""
    return _chosen or _named(os.environ.get("CALCE_LANG", "")) or _named(_system_locale()) or "en"


def _system_locale() -> str:
    # Windows sets none of the variables, and calls a locale Spanish_Mexico.
    variables = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    return next(filter(None, variables), None) or locale.getlocale()[0] or ""


def _named(name: str) -> Language | None:
    name = name.strip().lower().replace("spanish", "es").replace("english", "en")
    return next((lang for lang in LANGUAGES if name[:2] == lang and not name[2:3].isalpha()), None)

"""Arguments from Python, refused where the command line would refuse the flag of the same name."""

import os
from collections.abc import Callable, Iterable
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.core.names import shown

if TYPE_CHECKING:
    from calce.pipelines.studies import Request

StrPath = str | os.PathLike[str]
Progress = Callable[[Message], None]

MOST_THREADS = 1024
MOST_PORT = 65_535
MOST_SHEET_ROWS = 1_048_000


def path(name: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise refusal(Message("orden.no_es_ruta"), column=name, value=shown(value))
    return Path(value).expanduser()


def optional_path(name: str, value: object) -> Path | None:
    return None if value is None else path(name, value)


def paths(name: str, values: Iterable[object]) -> list[Path]:
    """One or more, each a path or a collection of paths."""
    groups = (value if isinstance(value, Iterable) and not isinstance(value, str) else [value] for value in values)
    found = [path(name, value) for group in groups for value in group]
    if not found:
        raise refusal(Message("orden.sin_entregas"), column=name)
    return found


def texts(name: str, values: object) -> list[str]:
    """One, or a collection that is not empty."""
    several = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else None
    return [text(name, value) for value in several or [values]]


def text(name: str, value: object) -> str:
    """A whole number is taken too: a year is a period, and an identifier may be all digits."""
    if isinstance(value, bool) or not isinstance(value, str | Integral):
        raise refusal(Message("orden.no_es_texto"), column=name, value=shown(value))
    return str(value)


def optional_text(name: str, value: object) -> str | None:
    return None if value is None else text(name, value)


def secret(name: str, value: str | Callable[[], str] | None) -> str | Callable[[], str] | None:
    """Its refusal does not quote it."""
    if not (value is None or isinstance(value, str) or callable(value)):
        raise refusal(Message("orden.no_es_texto"), column=name)
    return value


def choice(name: str, value: object, choices: Iterable[str]) -> str:
    known = list(choices)
    if not isinstance(value, str) or value not in known:
        raise refusal(Message("orden.no_es_opcion", opciones=known), column=name, value=shown(value))
    return value


def flag(name: str, value: object) -> bool:
    """The text "no" is true to Python, and must not pass for leave to restate."""
    if not isinstance(value, bool):
        raise refusal(Message("orden.no_es_logico"), column=name, value=shown(value))
    return value


def whole(name: str, value: object, least: int, most: int | None = None) -> int:
    number = int(value) if isinstance(value, Integral) and not isinstance(value, bool) else None
    if number is not None and number >= least and (most is None or number <= most):
        return number
    if most is None:
        raise refusal(Message("orden.no_es_entero_desde", minimo=least), column=name, value=shown(value))
    raise refusal(Message("orden.no_es_entero_entre", minimo=least, maximo=most), column=name, value=shown(value))


def threads(value: object) -> int | None:
    return None if value is None else whole("threads", value, 1, MOST_THREADS)


def progress(callback: Progress | None) -> Progress:
    if callback is not None and not callable(callback):
        raise refusal(Message("orden.no_es_funcion"), column="progress", value=shown(callback))
    return callback or (lambda _: None)


def request(reason: object, count: object, scheduler: object, callback: Progress | None) -> "Request":
    """The arguments that every study takes."""
    from calce.pipelines.studies import Request

    return Request(
        optional_text("reason", reason), threads(count), optional_text("scheduler", scheduler), progress(callback)
    )

"""`incluir`: the `lectura` and `columnas` of another file, under those of cierre.yaml."""

from collections.abc import Mapping
from typing import Any

from calce.core.errors import InputRefused
from calce.data_contracts import Contract
from calce.files.documents import read_document
from calce.intake.folder import Folder
from calce.intake.mapping.plan import misfits
from calce.intake.settings import SETTINGS_FILE, FeedMapping, FeedReading, FeedSettings


def with_included(
    header: FeedSettings, folder: Folder, feeds: Mapping[str, Contract], keep: bool = True
) -> FeedSettings:
    """Each file is checked by itself, so that a fault is named where it was written."""
    problems = list(misfits(header, feeds, SETTINGS_FILE))
    if header.incluir is not None:
        path = folder.keep_included(header.incluir) if keep else folder.included(header.incluir)[0]
        other = read_document(path, FeedMapping, header.incluir)
        problems += misfits(other, feeds, header.incluir)
        readings = (each.lectura.model_dump(exclude_unset=True) for each in (other, header))
        lectura = FeedReading.model_validate(_overlaid(*readings))
        header = header.model_copy(update={"lectura": lectura, "columnas": _overlaid(other.columnas, header.columnas)})
    if problems:
        raise InputRefused(problems)
    return header


def _overlaid(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """A column's rule is no dict, and so is replaced whole."""
    blocks = [key for key in over if isinstance(over[key], dict) and isinstance(under.get(key), dict)]
    return {**under, **over} | {key: _overlaid(under[key], over[key]) for key in blocks}

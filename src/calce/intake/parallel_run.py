"""The input of a parallel run: another system's file, and how to read it."""

import shutil
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Annotated, Any

import pandas as pd
from pydantic import Field

from calce.core.errors import InputRefused, Problem
from calce.files.documents import read_document
from calce.intake.finding import feed_contracts
from calce.intake.folder import Folder, Source
from calce.intake.loose import read_tables
from calce.intake.mapping.plan import misfits
from calce.intake.settings import FeedMapping, Rate

RUN_FILE = "conciliacion.yaml"


class RunSettings(FeedMapping):
    archivo: str
    tolerancia: Annotated[Rate, Field(ge=0, le=0.1)] = 0.0001


def keep_files(tipo: str, source: Path, archive: Path) -> RunSettings:
    """Copy the settings at `source`, and the file that they name, to `archive`."""
    path = source / RUN_FILE if source.is_dir() else source
    settings = read_document(path, RunSettings, path.name)
    if problems := list(misfits(settings, feed_contracts(tipo), path.name)):
        raise InputRefused(problems)
    archive.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(path, archive / RUN_FILE)
    Folder(path.parent, archive).keep(Source.parse(settings.archivo).file)
    return settings


def read_theirs(
    tipo: str,
    table: str,
    archive: Path,
    day: date,
    warn: Callable[[list[Problem]], object],
    records: dict[str, list[dict[str, Any]]],
) -> pd.DataFrame:
    settings = read_document(archive / RUN_FILE, RunSettings, RUN_FILE)
    source = Source.parse(settings.archivo)
    path = Path(str(Source(str(Folder(archive, archive).path(source.file)), source.sheet)))
    return read_tables(tipo, {table: path}, warn, within=archive, records=records, day=day, mapping=settings)[table]

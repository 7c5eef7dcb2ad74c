"""One extraction, from FUENTES.yaml to a whole feed."""

import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from calce.core.errors import CalceError, Invalid, Problem, disk_fault, refusal, system_cause
from calce.core.messages import Message
from calce.core.periods import Period
from calce.intake.extraction import delivery, period_settings
from calce.intake.extraction.columns import write_parquet
from calce.intake.extraction.database import Database, connected
from calce.intake.extraction.sources import SettingsSources, Sources, parameters, read_sources
from calce.intake.settings import SETTINGS_FILE
from calce.store.files import files_under, sha256
from calce.store.manifest import ExtractedFile, Extraction

_SETTINGS_QUERY = "cierre.consulta"


@dataclass(frozen=True)
class Outcome:
    """`new` is false if the folder already held this very feed."""

    folder: Path
    record: Extraction
    new: bool
    rows: dict[str, int]
    warnings: list[Problem]


@dataclass(frozen=True)
class _Settings:
    """What cierre.yaml is made of, but for the query."""

    template: Path | None
    sources: SettingsSources
    own: period_settings.Leaves


def extract(path: Path, period: Period, out: Path, progress: Callable[[Message], None]) -> Outcome:
    sources = read_sources(path, period)
    try:
        return _extract(path, sources, period, out.resolve(), progress)
    except OSError as fault:
        cause = Message("extraccion.sistema", ruta=fault.filename or out, causa=system_cause(fault))
        raise disk_fault(fault) or CalceError(cause) from None


def _extract(
    path: Path, sources: Sources, period: Period, target: Path, progress: Callable[[Message], None]
) -> Outcome:
    label, zone = str(path), ZoneInfo(sources.zona_horaria) if sources.zona_horaria else None
    copies = _copies(path, sources)
    theirs = next((target / name for name in delivery.survey(target, period).theirs if _is_settings(name)), None)
    settings = _settings(path.parent, sources, period, copies.pop(SETTINGS_FILE, None), theirs)
    warnings = [] if settings or theirs else [Problem(Message("extraccion.sin_cierre"))]
    queried: dict[str, tuple[str, int, float]] = {}
    with delivery.drafting(target) as draft:
        for name, original in copies.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(original, draft / name)
        with connected(sources, period, label) as database:
            moment = datetime.now(UTC).isoformat(timespec="seconds")
            if not (database.has_snapshot or sources.aislamiento):
                warnings.append(Problem(Message("extraccion.sin_instantanea", motor=database.engine)))
            if settings:
                started = time.perf_counter()
                (draft / SETTINGS_FILE).write_bytes(_settings_text(database, settings, zone).encode())
                if settings.sources.consulta:
                    queried[SETTINGS_FILE] = (settings.sources.consulta, 1, time.perf_counter() - started)
            for table, sql in sources.tablas.items():
                progress(Message("extraccion.leyendo", tabla=table))
                key, name, started = f"tablas.{table}", f"{table}.parquet", time.perf_counter()
                with _placed(label, key), database.rows(key, sql) as (names, batches):
                    rows = write_parquet(draft / name, names, batches, zone)
                queried[name] = (sql, rows, time.perf_counter() - started)
                if not rows:
                    warnings.append(Problem(Message("extraccion.tabla_vacia"), label, column=key))
        hashes = {name: sha256(file) for name, file in files_under(draft).items()}
        files = {
            name: ExtractedFile(sha256=hashes.pop(name), consulta=sql, filas=rows, segundos=round(seconds, 3))
            for name, (sql, rows, seconds) in queried.items()
        }
        record = Extraction(
            periodo=str(period),
            fecha=moment,
            motor=database.engine,
            conexion=sources.conexion,
            zona_horaria=sources.zona_horaria,
            parametros={name: str(value) for name, value in parameters(period).items()},
            archivos=files | {name: ExtractedFile(sha256=digest) for name, digest in hashes.items()},
        )
        counts = {table: queried[f"{table}.parquet"][1] for table in sources.tablas}
        return Outcome(target, *delivery.deliver(draft, target, record, period), counts, warnings)


def _is_settings(name: str) -> bool:
    return name.casefold() in (SETTINGS_FILE, "cierre.yml")


def _copies(path: Path, sources: Sources) -> dict[str, Path]:
    """By their names in the feed. Only the period's own cierre.yaml is among them."""
    found: dict[str, Path] = {}
    for name in sources.archivos:
        original = path.parent / name
        inside = {f"{name}/{each}": file for each, file in delivery.visible_files(original).items()}
        found |= inside if original.is_dir() else {name: original}
    taken = {name.casefold() for name in (*delivery.RESERVED, *(f"{table}.parquet" for table in sources.tablas))}
    own = delivery.visible_files(path.parent / sources.por_periodo) if sources.por_periodo else {}
    for name in (*found, *own):
        if name.casefold() in taken or (name in found and _is_settings(name)):
            raise refusal(Message("extraccion.nombre_ocupado"), file=str((found | own)[name]))
    return found | {SETTINGS_FILE if _is_settings(name) else name: file for name, file in own.items()}


def _settings(
    folder: Path, sources: Sources, period: Period, own: Path | None, theirs: Path | None
) -> _Settings | None:
    """None if the feed has the user's own cierre.yaml, or there is nothing to make one of."""
    if theirs is not None:
        if sources.cierre or own:
            raise refusal(Message("extraccion.archivo_del_usuario"), file=str(theirs))
        period_settings.of_the_period(theirs, period, required=True)
        return None
    given = sources.cierre or SettingsSources()
    template = folder / (given.plantilla or SETTINGS_FILE)
    if not (sources.cierre or own or template.is_file()):
        return None
    leaves = period_settings.of_the_period(own, period, required=False) if own else {}
    return _Settings(template if template.is_file() else None, given, leaves)


def _settings_text(database: Database, settings: _Settings, zone: ZoneInfo | None) -> str:
    fresh = settings.own
    if sql := settings.sources.consulta:
        with _placed(database.label, _SETTINGS_QUERY), database.rows(_SETTINGS_QUERY, sql) as (names, batches):
            row = period_settings.from_row(names, next(batches, []), zone)
            fresh = period_settings.joined(fresh, row, database.period)
    return period_settings.compose(settings.template, settings.sources.constantes, fresh, database.period)


@contextmanager
def _placed(label: str, key: str) -> Iterator[None]:
    try:
        yield
    except Invalid as fault:
        raise refusal(fault.message, file=label, column=key) from None

"""Running a study of a published close, and what every study's answer starts with."""

import json
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

from calce.audit.lookup import prior_of
from calce.audit.results import results
from calce.core.errors import InputRefused, Invalid, Problem, refusal, worst_first
from calce.core.messages import Message
from calce.core.periods import Period
from calce.kinds import KINDS
from calce.pipelines.coercion import as_plain
from calce.reports.writing import report_files
from calce.store.home import Home, Version
from calce.store.intent import Intent

if TYPE_CHECKING:
    import pandas as pd

_ARGUMENTS = "argumentos.yaml"


@dataclass(frozen=True, eq=False)
class Study:
    """A stored study of the close `cierre`. `informe` is its HTML report."""

    tipo: str
    periodo: str
    version: int
    entidad: str
    sintetico: bool
    cierre: str
    avisos: list[Problem] = field(kw_only=True)
    informe: Path = field(kw_only=True)


class Head(TypedDict):
    """The arguments of `Study`."""

    tipo: str
    periodo: str
    version: int
    entidad: str
    sintetico: bool
    cierre: str
    avisos: list[Problem]
    informe: Path


@dataclass(frozen=True)
class Request:
    """How to run a study."""

    reason: str | None = None
    threads: int | None = None
    scheduler: str | None = None
    progress: Callable[[Message], None] = lambda _: None


def run_study(home: Home, tipo: str, period: Period, feed: Path | None, request: Request) -> tuple[Version, Head]:
    from calce.assets.session import Session
    from calce.pipelines import run

    session = Session(home, feed, Intent(request.reason), request.threads, request.scheduler, request.progress)
    outcome = run.close(session, tipo, period)
    version, manifest = outcome.version, outcome.version.manifest
    return version, Head(
        tipo=tipo,
        periodo=version.periodo,
        version=version.number,
        entidad=manifest.entidad,
        sintetico=manifest.synthetic,
        cierre=str(prior_of(home, version)),
        avisos=worst_first([*manifest.warnings, *outcome.warnings]),
        informe=report_files(home, version).html,
    )


def run_on_arguments(
    home: Home, tipo: str, period: Period, arguments: Mapping[str, Any], request: Request
) -> tuple[Version, Head]:
    """The run's feed is a file of the `arguments` that are not None. A refusal names the argument, and no file."""
    with tempfile.TemporaryDirectory(prefix="calce-") as scratch:
        path = Path(scratch) / _ARGUMENTS
        write_arguments(path, {name: value for name, value in arguments.items() if value is not None})
        try:
            return run_study(home, tipo, period, path, request)
        except InputRefused as refused:
            if all(each.file != _ARGUMENTS for each in refused.problems):
                raise
            raise InputRefused([replace(each, file=None, row=None) for each in refused.problems]) from None


def study_period(home: Home, tipo: str, text: str | None, cure: Message | None = None) -> Period:
    """The period that `text` names among the closes that `tipo` studies, or their last. `cure` is for a misspelling."""
    studied = KINDS[tipo].study_of or tipo
    closes = sorted(home.current(studied), key=lambda version: version.period.end)
    published = [version.periodo for version in closes]
    if not published:
        raise refusal(Message("consulta.sin_cierres", tipo=studied, historial=home.root))
    try:
        period = Period.parse(text or published[-1])
    except Invalid as fault:
        raise refusal(fault.message, value=text, cure=cure) from None
    if period.month:
        raise refusal(Message("mensual.sin_estres", periodo=period, ultimo=published[-1]))
    if str(period) not in published:
        raise refusal(Message("consulta.sin_publicar", periodo=period, primero=published[0], ultimo=published[-1]))
    return period


def study_tipo(home: Home, command: str, tipo: str | None) -> str:
    """The kind that `command` makes of the closes of `tipo`, which may be left out while the home has one side."""
    kinds = {kind.study_of: name for name, kind in KINDS.items() if kind.command == command and kind.study_of}
    held = [side for side in kinds if home.current(side)] if tipo is None else [tipo]
    if len(held) > 1:
        raise refusal(Message("auditoria.varios_tipos", tipos=held))
    if tipo is not None and tipo not in kinds:
        raise refusal(Message("consulta.tipo_sin_estudio", tipos=list(kinds)), column="tipo", value=tipo)
    return kinds[held[0]] if held else next(iter(kinds.values()))


def write_arguments(path: Path, arguments: Mapping[str, Any]) -> None:
    """Arguments as a study's YAML file, so that they are stored and checked like any other input."""
    # JSON is YAML too, and quotes every value, so that a name such as 1e3 stays as it was typed.
    text = json.dumps(dict(arguments), indent=2, ensure_ascii=False, default=as_plain)
    path.write_text(text + "\n", encoding="utf-8", errors="replace", newline="\n")


def figures_of(version: Version) -> dict[str, float]:
    return {each.name: each.value for each in results(version)}


def in_order(version: Version, table: str) -> "pd.DataFrame":
    rows = version.read(table)
    return rows.sort_values("orden", kind="stable", ignore_index=True) if "orden" in rows else rows

"""A parallel run of a published close. `Home.reconcile` documents the arguments."""

import shutil
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from calce.actuarial.agreement import OURS, THEIRS
from calce.core.errors import InputRefused, refusal
from calce.core.messages import Message
from calce.intake.folder import Source
from calce.intake.parallel_run import RUN_FILE
from calce.pipelines.studies import Head, Request, Study, in_order, run_study, study_period, study_tipo, write_arguments
from calce.store.home import Home, Version

_METHOD, _UDI_DAY = "conciliacion_metodo", "fecha_udi"


@dataclass(frozen=True, eq=False)
class Reconciliation(Study):
    """A stored parallel run of the close `cierre`. `informe` is its HTML report.

    `parametros` is the other system's method, with `fecha_udi` if it is not the closing date; an employer's is empty.
    `causas` counts the rows of each cause that has any. `puente` goes from their total to the close's, and
    `diferencias` has a row for each policy, or each employee and plan.
    """

    parametros: dict[str, str | int]
    causas: dict[str, int]
    puente: pd.DataFrame
    diferencias: pd.DataFrame


def reconcile(
    home: Home, periodo: str | None, archivo: Path, tolerancia: object, tipo: str | None, request: Request
) -> Reconciliation:
    tipo = study_tipo(home, "reconcile", tipo)
    period, source = study_period(home, tipo, periodo), Source.parse(str(archivo))
    path = Path(source.file)
    if not path.is_file():
        raise refusal(Message("comun.sistema_no_existe"), file=source.file)
    if path.suffix.lower() in (".yaml", ".yml"):
        if tolerancia is not None:
            raise refusal(Message("conciliacion.tolerancia_y_ajustes"), column="tolerancia")
        return _answer(*run_study(home, tipo, period, path, request))
    with tempfile.TemporaryDirectory(prefix="calce-") as scratch:
        shutil.copyfile(path, Path(scratch) / path.name)
        asked = {"archivo": str(Source(path.name, source.sheet))} | (
            {} if tolerancia is None else {"tolerancia": tolerancia}
        )
        write_arguments(Path(scratch) / RUN_FILE, asked)
        try:
            return _answer(*run_study(home, tipo, period, Path(scratch), request))
        except InputRefused as refused:
            problems = [
                replace(each, file=None, row=None) if each.file == RUN_FILE else each for each in refused.problems
            ]
            raise InputRefused(problems) if problems != list(refused.problems) else refused from None


def _answer(version: Version, head: Head) -> Reconciliation:
    lines = in_order(version, f"{version.tipo}_resultados")
    method = in_order(version, _METHOD).to_dict("records") if version.has(_METHOD) else []
    return Reconciliation(
        **head,
        parametros={
            row["parametro"]: int(row["externa"]) if row["externa"].isdigit() else row["externa"]
            for row in method
            if row["parametro"] != _UDI_DAY or row["externa"] != row["calce"]
        },
        causas={
            row["concepto"]: row["casos"]
            for row in lines.to_dict("records")
            if row["casos"] and row["concepto"] not in (THEIRS, OURS)
        },
        puente=lines,
        diferencias=version.read("conciliacion_poliza" if method else "conciliacion_empleado"),
    )

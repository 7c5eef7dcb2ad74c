"""The verdicts of an open close's controls, as its warnings, its records, its table and its refusal."""

from collections.abc import Sequence

import pyarrow as pa

from calce.controls.frame import TABLE, Finding, Place, Verdict
from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.sql import identifier
from calce.store.manifest import ControlRecord
from calce.store.workspace import Workspace


def warnings(work: Workspace, verdict: Verdict) -> list[Problem]:
    """One for each test that failed. Its cure names the control."""
    return [_warning(work, verdict, finding) for finding in verdict.failures if verdict.state == "aviso"]


def _warning(work: Workspace, verdict: Verdict, finding: Finding) -> Problem:
    cure = Message("controles.remedio", consejo=finding.advice, codigo=verdict.code)
    if finding.known_as:
        cure = Message("controles.remedio_con_medida", consejo=finding.detail, codigo=verdict.code)
    return Problem(finding.known_as or finding.said, *_located(work, finding.place), cure=cure)


def _located(work: Workspace, place: Place | None) -> tuple[str | None, int | None, str | None]:
    if place is None or not place.key:
        return None, None, None
    wanted = " AND ".join(f"{identifier(name)} = ${name}" for name in place.key)
    statement = f"SELECT _archivo, _fila FROM {identifier(place.table)} WHERE {wanted}"
    file, row = min(work.sql(statement, place.key).fetchall(), default=(None, None))
    return file, row, place.column


def note(work: Workspace, verdicts: Sequence[Verdict], may_block: bool = True) -> list[ControlRecord]:
    """Keep the verdicts for the manifest, and warn of those that failed."""
    work.state.controls = []
    for verdict in verdicts:
        said, first = warnings(work, verdict), verdict.findings[0] if verdict.findings else None
        work.warn(*said)
        work.state.controls.append(
            ControlRecord(
                code=verdict.code,
                label=verdict.label,
                state=verdict.state,
                measure=first and round(float(first.measure), 9) + 0.0,
                limit=first and round(float(first.limit), 9),
                detail=verdict.detail,
                reason=verdict.reason,
                changed=dict(verdict.changed),
                blocking=said if verdict.blocks and may_block else [],
            )
        )
    return work.state.controls


def refusal(records: Sequence[ControlRecord]) -> InputRefused | None:
    problems = [problem for record in records for problem in record.blocking]
    if not problems:
        return None
    codes = [record.code for record in records if record.blocking]
    problems.append(Problem(Message("controles.bloquean", n=len(codes), codigos=codes), "cierre.yaml", None, TABLE))
    return InputRefused(problems, problems)


def rows(records: Sequence[ControlRecord]) -> pa.Table:
    return pa.table(
        {
            "codigo": [record.code for record in records],
            "estado": [record.state for record in records],
            "medida": pa.array([record.measure for record in records], pa.float64()),
            "limite": pa.array([record.limit for record in records], pa.float64()),
            "detalle": [record.detail.text("es") for record in records],
            "motivo": pa.array([record.reason for record in records], pa.string()),
        }
    )

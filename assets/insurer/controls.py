"""An insurer's controls, on an open close or on a feed that is only checked."""

from dataclasses import replace
from functools import partial

import pyarrow as pa

from calce.assets.insurer import state
from calce.assets.session import Session
from calce.controls.frame import Verdict
from calce.core.messages import Message
from calce.insurer.closing.in_memory import value_at, value_to_publish
from calce.insurer.controls.evidence import Evidence
from calce.insurer.feed.biometric_bases import biometric_rows
from calce.insurer.feed.evidence import evidence_of, history_of
from calce.insurer.feed.quarter import build_census, stored_settings
from calce.insurer.feed.settings import InsurerSettings
from calce.store.workspace import Workspace


def judge(work: Workspace, session: Session) -> list[Verdict]:
    census = state.census(work)
    evidence = evidence_of(work, census, state.valuations(work, session), history_of(work, census))
    return _verdicts(work, replace(evidence, base_inversion=work.figures()["base_inversion"].value))


def preview(work: Workspace, session: Session) -> list[Verdict]:
    """The feed is valued by itself, with no ledger and no previous close."""
    own, staged = _settings(work).bases_biometricas, partial(work.query, "aseguradora/biometric_table")
    settings = stored_settings(work.basis, work.edition)
    bases = pa.Table.from_pandas(biometric_rows(own, lambda name, path: staged(tabla=name, archivo=path), settings))
    census = build_census(
        lambda name: bases if name == "tablas_biometricas" else work.arrow(name), work.basis, work.edition, None
    )
    rules, quarter, (*earlier, last) = state.rules(work), census.quarter, work.period.month_ends
    valuations = [value_at(rules, quarter, day, session.mapper) for day in earlier]
    valuations.append(value_to_publish(rules, quarter, last, session.mapper))
    why = Message("controles.solo_al_cerrar") if work.basis.prior else Message("controles.primer_cierre")
    return _verdicts(work, evidence_of(work, census, valuations, why))


def _verdicts(work: Workspace, evidence: Evidence) -> list[Verdict]:
    terms = _settings(work).controles
    return terms.verdicts(replace(evidence, hedged=terms.cubiertos))


def _settings(work: Workspace) -> InsurerSettings:
    return InsurerSettings.model_validate(work.basis.settings)

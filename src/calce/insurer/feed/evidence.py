"""An open close's tables, as what its controls look at."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from calce.core.messages import Message
from calce.insurer.controls.evidence import Evidence, History
from calce.insurer.feed.columns import days, flags, floats, positions
from calce.insurer.feed.quarter import Census
from calce.insurer.valuation.policy_reserves import Valuation
from calce.store.workspace import Workspace


def evidence_of(
    work: Workspace, census: Census, valuations: Sequence[Valuation], history: History | Message
) -> Evidence:
    policies, size = census.policies, len(census.policies)
    issued, stated = days(policies["fecha_emision"]), floats(policies["pension_mensual"])
    if not np.isnan(stated).all():
        # A cuantía that was solved from the pension agrees with it, and proves nothing.
        stated[positions(_rows(work, "solved")["poliza"], census.policy_ids)] = np.nan
    keys = _rows(work, "shared_keys", cierre=valuations[-1].day).to_pylist()
    return Evidence(
        census.quarter,
        valuations,
        lambda place: str(census.policy_ids[place] if place < size else census.departed[place - size]),
        issued=issued,
        dated=days(policies["fecha_cuantia"], issued),
        undated=flags(policies["fecha_cuantia"].is_null()),
        stated=stated,
        history=history,
        shared_keys=[(row["poliza"], row["otra"]) for row in keys if row["poliza"]] if keys else None,
    )


def history_of(work: Workspace, census: Census) -> History | Message:
    """Once the analysis of change is written."""
    if work.prior is None:
        return Message("controles.primer_cierre")
    moved, deaths = _rows(work, "corrections"), work.arrow("muertes")
    ids = pa.chunked_array([*census.policy_ids.chunks, *census.departed.cast(census.policy_ids.type).chunks])
    corrections = np.zeros(len(ids))
    if moved.num_rows:
        corrections[positions(moved["poliza"], ids)] = floats(moved["correcciones"])
    held = work.prior.arrow("inversiones")
    held = held.filter(held["afecto"])
    return History(
        dict(zip(held["instrumento"].to_pylist(), floats(held["monto"]).tolist(), strict=True)),
        corrections,
        int(floats(deaths["reales"]).sum()),
        float(floats(deaths["esperadas"]).sum()),
    )


def _rows(work: Workspace, name: str, **parameters: object) -> pa.Table:
    return work.select(f"aseguradora/controls/{name}", **parameters)

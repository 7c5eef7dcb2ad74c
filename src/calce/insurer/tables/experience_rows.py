"""An experience study, laid out as the rows of its published tables, and what it must warn of."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from calce.actuarial.experience import FULL_CREDIBILITY
from calce.core.arrays import Ints, total
from calce.core.messages import Message
from calce.core.trace import Figure, computed, given, lesser, named, pesos
from calce.insurer.feed.censuses import History
from calce.insurer.feed.columns import flags
from calce.insurer.studies.experience.exposure import Observed
from calce.insurer.studies.experience.findings import Deaths
from calce.insurer.valuation.policy_reserves import Valuation
from calce.store.home import Version

LABELS = {
    "exposicion": "Años de exposición",
    "esperadas": "Muertes esperadas",
    "reales": "Muertes reales",
    "razon": "Reales entre esperadas",
    "inferior": "Límite inferior al 95%",
    "superior": "Límite superior al 95%",
    "no_reportadas": "Muertes aún no reportadas, estimadas",
    "razon_completa": "Razón con las no reportadas",
    "inferior_completa": "Límite inferior, con las no reportadas",
    "superior_completa": "Límite superior, con las no reportadas",
    "razon_monto": "Razón por monto de pensión",
    "inferior_monto": "Límite inferior, por monto",
    "superior_monto": "Límite superior, por monto",
    "demora_media": "Demora media del reporte, en trimestres",
    "credibilidad": "Credibilidad del conjunto",
    "rmp": "Reserva matemática del cierre",
    "rrc": "Reserva de adicionales del cierre",
    "rmp_ajustada": "Reserva matemática con la tabla ajustada",
    "rrc_ajustada": "Reserva de adicionales con la tabla ajustada",
    "efecto_reserva": "Efecto de la tabla ajustada en las reservas",
}


def listed_deaths(past: History, observed: Observed, deaths: Deaths, closes: Sequence[Version]) -> pd.DataFrame:
    died = observed.died[deaths.inside]
    rows = past.members.take(died).select(["poliza", "integrante", "parentesco", "fecha_baja", "causa_baja"])
    return pd.DataFrame(rows.to_pandas()).assign(
        reportada_en=np.array([close.periodo for close in closes])[past.lives.reported[died]],
        demora=pd.Series(deaths.lag, dtype="Int64").where(deaths.period >= 0)[deaths.inside].array,
    )


def periods(deaths: Deaths, closes: Sequence[Version]) -> pd.DataFrame:
    counted = deaths.inside & (deaths.period >= 0)
    return pd.DataFrame(
        {
            "cierre": [close.periodo for close in closes],
            "version_cierre": [close.number for close in closes],
            "sha256": [close.sha256 for close in closes],
            "esperadas": deaths.expected,
            "reales": np.bincount(deaths.period[counted], minlength=len(closes)),
            "tardias": np.bincount(deaths.period[counted & (deaths.lag > 0)], minlength=len(closes)),
            "no_reportadas": deaths.reporting.pending,
        }
    )


def delays(deaths: Deaths) -> pd.DataFrame:
    found = deaths.reporting
    rows = pd.DataFrame({"muertes": found.by_lag, "proporcion": found.share, "acumulada": found.share.cumsum()})
    return rows.iloc[: np.flatnonzero(found.by_lag).max(initial=-1) + 1].reset_index(names="demora")


def figures(whole: Mapping[str, Any], deaths: Deaths, close: Version, adjusted: Valuation) -> Iterator[Figure]:
    """`whole` is the total of `experiencia_resumen`."""
    exposure, expected, actual = (
        given(name, whole[name], f"suma de experiencia.{name}") for name in ("exposicion", "esperadas", "reales")
    )
    yield from (exposure, expected, actual, named("razon", actual / expected))
    for name in ("inferior", "superior"):
        yield computed(name, whole[name], "límite exacto de Poisson de reales, entre esperadas", [actual, expected])
    yield (pending := given("no_reportadas", deaths.pending, "suma de experiencia_cierres.no_reportadas"))
    yield named("razon_completa", (actual + pending) / expected)
    for name, limit in zip(("inferior_completa", "superior_completa"), deaths.reporting.interval, strict=True):
        method = "límite gamma de reales + no_reportadas, entre esperadas"
        yield computed(name, limit / expected.value, method, [actual, pending, expected])
    for name in ("razon_monto", "inferior_monto", "superior_monto"):
        if whole[name] is not None:
            yield given(name, whole[name], "experiencia_resumen")
    share = deaths.reporting.share
    yield given("demora_media", float(share @ np.arange(len(share))), "experiencia_demora")
    full = given("muertes_para_credibilidad_total", FULL_CREDIBILITY, "Fluctuación limitada: 5% con 90%")
    yield named("credibilidad", lesser(1, (actual / full) ** 0.5))

    rmp, rrc = (given(name, close.results()[name], f"resultados de {close}") for name in ("rmp", "rrc"))
    new_rmp, new_rrc = (
        given(f"{name}_ajustada", total(values), "el cierre, valuado con experiencia_tablas")
        for name, values in (("rmp", adjusted.rmp), ("rrc", adjusted.rrc))
    )
    yield from (rmp, rrc, new_rmp, new_rrc, pesos("efecto_reserva", new_rmp + new_rrc - rmp - rrc))


def warnings(past: History, observed: Observed, deaths: Deaths, desde: date, hasta: date) -> Iterator[Message]:
    lives, members = past.lives, past.members

    def first(places: Ints) -> str:
        return " / ".join(members[name][int(places[0])].as_py() for name in ("poliza", "integrante"))

    if desde <= lives.closes[0]:
        yield Message("experiencia.antes_del_primer_cierre", fecha=lives.closes[0])
    lost = np.flatnonzero((lives.last_seen < np.datetime64(hasta)) & (lives.last_seen + 1 < lives.followed_until()))
    if len(lost):
        yield Message("experiencia.desaparecidos", n=len(lost), primero=first(lost))
    if past.latecomers:
        yield Message("experiencia.polizas_tardias", n=len(past.latecomers), primera=past.latecomers[0])
    died = observed.died[deaths.inside]
    if len(presumed := died[flags(members["causa_baja"].take(died).is_null())]):
        yield Message("experiencia.muertes_sin_causa", n=len(presumed), primero=first(presumed))
    if len(observed.too_old):
        yield Message("experiencia.edad_final", n=len(observed.too_old), primero=first(observed.too_old))
    if deaths.pending:
        yield Message("experiencia.faltan_por_reportar", muertes=deaths.pending)
    if len(lives.closes) == 2:
        yield Message("experiencia.un_solo_cierre")


def deaths_agree(in_cells: int, past: History, observed: Observed, desde: date, hasta: date) -> tuple[bool, Message]:
    """Counted again straight from the dates. One who was too old for the table may or may not have died at that age."""
    members = past.lives.book.members
    dated = (members.end >= np.maximum(members.start, np.datetime64(desde))) & (members.end <= np.datetime64(hasta))
    dead = members.died & dated & (members.end <= past.lives.followed_until())
    listed = int(dead.sum())
    agree = listed - dead[observed.too_old].sum() <= in_cells <= listed
    return bool(agree), Message("experiencia.muertes_contadas", celdas=in_cells, censos=listed)


def reserves_agree(close: Version, found: Valuation) -> tuple[bool, Message]:
    published = close.results()
    gap = abs(total(found.rmp) - published["rmp"]) + abs(total(found.rrc) - published["rrc"])
    return gap < 0.005, Message("experiencia.reserva_sin_ajuste", cierre=close, diferencia=gap)

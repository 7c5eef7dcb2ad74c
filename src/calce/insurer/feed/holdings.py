"""The tables `inversiones` and `flujos`, once their blanks are filled, as a portfolio of real cash flows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from calce.core.arrays import rounded
from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.core.periods import month_end
from calce.core.trace import Figure, given, named
from calce.insurer.feed.columns import days, flags, floats, positions
from calce.insurer.holdings.bonds import COUPON_DAYS, DAYS_A_YEAR, Bond, Schedule
from calce.insurer.holdings.cash_flows import CashFlows
from calce.insurer.holdings.portfolio import CREDIT_GROUPS, Portfolio
from calce.rules.parameters import Settings
from calce.rules.udi import Udi

_DOMESTIC = ("MXN", "UDI")
_CETE = "BI"
# A stated yield is usually rounded to a hundredth of a point, and may be a day old.
_SAME_YIELD = 0.0005
# Real yields outside these are refused, as a stated `tasa` is, or else warned of. Days to maturity magnify any error.
_POSSIBLE, _USUAL, _TELLING_DAYS = 0.5, (-0.02, 0.10), 90

Row = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Market:
    """What turns payments in a holding's currency into pesos of `day`."""

    day: date
    udi: Udi
    settings: Settings

    def conversion(self, in_udi: bool) -> Figure:
        return self.udi_today if in_udi else self.inflation

    @property
    def udi_today(self) -> Figure:
        return given("udi_cierre", self.udi.on(self.day), "Banco de México")

    @property
    def inflation(self) -> Figure:
        if "inflacion" in self.settings:
            return named("inflacion_flujos", self.settings.figure("inflacion"))
        before = given("udi_un_anio_antes", self.udi.on(_year_before(self.day)), "Banco de México")
        return named("inflacion_flujos", self.udi_today / before - 1)


def build_portfolio(holdings: pa.Table, market: Market | None, flows: pa.Table | None = None) -> Portfolio:
    """`market` may be None when every holding gives `plazo_dias`, and none has titles or flows."""
    holdings = holdings.filter(holdings["afecto"])
    term, size = floats(holdings["plazo_dias"]), holdings.num_rows
    if market is not None:
        until = (days(holdings["fecha_vencimiento"]) - np.datetime64(market.day)).astype(np.int64)
        term = np.where(np.isnan(term), until, term)
    plain = Portfolio(
        name=_texts(holdings["instrumento"]),
        amount=floats(holdings["monto"]),
        rate=floats(holdings["tasa"]),
        days=term.astype(np.int64),
        at_market=flags(pc.equal(holdings["valuacion"], "mercado")),
        credit_group=positions(holdings["grupo_credito"], CREDIT_GROUPS),
        foreign=positions(holdings["moneda"], _DOMESTIC) < 0,
        indexed=flags(holdings["indizado"]),
        short_term=flags(holdings["corto_plazo"]),
        coupons=floats(holdings["cupones_12m"]),
        reinvestment=floats(holdings["tasa_reinversion"]),
        schedule=np.full(size, None),
        in_udi=flags(pc.equal(holdings["moneda"], "UDI")),
        titles=floats(holdings["titulos"]),
        quoted=np.full(size, np.nan),
        accrued=np.full(size, np.nan),
        issuer_kind=_texts(holdings["tipo_emisor"]),
        issuer=_texts(holdings["emisora"]),
        sector=_texts(holdings["sector"]),
        group=_texts(holdings["grupo"]),
        linked=floats(holdings["vinculado"].cast(pa.float64())),
        abroad=floats(holdings["extranjero"].cast(pa.float64())),
    )
    found = plain if market is None else _scheduled(plain, holdings.to_pylist(), _own_flows(flows, market.day), market)
    return replace(found, rate=np.nan_to_num(found.rate), coupons=np.nan_to_num(found.coupons))


def yield_doubts(portfolio: Portfolio, rows: pd.DataFrame) -> list[Problem]:
    """Warnings on the yields that the flows gave, or their refusal. `rows` are the feed's, with their places."""
    by_name, refused, doubts = {row["instrumento"]: row for row in rows.to_dict("records")}, [], []
    for index in np.flatnonzero(portfolio.scheduled):
        name, rate, quoted = portfolio.name[index], portfolio.rate[index], portfolio.quoted[index]
        row = by_name[name]
        place, stated = (row["_archivo"], row["_fila"]), row["tasa"]
        if not portfolio.amount[index] or abs(rate) > _POSSIBLE:
            refused.append(Problem(Message("cartera.tasa_imposible", instrumento=name), *place, "monto"))
        elif portfolio.days[index] >= _TELLING_DAYS and not _USUAL[0] <= rate <= _USUAL[1]:
            doubts.append(Problem(Message("cartera.tasa_inusual", instrumento=name, tasa=rate), *place, "monto"))
        elif abs(stated - rate) > _SAME_YIELD and not abs(stated - quoted) <= _SAME_YIELD:
            cause = Message("cartera.tasa_no_coincide", instrumento=name, dada=stated, tasa=rate)
            doubts.append(Problem(cause, *place, "tasa"))
    if refused:
        raise InputRefused(refused)
    return doubts


def _scheduled(plain: Portfolio, rows: list[Row], own: Mapping[str, Schedule], market: Market) -> Portfolio:
    """The holdings that have flows of their own, or titles, with what follows from their payments."""
    schedule, term, coupons = plain.schedule.copy(), plain.days.copy(), plain.coupons.copy()
    quoted, accrued, rate = plain.quoted.copy(), plain.accrued.copy(), plain.rate.copy()
    payers = list(_payers(rows, plain, own))
    inflation = market.inflation.value if any(not plain.in_udi[index] for index, *_ in payers) else 0.0
    udi = market.udi_today.value if payers else 1.0
    for index, due, bond in payers:
        row, in_udi = rows[index], plain.in_udi[index]
        pesos = udi if in_udi else row["tipo_cambio"] if plain.foreign[index] else 1.0
        real = pesos * (1 + (0 if in_udi else inflation)) ** (-due.days / DAYS_A_YEAR)
        schedule[index], term[index] = Schedule(due.days, due.amounts * real), due.days[-1]
        accrued[index] = np.nan if bond is None else bond.accrued * pesos
        # A holding that is short-term as a whole would count its coupons twice.
        if np.isnan(coupons[index]) and term[index] > DAYS_A_YEAR and not plain.short_term[index]:
            coupons[index] = rounded((due.amounts * real)[due.days <= DAYS_A_YEAR].sum())
    places = [index for index, *_ in payers]
    rate[places] = CashFlows.of(list(schedule[places])).yields(plain.amount[places])
    for index, _, bond in payers:
        if bond is not None:
            quoted[index] = bond.quoted_yield((1 + rate[index]) * (1 + (0 if plain.in_udi[index] else inflation)) - 1)
    return replace(plain, schedule=schedule, days=term, coupons=coupons, rate=rate, quoted=quoted, accrued=accrued)


def _payers(
    rows: list[Row], plain: Portfolio, own: Mapping[str, Schedule]
) -> Iterator[tuple[int, Schedule, Bond | None]]:
    """Each such holding's place, its payments in its own currency, and all its titles as one bond."""
    for index, row in enumerate(rows):
        if row["instrumento"] in own:
            yield index, own[row["instrumento"]], None
        elif row["titulos"] and row["valor_nominal"]:
            face, cete = row["titulos"] * row["valor_nominal"], (row["tipo_valor"] or "").upper() == _CETE
            bond = Bond(face, row["tasa_cupon"] or 0.0, int(plain.days[index]), row["dias_cupon"] or COUPON_DAYS, cete)
            yield index, bond.schedule, bond


def _own_flows(flows: pa.Table | None, day: date) -> dict[str, Schedule]:
    """Those due after `day`."""
    if flows is None or not flows.num_rows:
        return {}
    due = flows.filter(pc.greater(flows["fecha"], day)).sort_by("fecha")
    grouped = due.group_by("instrumento", use_threads=False).aggregate([("fecha", "list"), ("monto", "list")])
    return {
        row["instrumento"]: Schedule(
            np.array([(paid - day).days for paid in row["fecha_list"]]), np.array(row["monto_list"])
        )
        for row in grouped.to_pylist()
    }


def _year_before(day: date) -> date:
    last = month_end(day, -12)
    return last if day == month_end(day, 0) else last.replace(day=min(day.day, last.day))


def _texts(column: pa.ChunkedArray) -> NDArray[np.object_]:
    return np.array(column.fill_null("").to_pylist(), dtype=object)

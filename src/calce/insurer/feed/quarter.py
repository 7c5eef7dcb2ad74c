"""A quarter's typed tables, from an open close or a published one, as the record that the calculations take."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from calce.core.arrays import Floats, Ints, total
from calce.core.errors import refusal
from calce.core.mapper import together
from calce.core.messages import Message
from calce.core.periods import Period, month_end
from calce.insurer.closing.change import Before
from calce.insurer.closing.quarter import Movement, Opening, Pending, PolicyFlows, Quarter, Reserves
from calce.insurer.feed.biometric_bases import bases_from
from calce.insurer.feed.census import build_book
from calce.insurer.feed.columns import days, floats, positions
from calce.insurer.feed.holdings import Market, build_portfolio
from calce.insurer.feed.method import under_todays_method
from calce.insurer.feed.settings import InsurerSettings
from calce.insurer.holdings.mismatch import weights_from_supply
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import INSTITUTES, Book, month_number
from calce.intake.typed import typed
from calce.rules.edition import Edition
from calce.rules.parameters import Settings, restore
from calce.rules.udi import Udi, published_udi
from calce.store.frames import to_frame
from calce.store.home import Version
from calce.store.manifest import Basis

Tables = Callable[[str], pa.Table]
_CARRIED = {
    "reserva_poliza": ["rmp", "rmp_sobrevivencia", "rrc", "tasa", "tasa_adicionales", "instituto", "base"],
    "rme_poliza": ["rme"],
}


@dataclass(frozen=True, eq=False)
class Census:
    """A quarter and its identifiers. `departed` were reserved by the prior close and are not in the feed.

    `policies` has at least the identifiers, the dates and the pensions as given.
    """

    quarter: Quarter
    policies: pa.Table
    member_ids: pa.ChunkedArray
    departed: pa.ChunkedArray
    before: Before | None

    @property
    def policy_ids(self) -> pa.ChunkedArray:
        return self.policies["poliza"]


def stored_settings(basis: Basis, edition: Edition) -> Settings:
    return restore(basis.reglas, basis.period.end, basis.values, edition)


def stored_assumptions(tables: Tables, basis: Basis, edition: Edition) -> Assumptions:
    return Assumptions.of(stored_settings(basis, edition), bases_from(to_frame(tables("tablas_biometricas"))))


def stored_udi(tables: Tables, edition: Edition) -> Udi:
    extension = tables("udi")
    return published_udi(edition).extended(days(extension["fecha"]), floats(extension["udi"]))


def build_census(tables: Tables, basis: Basis, edition: Edition, prior: Version | None) -> Census:
    feed, settings = InsurerSettings.model_validate(basis.settings), stored_settings(basis, edition)
    period, assumptions, udi = feed.period, stored_assumptions(tables, basis, edition), stored_udi(tables, edition)
    policies, members, pending = tables("polizas"), tables("integrantes"), tables("pagos_pendientes")
    ids = policies["poliza"]
    book, carried = together(
        lambda: build_book(policies, members, tables("beneficios_adicionales"), assumptions.names, udi, period.end),
        lambda: [_placed(prior, *each, ids) for each in _CARRIED.items()] if prior else [],
    )
    movements = [Movement(**row) for row in tables("movimientos").to_pylist() if row["mes"] <= period.end]
    if prior is None:
        opening, before, departed = _first_opening(feed, floats(policies["rme"])), None, ids[:0]
    else:
        opening, before, departed = _carried_opening(prior, carried, book, assumptions)
        old = stored_settings(prior.manifest, prior.edition)
        method = under_todays_method(prior, old, settings, feed.bases_biometricas)
        before = replace(before, method=method and _with_issste(method, assumptions))
    quarter = Quarter(
        period=period,
        settings=settings,
        assumptions=assumptions,
        udi=udi,
        book=book,
        portfolio=build_portfolio(tables("inversiones"), Market(period.end, udi, settings), tables("flujos")),
        weights=_weights(tables, settings),
        movements=tuple(movement for movement in movements if movement.mes > period.opening),
        policy_flows=_policy_flows(tables("movimientos_poliza"), ids, period),
        pending=Pending(days(pending["fecha_vencimiento"]), days(pending["fecha_pago"]), floats(pending["monto"])),
        refunds=_refunds(movements, prior, period),
        capital_garantia=feed.capital_garantia,
        opening=opening,
        days_off=feed.dias_inhabiles,
    )
    # Copies, since a column that came from DuckDB would keep its whole table in memory.
    kept = policies.select(["poliza", "fecha_emision", "fecha_cuantia", "pension_mensual"]).combine_chunks()
    return Census(quarter, kept, members.select(["integrante"]).combine_chunks()[0], departed, before)


def bare_quarter(period: Period, settings: Settings, assumptions: Assumptions, udi: Udi, book: Book) -> Quarter:
    """A quarter that has its book, and neither holdings nor movements."""
    no_days, no_amounts = np.array([], "datetime64[D]"), np.array([])
    return Quarter(
        period=period,
        settings=settings,
        assumptions=assumptions,
        udi=udi,
        book=book,
        portfolio=build_portfolio(typed("aseguradora", "inversiones", pd.DataFrame()), None),
        weights=no_amounts,
        movements=(),
        policy_flows=None,
        pending=Pending(no_days, no_days, no_amounts),
        refunds={},
        capital_garantia=0.0,
        opening=Opening("", {}),
    )


def _first_opening(feed: InsurerSettings, rme: Floats) -> Opening:
    balances = feed.saldos_iniciales.by_ledger_name if feed.saldos_iniciales else {}
    if np.isnan(rme).all():
        return Opening("saldos_iniciales de cierre.yaml", balances)
    shares = np.nan_to_num(rme)
    if abs(balances.get("rme", total(shares)) - total(shares)) > 1:
        cause = Message("aseguradora.rme_no_cuadra", suma=total(shares))
        raise refusal(cause, file="cierre.yaml", column="saldos_iniciales.rme")
    return Opening("saldos_iniciales de cierre.yaml", {"rme": total(shares), **balances}, rme_shares=shares)


def _placed(prior: Version, table: str, columns: list[str], ids: pa.ChunkedArray) -> tuple[pa.Table, Ints]:
    """A table by policy of the last close, and the place of each of its rows among today's `ids`."""
    rows = prior.arrow(table, ["poliza", *columns])
    return rows, positions(rows["poliza"], ids)


def _carried_opening(
    prior: Version, carried: list[tuple[pa.Table, Ints]], book: Book, today: Assumptions
) -> tuple[Opening, Before, pa.ChunkedArray]:
    ((published, place), (shared, sharing)), size = carried, len(book)
    gone = place < 0
    place[gone] = size + np.arange(gone.sum())

    def placed(values: Floats | Ints, default: Floats | Ints | None = None) -> Floats:
        spread = np.zeros(size + int(gone.sum()))
        spread[:size] = 0 if default is None else default
        spread[place] = values
        return spread

    reserves = Reserves(
        rmp=placed(floats(published["rmp"])),
        survivors=placed(floats(published["rmp_sobrevivencia"])),
        rrc=placed(floats(published["rrc"])),
        rate=placed(floats(published["tasa"]), book.policies.rate),
        additional_rate=placed(floats(published["tasa_adicionales"])),
        # By today's institute, so that correcting one releases nothing to either fund.
        institute=np.append(book.policies.institute, positions(published["instituto"], INSTITUTES)[gone]),
    )
    # Slot 0 collects the shares of policies that have left, which are released.
    shares = np.bincount(sharing + 1, floats(shared["rme"]), size + 1)[1:].astype(np.float64)
    balances = {row["concepto"]: row["valor"] for row in prior.arrow("saldos").to_pylist()}
    assumptions = _with_issste(stored_assumptions(prior.arrow, prior.manifest, prior.edition), today)
    basis = placed(positions(published["base"], assumptions.names)).astype(np.int64)
    before = Before(
        reserved=placed(np.ones(len(place)))[:size] > 0,
        rate=reserves.rate[:size],
        basis=basis[:size],
        assumptions=assumptions,
    )
    departed = total(reserves.rmp[size:][assumptions.on_1997_tables(basis[size:])])
    opening = Opening(f"saldos de {prior}", balances, reserves, shares if shared.num_rows else None, departed)
    return opening, before, published["poliza"].filter(pa.array(gone))


def _with_issste(earlier: Assumptions, today: Assumptions) -> Assumptions:
    """A close with no ISSSTE policy may have lacked its percentages."""
    lacking = np.isnan(earlier.scales[1]).any()
    return replace(earlier, scales=(earlier.scales[0], today.scales[1])) if lacking else earlier


def _weights(tables: Tables, settings: Settings) -> Floats:
    supply = tables("oferta")
    if supply.num_rows and "base_sector" in settings:
        tradable = floats(supply["monto"]) * floats(supply["bursatilidad"])
        return weights_from_supply(floats(supply["k"]), tradable, settings.number("base_sector"))
    return floats(tables("ponderadores")["ponderador"])


def _policy_flows(flows: pa.Table, ids: pa.ChunkedArray, period: Period) -> PolicyFlows | None:
    if not flows.num_rows:
        return None
    month = month_number(days(flows["mes"])) - month_number(period.month_ends[0])
    amounts = np.zeros((2, 3, len(ids)))
    amounts[:, month, positions(flows["poliza"], ids)] = floats(flows["prima_riesgo"]), floats(flows["pagos"])
    return PolicyFlows(*amounts[:, : period.months])


def _refunds(movements: list[Movement], prior: Version | None, period: Period) -> dict[date, float]:
    earlier = {row["mes"]: float(row["monto"]) for row in prior.arrow("devoluciones").to_pylist()} if prior else {}
    known = earlier | {movement.mes: movement.devoluciones for movement in movements}
    return {day: amount for day, amount in known.items() if day > month_end(period.end, -12)}

"""Whether the holdings cover the reserves, within their limits and with enough at short term (8.17)."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from calce.core.arrays import Flags, Floats, rounded, total
from calce.core.messages import Message
from calce.core.names import fold, listed
from calce.core.trace import Figure, computed, given, greater, named, pesos
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import Cover
from calce.insurer.holdings.limits import Limit, uncounted
from calce.insurer.holdings.portfolio import Portfolio
from calce.rules.parameters import Settings

_SOURCE = "CUSF 8.17"


def cover(quarter: Quarter, figures: Figures, cash: Floats) -> Cover:
    holdings, settings, base = quarter.portfolio, quarter.settings, figures["base_inversion"]
    if settings["cobertura_reservas"] == "omitida":
        return Cover([], [], [])
    caps = list(limits(holdings, settings, base.value))
    held = given("inversiones_afectas", total(holdings.amount), "inversiones")
    shares = [base, *(limit.share for limit in caps)]
    excess = computed(
        "exceso_sobre_limites", uncounted(holdings.amount, caps), Message("cartera.traza_exceso"), shares, _SOURCE
    )
    counted = pesos("cobertura", held - excess if settings["exceso_limites"] == "no_computa" else held, _SOURCE)
    overall = pesos("faltante_cobertura", greater(0, base - counted), _SOURCE)
    short = given(
        "inversiones_corto_plazo", total(_short_term(holdings, settings)), Message("cartera.traza_corto_plazo")
    )
    liquid = pesos("faltante_liquidez", greater(0, _liquidity(quarter, figures, cash) - short), _SOURCE)
    return Cover([excess, overall, liquid], caps, list(_warnings(quarter, caps)))


def limits(holdings: Portfolio, settings: Settings, base: float) -> Iterator[Limit]:
    """Federal paper is exempt. A holding that names no kind of issuer is not taken for federal."""
    subject, kind = holdings.issuer_kind != "federal", holdings.issuer_kind

    def limit(name: str, key: str, among: Flags | list[int], lacking: str | None = None) -> Limit:
        share, places = settings.figure(f"limite_{name}"), np.arange(len(kind))[among]
        cap = float(rounded(share.value * base))
        return Limit(name, key, places, total(holdings.amount[places]), share, cap, lacking)

    def each(name: str, keys: NDArray[np.object_], among: Flags) -> Iterator[Limit]:
        places = defaultdict(list)
        for place in np.flatnonzero(among & (keys != "")):
            places[fold(keys[place])].append(int(place))
        return (limit(name, keys[shared[0]], shared) for shared in places.values())

    for name, kinds in (("banco_o_estatal", ["banco", "estatal"]), ("emisor", ["otro"])):
        among = np.isin(kind, kinds)
        yield from each(name, holdings.issuer, among)
        if (unknown := (kind == "") | (among & (holdings.issuer == ""))).any():
            yield limit(name, "", unknown, "tipo_emisor" if (kind == "").any() else "emisora")
    yield from each("sector", holdings.sector, subject)
    if (unknown := subject & (holdings.sector == "")).any():
        yield limit("sector", "", unknown, "sector")
    # A blank in the other columns says that the holding has no such tie, unless no holding has the column.
    yield from each("grupo", holdings.group, subject)
    if subject.any() and (holdings.group == "").all():
        yield limit("grupo", "", subject, "grupo")
    for name, flagged in (("vinculado", holdings.linked), ("extranjero", holdings.abroad)):
        absent = subject.any() and np.isnan(flagged).all()
        yield limit(name, "", subject, name) if absent else limit(name, "", subject & (flagged == 1))


def _short_term(holdings: Portfolio, settings: Settings) -> Floats:
    whole = holdings.short_term | (holdings.days <= settings.number("dias_corto_plazo"))
    whole |= holdings.at_market & (holdings.issuer_kind == "federal")
    return np.where(whole, holdings.amount, np.minimum(holdings.coupons, holdings.amount))


def _liquidity(quarter: Quarter, f: Figures, cash: Floats) -> Figure:
    settings = quarter.settings
    payments = given("pagos_esperados_12m", total(cash[0]), "calce_flujos.pasivos, k = 1")
    refunds = given("devoluciones_12m", total(list(quarter.refunds.values())), "devoluciones")
    outgo, reserves = (
        payments + refunds if settings["liquidez_rme"] == "pagos_y_devoluciones" else payments,
        f["rmp"] + f["rrc"],
    )
    share = named("proporcion_liquida", outgo / reserves if reserves.value else 0, _SOURCE)
    return pesos(
        "liquidez_requerida",
        payments
        + refunds
        + share * f["rme"]
        + f["ropc"]
        + settings.figure("liquidez_rfi") * f["rfi"]
        + settings.figure("liquidez_contingencia") * f["contingencia"],
        _SOURCE,
    )


def _warnings(quarter: Quarter, caps: list[Limit]) -> Iterator[Message]:
    for limit in caps:
        if limit.excess:
            yield Message(
                "cartera.limite_excedido",
                limite=limit.share.name,
                tope=limit.share.value,
                exceso=limit.excess,
                instrumentos=listed(quarter.portfolio.name[limit.places]),
            )
    if unchecked := [limit for limit in caps if limit.lacking]:
        columns = dict.fromkeys(limit.lacking for limit in unchecked)
        yield Message(
            "cartera.limites_sin_verificar", limites=[each.share.name for each in unchecked], columnas=list(columns)
        )
    if len(quarter.refunds) < 12:
        yield Message("aseguradora.devoluciones_incompletas", meses=len(quarter.refunds))

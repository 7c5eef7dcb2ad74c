"""Cover of the reserves, the gross solvency requirement, its deductions, and the CMG."""

from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats, total
from calce.core.mapper import Mapper
from calce.core.trace import Figure, Term, added, given, greater, lesser, pesos
from calce.insurer.closing.ledger import Figures, dated
from calce.insurer.closing.quarter import Quarter
from calce.insurer.holdings.portfolio import CREDIT_GROUPS
from calce.insurer.valuation.policy_reserves import Valuation

_CMG = "Reglas para el capital mínimo de garantía"
_COVER = "Reglas para la inversión de las reservas técnicas"


@dataclass(frozen=True)
class Rules:
    tope_moneda_extranjera: Figure
    liquidez_reservas: Figure
    liquidez_mensualidades: Figure
    dias_corto_plazo: int
    cargo_faltante_total: Figure
    cargo_faltante_indizado: Figure
    cargo_faltante_liquidez: Figure
    cargo_faltante_extranjera: Figure
    faltante_extranjera: Figure
    cargo_reservas: Figure
    tope_rfi_adicional: Figure


def capital(quarter: Quarter, figures: Figures, _valuation: Valuation, _mapper: Mapper) -> list[Figure]:
    rules, f = quarter.settings.bind(Rules), figures
    overall, indexed, liquid = _shortfalls(quarter, rules, figures)
    r11 = pesos(
        "r11",
        rules.cargo_faltante_total * overall
        + rules.cargo_faltante_indizado * indexed
        + rules.cargo_faltante_liquidez * liquid
        + rules.cargo_faltante_extranjera * rules.faltante_extranjera
        + _credit_charge(quarter),
        f"{_CMG}, R11",
    )
    on_reserves = pesos("requerimiento_reservas", rules.cargo_reservas * (f["rmp"] + f["rrc"]), f"{_CMG}, R2")
    r2 = pesos("r2", on_reserves + f["dac"], f"{_CMG}, R2")
    rbs = pesos("rbs", r2 + r11, f"{_CMG}, requerimiento bruto de solvencia")
    cap = rules.tope_rfi_adicional
    rfi_adicional = pesos("rfi_adicional", lesser(f["rfi_adicional_sin_tope"], cap * rbs), cap.source)
    deductions = pesos(
        "deducciones",
        lesser(f["contingencia"] + rfi_adicional, on_reserves)
        + lesser(f["rfi_basica"] + f["rfi_basica_adicionales"], f["dac"]),
        f"{_CMG}, deducciones",
    )
    cmg = pesos("cmg", greater(0, rbs - deductions), _CMG)
    own = given("capital_garantia", quarter.capital_garantia, "cierre.yaml")
    margin = pesos("margen_solvencia", own - cmg, f"{_CMG}, margen de solvencia")
    # The ledger takes the cap at the quarter's end alone, so that a month reads the same in its own close.
    carried = (
        [] if quarter.period.month else [pesos(dated("rfi_adicional", quarter.period.end), rfi_adicional, cap.source)]
    )
    return [overall, indexed, liquid, r11, on_reserves, r2, rbs, rfi_adicional, deductions, cmg, own, margin, *carried]


def _shortfalls(quarter: Quarter, rules: Rules, f: Figures) -> tuple[Figure, Figure, Figure]:
    holdings, base = quarter.portfolio, f["base_inversion"]

    def shortfall(name: str, required: Term, amounts: Floats) -> Figure:
        domestic = given(f"cobertura_{name}_nacional", total(amounts[~holdings.foreign]), "inversiones en MXN o UDI")
        foreign = given(f"cobertura_{name}_extranjera", total(amounts[holdings.foreign]), "inversiones en otra moneda")
        cover = pesos(f"cobertura_{name}", domestic + lesser(foreign, rules.tope_moneda_extranjera * base), _COVER)
        return pesos(f"faltante_{name}", greater(0, required - cover), _COVER)

    short = holdings.short_term | (holdings.days <= rules.dias_corto_plazo)
    return (
        shortfall("total", base, holdings.amount),
        shortfall("indizado", base, np.where(holdings.indexed, holdings.amount, 0)),
        shortfall("liquidez", _liquidity(quarter, rules, f), np.where(short, holdings.amount, 0) + holdings.coupons),
    )


def _liquidity(quarter: Quarter, rules: Rules, f: Figures) -> Figure:
    end = quarter.period.end
    refunds = added(
        given(dated("devoluciones", day), amount, "devoluciones")
        * f[dated("udi", end)]
        / given(dated("udi", day), quarter.udi.on(day), "Banco de México")
        for day, amount in sorted(quarter.refunds.items())
        if amount
    )
    reserves = added(
        f[name] for name in ("contingencia", "rme", "rfi_basica", "rfi_basica_adicionales", "rfi_adicional_sin_tope")
    )
    payments = f[dated("pagos", end)] - f[dated("aguinaldos", end)]
    return pesos(
        "liquidez_requerida",
        f["ropc"]
        + rules.liquidez_reservas * reserves
        + rules.liquidez_mensualidades * payments
        + pesos("devoluciones_12m", refunds, _COVER),
        _COVER,
    )


def _credit_charge(quarter: Quarter) -> Figure:
    holdings, charges = quarter.portfolio, []
    for index, group in enumerate(CREDIT_GROUPS):
        held = total(holdings.amount[holdings.credit_group == index])
        rate = quarter.settings.figure(f"cargo_credito_{group.lower()}")
        charges.append(rate * given(f"inversiones_grupo_{group.lower()}", held, f"inversiones del grupo {group}"))
    return pesos("riesgo_credito", added(charges), f"{_CMG}, riesgo de crédito")

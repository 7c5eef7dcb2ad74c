"""The DAC: capital for the mismatch of assets and liabilities."""

import numpy as np

from calce.core.arrays import rounded
from calce.core.trace import Figure, computed, given, pesos
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import Mismatch
from calce.insurer.holdings import mismatch as gaps
from calce.insurer.holdings.portfolio import Portfolio, Projection, project
from calce.insurer.valuation.policy_reserves import RunOff
from calce.rules.parameters import Settings


def project_holdings(portfolio: Portfolio, years: int, settings: Settings) -> Projection:
    own = portfolio.reinvestment
    reinvestment = np.where(np.isnan(own), settings.number("tasa_reinversion"), own)
    return project(portfolio, years, settings.number("tope_tasa_mercado"), reinvestment)


def assets(quarter: Quarter) -> Projection:
    return project_holdings(quarter.portfolio, len(quarter.weights), quarter.settings)


def mismatch(quarter: Quarter, figures: Figures, run_off: RunOff, projection: Projection) -> Mismatch:
    settings, base, weights = quarter.settings, figures["base_inversion"], quarter.weights
    i, contingency = settings.figure("tasa_tecnica"), settings.figure("contingencia_en_descalce")
    exact = gaps.exact_gap(projection.total, base.value, i.value, run_off, contingency.value)
    transitory = gaps.transitory_gap(projection.total, base.value, i.value)
    by_method = {"exacto": exact, "transitorio": transitory}
    charges = {name: gaps.weighted_charge(gap, i.value, weights) for name, gap in by_method.items()}
    method = str(settings["metodo_dac"])
    charges["maximo_acumulado"] = gaps.weighted_charge(by_method[method], i.value, weights, running_maximum=True)

    holdings = given("activo_inicial", float(rounded(projection.total[0])), "suma de proyeccion_activo en k = 0")
    dac: dict[str, Figure] = {
        name: computed(
            f"dac_{name}",
            float(rounded(charge.capital)),
            f"max(0, suma de valor_presente * ponderador), en descalce con metodo = '{name}'",
            [base, holdings, i, *([] if charge.gap is transitory else [figures["rmp"], figures["rrc"], contingency])],
            contingency.source,
        )
        for name, charge in charges.items()
    }
    chosen = dac[method if settings["pasos_descalce"] == "con_signo" else "maximo_acumulado"]
    left = gaps.padded(run_off.reserve + run_off.additional_reserve, len(weights) + 1)[-1]
    return Mismatch(
        charges,
        [
            *dac.values(),
            pesos("dac", chosen, contingency.source),
            given(
                "reserva_tras_horizonte", float(rounded(left)), f"proyeccion_pasivo: rmp + rrc en k = {len(weights)}"
            ),
        ],
        gaps.identity_error(exact, transitory, i.value, run_off, contingency.value),
    )

"""rc_spd: the capital for assets that fall short of the liabilities in some year (6.5.6 to 6.5.14)."""

from dataclasses import replace

import numpy as np

from calce.core.arrays import Flags, Floats, rounded
from calce.core.trace import computed, given, greater, lesser, named, pesos
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import Mismatch
from calce.insurer.holdings import mismatch as gaps
from calce.insurer.holdings.pool import PoolRates, pooled_assets
from calce.insurer.holdings.portfolio import Portfolio, Projection, project, project_flows
from calce.insurer.valuation.book import taken
from calce.insurer.valuation.policy_reserves import RunOff
from calce.rules.parameters import Settings

_ASSETS = "CUSF 6.5.10 a 6.5.14"


def counted(holdings: Portfolio, settings: Settings) -> Flags:
    return holdings.indexed | (holdings.days < settings.number("dias_largo_plazo"))


def assets(quarter: Quarter) -> Projection:
    """The holdings that count, before they are scaled to the liabilities."""
    settings = quarter.settings
    holdings = taken(quarter.portfolio, counted(quarter.portfolio, settings))
    years, liquid = int(settings.number("horizonte")), settings.number("tasa_liquida")
    if settings["proyeccion_activos"] == "flujos":
        return project_flows(holdings, years, liquid)
    return project(holdings, years, settings.number("tope_tasa_mercado"), np.full(len(holdings.amount), liquid))


def mismatch(quarter: Quarter, figures: Figures, run_off: RunOff, projection: Projection) -> Mismatch:
    settings, base = quarter.settings, figures["base_inversion"]
    i, contingency = settings.figure("tasa_tecnica"), settings.figure("contingencia_en_descalce")
    rate, virtual_rate = settings.figure("tasa_descalce"), settings.figure("tasa_activo_virtual")
    held = given("activo_inicial", projection.total[0], "suma de proyeccion_activo en k = 0")
    scale = named("escala_activo", lesser(1, base / held) if held.value else 1, _ASSETS)
    virtual = pesos("activo_virtual", greater(0, base - held), _ASSETS)
    k = np.arange(len(projection.total))
    if projection.received is None:
        matched = scale.value * projection.total + virtual.value * (1 + virtual_rate.value) ** k
        exact = reconciled = gaps.exact_gap(matched, base.value, i.value, run_off, contingency.value)
    else:
        exact = pooled_gap(settings, base.value, run_off, projection.total, projection.received.sum(axis=0))
        matched, reconciled = base.value * (1 + i.value) ** k, _at_the_technical_rate(quarter, base.value, run_off)

    charge = gaps.carried_charge(exact, rate.value)
    inputs = [base, figures["rmp"], figures["rrc"], scale, virtual, virtual_rate, rate, i, contingency]
    inputs += [settings.figure("tasa_liquida"), settings.figure("horizonte")]
    method = "suma de valor_presente, en descalce"
    rc_spd = computed("rc_spd", float(rounded(charge.capital)), method, inputs, "CUSF 6.5.6 a 6.5.9")
    transitory = gaps.transitory_gap(matched, base.value, i.value)
    error = gaps.identity_error(reconciled, transitory, i.value, run_off, contingency.value)
    return Mismatch({"exacto": charge}, [virtual, rc_spd], error)


def pooled_gap(
    settings: Settings, base: float, run_off: RunOff, bonds: Floats, received: Floats, rates: PoolRates | None = None
) -> gaps.Gap:
    """The gap of one portfolio, or of several side by side. `rates` stand in for the rules' own."""
    i, contingency, size = settings.number("tasa_tecnica"), settings.number("contingencia_en_descalce"), bonds.shape[-1]
    rates = rates or PoolRates(*map(settings.number, ("tasa_liquida", "tasa_descalce", "tasa_activo_virtual")))
    claims = (1 + contingency) * (1 + i) * gaps.padded(np.append(0.0, run_off.flow + run_off.additional_flow), size)
    liabilities = gaps.exact_gap(np.zeros(size), base, i, run_off, contingency).liabilities
    return gaps.Gap(pooled_assets(bonds, received, claims, base, rates), liabilities)


def _at_the_technical_rate(quarter: Quarter, base: float, run_off: RunOff) -> gaps.Gap:
    """The same payment dates with every rate at `i`, where the pool must agree with a single compounding balance."""
    settings, i = quarter.settings, quarter.settings.number("tasa_tecnica")
    holdings = taken(quarter.portfolio, counted(quarter.portfolio, settings))
    level = project_flows(replace(holdings, rate=np.full(len(holdings.rate), i)), int(settings.number("horizonte")), i)
    assert level.received is not None
    return pooled_gap(settings, base, run_off, level.total, level.received.sum(axis=0), PoolRates(i, i, i))

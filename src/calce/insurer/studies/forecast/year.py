"""One year of one scenario: business, income, ledgers, holdings, capital, result and balance sheet, in that order."""

from dataclasses import dataclass, replace

from calce.core.arrays import rounded
from calce.core.messages import Message
from calce.core.trace import Number, added, greater, lesser
from calce.insurer.closing.ledger import TWELFTH
from calce.insurer.studies.forecast import holdings
from calce.insurer.studies.forecast.capital import required, with_inputs, years_later
from calce.insurer.studies.forecast.column import Column
from calce.insurer.studies.forecast.holdings import Aged, Held
from calce.insurer.studies.forecast.ledgers import SUFFIXES, Step
from calce.insurer.studies.forecast.liabilities import Business, Position
from calce.insurer.studies.forecast.plan import Scenario, Year
from calce.insurer.studies.forecast.start import Start

_VALUED, _HELD = Message("pronostico.traza_valuacion"), Message("pronostico.traza_cartera")
_IN_PROPORTION = Message("pronostico.traza_en_proporcion")
# The names of the reserve, its premium, its payments and its technical result: basic benefits, then additional ones.
_KINDS = (
    ("rmp", "prima_riesgo", "pagos", "resultado_tecnico"),
    ("rrc", "prima_adicional", "pagos_adicional", "resultado_adicionales"),
)
_MOST_TRIES = 8


@dataclass(frozen=True, eq=False)
class State:
    figures: Column
    held: Held


def next_year(start: Start, scenario: Scenario, state: State, business: Business, position: Position) -> State:
    """The rfi's cap rests on the year's requirement, and the holdings' size on its result, so it is tried again."""
    number, before, close = state.figures.year + 1, state.figures.carried(), start.close.carried()
    year, quarter = scenario.year(number), years_later(start.quarter, number, scenario.shock(number))
    opening = holdings.shocked(state.held, year, scenario.shock(number - 1))
    aged = holdings.aged(opening, year.reinvestment_rate + year.shock.tasa_reinversion)
    trial = None
    for _ in range(_MOST_TRIES):
        step = Step(quarter, before, Column(number), business, trial)
        _rates(step, start, year)
        _business(step, close, position)
        _income(step, year, opening, aged)
        start.ledger.roll(step)
        held = _trade(step, close, year, aged.held)
        _capital(step, start, close, held, position)
        _result(step, start, year)
        _balance_sheet(step, start)
        if trial and all(abs(trial[name].value - step.now[name].value) < 0.5 for name in _settling(start)):
            break
        trial = step.now
    return State(step.now, held)


def _settling(start: Start) -> tuple[str, ...]:
    return "activos_libres", "inversiones", start.rules.requirement


def _rates(step: Step, start: Start, year: Year) -> None:
    now, shock = step.now, year.shock
    i: Number = start.quarter.settings.figure("tasa_tecnica")
    rate: Number = now.planned("reinversion.tasa", year.reinvestment_rate)
    if shock.tasa_tecnica:
        base = now.given("tasa_tecnica_del_cierre", start.quarter.settings.number("tasa_tecnica"), "parametros")
        i = now.factor("tasa_tecnica", base + now.planned("choque.tasa_tecnica", shock.tasa_tecnica))
    if shock.tasa_reinversion:
        rate += now.planned("choque.tasa_reinversion", shock.tasa_reinversion)
    now.factor("g", (1 + now.factor("i", i)) ** TWELFTH - 1, "Rendimiento mínimo acreditable")
    now.factor("tasa_compra", rate)


def _business(step: Step, close: Column, position: Position) -> None:
    before, now, business = step.before, step.now, step.business
    for kind, (reserve, premium, payments, result) in enumerate(_KINDS):
        for institute, suffix in enumerate(SUFFIXES):
            place, opening = (kind, institute), before[reserve + suffix]
            paid_in = now.projected(premium + suffix, business.premium[place], _VALUED)
            paid = now.projected(payments + suffix, business.paid[place], _VALUED)
            closing = now.projected(reserve + suffix, business.rebased[place], _VALUED)
            change = now.projected(
                f"cambio_de_bases_{reserve}{suffix}", business.rebased[place] - business.closing[place], _VALUED
            )
            # The minimum yield takes up the rounding, so that the technical result is that of the unrounded figures.
            unexplained = opening + paid_in - paid - (closing - change)
            earned = float(rounded(business.result[place])) - unexplained.value
            earned_name = f"rendimiento_minimo_{reserve}{suffix}"
            now.pesos(result + suffix, unexplained + now.projected(earned_name, earned, _VALUED), "CUSF 5.10.5")
        for name in (reserve, premium, payments, result, f"rendimiento_minimo_{reserve}", f"cambio_de_bases_{reserve}"):
            now.pesos(name, added(now[name + suffix] for suffix in SUFFIXES))
    now.pesos("cambio_de_bases", now["cambio_de_bases_rmp"] + now["cambio_de_bases_rrc"])
    now.pesos("reservas_de_polizas", now["rmp"] + now["rrc"])
    now.projected("pagos_por_venir", position.cash[0], _VALUED)
    for name in ("ropc", "mensualidad", "devoluciones_anuales"):
        _in_proportion(now, close, name, "pagos_por_venir")


def _income(step: Step, year: Year, opening: Held, aged: Aged) -> None:
    """Cash earns the rate of new money from the day it comes in, and costs it from the day it goes out."""
    before, now = step.before, step.now
    loading = step.quarter.settings.figure("tasa_contingencia")
    surcharge = now.pesos("recargo", loading * now["prima_riesgo"], loading.source)
    premiums, payments = now["prima_riesgo"] + surcharge + now["prima_adicional"], now["pagos"] + now["pagos_adicional"]
    on_reserves = now.planned("gastos.reservas", year.reserve_expenses)
    expenses = now.pesos(
        "gastos",
        on_reserves * (before["reservas_de_polizas"] + now["reservas_de_polizas"]) / 2
        + now.planned("gastos.prima", year.premium_expenses) * now["prima_riesgo"],
    )
    sold = float(step.business.premium.sum())
    held_for = now.given("plazo_medio_primas", step.business.invested / sold if sold else 0, _VALUED)
    early = 1.0 if step.quarter.assumptions.timing == "anual" else 13 / 24
    paid_for = now.given("plazo_medio_pagos", early, "fraccionamiento")
    # The fund is taken at what the year's payments free, since the ledgers come later.
    average = premiums * held_for - payments * paid_for - (expenses + loading * now["pagos"]) / 2
    interest = now.pesos(
        "interes_efectivo", now.projected("interes_cobros", aged.interest, _HELD) + now["tasa_compra"] * average
    )

    shocked = now.given("inversiones_tras_choque", opening.worth, _HELD)
    left, received = now.given("inversiones_sin_operar", aged.held.worth, _HELD), aged.received
    accrued = left + now.projected("cobros", received, _HELD) - shocked
    income = now.pesos("producto_inversiones", accrued + interest)
    rate = now.given("tasa_promedio_cartera", opening.mean_rate, _HELD)
    now.pesos("rendimiento", income - rate * greater(0, before["excedente_de_cobertura"]))
    revalued = now.pesos("revaluacion", shocked - before["inversiones"])
    free = now.pesos(
        "producto_capital", now.planned("rendimiento_capital", year.capital_yield) * before["activos_libres"]
    )
    now.pesos("flujo_de_operacion", premiums - payments + now["ropc"] - before["ropc"] - expenses)
    now.pesos("ingreso_neto", premiums - payments - expenses + income + revalued + free)


def _trade(step: Step, close: Column, year: Year, left: Held) -> Held:
    """Holdings exceed the reserves by what they did at the close, unless free assets have run out to make it so."""
    now, trial, usual = step.now, step.trial, close["excedente_de_cobertura"].value
    surplus = step.before["excedente_de_cobertura"].value
    if trial is not None:
        surplus = min(
            usual, max(min(0.0, usual), trial["excedente_de_cobertura"].value + trial["activos_libres"].value)
        )
    wanted = now.projected("excedente_previsto", surplus, Message("pronostico.traza_excedente"))
    worth = now.pesos("inversiones_previstas", greater(0, now["base_inversion"] + wanted))
    held, gain = holdings.traded(left, worth.value, year, now.year)
    now.pesos("excedente_de_cobertura", now.given("inversiones", held.worth, _HELD) - now["base_inversion"])
    now.projected("resultado_ventas", gain, _HELD)
    now.pesos("compra_neta", now["inversiones"] - now["inversiones_sin_operar"] - now["resultado_ventas"])
    return held


def _capital(step: Step, start: Start, close: Column, held: Held, position: Position) -> None:
    now, names = step.now, [name for name in start.ledger.proportional if name in step.quarter.settings]
    for name in names:
        _in_proportion(now, close, name, start.ledger.proportional[name])
    quarter = replace(with_inputs(step.quarter, now, names), portfolio=held.portfolio)
    found = required(start.rules, quarter, now.figures, position)
    later = ("capital_garantia", "margen_solvencia")
    now.take(figure for name, figure in found.items() if name not in later)


def _result(step: Step, start: Start, year: Year) -> None:
    """Losses are carried forward against tax. No dividend is paid that would leave the requirement uncovered."""
    before, now = step.before, step.now
    reserves = now.pesos("reservas_tecnicas", added(now[name] for name in start.ledger.reserves))
    increase = now.pesos("incremento_reservas", reserves - now["ropc"] - (before["reservas_tecnicas"] - before["ropc"]))
    now.pesos("resultado_inversiones", now["revaluacion"] + now["resultado_ventas"])
    gross = now.pesos(
        "resultado_antes_impuestos", now["ingreso_neto"] + now["resultado_ventas"] - now["fondo_especial"] - increase
    )
    taxable = gross - before["perdidas_fiscales"]
    tax = now.pesos("impuestos", now.planned("tasa_impuestos", year.tax) * greater(0, taxable))
    now.pesos("perdidas_fiscales", greater(0, -taxable))
    net, paid_in = now.pesos("resultado_neto", gross - tax), now.planned("aportaciones", round(year.paid_in, 2))
    spare = before["capital_garantia"] + net + paid_in - now[start.rules.requirement]
    now.pesos("dividendos", greater(0, lesser(now.planned("tasa_dividendos", year.payout) * net, spare)))


def _balance_sheet(step: Step, start: Start) -> None:
    """Own funds come from the assets that cash has left, and not from the result, which is checked against them."""
    before, now = step.before, step.now
    came_in = added(
        now[name] for name in ("flujo_de_operacion", "cobros", "interes_efectivo", "producto_capital", "aportaciones")
    )
    went_out = added(now[name] for name in ("compra_neta", "fondo_especial", "impuestos", "dividendos"))
    free = now.pesos("activos_libres", before["activos_libres"] + came_in - went_out)
    others = now.pesos("otros_pasivos", before["otros_pasivos"])
    own = now.pesos("capital_garantia", now["inversiones"] + free - now["reservas_tecnicas"] - others)
    now.pesos("margen_solvencia", own - now[start.rules.requirement])


def _in_proportion(now: Column, close: Column, name: str, to: str) -> None:
    now.pesos(name, close[name] * now[to] / close[to] if close[to].value else close[name], _IN_PROPORTION)

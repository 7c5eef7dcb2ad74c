"""The monthly ledgers of 2009: the special, contingency and investment fluctuation reserves."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.core.periods import month_end
from calce.core.trace import Figure, Number, Term, added, given, greater, lesser
from calce.insurer.closing import ledger
from calce.insurer.closing.ledger import Ledger, Month
from calce.insurer.closing.quarter import Quarter
from calce.insurer.valuation.policy_reserves import Valuation

BALANCES = ("rme", "rfi_basica", "rfi_basica_adicionales", "rfi_adicional", "contingencia_dispuesta")
YEAR_TO_DATE = (
    "siniestralidad_esperada",
    "siniestralidad_real",
    "rendimiento_acumulado",
    "rendimiento_minimo_acumulado",
    "aportacion_rfi_acumulada",
    "rendimiento_acumulado_adicionales",
    "rendimiento_minimo_acumulado_adicionales",
    "aportacion_rfi_acumulada_adicionales",
    "meses_con_rendimiento_adicional",
    "resultado_tecnico",
    "meses_con_tasas",
    "tasa_mercado_acumulada",
    "tasa_propia_acumulada",
)
CARRIED = ("rmp", "rmp_sobrevivencia", "rrc", *BALANCES, "rme_diciembre", "meses_desde_diciembre", *YEAR_TO_DATE)
_COVERED = ("rmp", "rrc", "contingencia", "rme", "ropc", "rfi_basica", "rfi_basica_adicionales")
_RESULTS = (*_COVERED, "rfi_adicional_sin_tope", "base_inversion", "contingencia_dispuesta", "resultado_tecnico")
_FUND = "Reglas de Operación para los Seguros de Pensiones, fondo especial"


@dataclass(frozen=True)
class Rules:
    tasa_tecnica: Figure
    tasa_contingencia: Figure
    tope_siniestralidad_favorable: Figure
    fin_acumulacion_rme: date
    aportacion_rfi_basica: Figure
    tope_rfi_basica: Figure
    aportacion_rfi_adicional: Figure


def reserves(quarter: Quarter, valuations: Sequence[Valuation]) -> Ledger:
    rules, warnings = quarter.settings.bind(Rules), list[Message]()
    # Intake has seen to this, unless the feed was closed under other rules and is being tried under these.
    if any(movement.tasa_mercado is None for movement in quarter.movements):
        raise refusal(Message("mensual.falta_tasa_mercado"), file="movimientos", column="tasa_mercado")
    before, opening = ledger.open_month(quarter, valuations, warnings)
    _complete_opening(before, warnings)
    months, shares, rmp = [before], quarter.opening.rme_shares, opening.rmp[: len(quarter.book)]
    on_1997_tables = quarter.assumptions.on_1997_tables(quarter.book.policies.basis)
    for movement, valuation in zip(quarter.movements, valuations[-quarter.period.months :], strict=True):
        now = ledger.start_month(quarter, before, movement, ledger.reserves_of(valuation))
        _claims(rules, before, now)
        if now.day <= rules.fin_acumulacion_rme:
            _accumulate_rme(quarter, rules, now)
            shares = None
        else:
            if shares is None:
                departed = quarter.opening.departed_1997 if before is months[0] else 0
                shares = ledger.share_rme(before["rme"].value, rmp, on_1997_tables, departed, warnings)
            source = rules.tope_siniestralidad_favorable.source
            shares = ledger.run_off_rme(before, now, shares, rmp, valuation.rmp, source)
        _contingency(rules, before, now)
        _fluctuation(quarter, rules, before, now)
        _additional_fluctuation(rules, before, now, last=now.day.month % 3 == 0)
        _technical_result(rules, before, now)
        covered = added(now[name] for name in (*_COVERED, "rfi_adicional_sin_tope"))
        now.pesos("base_inversion", covered, "Reglas para la inversión de las reservas técnicas")
        months.append(now)
        before, rmp = now, valuation.rmp
    if before.day.month == 12 and 0 < before["meses_con_rendimiento_adicional"].value < before["meses_con_tasas"].value:
        warnings.append(Message("aseguradora.rendimiento_adicional_parcial"))
    figures = ledger.closing_figures(months, (*_RESULTS, "apoyo_maximo_tecnico", "apoyo_maximo_financiero"))
    return Ledger(figures, shares, warnings)


def _complete_opening(month: Month, warnings: list[Message]) -> None:
    if "rfi" in month and "rfi_basica" not in month:
        month.pesos("rfi_basica", month["rfi"], "La rfi única abre como rfi básica")
        warnings.append(Message("aseguradora.rfi_abre_como_basica"))
    ledger.default_to_zero(month, BALANCES)
    if "rme_diciembre" not in month:
        month.pesos("rme_diciembre", month["rme"], "La apertura hace las veces de diciembre")
        month.given("meses_desde_diciembre", 0, "La apertura hace las veces de diciembre")
        if month.day.month != 12:
            warnings.append(Message("aseguradora.apertura_como_diciembre", fecha=month.day))
    elif "meses_desde_diciembre" not in month:
        month.given("meses_desde_diciembre", month.day.month, "calendario")
        if month.day.month != 12:
            warnings.append(
                Message("aseguradora.acumulados_parciales", fecha=month.day)
                if "resultado_tecnico" in month
                else Message("aseguradora.resultado_y_acumulados_parciales", fecha=month.day)
            )
    ledger.default_to_zero(month, YEAR_TO_DATE)


def _expected_claims(opening: Figure, closing: Figure, premium: Figure, payments: Figure, g: Figure) -> Term:
    """SEM: what the reserve, its premiums and their minimum yield leave for the month's claims."""
    return (opening + (premium - payments) / 2) * g + opening + premium - closing


def _claims(rules: Rules, before: Month, now: Month) -> None:
    source, january = rules.tope_siniestralidad_favorable.source, now.day.month == 1
    leg = "rmp_sobrevivencia"
    expected = _expected_claims(before[leg], now[leg], now["prima_riesgo_muerte"], now["pagos_muerte"], now["g"])
    now.year_to_date("siniestralidad_esperada", before, now.pesos("sem", expected, source), source)
    now.year_to_date("siniestralidad_real", before, now["pagos_muerte"], source)
    now.pesos("rme_diciembre", before["rme" if january else "rme_diciembre"], source)
    now.year_to_date("meses_desde_diciembre", before, 1, source)


def _accumulate_rme(quarter: Quarter, rules: Rules, now: Month) -> None:
    cap, expected = rules.tope_siniestralidad_favorable, now["siniestralidad_esperada"]
    favourable = greater(0, lesser(expected - now["siniestralidad_real"], cap * expected))
    sfea, december, months = (
        now.pesos("sfea", favourable, cap.source),
        now["rme_diciembre"],
        now["meses_desde_diciembre"],
    )
    since = month_end(now.day, -int(months.value))
    udi = given(ledger.dated("udi", since), quarter.udi.on(since), "Banco de México")
    growth = now["udi"] / udi * ledger.monthly_interest(quarter) ** months - 1
    now.pesos("rme", december + sfea + (december + sfea / 2) * growth, cap.source)


def _contingency(rules: Rules, before: Month, now: Month) -> None:
    rate, g = rules.tasa_contingencia, now["g"]
    freed = before["rmp"] * (1 + g) + now["prima_riesgo"] * (1 + g / 2) - now["rmp"] + now["pagos_vencidos"]
    now.pesos("liberacion", greater(0, rate * freed - now["devolucion_contingencia"]), _FUND)
    ledger.repay_drawing(before, now, now["disposicion_contingencia"], "", rate.source)
    basic = now.pesos("contingencia_basicos", rate * now["rmp"] - now["contingencia_dispuesta"], rate.source)
    additional = now.pesos("contingencia_adicionales", rate * now["rrc"], rate.source)
    ledger.require_drawable(now, "disposicion_contingencia", basic + additional)
    now.pesos("contingencia", greater(0, basic + additional), rate.source)


def _fluctuation(quarter: Quarter, rules: Rules, before: Month, now: Month) -> None:
    """Basic and additional benefits keep one reserve each, on the same formulas."""
    loading, source = 1 + rules.tasa_contingencia, rules.aportacion_rfi_basica.source
    excess_yield = now["u"] * greater(0, now["tasa_mercado"] - (ledger.monthly_interest(quarter) - 1))

    def roll(suffix: str, opening: Term, closing: Term, net_flow: Term, drawn: Figure | None) -> None:
        previous = before[f"rfi_basica{suffix}"]
        x = now.pesos(f"base_rfi{suffix}", opening + previous + net_flow / 2, source)
        contribution = now.pesos(f"aportacion_rfi{suffix}", rules.aportacion_rfi_basica * x * excess_yield, source)
        uncapped = previous * (1 + now["g"]) + contribution
        if drawn is not None:
            uncapped -= drawn
            ledger.require_drawable(now, "disposicion_rfi", uncapped)
        uncapped = now.pesos(f"rfi_basica_sin_tope{suffix}", uncapped, source)
        cap = rules.tope_rfi_basica * rules.tasa_tecnica * closing
        now.pesos(
            f"excedente_rfi{suffix}", uncapped - now.pesos(f"rfi_basica{suffix}", lesser(uncapped, cap), source), source
        )
        now.year_to_date(f"rendimiento_minimo_acumulado{suffix}", before, x * now["g"], source)
        now.year_to_date(f"aportacion_rfi_acumulada{suffix}", before, contribution, source)

    opening, closing = loading * before["rmp"] + before["rme"], loading * now["rmp"] + now["rme"]
    roll("", opening, closing, now["prima_riesgo"] - now["pagos"], now["disposicion_rfi"])
    net_flow = now["prima_adicional"] - now["pagos_adicional"]
    roll("_adicionales", loading * before["rrc"], loading * now["rrc"], net_flow, None)


def _additional_fluctuation(rules: Rules, before: Month, now: Month, last: bool) -> None:
    share, reported = rules.aportacion_rfi_adicional, "rendimiento_adicional" in now
    now.year_to_date("rendimiento_acumulado", before, now["rendimiento"], share.source)
    income: Number = now["rendimiento_adicional"] if reported else 0
    now.year_to_date("rendimiento_acumulado_adicionales", before, income, share.source)
    months = now.year_to_date("meses_con_rendimiento_adicional", before, int(reported), share.source)
    balance: Term = before["rfi_adicional"]
    if now.day.month == 12:
        for suffix in ("", "_adicionales") if months.value else ("",):
            excess = (
                now[f"rendimiento_acumulado{suffix}"]
                - now[f"rendimiento_minimo_acumulado{suffix}"]
                - now[f"aportacion_rfi_acumulada{suffix}"]
            )
            balance += now.pesos(f"incremento_rfi_adicional{suffix}", share * greater(0, excess), share.source)
    uncapped = now.pesos("rfi_adicional_sin_tope", balance, share.source)
    if not last:  # the cap needs rbs, so the capital step gives the quarter-end balance
        now.pesos("rfi_adicional", uncapped, share.source)


def _technical_result(rules: Rules, before: Month, now: Month) -> None:
    result = _expected_claims(before["rmp"], now["rmp"], now["prima_riesgo"], now["pagos"], now["g"]) - now["pagos"]
    if "rme_liberada" in now:
        result += now["rme_liberada"]
    result = now.year_to_date("resultado_tecnico", before, result, _FUND)

    months = now.year_to_date("meses_con_tasas", before, 1, _FUND)
    invested = now["base_rfi"]
    own = (1 + now["rendimiento"] / invested) / now["u"] if invested.value > 0 else 1 + now["tasa_mercado"]
    for name, growth in (("tasa_mercado_acumulada", 1 + now["tasa_mercado"]), ("tasa_propia_acumulada", own)):
        now.factor(name, (growth if now.day.month == 1 else (1 + before[name]) * growth) - 1, _FUND)
    if now.day.month == 12:
        now.pesos(
            "apoyo_maximo_tecnico", greater(0, -result - now["contingencia"] - now["contingencia_dispuesta"]), _FUND
        )
        best = greater(0, 1 + now["tasa_mercado_acumulada"], 1 + now["tasa_propia_acumulada"]) ** (12 / months) - 1
        lacking = (now["rmp"] + now["rme"]) * greater(0, rules.tasa_tecnica - best)
        now.pesos("apoyo_maximo_financiero", greater(0, lacking - now["rfi_basica"]), _FUND)

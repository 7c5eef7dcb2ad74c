"""A year of the ledgers of 2009: the special, contingency and investment fluctuation reserves."""

from calce.core.messages import Message
from calce.core.periods import month_end
from calce.core.trace import Term, added, greater, lesser
from calce.insurer.closing.ledger import TWELFTH, dated
from calce.insurer.closing.quarter import Quarter
from calce.insurer.studies.forecast.column import Column
from calce.insurer.studies.forecast.ledgers import Ledger, Step, freed, repay_drawing, rme_growth

_COVERED = ("rmp", "rrc", "contingencia", "rme", "ropc", "rfi_basica", "rfi_basica_adicionales")
_FUND = "Reglas de Operación para los Seguros de Pensiones, fondo especial"


def roll(step: Step) -> None:
    now, rate, end = step.now, step.quarter.settings.figure("tasa_contingencia"), step.quarter.period.end
    _special(step)
    now.pesos("liberacion", greater(0, freed(step, "resultado_tecnico", "pagos")), _FUND)
    released = repay_drawing(step, "", rate.source)
    now.pesos("contingencia", greater(0, rate * (now["rmp"] + now["rrc"]) - now["contingencia_dispuesta"]), rate.source)
    _fluctuation(step)
    now.pesos("fondo_especial", released + now["excedente_rfi"], _FUND)
    covered = added(now[name] for name in (*_COVERED, "rfi_adicional_sin_tope"))
    now.pesos("base_inversion", covered, "Reglas para la inversión de las reservas técnicas")
    _support(now)
    # What the requirement for liquidity takes from the last month.
    now.pesos(dated("pagos", end), now["mensualidad"])
    now.pesos(dated("aguinaldos", end), 0)
    now.given(dated("udi", end), step.quarter.udi.on(end), "Banco de México")


def _accumulates(quarter: Quarter) -> bool:
    return quarter.period.end < quarter.settings.day("fin_acumulacion_rme")


def _special(step: Step) -> None:
    """The year in which it stops accumulating is shared between the two rules, by months."""
    settings, now, opening = step.quarter.settings, step.now, step.before["rme"]
    cap, last = settings.figure("tope_siniestralidad_favorable"), settings.day("fin_acumulacion_rme")
    months = sum(month_end(step.quarter.period.end, -back) <= last for back in range(12))
    balance: Term = opening * (1 + now["i"])
    if months < 12:
        kept = opening * rme_growth(step, lambda group: group.on_1997_tables)
        balance -= now.pesos("rme_liberada", (12 - months) * (balance - kept) / 12, cap.source)
    if months:
        source = Message("pronostico.traza_valuacion")
        paid = now.projected("pagos_muerte", step.business.survivors_paid, source)
        gain = now.projected("resultado_sobrevivencia", step.business.survivors_gain, source)
        sfea = now.pesos("sfea", months * greater(0, lesser(gain, cap * (paid + gain))) / 12, cap.source)
        balance += sfea * (1 + now["i"] / 2)
    now.pesos("rme", balance, cap.source)


def _fluctuation(step: Step) -> None:
    """Basic and additional benefits keep one reserve each. The market's yield is the plan's for new money."""
    settings, before, now = step.quarter.settings, step.before, step.now
    share, further = settings.figure("aportacion_rfi_basica"), settings.figure("aportacion_rfi_adicional")
    loading, source = 1 + settings.figure("tasa_contingencia"), share.source
    market = now.factor("tasa_mercado", (1 + now["tasa_compra"]) ** TWELFTH - 1, source)

    def roll_one(suffix: str, opening: Term, closing: Term) -> None:
        previous = before[f"rfi_basica{suffix}"]
        # The mean of twelve months' bases, none of which has its own month's interest.
        x = now.pesos(f"base_rfi{suffix}", ((opening + closing) / 2 + previous) / (1 + now["g"] / 2), source)
        contribution = now.pesos(f"aportacion_rfi{suffix}", share * x * 12 * greater(0, market - now["g"]), source)
        uncapped = now.pesos(f"rfi_basica_sin_tope{suffix}", previous * (1 + now["i"]) + contribution, source)
        cap = settings.figure("tope_rfi_basica") * now["i"] * closing
        now.pesos(
            f"excedente_rfi{suffix}", uncapped - now.pesos(f"rfi_basica{suffix}", lesser(uncapped, cap), source), source
        )

    roll_one("", loading * before["rmp"] + before["rme"], loading * now["rmp"] + now["rme"])
    roll_one("_adicionales", loading * before["rrc"], loading * now["rrc"])
    # As in the close, additional benefits count here only where their income is reported.
    apart = any(movement.rendimiento_adicional is not None for movement in step.quarter.movements)
    suffixes = ("", "_adicionales") if apart else ("",)
    owed = added(12 * now["g"] * now[f"base_rfi{each}"] + now[f"aportacion_rfi{each}"] for each in suffixes)
    excess = greater(0, now["rendimiento"] + now["revaluacion"] - owed)
    increase = now.pesos("incremento_rfi_adicional", further * excess, further.source)
    now.pesos("rfi_adicional_sin_tope", before["rfi_adicional"] + increase, further.source)


def _support(now: Column) -> None:
    absorbing = ("resultado_tecnico", "rme_liberada", "contingencia", "contingencia_dispuesta")
    loss = -added(now[name] for name in absorbing if name in now)
    now.pesos("apoyo_maximo_tecnico", greater(0, loss), _FUND)
    lacking = (now["rmp"] + now["rme"]) * greater(
        0, now["i"] - greater(now["tasa_compra"], now["tasa_promedio_cartera"])
    )
    now.pesos("apoyo_maximo_financiero", greater(0, lacking - now["rfi_basica"]), _FUND)


LEDGER = Ledger(
    carried=("contingencia_dispuesta",),
    reserves=(*_COVERED, "rfi_adicional"),
    proportional={"faltante_extranjera": "inversiones"},
    roll=roll,
    by_leg=_accumulates,
)

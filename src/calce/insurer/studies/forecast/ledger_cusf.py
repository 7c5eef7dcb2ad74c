"""A year of today's ledgers: each institute apart, and a single rfi."""

from calce.core.messages import Message
from calce.core.trace import Term, added, greater, lesser
from calce.insurer.closing.ledger import dated
from calce.insurer.studies.forecast.ledgers import SUFFIXES, Ledger, Step, freed, repay_drawing, rme_growth

_RESERVES = ("rmp", "rrc", "contingencia", "rme", "ropc", "rfi")


def roll(step: Step) -> None:
    before, now = step.before, step.now
    now.pesos("rme", before["rme"] * rme_growth(step, lambda group: not group.new_scheme), "CUSF 5.9.1")
    now.pesos("rme_liberada", before["rme"] * (1 + now["i"]) - now["rme"], "CUSF 5.9.1")
    for suffix in SUFFIXES:
        _institute(step, suffix)
    for name in ("contingencia", "contingencia_dispuesta", "fondo_especial", "fondo_especial_anual"):
        now.pesos(name, added(now[name + suffix] for suffix in SUFFIXES), now[name + SUFFIXES[0]].source)
    _fluctuation(step)
    now.pesos("base_inversion", added(now[name] for name in _RESERVES), "Suma de las reservas técnicas")


def _institute(step: Step, suffix: str) -> None:
    settings, now, source = step.quarter.settings, step.now, "CUSF 5.10.7"
    release = freed(step, f"resultado_tecnico{suffix}", f"pagos{suffix}")
    if settings["base_liberacion"] == "todos":
        release += freed(step, f"resultado_adicionales{suffix}", f"pagos_adicional{suffix}")
    now.pesos(f"liberacion{suffix}", greater(0, release), source)
    owed = now.pesos(f"fondo_especial{suffix}", repay_drawing(step, suffix, source), source)
    now.pesos(f"fondo_especial_anual{suffix}", owed, source)
    whole = settings.figure("tasa_contingencia") * (now[f"rmp{suffix}"] + now[f"rrc{suffix}"])
    now.pesos(f"contingencia{suffix}", greater(0, whole - now[f"contingencia_dispuesta{suffix}"]), "CUSF 5.10.2")


def _fluctuation(step: Step) -> None:
    settings, before, now = step.quarter.settings, step.before, step.now
    share, cap = settings.figure("aportacion_rfi_exceso"), settings.figure("tope_rfi")
    on_reserves = now["rendimiento_minimo_rmp"] + now["rendimiento_minimo_rrc"]
    owed = (1 + settings.figure("tasa_contingencia")) * on_reserves + now["i"] * (before["rme"] + now["rme"]) / 2
    income: Term = now["rendimiento"]
    # Month by month, a loss of value that falls in one of them takes nothing from the excess of the others.
    income += greater(0, now["revaluacion"]) if settings["exceso_rfi"] == "mensual" else now["revaluacion"]
    excess = now.pesos("exceso", income - now.pesos("rendimiento_minimo", owed, share.source), share.source)
    own_yield = now.pesos("rendimiento_rfi", before["rfi"] * now["tasa_promedio_cartera"], share.source)
    others = added(now[name] - before[name] for name in ("rmp", "rrc", "contingencia", "rme"))
    room = now.pesos(
        "resultado_antes_de_rfi", now["ingreso_neto"] - now["fondo_especial"] - others - own_yield, share.source
    )
    contribution = now.pesos("aportacion_rfi", greater(0, lesser(share * excess, room)), share.source)
    uncapped = now.pesos("rfi_sin_tope", before["rfi"] + contribution + own_yield, share.source)
    now.pesos("excedente_rfi", uncapped - now.pesos("rfi", lesser(uncapped, cap * _last(step)), cap.source), cap.source)


def _last(step: Step) -> Term:
    """The requirement that the last quarter of the year would find published: that of three months before its end."""
    opening = step.before["rc_spt"] + step.before["rc_spd"] + step.before["rc_a"]
    if step.trial is None:
        return opening
    closing = step.trial[dated("requerimiento", step.quarter.period.end)].value
    source = Message("pronostico.traza_requerimiento_estimado")
    return (opening + 3 * step.now.given("requerimiento_estimado", closing, source)) / 4


LEDGER = Ledger(
    carried=tuple(f"contingencia_dispuesta{suffix}" for suffix in SUFFIXES),
    reserves=_RESERVES,
    proportional={"rc_a": "inversiones", "rc_oc": "inversiones", "rc_op": "reservas_de_polizas"},
    roll=roll,
)

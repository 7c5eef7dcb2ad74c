"""Today's monthly ledgers: each policy at its own rate, each institute apart, and a single rfi."""

from collections.abc import Sequence
from dataclasses import dataclass

from calce.core.arrays import Floats, total
from calce.core.messages import Message
from calce.core.trace import Figure, Number, Term, added, given, greater, lesser
from calce.insurer.closing import ledger
from calce.insurer.closing.ledger import Ledger, Month
from calce.insurer.closing.quarter import Quarter, Reserves
from calce.insurer.cusf.flows import Flows, month_flows
from calce.insurer.valuation.book import INSTITUTES
from calce.insurer.valuation.policy_reserves import Valuation

SUFFIXES = tuple(f"_{institute.lower()}" for institute in INSTITUTES)
_EARLIER_RFI = ("rfi_basica", "rfi_basica_adicionales", "rfi_adicional")
_BY_INSTITUTE = ("contingencia_dispuesta", "resultado_tecnico", "fondo_especial_anual")
_ZERO_AT_FIRST = (
    "rme",
    "exceso_acumulado",
    "aportacion_exceso_acumulada",
    *(name + suffix for name in _BY_INSTITUTE for suffix in SUFFIXES),
)
CARRIED = (
    "rmp",
    "rmp_sobrevivencia",
    "rrc",
    "rfi",
    "requerimiento",
    "contingencia_dispuesta",
    "resultado_tecnico",
    *_ZERO_AT_FIRST,
)
_COVERED = ("rmp", "rrc", "contingencia", "rme", "ropc", "rfi")
_RESULTS = (
    *_COVERED,
    "base_inversion",
    "contingencia_dispuesta",
    "resultado_tecnico",
    *(name + suffix for name in ("contingencia", "resultado_tecnico") for suffix in SUFFIXES),
)


@dataclass(frozen=True)
class Rules:
    tasa_contingencia: Figure
    base_liberacion: str
    instituto_disposicion: str
    aportacion_rfi_exceso: Figure
    exceso_rfi: str
    tope_rfi: Figure


def reserves(quarter: Quarter, valuations: Sequence[Valuation]) -> Ledger:
    rules, warnings, size = quarter.settings.bind(Rules), list[Message](), len(quarter.book)
    before, opening = ledger.open_month(quarter, valuations, warnings)
    _complete_opening(rules, before, opening, warnings)
    requirement = before.figures.get("requerimiento")
    if requirement is None:
        warnings.append(Message("aseguradora.rfi_sin_tope"))
    shares = quarter.opening.rme_shares
    if shares is None:
        old, departed = ~quarter.book.policies.new_scheme, quarter.opening.departed_1997
        shares = ledger.share_rme(before["rme"].value, opening.rmp[:size], old, departed, warnings)
    months = [before]
    for index, valuation in enumerate(valuations[-quarter.period.months :]):
        closing, flows = ledger.reserves_of(valuation), month_flows(quarter, index, valuation, warnings)
        now = ledger.start_month(quarter, before, quarter.movements[index], closing)
        shares = ledger.run_off_rme(before, now, shares, opening.rmp[:size], closing.rmp, "CUSF 5.9.1")
        _institute_totals(now, closing)
        for institute, suffix in enumerate(SUFFIXES):
            _minimum_yields(now, institute, opening, closing, flows)
            _institute(rules, before, now, suffix)
        for name in ("contingencia", "contingencia_dispuesta", "resultado_tecnico"):
            now.pesos(name, added(now[name + suffix] for suffix in SUFFIXES), now[name + SUFFIXES[0]].source)
        _fluctuation(quarter, rules, before, now, requirement)
        now.pesos("base_inversion", added(now[name] for name in _COVERED), "Suma de las reservas técnicas")
        months.append(now)
        before, opening = now, closing
    return Ledger(ledger.closing_figures(months, _RESULTS), shares, warnings)


def _complete_opening(rules: Rules, month: Month, reserves: Reserves, warnings: list[Message]) -> None:
    if "rfi" not in month:
        month.pesos("rfi", added(month[name] for name in _EARLIER_RFI if name in month), "CUSF 5.11.2")
    if f"resultado_tecnico{SUFFIXES[0]}" not in month:
        # Balances that do not come from a cusf close know no institutes.
        for name in ("contingencia_dispuesta", "resultado_tecnico"):
            if name in month:
                month.pesos(f"{name}_{rules.instituto_disposicion.lower()}", month[name], ledger.NO_SPLIT)
        if month.day.month != 12:
            warnings.append(Message("aseguradora.acumulados_por_instituto_parciales", fecha=month.day))
    ledger.default_to_zero(month, _ZERO_AT_FIRST)
    _institute_totals(month, reserves)


def _institute_totals(month: Month, reserves: Reserves) -> None:
    for institute, suffix in enumerate(SUFFIXES):
        own = reserves.institute == institute
        for name, values in (("rmp", reserves.rmp), ("rrc", reserves.rrc)):
            month.given(name + suffix, total(values[own]), f"suma de {name} de las pólizas del {INSTITUTES[institute]}")


def _minimum_yields(now: Month, institute: int, opening: Reserves, closing: Reserves, flows: Flows) -> None:
    """Sums over one institute's policies, each at g = u (1 + its own rate)^(1/12) - 1 (5.8.6)."""
    suffix, u = SUFFIXES[institute], now["u"]
    was, own = opening.institute == institute, closing.institute == institute

    def add_yield(name: str, amounts: Floats, rates: Floats) -> None:
        earned = (amounts * (u.value * (1 + rates) ** (1 / 12) - 1)).sum()
        method = f"suma por póliza de su {name} * (u * (1 + su tasa) ^ (1/12) - 1)"
        now.summed(f"rendimiento_de_{name}{suffix}", earned, method, [u], "CUSF 5.8.6")

    add_yield("rmp_anterior", opening.rmp[was], opening.rate[was])
    add_yield("rrc_anterior", opening.rrc[was], opening.additional_rate[was])
    for name, amounts, rates in (
        ("prima_riesgo", flows.premiums, closing.rate),
        ("pagos", flows.payments, closing.rate),
        ("prima_adicional", flows.additional_premiums, closing.additional_rate),
        ("pagos_adicional", flows.additional_payments, closing.additional_rate),
    ):
        method = f"parte de las pólizas del {INSTITUTES[institute]}"
        now.summed(name + suffix, amounts[own].sum(), method, [now[name]], "movimientos")
        add_yield(name, amounts[own], rates[own])


def _institute(rules: Rules, before: Month, now: Month, suffix: str) -> None:
    rate = rules.tasa_contingencia

    def earned(name: str) -> Figure:
        return now[f"rendimiento_de_{name}{suffix}"]

    def roll(reserve: str, premium: str, payments: str) -> tuple[Figure, Figure, Term]:
        """The minimum yields of the reserve and of its contingency, and the contingency that is freed."""
        opening, paid_in = earned(f"{reserve}_anterior"), earned(premium)
        own = now.pesos(
            f"rendimiento_minimo_{reserve}{suffix}", opening + (paid_in - earned(payments)) / 2, "CUSF 5.8.6"
        )
        held = now.pesos(
            f"rendimiento_minimo_contingencia_{reserve}{suffix}", rate * (opening + paid_in / 2), "CUSF 5.10.7"
        )
        return own, held, held + rate * (before[reserve + suffix] + now[premium + suffix] - now[reserve + suffix])

    on_rmp, on_its_contingency, freed = roll("rmp", "prima_riesgo", "pagos")
    on_rrc, on_additional_contingency, freed_additional = roll("rrc", "prima_adicional", "pagos_adicional")
    now.pesos(
        f"rendimiento_minimo{suffix}", on_rmp + on_rrc + on_its_contingency + on_additional_contingency, "CUSF 5.11.2"
    )
    result = (
        on_rmp + before[f"rmp{suffix}"] + now[f"prima_riesgo{suffix}"] - now[f"rmp{suffix}"] - now[f"pagos{suffix}"]
    )
    now.year_to_date(f"resultado_tecnico{suffix}", before, result, "CUSF 5.10.5")

    if rules.base_liberacion == "todos":
        freed += freed_additional
    now.pesos(f"liberacion{suffix}", greater(0, freed), "CUSF 5.10.7")
    draws = suffix == f"_{rules.instituto_disposicion.lower()}"
    drawn: Number = now["disposicion_contingencia"] if draws else 0
    ledger.repay_drawing(before, now, drawn, suffix, "Disposición y reposición de la contingencia")
    whole = rate * (now[f"rmp{suffix}"] + now[f"rrc{suffix}"])
    balance = whole - now[f"contingencia_dispuesta{suffix}"]
    now.pesos(f"contingencia{suffix}", greater(0, balance), "CUSF 5.10.2 y 5.10.9")
    if draws:
        ledger.require_drawable(now, "disposicion_contingencia", balance)


def _fluctuation(quarter: Quarter, rules: Rules, before: Month, now: Month, requirement: Figure | None) -> None:
    share, source = rules.aportacion_rfi_exceso, rules.aportacion_rfi_exceso.source
    owed = added(now[f"rendimiento_minimo{suffix}"] for suffix in SUFFIXES) + before["rme"] * now["g"]
    income = added(now[name] for name in ("rendimiento", "rendimiento_adicional") if name in now)
    excess = now.pesos("exceso", income - now.pesos("rendimiento_minimo", owed, source), source)
    so_far = now.year_to_date("exceso_acumulado", before, excess, source)
    if rules.exceso_rfi == "mensual" or now.day.month == 1:
        contribution = share * greater(0, excess)
    else:
        contribution = greater(0, share * so_far - before["aportacion_exceso_acumulada"])
    if "resultado_neto" in now:
        contribution = lesser(contribution, greater(0, now["resultado_neto"]))
    contribution = now.pesos("aportacion_rfi", contribution, source)
    now.year_to_date("aportacion_exceso_acumulada", before, contribution, source)

    holdings = quarter.portfolio
    average = float(holdings.amount @ holdings.rate / holdings.amount.sum()) if holdings.amount.any() else 0.0
    rate = given("tasa_promedio_cartera", average, "tasa de las inversiones, ponderada por su monto")
    own_yield = now.pesos("rendimiento_rfi", before["rfi"] * (now["u"] * (1 + rate) ** ledger.TWELFTH - 1), source)
    uncapped = now.pesos("rfi_sin_tope", before["rfi"] + contribution + own_yield - now["disposicion_rfi"], source)
    ledger.require_drawable(now, "disposicion_rfi", uncapped)
    capped = uncapped if requirement is None else lesser(uncapped, rules.tope_rfi * requirement)
    now.pesos("excedente_rfi", uncapped - now.pesos("rfi", capped, rules.tope_rfi.source), rules.tope_rfi.source)

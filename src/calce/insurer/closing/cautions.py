"""What a close publishes all the same, but must say."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from calce.core.arrays import Flags
from calce.core.messages import Message
from calce.core.periods import Period
from calce.insurer.closing.due_dates import in_business_days
from calce.insurer.closing.journal import Journal
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.quarter import Quarter
from calce.insurer.valuation.book import Part
from calce.insurer.valuation.policy_reserves import Valuation, ages, table_numbers
from calce.rules.edition import Edition
from calce.rules.parameters import Settings, first_effective


def rule_warnings(reglas: str, period: Period, edition: Edition) -> Iterator[Message]:
    if period.end < (since := first_effective(reglas, edition)):
        yield Message("aseguradora.reglas_posteriores", reglas=reglas, fecha=since)


def valuation_warnings(quarter: Quarter, valuation: Valuation, policy_id: Callable[[int], str]) -> Iterator[Message]:
    book, fed = valuation.book, quarter.book.policies

    def some(policies: Flags) -> Message:
        return Message("aseguradora.algunas_polizas", n=policies.sum(), primera=policy_id(int(policies.argmax())))

    last_age = np.array([life.table.last_age for life in quarter.assumptions.lives])

    def beyond_table(part: Part) -> Flags:
        some = part.book()
        limit = last_age[table_numbers(some, quarter.assumptions)]
        return some.members.in_force(valuation.day) & (ages(some, quarter.assumptions, valuation.day) > limit)

    too_old = book.by_parts(beyond_table)
    if too_old.any():
        yield Message("aseguradora.edad_fuera_de_tabla", polizas=some(book.has_any(too_old)))
    overruled = (
        valuation.in_force & ~fed.new_scheme & ((book.policies.rate != fed.rate) | (book.policies.basis != fed.basis))
    )
    if overruled.any():
        yield Message("aseguradora.bases_del_esquema_anterior", polizas=some(overruled))
    idle = valuation.in_force & (valuation.rmp == 0)
    if idle.any():
        yield Message("aseguradora.reserva_cero", polizas=some(idle))
    if not valuation.in_force.any():
        yield Message("aseguradora.nadie_en_vigor")


def opening_warnings(quarter: Quarter) -> Iterator[Message]:
    if quarter.opening.reserves is not None:
        return
    balances = quarter.opening.balances
    expected = ["rme"] if "rfi" in balances else ["rme", "rfi_basica", "rfi_basica_adicionales", "rfi_adicional"]
    if missing := [name for name in expected if name not in balances]:
        yield Message("aseguradora.saldos_abren_en_cero", nombres=missing)
    if "liquidez_reservas" in quarter.settings and len(quarter.refunds) < 12:
        yield Message("aseguradora.devoluciones_incompletas", meses=len(quarter.refunds))
    if quarter.period.quarter == 1 and "rme_diciembre" in balances:
        yield Message("aseguradora.acumulados_sin_uso")


def parameter_warnings(settings: Settings) -> Iterator[Message]:
    if "rc_a" in settings and (missing := [name for name in ("rc_oc", "rc_op") if name not in settings]):
        yield Message("mensual.rcs_incompleto", n=len(missing), nombres=missing)


def calendar_warnings(quarter: Quarter) -> Iterator[Message]:
    """What the feed says of the calendar that is not in use."""
    settings = quarter.settings
    if in_business_days(settings):
        names = ("dias_pago_fondo", "dias_pago_fondo_diciembre")
        unused = [name for name in names if settings.by_name[name].overridden]
    else:
        unused = ["dias_inhabiles"] if quarter.days_off else []
    if unused:
        yield Message("mensual.calendario_sin_uso", nombres=unused)


def account_warnings(journal: Journal, numbers: Mapping[str, str]) -> Iterator[Message]:
    used = dict.fromkeys(
        account.key for entry in journal.entries for account in entry.lines if not account.number(numbers)
    )
    if numbers and used:
        yield Message("mensual.cuentas_sin_numero", nombres=list(used))


def result_warnings(figures: Figures) -> Iterator[Message]:
    for cover in ("total", "cobertura", "indizado", "liquidez"):
        if (shortfall := figures.get(f"faltante_{cover}")) and shortfall.value > 0:
            yield Message("aseguradora.faltante_de_cobertura", concepto=shortfall.name, monto=shortfall.value)
    if (virtual := figures.get("activo_virtual")) and virtual.value > 0:
        yield Message("aseguradora.activo_virtual", monto=virtual.value)
    if figures["margen_solvencia"].value < 0:
        yield Message("aseguradora.margen_negativo", monto=figures["margen_solvencia"].value)

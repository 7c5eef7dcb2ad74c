"""What the plans of a close were valued on, and what their valuation before was."""

from dataclasses import dataclass, field, replace
from typing import Any

from calce.employer.feed import former_assumptions
from calce.employer.feed.company import published_former
from calce.employer.feed.loading import COMMITTED, GIVEN
from calce.employer.report.needs import Needs
from calce.employer.report.published_close import Close
from calce.employer.valuation.assumption_arrays import Basis


@dataclass(frozen=True)
class Assumed:
    """By the plans' keys in the close that is reported. Those valued `elsewhere` have only what the feed says."""

    label: str
    bases: dict[str, Basis] = field(default_factory=dict)
    needs: dict[str, Needs] = field(default_factory=dict)
    rates: dict[str, float] = field(default_factory=dict)
    returns: dict[str, float] = field(default_factory=dict)
    elsewhere: set[str] = field(default_factory=set)


def assumed(close: Close) -> Assumed:
    retirement = bool(close.settings.reemplazo or close.settings.conversion)
    needs = {
        plan: Needs(close.counted.get(plan), close.on_the_border, retirement, basis.holds_pay, row["archivo"] or "")
        for (plan, row), basis in zip(close.rows.items(), close.bases.values(), strict=True)
    }
    bases = {plan: basis for plan, basis in close.bases.items() if close.rows[plan]["origen"] != COMMITTED}
    terms = {plan: basis.terms for plan, basis in bases.items()}
    rates = {plan: each.tasa_descuento for plan, each in terms.items() if each.tasa_descuento is not None}
    returns = {
        plan: each.tasa_rendimiento
        for plan, each in terms.items()
        if each.tasa_rendimiento is not None and close.standard.defers and close.has_fund(plan)
    }
    return Assumed(close.version.periodo, bases, needs, rates | close.by_plan("tasa_descuento"), returns)


def former(close: Close) -> Assumed | None:
    """Those of the last valuation or, if it was made elsewhere, those on which the year's loss was split."""
    before, now = close.last_valuation, assumed(close)
    then = assumed(before) if before else Assumed(close.opening_label)
    found, stated = Assumed(then.label), published_former(close.version, close.bases)
    for plan, entry in close.settings.planes.items():
        key = close.key_when_valued(plan) or ""
        for own, theirs in zip(_by_plan(found), _by_plan(then), strict=True):
            own.update({plan: theirs[key]} if key in theirs else {})
        given = before is not None and key in before.rows and before.rows[key]["origen"] == GIVEN
        if plan not in now.bases or not (given or entry.saldos_iniciales):
            continue
        basis = stated.get(plan) or (_as_closed(then.bases[key], now.bases[plan]) if given else None)
        if basis and plan in close.counted:
            day = then.bases[key].day if given else close.version.period.opening
            found.bases[plan], found.needs[plan] = replace(basis, day=day), now.needs[plan]
            found.elsewhere.add(plan)
        rates = (entry.ejercicio.tasa_descuento, basis.terms.tasa_descuento if basis else None)
        if known := [rate for rate in rates if rate is not None]:
            found.rates[plan] = known[0]
    return found if found.bases or found.rates else None


def _by_plan(year: Assumed) -> tuple[dict[str, Any], ...]:
    return year.bases, year.needs, year.rates, year.returns


def _as_closed(then: Basis, now: Basis) -> Basis | None:
    """The assumptions of a close that took in another's valuation, if it gave more than rates of interest."""
    stated = former_assumptions.stated_by_close(then)
    if "edad_retiro" not in stated or now.rules["perdida_tras_externa"] != "por_origen":
        return None
    return former_assumptions.completed(then, stated, now)

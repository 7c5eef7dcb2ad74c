"""The valuation that a plan's new one is compared with, or that a year's end with no census is projected from."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from calce.core.arrays import total
from calce.core.messages import Message
from calce.employer.feed import former_assumptions
from calce.employer.feed.company import Company, stored_bases, stored_plans, stored_rules
from calce.employer.feed.history import former_key, lineage
from calce.employer.feed.loading import COMMITTED, GIVEN, ROLLED
from calce.employer.feed.settings import EmployerSettings
from calce.employer.ledger.plan_period import Flow, Projection
from calce.employer.ledger.settings import Event
from calce.employer.plans.plan import Plan
from calce.employer.valuation.assumption_arrays import PAST, Basis
from calce.employer.valuation.measurement import amended, discount_rate
from calce.rules.parameters import Settings
from calce.store.home import Version

Quarter = tuple[Plan | None, Settings, tuple[Event, ...]]


@dataclass(frozen=True, eq=False)
class LastValuation:
    """`awaiting` is what later quarters booked as changes of plan while the plan file stayed as it was.

    `curtailed` is what they booked as curtailments, which may or may not come to show in it.
    """

    plan: Plan
    basis: Basis
    rate: float
    awaiting: float = 0.0
    curtailed: float = 0.0
    warnings: tuple[Message, ...] = ()


@dataclass(frozen=True, eq=False)
class _Close:
    """A published close, with the key that one plan had in it, and where its obligation came from."""

    version: Version
    settings: EmployerSettings
    key: str
    origin: str
    plan: Plan | None

    @property
    def rules(self) -> Settings:
        return stored_rules(self.version.manifest, self.version.edition)

    def basis(self, rules: Settings) -> Basis:
        return stored_bases(self.version.read, self.settings, rules)[self.key]

    def figure(self, column: str) -> float | None:
        """From the plan's row of `valuacion_plan`."""
        rows = self.version.arrow("valuacion_plan").to_pylist()
        return next((float(row[column]) for row in rows if row["plan"] == self.key and row[column] is not None), None)


def _since_valued(prior: Version | None, settings: EmployerSettings, name: str) -> Iterator[_Close]:
    """The plan's closes, newest first, back to the last that was not rolled forward."""
    for version in lineage(prior):
        rows = version.read("planes").set_index("plan")
        if (key := former_key(settings, name, rows.index)) is None:
            return
        settings, name = EmployerSettings.model_validate(version.manifest.settings), key
        origin = str(rows.loc[key, "origen"])
        yield _Close(version, settings, key, origin, stored_plans(rows).get(key))
        if origin != ROLLED:
            return


def last_valuation(prior: Version | None, company: Company, name: str) -> LastValuation | None:
    """The plan is that of a later quarter, if that quarter has already booked its change."""
    closes = list(_since_valued(prior, company.settings, name))
    last = closes[-1] if closes else None
    if last is None or last.plan is None or last.origin in (GIVEN, ROLLED, COMMITTED):
        return _made_elsewhere(company, name, last)
    quarters = [(each.plan, each.rules, each.settings.planes[each.key].eventos) for each in reversed(closes[:-1])]
    plan, rules, awaiting, curtailed = _as_booked(last.plan, last.rules, quarters)
    if company.rules["reducciones_previas"] == "ignoradas":
        curtailed = 0.0
    unused = (Message("patron.hipotesis_anteriores_sin_uso", plan=name),) if name in company.former else ()
    rate = last.figure("tasa_descuento") or 0.0
    return LastValuation(plan, last.basis(rules), rate, awaiting, curtailed, unused)


def _made_elsewhere(company: Company, name: str, last: _Close | None) -> LastValuation | None:
    """Today's plan, on `hipotesis_anteriores` or else on those of the close that took the other valuation in."""
    entry, scheme = company.settings.planes[name], company.schemes[name]
    given = last is not None and last.origin == GIVEN
    basis, rate, warnings = scheme.basis, None, []
    if name in company.former and (given or entry.saldos_iniciales):
        basis = company.former[name]
        rate = basis.terms.tasa_descuento
    elif last and given and company.rules["perdida_tras_externa"] == "por_origen":
        former = last.basis(last.rules)
        stated, rate = former_assumptions.stated_by_close(former), former.terms.tasa_descuento
        basis = former_assumptions.completed(former, stated, scheme.basis)
        if same := [
            key for key in former_assumptions.borrowed(former, stated, scheme.basis) if key != "tasa_descuento"
        ]:
            periodo = last.version.periodo
            warnings.append(Message("patron.hipotesis_tomadas_de_hoy", plan=name, periodo=periodo, hipotesis=same))
    elif name in company.former:
        warnings.append(Message("patron.hipotesis_anteriores_sin_uso", plan=name))
    rate = rate if entry.ejercicio.tasa_descuento is None else entry.ejercicio.tasa_descuento
    if rate is None and basis is scheme.basis and not warnings:
        return None
    if rate is None:
        rate = discount_rate(scheme)
    return LastValuation(scheme.plan, basis, rate, warnings=tuple(warnings))


def _as_booked(plan: Plan, rules: Settings, quarters: Iterable[Quarter]) -> tuple[Plan, Settings, float, float]:
    """The last terms that came with their event, and the changes of plan and curtailments booked since then."""
    awaiting = curtailed = 0.0
    for later, law, events in quarters:
        if later and any(event.alters_plan is not False for event in events) and amended(plan, rules, later, law):
            plan, rules, awaiting, curtailed = later, law, 0.0, 0.0
        else:
            awaiting += sum(event.change for event in events if event.alters_plan)
            curtailed += sum(event.change for event in events if event.alters_plan is None)
    return plan, rules, awaiting, curtailed


def projection(prior: Version | None, company: Company, name: str) -> Projection:
    """A stationary staff: its payroll grows by the assumed raise, and it is paid what the last valuation expected."""
    growth, closes = company.bases[name].pay_growth, list(_since_valued(prior, company.settings, name))
    if not closes:
        return Projection("")
    last = closes[-1]
    due = _due(last, round(_years_since(last, company)) + 1)
    payments = None if due is None else Flow(due, due * company.settings.contabilidad.share_of_period)
    return Projection(str(last.version), last.figure("duracion"), 0 if growth is None else growth[PAST], payments)


def expected_payments(prior: Version, company: Company, name: str) -> tuple[Version, str, float] | None:
    """The last valuation on a census, the plan's key in it, and what it expected to be paid in the present year."""
    for last in list(_since_valued(prior, company.settings, name))[-1:]:
        if due := _due(last, math.ceil(_years_since(last, company) - 0.05)):
            return last.version, last.key, due
    return None


def _years_since(last: _Close, company: Company) -> float:
    return (company.settings.measured_on - last.settings.measured_on).days / 365.25


def _due(last: _Close, year: int) -> float | None:
    if last.origin in (GIVEN, COMMITTED):
        return None
    rows = last.version.read("pagos_esperados")
    return total(rows["total"][(rows["plan"] == last.key) & (rows["anio"] == year)].to_numpy(dtype=float))

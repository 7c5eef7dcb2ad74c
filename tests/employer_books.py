"""A sound synthetic company a year after its last valuation, and its controls, judged in memory."""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
import pandas as pd

from calce.core.messages import Message
from calce.employer.controls.catalogue import EmployerControls
from calce.employer.controls.evidence import Evidence, History, LastCensus, Outgo, usual_payment
from calce.employer.examples import company, staff
from calce.employer.valuation.census import ACTIVE, from_frame
from calce.employer.valuation.unit_credit import value
from calce.rules.parameters import resolve

DAY, RATE = date(2025, 12, 31), 0.095


@dataclass(frozen=True, eq=False)
class Feed:
    people: pd.DataFrame
    before: pd.DataFrame
    schemes: dict
    history: History | Message
    rate: float
    parametros: dict = field(default_factory=dict)

    @property
    def first(self):
        return replace(self, history=Message("controles.primer_cierre"))

    def with_pay(self, factor):
        pays = ("salario_diario", "salario_integrado_diario")
        return replace(self, people=self.people.assign(**{name: self.people[name] * factor for name in pays}))

    def with_payments(self, factor):
        outgo = {plan: replace(each, paid=each.paid * factor) for plan, each in self.history.outgo.items()}
        return replace(self, history=replace(self.history, outgo=outgo))


def sound(size, seed):
    random, start = np.random.default_rng([seed, 3]), date(2024, 12, 31)
    everyone = [staff.staff(size, start, random), staff.pensioners(size // 40, start, random, size + 1)]
    last = company.valued(pd.concat(everyone, ignore_index=True), start.year)
    people, paid = company.live_a_year(last, DAY.year, random)
    outgo = {}
    for name, scheme in last.schemes.items():
        found = value(scheme, RATE)
        # A year has three slots.
        expected = sum(line.total_flows[:3].sum() for line in found.lines.values())
        outgo[name] = Outgo(
            paid[name], expected, usual_payment(found.by_person("obp"), np.nan_to_num(scheme.people.salario))
        )
    census = from_frame(last.people, start, resolve("patron", start))
    history = History(LastCensus(census.take(census.estatus == ACTIVE), 1.0), dict.fromkeys(paid, RATE), outgo)
    now = company.valued(people, DAY.year)
    return Feed(now.people, last.people, now.schemes, history, RATE + random.normal(0, 0.006))


def verdicts(feed, **terms):
    rules = resolve("patron", DAY, feed.parametros)
    bases = {name: replace(scheme.basis, rules=rules) for name, scheme in feed.schemes.items()}
    census, rates = from_frame(feed.people, DAY, rules), dict.fromkeys(bases, feed.rate)
    evidence = Evidence(DAY, census, bases, feed.schemes, rates, feed.history)
    return {verdict.code: verdict for verdict in EmployerControls(**terms).verdicts(evidence)}


def failed(feed, **terms):
    """What each control that failed says."""
    return {code: each.detail.text("en") for code, each in verdicts(feed, **terms).items() if each.state == "aviso"}


def some(feed, share):
    return np.diff(np.floor(np.arange(len(feed.people) + 1) * share + 1e-9)) > 0


def missing(feed, share):
    return replace(feed, people=feed.people[~some(feed, share)])


def twice(feed, share):
    again = feed.people[some(feed, share)]
    return replace(feed, people=pd.concat([feed.people, again.assign(empleado="X" + again["empleado"])]))


def capped(feed):
    """At 25 times the UMA of 2025."""
    pay = feed.people["salario_integrado_diario"].clip(upper=25 * 113.14)
    return replace(feed, people=feed.people.assign(salario_integrado_diario=pay))

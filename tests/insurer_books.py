"""Sound synthetic quarters, and the ordinary mistakes to plant in them, judged in memory.

A sound quarter is not a tidy one. Pensions rise by the INPC and not the UDI, a change of family takes effect on any
day, orphans are paid off, some deaths are reported late, prices differ from reserves and the market moves.
"""

from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np
import pandas as pd

from calce.core.messages import Message
from calce.core.periods import Period, month_end
from calce.insurer.closing import change
from calce.insurer.closing.in_memory import value_at, value_to_publish
from calce.insurer.closing.ledger import reserves_of
from calce.insurer.closing.quarter import Movement, Opening
from calce.insurer.controls.catalogue import InsurerControls
from calce.insurer.controls.evidence import Evidence, History
from calce.insurer.examples.book import synthetic_book
from calce.insurer.feed.census import build_book
from calce.insurer.feed.columns import days, flags, floats
from calce.insurer.feed.holdings import Market, build_portfolio
from calce.insurer.feed.quarter import bare_quarter
from calce.insurer.rule_sets import rule_set
from calce.insurer.valuation.assumptions import Assumptions, Basis, built_in_basis
from calce.insurer.valuation.book import Role, month_number
from calce.insurer.valuation.pension import monthly_pension
from calce.intake.typed import typed
from calce.rules.inpc import priced_on, published_inpc
from calce.rules.parameters import resolve
from calce.rules.udi import Udi, published_udi

CUSF = {"horizonte": 3, "tasa_descalce": 0.02, "tasa_activo_virtual": 0.01, "tasa_liquida": 0.005, "rc_a": 0}
# The last known value, carried on at 4% a year.
_LATER = np.arange(1, 400)
UDI = published_udi().extended(published_udi().dates[-1] + _LATER, published_udi().values[-1] * 1.04 ** (_LATER / 365))
# The other reserves, as a part of rmp and rrc.
_BASE = 1.035


@dataclass(frozen=True, eq=False)
class Feed:
    """`last` is the previous quarter's feed, or None in a first close."""

    period: Period
    reglas: str
    policies: pd.DataFrame
    members: pd.DataFrame
    bases: tuple[Basis, ...]
    holdings: pd.DataFrame
    ledger: tuple[Movement, ...] = ()
    capital: float = 0.0
    udi: Udi = UDI
    last: "Feed | None" = None

    def quarter(self):
        settings = resolve(self.reglas, self.period.end, CUSF if self.reglas == "cusf" else {})
        assumptions = Assumptions.of(settings, (built_in_basis(), *self.bases))
        frames = {"polizas": self.policies, "integrantes": self.members, "beneficios_adicionales": pd.DataFrame()}
        tables = [typed("aseguradora", name, frame) for name, frame in frames.items()]
        book = build_book(*tables, assumptions.names, self.udi, self.period.end)
        held = typed("aseguradora", "inversiones", self.holdings)
        return replace(
            bare_quarter(self.period, settings, assumptions, self.udi, book),
            portfolio=build_portfolio(held, Market(self.period.end, self.udi, settings)),
            movements=self.ledger,
            capital_garantia=self.capital,
        )

    def pensions(self):
        quarter = self.quarter()
        return monthly_pension(quarter.book, quarter.assumptions, self.period.end)

    def only(self, policies):
        return replace(self, policies=policies, members=self.members[self.members["poliza"].isin(policies["poliza"])])

    def with_policies(self, **columns):
        return replace(self, policies=self.policies.assign(**columns))

    def with_amounts(self, factor, **columns):
        amounts = {name: self.policies[name] * factor for name in ("cuantia_basica", "pmg")}
        return self.with_policies(**amounts, **columns)

    def with_ledger(self, **columns):
        """Each column is a function of the month."""
        months = (replace(month, **{name: own(month) for name, own in columns.items()}) for month in self.ledger)
        return replace(self, ledger=tuple(months))


def improved(name, rate, loading=1.0):
    tables = [table.improved(np.full(111, rate), 2009).loaded(loading) for table in built_in_basis().tables]
    return Basis(name, (tables[0], tables[1]), (tables[2], tables[3]))


def sound(size, seed, periodo="2025Q3", reglas="cusf", as_paid=True, stated=False, first=False):
    """With `as_paid`, amounts are those in payment and not those of the issue. `stated` adds `pension_mensual`."""
    period, rng = Period.parse(periodo), np.random.default_rng([seed, 2])
    world = synthetic_book(size, period.year, seed, selling_days=340)
    policies, members = world.policies, world.members
    bases = (improved("reserva", 0.005), improved("capital", 0.008)) if reglas == "cusf" else ()
    if bases:
        new = policies["fecha_emision"] >= "2010-01-01"
        policies = policies.assign(
            esquema=np.where(new, "nuevo", "anterior"),
            base_biometrica=np.where(new, "reserva", "emssa97"),
            base_capital=pd.Series("capital", policies.index).where(new),
        )
    members = members.assign(known=members["fecha_baja"] + pd.to_timedelta(rng.integers(0, 30, len(members)), "D"))
    truth = Feed(period, reglas, policies, members, bases, _holdings(1.0, rng))
    cover = rng.uniform(1.0, 1.25) * _BASE

    def known(when):
        sold = truth.only(policies[policies["fecha_emision"] <= pd.Timestamp(when.end)])
        people = sold.members[~(sold.members["fecha_alta"] > pd.Timestamp(when.end))].copy()
        people.loc[people["known"] > pd.Timestamp(when.end), ["fecha_baja", "causa_baja"]] = None
        feed = replace(sold, period=when, members=people)
        if as_paid:
            dated = np.maximum(feed.policies["fecha_emision"], pd.Timestamp(priced_on(when.end)))
            feed = feed.with_amounts(_raised(feed.policies, when.end), fecha_cuantia=dated)
        if stated:
            pensions = feed.pensions() * (1 if as_paid else _raised(feed.policies, when.end))
            feed = feed.with_policies(pension_mensual=pensions.round(2))
        reserves = value_at(rule_set(reglas), feed.quarter(), when.end).rmp.sum()
        return replace(feed, holdings=_holdings(cover * reserves * rng.normal(1, 0.015), rng), capital=0.08 * reserves)

    feed = known(period)
    opening = period.opening
    return replace(
        feed,
        ledger=_ledger(feed, policies, rng),
        last=None if first else known(Period(opening.year, opening.month // 3)),
    )


def _raised(policies, day):
    """From the issue to `day`, by the INPC as far as the last December that has had its raise."""
    inpc = published_inpc()
    known = [np.array(list(inpc), "datetime64[D]").astype(int), list(inpc.values())]
    issued, raised = policies["fecha_emision"].to_numpy().astype("datetime64[D]"), np.datetime64(priced_on(day))
    # The UDI of a day has the prices of some weeks before it.
    return np.maximum(1, np.interp(raised.astype(int) - 10, *known) / np.interp(issued.astype(int) - 10, *known))


def _ledger(feed, at_issue, rng):
    own = at_issue.loc[feed.policies.index]
    # A family is paid until its change is known.
    members = feed.members.assign(fecha_baja=feed.members["known"].where(feed.members["fecha_baja"].notna()))
    paying, quarter = replace(feed, policies=own, members=members).quarter(), feed.quarter()
    book, months = paying.book, []
    for day in feed.period.month_ends:
        payday, before = day - timedelta(int(rng.integers(0, 28))), month_end(day, -1)
        pensions = monthly_pension(book, paying.assumptions, payday) * _raised(own, day)
        headed = book.has_any(book.members.in_force(payday) & (book.members.role == Role.titular))
        grown = book.has_any(book.members.in_force(before) & ~book.members.in_force(day) & ~book.members.died)
        fall = monthly_pension(book, paying.assumptions, before) - monthly_pension(book, paying.assumptions, day)
        paid = (pensions + 3 * np.maximum(fall, 0) * (grown & ~headed) * _raised(own, day)) * rng.normal(1, 0.005)
        reserves = value_at(rule_set(feed.reglas), quarter, day).rmp
        premiums = reserves * (book.policies.issue_month == month_number(day)) * rng.normal(1, 0.03, len(book))
        times = 2 if day.month == 11 else 1
        amounts = premiums.sum(), 0, times * paid.sum(), times * paid[~headed].sum(), (times - 1) * paid.sum()
        months.append(Movement(day, *map(float, amounts), 0.0, 0.0, 0.0, 0.0, None))
    return tuple(months)


def _holdings(worth, rng):
    currency = ["MXN", "MXN", *["UDI"] * 10]
    shares = np.array([4, 6, *[9] * 10]) * rng.normal(1, 0.02, 12)
    return pd.DataFrame(
        {
            "instrumento": [f"B{place:02}" for place in range(12)],
            "monto": (worth * shares / shares.sum()).round(2),
            "tasa": rng.normal(0.043, 0.006, 12),
            "plazo_dias": 900 * np.arange(1, 13),
            "valuacion": "vencimiento",
            "grupo_credito": "I",
            "moneda": currency,
            "indizado": np.equal(currency, "UDI"),
        }
    )


def evidence(feed):
    rules, quarter, period = rule_set(feed.reglas), feed.quarter(), feed.period
    valuations = [value_at(rules, quarter, day) for day in period.month_ends[:-1]]
    valuations.append(value_to_publish(rules, quarter, period.end))
    ids, history = feed.policies["poliza"].tolist(), Message("controles.primer_cierre")
    if feed.last:
        published = reserves_of(value_at(rules, feed.last.quarter(), period.opening))
        opening = pd.Series(published.rmp, feed.last.policies["poliza"])
        ids += sorted(set(opening.index) - set(ids))
        opening, again = opening.reindex(ids, fill_value=0).to_numpy(), value_at(rules, quarter, period.opening)
        quarter = replace(quarter, opening=Opening("", {}, replace(published, rmp=opening)))
        terms = again.book.policies.rate, again.book.policies.basis
        deaths = change.deaths(quarter, change.Before(opening[: len(quarter.book)] > 0, *terms, quarter.assumptions))
        history = History(
            dict(zip(feed.last.holdings["instrumento"], feed.last.holdings["monto"], strict=True)),
            np.pad(again.rmp, (0, len(ids) - len(quarter.book))) - opening,
            int(deaths.actual.sum()),
            float(deaths.expected.sum()),
        )
    policies = typed("aseguradora", "polizas", feed.policies)
    issued = days(policies["fecha_emision"])
    dated, undated = days(policies["fecha_cuantia"], issued), flags(policies["fecha_cuantia"].is_null())
    stated, base = floats(policies["pension_mensual"]), _BASE * valuations[-1].rmp.sum()
    return Evidence(quarter, valuations, ids.__getitem__, issued, dated, undated, stated, history, base)


def verdicts(feed, **terms):
    return {verdict.code: verdict for verdict in InsurerControls(**terms).verdicts(evidence(feed))}


def failed(feed, **terms):
    """What each control that failed says."""
    return {code: each.detail.text("en") for code, each in verdicts(feed, **terms).items() if each.state == "aviso"}


def some(feed, share):
    """That share of the policies, spread through the book."""
    return np.diff(np.floor(np.arange(len(feed.policies) + 1) * share + 1e-9)) > 0


def missing(feed, share):
    return feed.only(feed.policies[~some(feed, share)])


def twice(feed, share):
    again = feed.only(feed.policies[some(feed, share)])
    policies, members = (
        pd.concat([whole, part.assign(poliza="X" + part["poliza"])], ignore_index=True)
        for whole, part in ((feed.policies, again.policies), (feed.members, again.members))
    )
    return replace(feed, policies=policies, members=members)


def sexes_swapped(feed, share=1):
    rows = feed.members["poliza"].isin(feed.policies["poliza"][some(feed, share)])
    sexes = feed.members["sexo"].where(~rows, feed.members["sexo"].map({"H": "M", "M": "H"}))
    return replace(feed, members=feed.members.assign(sexo=sexes))


def dated_at_the_close(feed, share=1):
    dates = feed.policies["fecha_cuantia"].where(~some(feed, share), pd.Timestamp(feed.period.end))
    return feed.with_policies(fecha_cuantia=dates)


def nominal_yields(feed, inflation):
    return replace(feed, holdings=feed.holdings.assign(tasa=(1 + feed.holdings["tasa"]) * (1 + inflation) - 1))


def ledger_scaled(feed, factor):
    names = ("prima_riesgo", "pagos", "pagos_muerte", "aguinaldos")
    return feed.with_ledger(**{name: lambda month, name=name: getattr(month, name) * factor for name in names})


def summed_from_january(feed):
    def summed(name):
        earlier = (feed.ledger[0].mes.month - 1) * np.mean([getattr(month, name) for month in feed.ledger])
        return lambda month: earlier + sum(getattr(each, name) for each in feed.ledger if each.mes <= month.mes)

    return feed.with_ledger(**{name: summed(name) for name in ("prima_riesgo", "pagos", "pagos_muerte")})


def flat_udi(feed):
    return replace(feed, udi=Udi(UDI.dates, np.minimum(UDI.values, published_udi().values[-1])))

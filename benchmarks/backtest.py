"""Test the forecast against closes: simulate its own assumptions month by month, and close the eight quarters.

    python benchmarks/backtest.py [--policies 200000] [--inflation 0 0.04] [--mortality -0.15] [--seed 1]

A synthetic insurer is closed and forecast through the Python interface. From that close, people die by lot, children
come of age, policies are sold, and bonds pay on their own dates. Each quarter is closed in memory, by the functions
that a published close runs. Own funds are what the simulated assets leave over the reserves of those closes.
"""

import argparse
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

import calce
from calce.core.mapper import LOCAL
from calce.core.periods import Period, month_end
from calce.insurer.closing.in_memory import close, value_at, value_months
from calce.insurer.closing.ledger import dated, reserves_of
from calce.insurer.closing.quarter import Movement, Opening, Pending, PolicyFlows
from calce.insurer.examples import actual, cmg_2009
from calce.insurer.feed.published import stress_base
from calce.insurer.holdings.bonds import Schedule
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.stress.holdings import joined, with_cash
from calce.insurer.valuation.book import NEVER, Branch, Role, month_number, taken
from calce.insurer.valuation.pension import monthly_pension
from calce.insurer.valuation.policy_reserves import ages, table_numbers, value_book
from calce.rules.parameters import Settings
from calce.rules.udi import Udi
from calce.store.home import Home

YEARS, MONTH = 2, 365 / 12
SALES, OFFERED, NEW_MONEY, TERM, SHORT = 0.08, 0.032, 0.042, 25, 0.09
ON_RESERVES, ON_PREMIUM, ON_CAPITAL, TAX, PAYOUT = 0.002, 0.01, 0.02, 0.3, 0.5
RESERVES = ("rmp", "rrc", "contingencia", "rme", "ropc", "rfi", "rfi_basica", "rfi_basica_adicionales", "rfi_adicional")
FEEDS = {
    "cusf": lambda folder, size: actual.write(folder, size)[0],
    "cmg_2009": lambda folder, size: cmg_2009.write(folder, size, cmg_2009.QUARTERS[3:])[0],
}


def plan(premium, mortality):
    return {
        "anios": YEARS,
        "ventas": {"prima": premium, "tasa_ofrecida": OFFERED},
        "reinversion": {"tasa": NEW_MONEY, "plazo_anios": TERM, "corto_plazo": SHORT},
        "gastos": {"reservas": ON_RESERVES, "prima": ON_PREMIUM},
        "rendimiento_capital": ON_CAPITAL,
        "impuestos": TAX,
        "dividendos": PAYOUT,
        "mortalidad": f"{mortality:+%}",
    }


def months_later(days, months):
    first = days.astype("datetime64[M]")
    return (first + months).astype("datetime64[D]") + np.minimum((days - first).astype(int), 27)


def with_sales(base, premium, rng):
    """The book, followed by each month's sales: the last twelve months' families, as they were at issue."""
    quarter, book = base.quarter, base.quarter.book
    today, size = int(month_number(quarter.period.end)), len(book)
    recent = np.flatnonzero((book.policies.issue_month > today - 12) & base.valuation.in_force)
    each_month = round(premium / 12 / base.valuation.rmp[recent].mean())
    picks = np.resize(rng.permutation(recent), 12 * YEARS * each_month)
    book = book.of(np.append(np.arange(size), picks))
    policies, members = book.policies, book.members
    sold = np.arange(len(book)) >= size
    issued = np.append(policies.issue_month[:size], today + 1 + np.arange(len(picks)) // each_month)
    first_day, own = issued.astype("datetime64[M]").astype("datetime64[D]"), members.policy
    present = (month_number(members.start) <= policies.issue_month[own]) & (
        month_number(members.end) > policies.issue_month[own]
    )
    members = replace(
        members,
        birth=np.where(sold[own], months_later(members.birth, (issued - policies.issue_month)[own]), members.birth),
        start=np.where(sold[own], np.where(present, first_day[own], NEVER), members.start),
        end=np.where(sold[own], NEVER, members.end),
    )
    rate = np.where(sold, OFFERED, policies.rate)
    policies = replace(
        policies,
        issue_month=issued,
        rate=rate,
        additional_rate=rate,
        prospected=np.where(sold, first_day, policies.prospected),
    )
    book = replace(book, policies=policies, members=members)
    # Each month's amounts are scaled to bring in its premium exactly.
    premiums, additional = np.zeros((2, len(book)))
    for month in range(1, 12 * YEARS + 1):
        places, at_issue = np.flatnonzero(issued == today + month), np.eye(2)[:, [0] * each_month]
        day, udi = month_end(quarter.period.end, month), quarter.udi.on(quarter.period.end)
        worth = value_book(book.of(places), quarter.assumptions, day, udi, mix=at_issue)
        scale = premium / 12 / worth.rmp.sum()
        policies.udi[places] /= scale
        premiums[places], additional[places] = scale * worth.rmp, scale * worth.rrc
    return book, premiums, additional


def live(book, rules, quarter, mortality, rng):
    """Set each member's end: a death, a child's 25th birthday, or the 65th of an ISSSTE pension that ends then.

    Deaths are a systematic sample, by role and amount: each has its own chance, and their total varies less.
    """
    members, policies, assumptions = book.members, book.policies, quarter.assumptions
    child = (members.role == Role.hijo) & ~members.disabled
    temporary = (members.role == Role.titular) & ((policies.institute == 1) & (policies.branch != Branch.RCV))[
        members.policy
    ]
    grown = months_later(members.birth, 12 * np.where(child, assumptions.child_age_limit, 65))
    members.end[:] = np.where(child | temporary, np.minimum(members.end, grown), members.end)
    members.died[:] = False
    booked = rules.terms(replace(quarter, book=book), quarter.period.end, LOCAL).book
    table = table_numbers(booked, assumptions)
    alone = ~book.has_any(members.role == Role.titular)[members.policy]
    order = np.lexsort(((policies.basic / policies.udi)[members.policy], members.disabled, alone, members.role))
    for month in range(1, 12 * YEARS + 1):
        day = month_end(quarter.period.end, month)
        aged_on = month_end(day, assumptions.anniversary_month - 1)
        age = ages(book, assumptions, aged_on)
        anniversary = month_number(aged_on) - (month_number(aged_on) - policies.issue_month) % 12
        year, q = (1970 + anniversary // 12)[members.policy], np.zeros(len(age))
        for number, life in enumerate(assumptions.lives):
            for each in np.unique(year):
                own = (table == number) & (year == each)
                q[own] = life.table.loaded(1 + mortality).rates(age[own], 1, each)[:, 0]
        chance = ((1 - (1 - q) ** (1 / 12)) * members.in_force(aged_on) * members.in_force(day))[order]
        dead = order[np.diff(np.floor(np.cumsum(np.append(rng.random(), chance)))) > 0]
        members.end[dead], members.died[dead] = np.datetime64(day), True
    # Such a pension leaves nothing: its survivors would come with a premium of their own.
    over, current = np.full(len(book), NEVER), temporary & (members.end > np.datetime64(quarter.period.end))
    over[members.policy[current]] = members.end[current]
    members.end[:] = np.minimum(members.end, over[members.policy])
    return child


class Bonds:
    """Real flows by day from the first close. Cash earns the rate of new money until a quarter ends."""

    def __init__(self, portfolio):
        self.terms, self.flows, self.cash = portfolio, portfolio.cash_flows(), 0.0

    def worth(self, day):
        flows = self.flows
        values = flows.amounts * (flows.days > day) / (1 + self.terms.rate[flows.owner]) ** ((flows.days - day) / 365)
        return np.bincount(flows.owner, values, flows.size)

    def month(self, day, net):
        """Run the month that ends on `day`, in the middle of which `net` comes in. Returns its rate of return."""
        before, days = self.worth(day - MONTH).sum() + self.cash, self.flows.days
        due = (days <= day) & ((days > day - MONTH) | (day == MONTH))
        self.cash = self.cash * (1 + NEW_MONEY) ** (1 / 12) + net * (1 + NEW_MONEY) ** (1 / 24)
        self.cash += self.flows.amounts[due] @ (1 + NEW_MONEY) ** ((day - days[due]) / 365)
        return (self.worth(day).sum() + self.cash - before - net) / (before + net / 2)

    def resize(self, day, target):
        """Buy or sell to `target`, and return the cash that is left over."""
        worth = self.worth(day)
        lacking = target - worth.sum()
        if lacking < 0:
            self.flows = replace(self.flows, amounts=self.flows.amounts * target / worth.sum())
        else:
            short = np.clip(SHORT * target - worth[self.terms.days - day <= 365].sum(), 0, lacking)
            self._buy(day, short, 1)
            self._buy(day, lacking - short, TERM)
        left, self.cash = self.cash - lacking, 0.0
        return left

    def portfolio(self, day, index):
        flows, days = self.flows, np.rint(self.terms.days - day).astype(int)
        schedule, coupons = self.terms.schedule.copy(), np.zeros(flows.size)
        for place in np.flatnonzero(self.terms.scheduled):
            own = (flows.owner == place) & (flows.days > day)
            schedule[place] = Schedule(flows.days[own] - day, flows.amounts[own])
            coupons[place] = flows.amounts[own & (flows.days <= day + 365)].sum() * (days[place] > 365) * index
        worth = self.worth(day) * index
        return taken(replace(self.terms, amount=worth, days=days, schedule=schedule, coupons=coupons), worth > 0)

    def _buy(self, day, amount, years):
        paid, yes = np.full(years, NEW_MONEY * amount) + amount * (np.arange(years) == years - 1), np.array([True])
        bond = with_cash(taken(self.terms, slice(0)), amount)
        bond = replace(
            bond, rate=np.array([NEW_MONEY]), days=np.array([day + 365 * years]), indexed=yes, short_term=~yes
        )
        bond.schedule[0], flows = Schedule(day + 365 * np.arange(1, years + 1), paid), self.flows
        owners = np.append(flows.owner, np.full(years, flows.size))
        days, amounts = np.append(flows.days, bond.schedule[0].days), np.append(flows.amounts, paid)
        self.terms, self.flows = joined(self.terms, bond), type(flows)(flows.size + 1, owners, days, amounts)


def payments(quarter, valuation, child):
    """By policy, a twelfth of the yearly amount of whoever has a right, and finiquitos. Then additional benefits."""
    book, day, members = valuation.book, valuation.day, valuation.book.members
    before, udi = month_end(day, -1), quarter.udi.on(day)
    counted = members.in_force(before) | (members.in_force(day) * quarter.assumptions.anniversary_month > 0)
    yearly = replace(quarter.assumptions, timing="anual")
    due = value_book(book, yearly, day, udi, counted=counted, mix=np.eye(2)[:, np.zeros(len(book), int)])
    left = child & members.in_force(before) & ~members.in_force(day) & ~members.died
    titular, spouse = (book.has_any(counted & (members.role == role)) for role in (Role.titular, Role.conyuge))
    policies = book.policies
    orphans = np.bincount(members.policy[left], minlength=len(book)) * ~titular * (policies.institute == 0)
    share = np.where(spouse | policies.single_orphans | (not quarter.assumptions.scales[0].lss), 0.6, 0.9)
    finiquitos = orphans * share * np.maximum(policies.basic, policies.minimum) * policies.increase * udi / policies.udi
    return due.first_year / 12 + finiquitos, due.run_off.additional_flow[0] / 12


def simulate(base, premium, mortality, inflation, seed):
    """Each year's closing figures, in pesos of the first close."""
    rules, first, rng = rule_set(base.reglas), base.quarter, np.random.default_rng(seed)
    start, figures = first.period.end, {name: figure.value for name, figure in base.figures.items()}
    book, premiums, additional = with_sales(base, premium, rng)
    child = live(book, rules, first, mortality, rng)
    ends = [month_end(start, month) for month in range(12 * YEARS + 1)]
    index = (1 + inflation) ** (np.arange(len(ends)) / 12)
    udi = Udi(np.array(ends, "datetime64[D]"), first.udi.on(start) * index)
    quarter, bonds, found, fund = replace(first, book=book, udi=udi), Bonds(first.portfolio), [], 0.0
    valuation, shares, closed = value_at(rules, quarter, start), None, dict(figures)
    held = first.portfolio.amount.sum()
    surplus, own = held - figures["base_inversion"], figures["capital_garantia"]
    free = own + sum(figures.get(name, 0) for name in RESERVES) - held
    free, others = max(0, free), max(0, -free)
    for month in range(3, len(ends), 3):
        end, level = ends[month], index[month]
        balances = {name: closed[dated(name, ends[month - 3])] for name in rules.carried}
        quarter = replace(
            quarter,
            period=Period(end.year, end.month // 3),
            opening=Opening("simulation", balances, reserves_of(valuation), shares),
            pending=Pending(
                *np.array([[ends[month - 3]], [NEVER]], "datetime64[D]"), np.array([figures["ropc"] * level])
            ),
            refunds={end: figures.get("devoluciones_12m", 0) * level},
        )
        valuations, movements, flows = value_months(rules, quarter), [], []
        rest = (closed["base_inversion"] - 1.02 * (closed["rmp"] + closed["rrc"])) / index[month - 3]
        for now, closing in enumerate(valuations, month - 2):
            sold = (book.policies.issue_month == month_number(closing.day)) * index[now]
            paid, paid_additional = payments(quarter, closing, child)
            reserves = (valuation.rmp.sum() + valuation.rrc.sum()) / index[now - 1]
            net = (1.02 * premiums @ sold + additional @ sold - paid.sum() - paid_additional) / index[now]
            earned = bonds.month(now * MONTH, net - (ON_RESERVES * reserves + ON_PREMIUM * premium) / 12)
            growth = (1 + earned) * index[now] / index[now - 1] - 1
            pensions = monthly_pension(book, quarter.assumptions, closing.day) @ (
                udi.on(closing.day) / book.policies.udi
            )
            movements.append(
                Movement(
                    mes=closing.day,
                    prima_riesgo=premiums @ sold,
                    pagos=paid.sum(),
                    aguinaldos=paid.sum() - pensions,
                    prima_adicional=additional @ sold,
                    pagos_adicional=paid_additional,
                    rendimiento=(1.02 * reserves + rest + net / 2) * index[now - 1] * growth,
                    tasa_mercado=(1 + NEW_MONEY) ** (1 / 12) - 1,
                    **dict.fromkeys(("prima_riesgo_muerte", "pagos_muerte", "pagos_vencidos"), 0.0),
                    **dict.fromkeys(("devoluciones", "devolucion_contingencia"), 0.0),
                )
            )
            flows.append((premiums * sold, paid))
            valuation, free = closing, free * (1 + ON_CAPITAL) ** (1 / 12)
        quarter = replace(
            quarter,
            movements=tuple(movements),
            policy_flows=PolicyFlows(*np.stack(flows, axis=1)),
            portfolio=bonds.portfolio(month * MONTH, level),
        )
        ledger = rules.reserves(quarter, valuations)
        covered = next(figure.value for figure in ledger.figures if figure.name == "base_inversion")
        free += bonds.resize(month * MONTH, covered / level + surplus)
        portfolio = bonds.portfolio(month * MONTH, level)
        grown = dict.fromkeys(("rc_a", "rc_oc"), portfolio.amount.sum() / held)
        grown["rc_op"] = (valuation.rmp.sum() + valuation.rrc.sum()) / (figures["rmp"] + figures["rrc"])
        inputs = {
            name: replace(setting, value=setting.value * grown[name]) if name in grown else setting
            for name, setting in first.settings.by_name.items()
        }
        quarter = replace(quarter, portfolio=portfolio, settings=Settings(inputs, first.settings.edition))
        closed = {name: figure.value for name, figure in close(rules, quarter, valuations).figures.items()}
        owed = sum(closed[dated("fondo_especial", ends[now])] / index[now] for now in range(month - 2, month + 1))
        shares, fund, free = ledger.rme_shares, fund + owed, free - owed
        if month % 12 == 0:
            year = Counter({name: closed[name] / level for name in rules.results if name in closed})
            result = portfolio.amount.sum() / level + free - sum(year[name] for name in RESERVES) - others - own
            kept = result - max(0, result) * (1 - (1 - TAX) * (1 - PAYOUT))
            own, free = own + kept, free - (result - kept)
            margin = own - year[rules.requirement]
            found.append({**year, "fondo_especial": fund, "capital_garantia": own, "margen_solvencia": margin})
            fund = 0.0
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--policies", type=int, default=200_000)
    parser.add_argument("--inflation", type=float, nargs="+", default=[0.0, 0.04])
    parser.add_argument("--mortality", type=float, default=0.0)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rules", nargs="+", choices=list(FEEDS), default=list(FEEDS))
    asked = parser.parse_args()
    for reglas in asked.rules:
        with tempfile.TemporaryDirectory() as folder:
            home = calce.Home(Path(folder) / "home")
            published = home.close(FEEDS[reglas](Path(folder), asked.policies))
            premium, store = round(SALES * published.resultados["rmp"]), Home(home.root)
            forecast = home.forecast(plan(premium, asked.mortality)).resultados["base"]
            base = stress_base(store, store.latest("aseguradora", published.periodo), LOCAL)
        compare(base, forecast, premium, asked)


def compare(base, forecast, premium, asked):
    rules = rule_set(base.reglas)
    names = [*RESERVES, "base_inversion", "fondo_especial", rules.descalce, "rc_spt", "rbs", rules.requirement]
    for inflation in asked.inflation:
        closes = simulate(base, premium, asked.mortality, inflation, asked.seed)
        print(
            f"\n{base.reglas}, {asked.policies:,} policies, inflation {inflation:.0%}: millions of pesos of the close"
        )
        print(f"{'':24}" + "".join(f"{f'forecast {year}':>14}{'closes':>14}{'gap':>9}" for year in range(1, YEARS + 1)))
        for name in filter(forecast[1].__contains__, [*names, "capital_garantia", "margen_solvencia"]):
            pairs = [(forecast[year][name] / 1e6, closed[name] / 1e6) for year, closed in enumerate(closes, 1)]
            print(f"{name:24}" + "".join(f"{a:14,.1f}{b:14,.1f}{a / b - 1 if b else a:+9.2%}" for a, b in pairs))


if __name__ == "__main__":
    main()

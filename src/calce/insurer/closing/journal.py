"""The journal: each month's movement of each reserve, and its contribution to the fund. Amounts are in centavos."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from calce.core.arrays import centavos
from calce.insurer.closing.accounts import FUND, RESERVES, Account
from calce.insurer.closing.ledger import Figures, dated, unpaid
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.valuation.book import INSTITUTES

Balances = dict[Account, int]


@dataclass(frozen=True)
class Entry:
    """Credits are positive, as a reserve's balance is, and debits negative."""

    month: date
    description: str
    lines: Mapping[Account, int]


@dataclass(frozen=True)
class Journal:
    opening: Balances
    entries: list[Entry]
    closing: Balances


def balances(rules: RuleSet, figures: Figures, day: date) -> Balances:
    """The reserves at a month-end that was closed, by institute where the rules keep them so."""
    return {
        account: _amount(figures, account.full_key, day)
        for key in RESERVES
        if key in rules.ledger
        for account in _accounts(key, figures, day)
    }


def journal(rules: RuleSet, quarter: Quarter, figures: Figures, published: Balances | None) -> Journal:
    """`published` are the closing balances of the close before, under its own rules."""
    days = quarter.period.month_ends
    own = _own_opening(quarter, figures, balances(rules, figures, days[0]))
    opening = own if published is None else published
    entries = list(_transfers(days[0], opening, own))
    held = dict(opening)
    for entry in entries:
        held |= {account: held.get(account, 0) + amount for account, amount in entry.lines.items()}
    for day in days:
        now = balances(rules, figures, day)
        for account, balance in now.items():
            if moved := balance - held.get(account, 0):
                words = f"{'Incremento' if moved > 0 else 'Liberación'} de la {account.name[0].lower()}"
                entries.append(Entry(day, words + account.name[1:], {account.counterpart: -moved, account: moved}))
        for account in _accounts(FUND, figures, day):
            if owed := _amount(figures, account.full_key, day):
                entries.append(Entry(day, account.counterpart.name, {account.counterpart: -owed, account: owed}))
        held = now
    return Journal(opening, entries, held)


def _accounts(key: str, figures: Figures, day: date) -> list[Account]:
    apart = [Account(key, institute) for institute in INSTITUTES]
    return apart if all(dated(account.full_key, day) in figures for account in apart) else [Account(key)]


def _amount(figures: Figures, name: str, day: date) -> int:
    return int(centavos(figures[dated(name, day)].value))


def _own_opening(quarter: Quarter, figures: Figures, accounts: Balances) -> Balances:
    """The ledger's opening column. It lacks contingencia and ropc, which follow from their own rules."""
    day, rate = quarter.period.opening, quarter.settings.number("tasa_contingencia")

    def opens(account: Account) -> int:
        if account.key == "ropc":
            return int(centavos(unpaid(quarter, day)))
        if account.key != "contingencia":
            return _amount(figures, account.full_key, day)
        rmp, rrc, drawn = (opens(Account(key, account.institute)) for key in ("rmp", "rrc", "contingencia_dispuesta"))
        return max(0, int(centavos(rate * (rmp + rrc) / 100)) - drawn)

    found = {account: opens(account) for account in accounts}
    for key in ("rmp", "rrc"):
        found |= _adding_up(_of(key, found), _amount(figures, key, day))
    return found


def _transfers(month: date, published: Balances, own: Balances) -> Iterator[Entry]:
    """After a change of rules, a reserve's balance passes to its new accounts without touching the results."""
    for key in dict.fromkeys(map(_family, own)):
        old, new = _of(key, published), _of(key, own)
        if old.keys() != new.keys() and any(old.values()):
            new = _adding_up(new, sum(old.values()))
            lines = {account: new.get(account, 0) - old.get(account, 0) for account in (*old, *new)}
            description = f"Traspaso por cambio de reglas: {RESERVES[key].lower()}"
            yield Entry(month, description, {account: amount for account, amount in lines.items() if amount})


def _family(account: Account) -> str:
    return "rfi" if account.key.startswith("rfi") else account.key


def _of(key: str, held: Balances) -> Balances:
    return {account: amount for account, amount in held.items() if _family(account) == key}


def _adding_up(parts: Balances, whole: int) -> Balances:
    """The largest part takes what rounding leaves over."""
    largest = max(parts, key=parts.__getitem__)
    return parts | {largest: parts[largest] + whole - sum(parts.values())}

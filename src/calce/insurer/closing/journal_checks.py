"""What must hold of the journal, judged on the rows that are published."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from calce.core.messages import Message
from calce.core.names import listed
from calce.insurer.closing.accounts import FUND, RESERVES, Account
from calce.insurer.closing.ledger import dated
from calce.insurer.valuation.book import INSTITUTES

Rows = Sequence[Mapping[str, Any]]


def balanced(entries: Rows) -> tuple[bool, Message]:
    net: dict[int, Decimal] = defaultdict(Decimal)
    for row in entries:
        net[row["asiento"]] += row["cargo"] - row["abono"]
    if apart := [number for number, amount in net.items() if amount]:
        return False, Message("mensual.asientos_no_cuadran", asientos=listed(apart))
    return True, Message("mensual.asientos_cuadran", n=len(net), monto=float(sum(row["cargo"] for row in entries)))


def rolls_forward(entries: Rows, trial: Rows, ledger: Rows, opening: Rows = ()) -> tuple[bool, Message]:
    """`ledger` is this close's `reservas_mes`, and `opening` the last month of the one before."""
    months: dict[date, dict[str, Decimal]] = defaultdict(dict)
    for row in (*(row for row in opening if not row["concepto"].startswith(FUND)), *ledger):
        months[row["mes"]][row["concepto"]] = row["valor"]
    apart = [dated(name, day) for day, figures in months.items() for name in _apart(entries, trial, day, figures)]
    apart += [row["clave"] for row in trial if row["saldo_inicial"] + row["abono"] - row["cargo"] != row["saldo_final"]]
    if apart:
        return False, Message("mensual.saldos_no_cuadran", nombres=listed(apart))
    return True, Message("mensual.saldos_cuadran")


def _apart(entries: Rows, trial: Rows, day: date, figures: Mapping[str, Decimal]) -> Iterator[str]:
    """A reserve that the ledger does not keep must stand at 0. The fund is judged by the month's own contribution."""
    booked: dict[str, Decimal] = defaultdict(Decimal)
    amounts = [(row, row["saldo_inicial"]) for row in trial]
    amounts += [
        (row, row["abono"] - row["cargo"])
        for row in entries
        if row["mes"] == day or (row["mes"] < day and row["clave"] != FUND)
    ]
    for row, amount in amounts:
        for name in {row["clave"], Account(row["clave"], row["instituto"]).full_key}:
            booked[name] += amount
    for key in (*RESERVES, FUND):
        by_institute = [name for institute in INSTITUTES if (name := Account(key, institute).full_key) in figures]
        yield from (name for name in (key, *by_institute) if booked[name] != figures.get(name, 0))

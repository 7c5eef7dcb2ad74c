"""The journal, laid out as the rows of its published tables."""

from collections.abc import Container, Mapping
from datetime import date
from decimal import Decimal

import pandas as pd

from calce.insurer.closing.accounts import Account
from calce.insurer.closing.journal import Journal

_ENTRY = ["mes", "asiento", "renglon", "descripcion", "cuenta", "cargo", "abono", "clave", "instituto", "estimado"]
_TRIAL = ["orden", "clave", "instituto", "cuenta", "saldo_inicial", "cargo", "abono", "saldo_final"]


def entries(journal: Journal, numbers: Mapping[str, str], estimated: Mapping[str, Container[date]]) -> pd.DataFrame:
    """Debits go first. `estimated` has the months in which a key's split by institute is an estimate."""
    rows = []
    for number, entry in enumerate(journal.entries, 1):
        guessed = any(entry.month in estimated.get(account.key, ()) for account in entry.lines)
        for place, (account, amount) in enumerate(sorted(entry.lines.items(), key=lambda line: line[1] > 0), 1):
            description = entry.description + " (reparto estimado)" * guessed
            amounts = _pesos(max(0, -amount)), _pesos(max(0, amount))
            rows.append(
                (entry.month, number, place, description, _shown(account, numbers), *amounts, *account, guessed)
            )
    return pd.DataFrame(rows, columns=_ENTRY)


def trial_balance(journal: Journal, numbers: Mapping[str, str]) -> pd.DataFrame:
    rows = []
    for place, account in enumerate(journal.closing | journal.opening):
        moved = [entry.lines.get(account, 0) for entry in journal.entries]
        debits, credits = -sum(min(0, amount) for amount in moved), sum(max(0, amount) for amount in moved)
        amounts = journal.opening.get(account, 0), debits, credits, journal.closing.get(account, 0)
        rows.append((place, *account, _shown(account, numbers), *map(_pesos, amounts)))
    return pd.DataFrame(rows, columns=_TRIAL)


def _shown(account: Account, numbers: Mapping[str, str]) -> str:
    return account.number(numbers) or account.name


def _pesos(centavos: int) -> Decimal:
    return Decimal(centavos).scaleb(-2)

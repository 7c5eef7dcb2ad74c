"""The accounts of each plan and of the company, as the published tables."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import fields

from calce.employer.ledger import statements, valuation_figures
from calce.employer.ledger.plan_close import Accounts
from calce.employer.tables.writing import Row, of_plan, write
from calce.store.workspace import Workspace


def store(work: Workspace, plans: Sequence[Accounts]) -> None:
    books = {plan.plan: plan.figures for plan in plans} | {statements.TOTAL: statements.totals(plans)}
    work.record(figure for figures in books.values() for figure in figures.values())
    work.record(valuation_figures.company_figures([plan.plan for plan in plans], work.figures()))
    lines = {name: statements.rows(figures, work.basis.reglas) for name, figures in books.items()}
    write(work, "conciliaciones", (row for name in books for row in of_plan(name, lines[name])))
    write(work, "asientos", (row for name in books for row in of_plan(name, statements.journal(books[name]))))
    write(work, "eventos", (row for plan in plans for row in of_plan(plan.plan, plan.events)))
    write(work, "saldos", (row for plan in plans for row in _balances(plan)))
    write(work, "partidas", (row for plan in plans for row in _layers(plan)))


def _balances(accounts: Accounts) -> Iterator[Row]:
    for each in fields(accounts.closing):
        if each.name != "layers" and (value := getattr(accounts.closing, each.name)) is not None:
            yield {"plan": accounts.plan, "concepto": each.name, "valor": float(value)}


def _layers(accounts: Accounts) -> Iterator[Row]:
    for place, layer in enumerate(accounts.closing.layers, 1):
        yield {
            "plan": accounts.plan,
            "orden": place,
            "tipo": layer.kind,
            "origen": layer.origin,
            "saldo": layer.balance,
            "transcurrido": layer.elapsed,
            "perfil": json.dumps(layer.profile),
        }

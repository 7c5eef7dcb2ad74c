"""The accounts of each plan and of the company, as the published tables."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields, replace

from calce.core.messages import Message
from calce.employer.feed.settings import EmployerSettings
from calce.employer.ledger import comparatives, statements, valuation_figures
from calce.employer.ledger.plan_close import Accounts
from calce.employer.ledger.plan_period import PlanPeriod
from calce.employer.tables.writing import Row, of_plan, write
from calce.store.workspace import Workspace


def store(work: Workspace, settings: EmployerSettings, closed: Sequence[tuple[PlanPeriod, Accounts]]) -> None:
    plans = [accounts for _, accounts in closed]
    books = {plan.plan: plan.figures for plan in plans} | {statements.TOTAL: statements.totals(plans)}
    work.record(figure for figures in books.values() for figure in figures.values())
    valued = [case.plan for case, _ in closed if case.treatment != "compromiso"]
    work.record(valuation_figures.company_figures(valued, work.figures()))
    lines = {name: statements.rows(figures, work.basis.reglas) for name, figures in books.items()}
    write(work, "conciliaciones", (row for name in books for row in of_plan(name, lines[name])))
    write(work, "asientos", (row for name in books for row in of_plan(name, statements.journal(books[name]))))
    write(work, "eventos", (row for plan in plans for row in of_plan(plan.plan, plan.events)))
    write(work, "saldos", (row for plan in plans for row in _balances(plan)))
    write(work, "partidas", (row for plan in plans for row in _layers(plan)))
    write(work, "presupuesto", _budget(work, plans))
    write(work, "comparativos", _comparatives(work, closed))
    write(work, "subsidiarias", _subsidiaries(work, settings, plans))


def _budget(work: Workspace, plans: Sequence[Accounts]) -> Iterator[Row]:
    books = {plan.plan: plan.budget for plan in plans} | {statements.TOTAL: statements.budget_totals(plans)}
    work.record(book[concept] for book in books.values() if book for concept in statements.BUDGETED)
    for name, book in books.items():
        yield from of_plan(name, statements.budget_rows(book, work.basis.reglas))


def _comparatives(work: Workspace, closed: Sequence[tuple[PlanPeriod, Accounts]]) -> Iterator[Row]:
    books = {case.plan: comparatives.last_year(case, accounts) for case, accounts in closed}
    if any(books.values()) and (lacking := [name for name, rows in books.items() if not rows]):
        work.warn(Message("patron.comparativos_incompletos", planes=lacking))
    for name, rows in (books | {statements.TOTAL: list(comparatives.summed(list(books.values())))}).items():
        yield from of_plan(name, rows)


def _subsidiaries(work: Workspace, settings: EmployerSettings, plans: Sequence[Accounts]) -> Iterator[Row]:
    for key, subsidiary in settings.subsidiarias.items():
        own = [plan for plan in plans if settings.planes[plan.plan].subsidiaria == key]
        figures, budget = statements.totals(own, key), statements.budget_totals(own, key)
        work.record([*figures.values(), *budget.values()])
        coming = [row for row in statements.budget_rows(budget, settings.norma) if row.cuadro == "costo"]
        for row in [
            *statements.rows(figures, settings.norma),
            *(replace(row, cuadro="costo_siguiente") for row in coming),
        ]:
            yield {"subsidiaria": key, "nombre": subsidiary.nombre or key, **asdict(row)}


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

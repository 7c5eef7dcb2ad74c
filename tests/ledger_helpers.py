"""Closing one plan's accounts from the same text that its entry in cierre.yaml holds."""

from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import groupby

import pytest

from calce.core.periods import Period
from calce.core.trace import ancestry
from calce.employer.ledger import statements, valuation_figures
from calce.employer.ledger.accounts import accounts
from calce.employer.ledger.plan_period import Flow, Movements, PlanPeriod
from calce.employer.ledger.settings import PlanAccounts, Policy
from calce.rules.parameters import resolve

CORRIDOR = resolve("patron", date(2024, 12, 31)).figure("corredor")
STILL = {"costo_laboral": 0, "tasa_descuento": 0, "vlrp": 10}


def period_of(norma, prior=None, period="2024", policy=None, paid_in=0, paid_out=0, direct=0, activos=None, **entry):
    """`entry` is the plan's part of cierre.yaml."""
    terms, rules, span = PlanAccounts.model_validate(entry), Policy(**policy or {}), Period.parse(period)
    left = {"inicio": 1, "mitad": 0.5, "fin": 0}[rules.momento_flujos] * span.months / 12
    measured = terms.valuacion and valuation_figures.measured_elsewhere("p", terms.valuacion, _given(terms))
    flows = Movements(*(Flow(amount, amount * left) for amount in (paid_in, paid_out, direct)), activos)
    return PlanPeriod("p", span, norma, rules, terms, CORRIDOR, flows, measured, prior and prior.closing)


def _given(terms):
    return (
        {each.name: each for each in valuation_figures.given_figures("p", terms.valuacion)} if terms.valuacion else {}
    )


def having(**fields):
    """A `change` that sets fields of the period."""
    return lambda inputs: replace(inputs, **fields)


class Closed:
    """Closing checks that every statement adds up, and that no two figures share a name."""

    def __init__(self, *arguments, change=None, **entry):
        inputs = period_of(*arguments, **entry)
        self.inputs = inputs = change(inputs) if change else inputs
        self.accounts = closed = accounts(inputs, _given(inputs.terms))
        self.figures, self.closing, self.events = closed.figures, closed.closing, closed.events
        self.budget = {concept: figure.value for concept, figure in closed.budget.items()}
        self.warnings = [warning.code for warning in closed.warnings]
        budget = [closed.budget[concept] for concept in statements.BUDGETED if closed.budget]
        self.traces = {figure.name: figure for figure in ancestry([*self.figures.values(), *budget])}
        for rows in (statements.rows(self.figures, inputs.norma), statements.budget_rows(closed.budget, inputs.norma)):
            for name, table in groupby(rows, lambda row: row.cuadro):
                *lines, total = [row.valor for row in table]
                assert sum(lines) == pytest.approx(total, abs=0.004), name

    def __getitem__(self, concept):
        return self.figures[concept].value

    def of(self, concepts):
        return [self[concept] for concept in concepts.split()]

    def posted(self):
        """Debits less credits, by account."""
        balances = Counter()
        for line in statements.journal(self.figures):
            balances[line.cuenta] += line.cargo - line.abono
        return {account: round(amount, 2) for account, amount in balances.items()}

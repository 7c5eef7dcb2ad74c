"""A plan's whole accounts: the period, the coming year and deferred tax."""

from collections.abc import Mapping

from calce.core.trace import Figure
from calce.employer.ledger.budget import with_budget
from calce.employer.ledger.plan_close import Accounts, close_plan
from calce.employer.ledger.plan_period import PlanPeriod
from calce.employer.ledger.taxes import with_taxes
from calce.employer.ledger.unaccrued import as_booked


def accounts(case: PlanPeriod, valuation: Mapping[str, Figure]) -> Accounts:
    """`valuation` holds the figures of the plan's valuation, by their full names."""
    return with_taxes(case, with_budget(case, close_plan(as_booked(case)), valuation))

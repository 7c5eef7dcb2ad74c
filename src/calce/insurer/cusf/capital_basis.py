"""What the new scheme's policies would reserve on their capital basis (6.5.3 to 6.5.5)."""

import numpy as np

from calce.core.arrays import Floats
from calce.core.mapper import Mapper
from calce.insurer.closing.quarter import Quarter
from calce.insurer.valuation.policy_reserves import Valuation, value_book


def on_capital_basis(quarter: Quarter, valuation: Valuation, mapper: Mapper) -> tuple[Floats, Floats]:
    """By policy, rmp and rrc. A policy with no such basis, as in the old scheme, gets NaN."""
    book, day = valuation.book, valuation.day
    policies, new = book.policies, book.policies.new_scheme & (book.policies.capital_basis >= 0)
    basis = np.where(new, policies.capital_basis, policies.basis)
    stressed = value_book(
        book.with_terms(rate=policies.rate, basis=basis, additional_rate=policies.additional_rate),
        quarter.assumptions,
        day,
        quarter.udi.on(day),
        mapper,
        counted=book.members.in_force(day) & new[book.members.policy],
    )
    return np.where(new, stressed.rmp, np.nan), np.where(new, stressed.rrc, np.nan)

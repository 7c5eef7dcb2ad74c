"""The rate and the biometric basis on which each policy is reserved (5.8.3, 5.8.4, 5.8.12)."""

from datetime import date

import numpy as np

from calce.core.mapper import Mapper
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import Terms
from calce.insurer.valuation.assumptions import BUILT_IN
from calce.insurer.valuation.policy_reserves import value_book


def terms(quarter: Quarter, day: date, mapper: Mapper) -> Terms:
    settings, book, assumptions = quarter.settings, quarter.book, quarter.assumptions
    policies, new, i = book.policies, book.policies.new_scheme, settings.number("tasa_tecnica")
    rate = np.where(new, np.minimum(policies.rate, settings.number("tope_tasa_ofrecida")), i)
    early = policies.prospected < np.datetime64(settings.day("corte_adicionales"))
    additional_rate = np.where(new | early, rate, settings.number("tasa_adicionales"))
    # Intake refuses an unknown name. One can still come from the previous close's rules, after its basis was dropped.
    old_basis = str(settings["base_anterior"]) if settings["base_anterior"] in assumptions.names else BUILT_IN
    basis = np.where(new, policies.basis, assumptions.names.index(old_basis))

    contested = new & (policies.offer_basis != policies.basis)
    on_offer, udi = np.full(len(book), np.nan), quarter.udi.on(day)
    if contested.any():
        counted = book.members.in_force(day) & contested[book.members.policy]
        own, offered = (
            value_book(book.with_terms(rate=rate, basis=candidate), assumptions, day, udi, mapper, counted=counted)
            for candidate in (basis, policies.offer_basis)
        )
        offer_is_greater = offered.titular + offered.survivors > own.titular + own.survivors
        basis = np.where(offer_is_greater, policies.offer_basis, basis)
        on_offer = np.where(contested, offered.rmp, np.nan)
    return Terms(book.with_terms(rate=rate, basis=basis, additional_rate=additional_rate), on_offer)

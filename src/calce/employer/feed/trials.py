"""Trying a feed's plans and scenarios on a few people, so that it is refused before the real work."""

from dataclasses import replace

import numpy as np

from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.employer.conversion import replacement, scenario_checks
from calce.employer.feed import open_close
from calce.employer.feed.conversion_inputs import retirement_basis, retirement_terms, transitions
from calce.employer.valuation import plan_checks
from calce.store.workspace import Workspace


def require_workable(work: Workspace) -> None:
    """Refuse a plan that cannot be valued, and then a scenario or replacement rate that cannot be worked out."""
    if work.fleeting:
        open_close.prepare_helpers(work)
    _require_valuable(work)
    company = open_close.company(work)
    settings, active = company.settings, replacement.in_service(company.census)
    if not len(active) and (settings.reemplazo or settings.conversion):
        work.warn(Message("patron.estudios_sin_censo"))
        return
    if settings.reemplazo:
        replacement.retire(active.take(np.array([active.edad.argmin()])), retirement_basis(company), settings.reemplazo)
    if settings.conversion:
        for transition in transitions(work).values():
            scenario_checks.try_out(transition, settings.conversion, retirement_terms(settings))


def _require_valuable(work: Workspace) -> None:
    """Refuse, for all plans at once, tables too short for the census, missing assumptions and unworkable formulas."""
    problems: list[Problem] = []
    former = open_close.company(work).former
    for scheme in open_close.company(work).schemes.values():
        try:
            plan_checks.require_tables(scheme)
            plan_checks.try_out(scheme)
            if scheme.name in former:
                plan_checks.require_tables(replace(scheme, basis=former[scheme.name]))
            work.warn(*plan_checks.doubts(scheme), *plan_checks.blank_columns(scheme))
        except InputRefused as fault:
            problems += fault.problems
    schemes = open_close.company(work).schemes.values()
    if schemes and all(each.basis.curve and each.basis.terms.tasa_descuento is not None for each in schemes):
        work.warn(Message("patron.curva_sin_usar"))
    if problems:
        raise InputRefused(list(dict.fromkeys(problems)))

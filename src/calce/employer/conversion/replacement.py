"""Replacement rates: the first year's pension from the IMSS and the plans, over the last year's pay."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import pairwise

import numpy as np
import pandas as pd

from calce.core.arrays import Floats, Ints
from calce.employer.conversion.exit_values import Occasion, scheme_worth, yearly_income
from calce.employer.conversion.settings import ReplacementTerms
from calce.employer.valuation import social_security
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.census import ACTIVE, Census
from calce.employer.valuation.plan_projection import BATCH, Scheme
from calce.imss import career
from calce.imss.entitlement import DAYS_A_YEAR
from calce.rules.imss import times


@dataclass(frozen=True, eq=False)
class Retirement:
    """By person, on retiring at `edad`. Pay and pensions are yearly; a law that gives no pension has NaN."""

    edad: Ints
    salario: Floats
    semanas: Floats
    semanas_ley97: Floats
    saldo_afore: Floats
    motivo_ley73: Ints
    motivo_ley97: Ints
    ley73: Floats
    ley97: Floats

    @property
    def imss(self) -> Floats:
        """The better law, where there is a choice."""
        return np.fmax(self.ley73, self.ley97)


def rate(income: Floats, pay: Floats) -> Floats:
    ratio: Floats = np.divide(income, pay, out=np.full_like(pay, np.nan), where=pay > 0)
    return ratio.round(6)


def imss_year(basis: Basis) -> float:
    """The pay that a year of IMSS pension replaces, in years of payroll: the IMSS pays 365 days, a payroll 360."""
    rules = basis.rules
    return DAYS_A_YEAR / (12 * rules.number("lft_dias_mes")) if rules["base_reemplazo"] == "dias_imss" else 1.0


def reference_pay(people: Census, terms: ReplacementTerms) -> Floats:
    """Today's yearly pay of the chosen kind, or of the other where the census has only that."""
    pays = (people.integrado, people.salario)
    chosen, other = pays if terms.salario == "integrado" else pays[::-1]
    return np.where(chosen > 0, chosen, other)


def final_pay(at: Occasion, terms: ReplacementTerms) -> Floats:
    pay: Floats = reference_pay(at.people, terms) * at.pay_level[at.live]
    return pay


def bands(people: Census, basis: Basis, terms: ReplacementTerms) -> Ints:
    """Each person's place in `band_labels`, by today's pay in general minimum wages."""
    daily = np.nan_to_num(reference_pay(people, terms)) / (12 * basis.rules.number("lft_dias_mes"))
    return np.searchsorted(terms.bandas, times(daily, basis.minimum_wage(False)))


def band_labels(terms: ReplacementTerms) -> list[str]:
    limits = [f"{limit:g}" for limit in terms.bandas]
    return [f"Hasta {limits[0]}", *(f"{low} a {high}" for low, high in pairwise(limits)), f"Más de {limits[-1]}"]


def retire(people: Census, basis: Basis, terms: ReplacementTerms) -> Retirement:
    """Pay and IMSS pensions of `people`, who are in service."""
    starts = range(0, len(people), BATCH)
    batches = [
        _retire(people.take(np.arange(start, min(start + BATCH, len(people)))), basis, terms) for start in starts
    ]
    return Retirement(*(np.concatenate([getattr(part, each.name) for part in batches]) for each in fields(Retirement)))


def plan_income(people: Census, schemes: Sequence[tuple[Scheme, float]], age: int) -> Floats:
    """The yearly income of `people` from all of `schemes`, each with its discount rate, on retiring at `age`."""
    income, ids = np.zeros(len(people)), pd.Index(people.empleado)
    for scheme, discount in schemes:
        for _, members in scheme.batches():
            at = Occasion.retiring(members, scheme.basis, discount, age)
            income[ids.get_indexer(pd.Index(members.empleado))] += yearly_income(scheme_worth(scheme, at), at)
    return income


def in_service(census: Census) -> Census:
    return census.take(census.estatus == ACTIVE)


def _retire(people: Census, basis: Basis, terms: ReplacementTerms) -> Retirement:
    age = terms.age(basis)
    years = np.maximum(age - people.edad, 0)
    workers, paths = social_security.careers(people, basis, int(years.max()) + 2)
    pensions, cell = career.project(workers, paths, basis.rules), (np.arange(len(people)), years)
    return Retirement(
        edad=people.edad + years,
        salario=final_pay(Occasion.retiring(people, basis, 0.0, age), terms),
        semanas=pensions.semanas[cell],
        semanas_ley97=pensions.ley97.semanas_requeridas[years],
        saldo_afore=pensions.ley97.saldo[cell],
        motivo_ley73=pensions.ley73.motivo[cell],
        motivo_ley97=pensions.ley97.motivo[cell],
        ley73=12 * pensions.ley73.pension_mensual[cell],
        ley97=12 * pensions.ley97.pension_mensual[cell],
    )

"""One scenario against the current plan, person by person."""

from dataclasses import dataclass, fields
from functools import reduce
from operator import add

import numpy as np

from calce.core.arrays import Flags, Floats, Ints, rounded
from calce.employer.conversion import costs, credits, replacement
from calce.employer.conversion.cohort import Cohort, Yardstick, present_value
from calce.employer.conversion.exit_values import yearly_income
from calce.employer.conversion.new_hire import NewHire, new_hire
from calce.employer.conversion.settings import ConversionTerms, ReplacementTerms
from calce.employer.conversion.transition import CREDIT, Transition
from calce.employer.valuation.census import Census


@dataclass(frozen=True, eq=False)
class People:
    """By person. `row` is the place in the plan's census, and `valor_…` the measure whose ratio is the IVR.

    The last four are what it takes to reach the target, and what that adds to `vp_nuevo`. A scenario with
    `completar` already includes them.
    """

    row: Ints
    garantizado: Flags
    saldo_inicial: Floats
    credito: Floats
    vp_actual: Floats
    vp_nuevo: Floats
    obp_actual: Floats
    obp_nuevo: Floats
    valor_actual: Floats
    valor_nuevo: Floats
    ivr: Floats
    objetivo: Floats
    reemplazo_actual: Floats
    reemplazo_nuevo: Floats
    credito_requerido: Floats
    aportacion_requerida: Floats
    ivr_con_credito: Floats
    costo_credito: Floats

    @property
    def bajo_objetivo(self) -> Flags:
        return self.ivr < self.objetivo

    @property
    def outcome(self) -> Ints:
        """1 for a winner, which includes someone who had nothing, and -1 for a loser."""
        return np.sign(np.nan_to_num(self.ivr - 1, nan=1)).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Comparison:
    transition: Transition
    people: People
    before: costs.Outlook
    after: costs.Outlook
    new_hire: NewHire | None = None


def compare(transition: Transition, terms: ConversionTerms, retirement: ReplacementTerms) -> Comparison:
    """Every member in service, of whom there must be one. Pensions in payment are not converted."""
    batches = [_batch(transition, rows, people, terms, retirement) for rows, people in transition.current.batches()]
    columns = (np.concatenate([getattr(batch.people, each.name) for batch in batches]) for each in fields(People))
    return Comparison(
        transition,
        People(*columns),
        before=reduce(add, (batch.before for batch in batches)),
        after=reduce(add, (batch.after for batch in batches)),
        new_hire=new_hire(transition, terms),
    )


def _batch(
    transition: Transition, rows: Ints, people: Census, terms: ConversionTerms, retirement: ReplacementTerms
) -> Comparison:
    current = transition.current
    cohort = Cohort(current, people, transition.rate, costs.YEAR_ENDS)
    brief = Cohort(current, people, transition.rate, terms.earned_by)
    yardstick, target = Yardstick(brief, terms), terms.objetivos.of(people)

    def total_value(enrolled: Census) -> Floats:
        amounts = [each.after(transition, enrolled).value for each in brief.expected]
        return rounded(present_value(brief.expected, amounts))

    plain = transition.enrol(people)
    remedy = credits.solve(transition, plain, yardstick.ivr(yardstick.after(transition, plain)) < target, terms)
    remedied = remedy.applied(plain)
    enrolled = remedied if transition.terms.completar else plain
    before = [each.before for each in cohort.expected]
    after = [each.after(transition, enrolled) for each in cohort.expected]
    measured = yardstick.after(transition, enrolled)

    retiring = cohort.retiring(retirement.age(current.basis))
    pay = replacement.final_pay(retiring.at, retirement)
    converts = transition.converts(people)
    paid_in = costs.contributions(current.plan, people, cohort)
    paid_in_after = np.where(converts[:, None], costs.contributions(transition.plan, enrolled, cohort), paid_in)
    by_person = People(
        row=rows,
        garantizado=transition.guaranteed(people) & converts,
        saldo_inicial=transition.opening(enrolled),
        credito=np.round(enrolled.extra[CREDIT], 6),
        vp_actual=rounded(present_value(cohort.expected, [each.value for each in before])),
        vp_nuevo=total_value(enrolled),
        obp_actual=rounded(present_value(cohort.expected, [each.past[0] - each.funded[0] for each in before])),
        obp_nuevo=rounded(present_value(cohort.expected, [each.past[0] - each.funded[0] for each in after])),
        valor_actual=rounded(yardstick.before),
        valor_nuevo=rounded(measured),
        ivr=yardstick.ivr(measured),
        objetivo=target,
        reemplazo_actual=replacement.rate(yearly_income(retiring.before, retiring.at), pay),
        reemplazo_nuevo=replacement.rate(yearly_income(retiring.after(transition, enrolled), retiring.at), pay),
        credito_requerido=remedy.credit,
        aportacion_requerida=remedy.pesos,
        ivr_con_credito=yardstick.ivr(yardstick.after(transition, remedied)),
        costo_credito=rounded(total_value(remedied) - total_value(plain)),
    )
    return Comparison(
        transition,
        by_person,
        before=costs.outlook(cohort, before, paid_in.sum(axis=0)),
        after=costs.outlook(cohort, after, paid_in_after.sum(axis=0)),
    )

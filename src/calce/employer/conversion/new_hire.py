"""What the proposed plan is worth, against the current one, to someone hired after the conversion."""

from dataclasses import dataclass, replace

import numpy as np

from calce.employer.conversion import credits
from calce.employer.conversion.accrual import newcomer
from calce.employer.conversion.cohort import Cohort, Yardstick
from calce.employer.conversion.settings import ConversionTerms, Objectives, Scenario
from calce.employer.conversion.transition import Transition


@dataclass(frozen=True)
class NewHire:
    """`credito` is the least share of pay that reaches `objetivo`, and None where `credito_maximo` does not."""

    ivr: float | None
    objetivo: float | None
    credito: float | None

    @property
    def falls_short(self) -> bool:
        return self.ivr is not None and self.objetivo is not None and self.ivr < self.objetivo


def new_hire(transition: Transition, terms: ConversionTerms) -> NewHire:
    """The profile's employee, who has no past service and gets none of the transition's terms."""
    current, target = transition.current, terms.objetivos.nuevo_ingreso
    converting = replace(current, people=current.people.take(transition.converts(current.people)))
    person = newcomer(converting, terms.perfil)
    plain = replace(transition, terms=Scenario(cuenta=transition.terms.cuenta))
    measure = "total" if terms.medida == "proyectado" else terms.medida
    terms = terms.model_copy(update={"medida": measure, "objetivos": Objectives(por_edad={0: target or 0})})
    yardstick, enrolled = Yardstick(Cohort(current, person, plain.rate, terms.earned_by), terms), plain.enrol(person)
    ivr = yardstick.ivr(yardstick.after(plain, enrolled))
    remedy = credits.solve(plain, enrolled, ivr < (target or 0), terms)
    solved = target is not None and remedy.pesos[0] == 0
    return NewHire(None if np.isnan(ivr[0]) else float(ivr[0]), target, float(remedy.credit[0]) if solved else None)

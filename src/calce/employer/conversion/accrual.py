"""How a new employee earns the retirement benefit, age by age."""

from dataclasses import replace

import numpy as np

from calce.core.arrays import Floats
from calce.employer.conversion.exit_values import Occasion
from calce.employer.conversion.settings import Profile
from calce.employer.conversion.transition import base_pay
from calce.employer.valuation.census import ACTIVE, Census
from calce.employer.valuation.plan_projection import Scheme


def newcomer(scheme: Scheme, profile: Profile) -> Census:
    """The member with the median pay, hired and first insured today at the profile's age."""
    members = scheme.people.take(scheme.people.estatus == ACTIVE)
    model = members.take(np.argsort(base_pay(members), kind="stable")[[len(members) // 2]])
    scale = 1.0 if profile.salario_mensual is None else 12 * profile.salario_mensual / base_pay(model)
    nothing = np.zeros(1)
    return replace(
        model,
        empleado=np.array(["perfil"], dtype=object),
        edad=np.array([profile.edad_ingreso]),
        edad_exacta=nothing + profile.edad_ingreso,
        antiguedad=nothing,
        salario=model.salario * scale,
        integrado=model.integrado * scale,
        salario_imss=model.salario_imss * scale,
        salarios_acumulados=nothing,
        saldo_cuenta=nothing,
        semanas_imss=nothing,
        alta_imss=np.array([scheme.basis.day], dtype="datetime64[D]"),
        saldo_afore=nothing,
    )


def pattern(scheme: Scheme, person: Census, rate: float, age: int) -> Floats:
    """The value at retirement at `age` of the benefit on the service and pay of each birthday from hire."""
    years = range(age - int(person.edad[0]) + 1)
    earned = np.zeros(len(years))
    with scheme.naming_file():
        for each in Occasion.retiring(person, scheme.basis, rate, age).projections(scheme.plan):
            earned += [(each.accrued(year, frozen=year) * each.unit_value).item() for year in years]
    return earned

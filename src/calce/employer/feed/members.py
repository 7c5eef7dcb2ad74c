"""Whom each plan values: its subsidiary's people, less insured pensions, as they stand on the measurement date."""

from dataclasses import replace

import numpy as np
import pandas as pd

from calce.core.arrays import Flags
from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.employer.feed.settings import EmployerSettings
from calce.employer.valuation.assumption_arrays import PAST, Basis
from calce.employer.valuation.census import ACTIVE, DEFERRED, Census, group_key, years_between
from calce.intake.settings import SETTINGS_FILE

_SHOWN = 20
_WEEKS_A_YEAR = 52


def by_subsidiary(settings: EmployerSettings, frame: pd.DataFrame, file: str) -> dict[str | None, Flags | None]:
    """The rows of each subsidiary, which the census names by its key or its name. None stands for all."""
    if not settings.subsidiarias or frame.empty:
        return dict.fromkeys(settings.subsidiarias or [None])
    keys = {group_key(word): key for key, each in settings.subsidiarias.items() for word in (each.nombre or key, key)}
    named = frame["subsidiaria"].fillna("")
    owners = named.map({word: keys.get(group_key(word)) for word in named.unique()})
    if len(strays := frame[owners.isna()][:_SHOWN]):
        known = list(settings.subsidiarias)
        causes = (
            Message("patron.empleado_sin_subsidiaria", empleado=who, subsidiarias=known) for who in strays["empleado"]
        )
        raise InputRefused([Problem(cause, file, column="subsidiaria") for cause in causes])
    rows: dict[str | None, Flags | None] = {key: (owners == key).to_numpy(dtype=bool) for key in settings.subsidiarias}
    for name, entry in settings.planes.items():
        if entry.valuacion is None and not (owners == entry.subsidiaria).any():
            cause = Message("patron.subsidiaria_sin_empleados", plan=name)
            raise refusal(cause, file=file, column="subsidiaria", value=entry.subsidiaria)
    return rows


def uninsured(people: Census, settings: EmployerSettings, plan: str) -> Census:
    """`people` without those whose pension an insurer has taken over (Guía Actuarial 4, 2.26)."""
    insured = [who for contract in settings.planes[plan].seguros for who in contract.empleados]
    if not insured:
        return people
    if unknown := sorted(set(insured) - set(people.empleado[people.estatus != ACTIVE])):
        cause, place = Message("patron.asegurado_sin_pension"), f"planes.{plan}.seguros"
        raise refusal(cause, file=SETTINGS_FILE, column=place, value=", ".join(unknown[:_SHOWN]))
    return people.take(~pd.Series(people.empleado).isin(insured).to_numpy())


def aged(frame: pd.DataFrame, settings: EmployerSettings) -> pd.DataFrame:
    """A census of an earlier date, with the ages, service and weeks that it gives as numbers run on to today."""
    if settings.fecha_censo is None:
        return frame
    gone = float(years_between(np.array([settings.fecha_censo], "datetime64[D]") + 1, settings.measured_on)[0])
    served = gone * (frame["estatus"] == "activo")
    return frame.assign(
        edad=frame["edad"] + gone,
        antiguedad=pd.to_numeric(frame["antiguedad"], errors="coerce") + served,
        semanas_imss=frame["semanas_imss"] + np.floor(_WEEKS_A_YEAR * served),
    )


def brought_forward(people: Census, settings: EmployerSettings, basis: Basis) -> Census:
    """Last year's census with the raise of the 1 January since: the long-term rate, and a year of merit."""
    if settings.fecha_censo is None or settings.fecha_censo.year == settings.measured_on.year:
        return people
    year_before = PAST - (2 if basis.terms.salario_censo == "anterior" else 1)
    growth = 1.0 if basis.pay_growth is None else 1 / basis.pay[people.sexo, people.edad, year_before]
    return replace(
        people,
        salario=people.salario * growth,
        integrado=people.integrado * growth,
        salario_imss=people.salario_imss * growth,
        pension=people.pension * np.where(people.estatus > DEFERRED, 1 + basis.terms.incremento_pensiones, 1),
    )

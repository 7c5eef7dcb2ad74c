"""A synthetic workforce, its synthetic decrement table, and a year in its life."""

from datetime import date

import numpy as np
import pandas as pd

from calce.core.arrays import Floats
from calce.employer.valuation.census import years_between
from calce.rules import wages

AGES = np.arange(15, 65)


def decrement_table() -> pd.DataFrame:
    """Smooth made-up curves. They are nobody's experience."""
    return pd.DataFrame(
        {
            "edad": AGES,
            "invalidez": (0.0002 * 1.075 ** (AGES - 15)).round(5),
            "rotacion": np.where(AGES < 60, 0.24 * 0.945 ** (AGES - 15), 0).round(4),
            "proporcion_despido": 0.3,
            "retiro": np.where(AGES < 60, 0, 0.1 + 0.03 * (AGES - 60)).round(2),
            "merito": (1 + 0.55 * (1 - np.exp(-(AGES - 15) / 18))).round(4),
        }
    )


def staff(
    size: int, day: date, random: np.random.Generator, first_number: int = 1, hired_within: float = 45
) -> pd.DataFrame:
    """`size` people in service on `day`, with the columns of `empleados`."""
    age = 19 + 45 * random.beta(1.7, 2.1 if hired_within > 1 else 5, size)
    service = np.minimum(age - 18, hired_within) * random.beta(1.1, 1.7, size)
    border = random.random(size) < 0.1
    wage = np.where(border, wages.minimum_wage(day, frontera=True), wages.minimum_wage(day))
    daily = np.maximum(wages.minimum_wage(day) * random.lognormal(0.8 + 0.012 * (age - 20), 0.55), 1.15 * wage)
    return pd.DataFrame(
        {
            "empleado": [f"{number:05d}" for number in range(first_number, first_number + size)],
            "sexo": np.where(random.random(size) < 0.58, "H", "M"),
            "fecha_nacimiento": days_before(day, age),
            "fecha_ingreso": days_before(day, service),
            "salario_diario": daily.round(2),
            "salario_integrado_diario": (daily * (1.07 + 0.002 * service)).round(2),
            "zona": np.where(border, "frontera", "general"),
            "grupo": np.where(daily > 3 * wages.minimum_wage(day), "confianza", "sindicalizado"),
            "estatus": "activo",
            "fecha_baja": pd.NaT,
            "causa_baja": None,
            "pension_mensual": np.nan,
        }
    )


def pensioners(size: int, day: date, random: np.random.Generator, first_number: int) -> pd.DataFrame:
    retired = random.uniform(0.5, 14, size)
    return staff(size, day, random, first_number).assign(
        fecha_nacimiento=days_before(day, 65 + retired),
        fecha_ingreso=days_before(day, retired + random.uniform(15, 35, size)),
        fecha_baja=days_before(day, retired),
        causa_baja="retiro",
        grupo="confianza",
        estatus="jubilado",
        pension_mensual=(random.lognormal(9.1, 0.4, size) * 0.96**retired).round(2),
        salario_diario=np.nan,
        salario_integrado_diario=np.nan,
    )


def causes_of_leaving(people: pd.DataFrame, day: date, random: np.random.Generator) -> "pd.Series[str]":
    """Why each person leaves in the year after `day`; empty for those who stay."""
    age = np.round(years_between(people["fecha_nacimiento"].to_numpy().astype("datetime64[D]"), day)).astype(int)
    rates = decrement_table().set_index("edad").reindex(age).fillna({"retiro": 1}).fillna(0)
    active = (people["estatus"] == "activo").to_numpy()
    chances = {
        "muerte": 0.0004 * 1.075 ** (age - 15),
        "invalidez": rates["invalidez"] * active,
        "despido": rates["rotacion"] * rates["proporcion_despido"] * active,
        "renuncia": rates["rotacion"] * (1 - rates["proporcion_despido"]) * active,
        "retiro": rates["retiro"] * active,
    }
    passed = (random.random(len(people)) >= np.cumsum([np.asarray(each) for each in chances.values()], axis=0)).sum(
        axis=0
    )
    return pd.Series(np.array([*chances, ""])[passed], people.index)


def raised(people: pd.DataFrame, day: date, random: np.random.Generator) -> pd.DataFrame:
    """A year's raises, which keep everyone above the minimum wage of `day`."""
    wage = np.where(people["zona"] == "frontera", wages.minimum_wage(day, frontera=True), wages.minimum_wage(day))
    factor = np.fmax(1.068 + random.normal(0, 0.015, len(people)), 1.03 * wage / people["salario_diario"])
    pays = ("salario_diario", "salario_integrado_diario")
    return people.assign(**{name: (people[name] * factor).round(2) for name in pays})


def days_before(day: date, years: Floats) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(np.datetime64(day) - (years * 365.25).astype("timedelta64[D]"))

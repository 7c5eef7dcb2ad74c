"""A synthetic company over 2024 and 2025, with a funded final-pay plan and both legal benefits.

Its opening balances, payments and fund come from valuing its own census, so that they hang together.
"""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from calce.actuarial.curves import ZeroCurve
from calce.actuarial.decrements import BOTH, RateTable
from calce.employer.examples import staff
from calce.employer.plans.plan import Plan
from calce.employer.plans.ready_made import BY_LAW, ready_made
from calce.employer.plans.vocabulary import RULES
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.assumptions import Assumptions
from calce.employer.valuation.benefits import project
from calce.employer.valuation.census import from_frame, valued_rows
from calce.employer.valuation.inactive import people_by_plan
from calce.employer.valuation.measurement import discount_rate
from calce.employer.valuation.plan_projection import Scheme
from calce.employer.valuation.unit_credit import value
from calce.rules.parameters import resolve

SEED = 2024
YEARS = (2024, 2025)
PENSIONS = "pensiones"
_LONG_RATES = {2023: 0.096, 2024: 0.104, 2025: 0.094}
_FUND_RETURNS = {2024: 0.082, 2025: 0.131}
_FUNDED_AT_FIRST = 0.7

PENSION_PLAN = """\
nombre: Plan de pensiones
descripcion: Pensión sobre el sueldo promedio de los últimos tres años para el personal de confianza, con fideicomiso.
grupos: [confianza]
definiciones:
  sueldo_pensionable: promedio_final(salario_anual, 3)
  pension: 1.25% * sueldo_pensionable * min(antiguedad, 35)
beneficios:
  jubilacion:
    causas: [retiro]
    elegibilidad: {edad: 60, antiguedad: 10}
    formula: pension
    reduccion: {edad_normal: 65, por_anio: 5%}
    pago: {forma: vitalicia, garantia: 10}
  diferida:
    causas: [renuncia, despido]
    formula: pension
    cesion: {15: 50%, 20: 75%, 25: 100%}
    pago: {forma: vitalicia, desde_edad: 65}
"""

_HEAD = """\
# Synthetic data: every person, rate, curve and balance in this feed is made up.
tipo: patron
entidad: Industrias Sintéticas de Ejemplo
periodo: {year}
sintetico: true
norma: nif_d3                  # or nic19, nic19_corredor, boletin_d3
controles: {{bloquean: todos}}   # a control that fails refuses the close
"""

_ASSUMPTIONS = """\
hipotesis:                     # with no tasa_descuento, each plan takes its rate from curva.csv
  inflacion: 4%
  incremento_salarial: 5%      # before the merit scale of decrementos.csv
  incremento_salario_minimo: {{2024: 20%, 2025: 12%, 2026: 13%, 2027: 9%, 2031: 4.5%}}
  incremento_salario_minimo_frontera: {{2024: 20%, 2025: 12%, 2026: 5%, 2027: 9%, 2031: 4.5%}}
  mortalidad: emssa97
  rotacion: {{factor: {turnover}}}      # times the column of decrementos.csv
  edad_retiro: 65
reemplazo: si                  # replacement rates, with the IMSS pension
"""


@dataclass(frozen=True)
class Year:
    """The people at a year's end, and the plans valued on them."""

    people: pd.DataFrame
    schemes: dict[str, Scheme]


def write(folder: Path, size: int = 600) -> list[Path]:
    random, start = np.random.default_rng(SEED), date(YEARS[0] - 1, 12, 31)
    everyone = [
        staff.staff(size, start, random),
        staff.pensioners(size // 40, start, random, size + 1),
    ]
    last = valued(pd.concat(everyone, ignore_index=True), start.year)
    opening = {name: value(scheme, round(discount_rate(scheme), 4)) for name, scheme in last.schemes.items()}
    fund = round(_FUNDED_AT_FIRST * opening[PENSIONS].total("obp"), -3)
    contribution = round(1.6 * opening[PENSIONS].total("costo_laboral"), -4)
    entries: dict[str, dict[str, object]] = {
        name: {
            "saldos_iniciales": {"obp": plan.total("obp"), **({"activos": fund} if name == PENSIONS else {})},
            "ejercicio": {"costo_laboral": plan.total("costo_laboral"), "tasa_descuento": plan.rate},
        }
        for name, plan in opening.items()
    }
    for year in YEARS:
        people, paid = live_a_year(last, year, random)
        growth = 1 + _FUND_RETURNS[year]
        fund = round(fund * growth + (contribution - paid[PENSIONS]) * growth**0.5, 2)
        movements = [{"plan": PENSIONS, "aportaciones": contribution, "pagos_fondo": paid[PENSIONS], "activos": fund}]
        movements += [{"plan": name, "pagos_empresa": paid[name]} for name in BY_LAW]
        _write_feed(folder / str(year), year, people, pd.DataFrame(movements), entries)
        last, entries = valued(people, year), {name: {} for name in entries}
    return [folder / str(year) for year in YEARS]


def _assumptions(year: int) -> str:
    return _ASSUMPTIONS.format(turnover=0.9 if year == YEARS[-1] else 1.0)


def _curve(year: int) -> pd.DataFrame:
    terms = np.array([1, 2, 3, 5, 7, 10, 15, 20, 25, 30])
    return pd.DataFrame({"plazo": terms, "tasa": (_LONG_RATES[year] - 0.014 * np.exp(-terms / 6)).round(4)})


def valued(people: pd.DataFrame, year: int) -> Year:
    day, table, curve = date(year, 12, 31), staff.decrement_table(), _curve(year)
    rules = resolve(RULES, day)
    basis = Basis(
        day,
        Assumptions.model_validate(yaml.safe_load(_assumptions(year))["hipotesis"]),
        rules,
        {str(name): RateTable.from_rows(BOTH, table["edad"], 0, table[name]) for name in table if name != "edad"},
        ZeroCurve(curve["plazo"].to_numpy(float), curve["tasa"].to_numpy()),
    )
    plans = {
        PENSIONS: Plan.model_validate(yaml.safe_load(PENSION_PLAN)),
        **{name: ready_made(name, rules) for name in BY_LAW},
    }
    rows = valued_rows(people.assign(fecha_reingreso=people["fecha_ingreso"]), day).drop(columns="fecha_reingreso")
    members = people_by_plan(plans, from_frame(rows, day, rules))
    return Year(rows, {name: Scheme(name, plan, members[name], basis) for name, plan in plans.items()})


def live_a_year(last: Year, year: int, random: np.random.Generator) -> tuple[pd.DataFrame, dict[str, float]]:
    """The census at the end of `year`, and what each plan paid. Everyone who leaves does so at mid-year."""
    end, people = date(year, 12, 31), last.people.set_index("empleado")
    causes = staff.causes_of_leaving(people, date(year - 1, 12, 31), random)
    paid = dict.fromkeys(last.schemes, 0.0)
    paid[PENSIONS] = 12 * float(people["pension_mensual"][people["estatus"] == "jubilado"].sum())
    people = staff.raised(people, end, random)
    gone = causes != ""
    people.loc[gone, ["estatus", "fecha_baja", "pension_mensual"]] = ("baja", pd.Timestamp(year, 6, 30), np.nan)
    people.loc[gone, "causa_baja"] = causes[gone]
    for name, scheme in last.schemes.items():
        for key, benefit in scheme.plan.beneficios.items():
            for cause in benefit.causas:
                leavers = scheme.people.take((causes.reindex(scheme.people.empleado) == cause).to_numpy())
                if not len(leavers):
                    continue
                owed = project(scheme.plan, key, cause, leavers, scheme.basis, 0.1, np.array([1])).amount[:, 0]
                if benefit.pago.is_pension:
                    pensioned = leavers.empleado[owed > 0].tolist()
                    people.loc[pensioned, "estatus"] = "jubilado" if cause == "retiro" else "diferido"
                    people.loc[pensioned, "pension_mensual"] = (owed[owed > 0] / 12).round(2)
                paid[name] += float(owed.sum()) * (1 if not benefit.pago.is_pension else 0.5 * (cause == "retiro"))
    hired = staff.staff(int(gone.sum()) + 10, end, random, int(people.index.max()) + 1, hired_within=1)
    return pd.concat([people.reset_index(), hired], ignore_index=True), {name: round(paid[name], 2) for name in paid}


def _write_feed(
    folder: Path, year: int, people: pd.DataFrame, movements: pd.DataFrame, entries: dict[str, dict[str, object]]
) -> None:
    folder.mkdir(parents=True)
    plans = {name: ({"plan": f"{name}.yaml"} if name == PENSIONS else {}) | entry for name, entry in entries.items()}
    text = yaml.safe_dump({"planes": plans}, sort_keys=False, default_flow_style=None if year == YEARS[0] else False)
    (folder / "cierre.yaml").write_text(
        _HEAD.format(year=year) + _assumptions(year) + text, encoding="utf-8", newline="\n"
    )
    (folder / f"{PENSIONS}.yaml").write_text(PENSION_PLAN, encoding="utf-8", newline="\n")
    tables = {
        "empleados": people,
        "decrementos": staff.decrement_table(),
        "curva": _curve(year),
        "movimientos": movements,
    }
    for name, rows in tables.items():
        rows.to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")

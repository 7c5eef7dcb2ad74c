"""A conversion's scenarios in the shape of the published tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from calce.core.arrays import centavos, rounded, total
from calce.core.trace import Figure
from calce.employer.conversion import accrual
from calce.employer.conversion.comparison import Comparison
from calce.employer.conversion.costs import COST_YEARS, Outlook
from calce.employer.conversion.figures import scenario_figures
from calce.employer.conversion.journal_entry import Entry
from calce.employer.conversion.settings import CURRENT, MATRIX_YEARS, ConversionTerms, ReplacementTerms, completed
from calce.employer.conversion.transition import base_pay
from calce.employer.tables.replacement_rows import band_names, in_band_order, monthly
from calce.employer.tables.writing import Row, write
from calce.store.workspace import Workspace

TABLES = tuple(
    f"conversion_{name}" for name in ("escenario", "empleado", "matriz", "reemplazo", "acumulacion", "costo", "asiento")
)
_SUMMED = ("vp_actual", "vp_nuevo", "obp_actual", "obp_nuevo", "saldo_inicial", "costo_credito")


@dataclass(frozen=True)
class Scenario:
    name: str
    comparison: Comparison
    entry: Entry


def store(work: Workspace, scenarios: Sequence[Scenario], terms: ConversionTerms, retirement: ReplacementTerms) -> None:
    for each in scenarios:
        work.record(scenario_figures(each.name, each.comparison, each.entry))
    people = pd.concat([_people(each, retirement) for each in scenarios], ignore_index=True)
    work.write("conversion_empleado", people)
    work.write("conversion_matriz", matrix(people))
    work.write("conversion_reemplazo", replacement_by_band(people, retirement))
    write(work, "conversion_escenario", summaries(scenarios, terms, work.figures()))
    write(work, "conversion_acumulacion", accruals(scenarios, terms, retirement))
    write(work, "conversion_costo", costs(scenarios))
    write(work, "conversion_asiento", postings(scenarios))


def _people(scenario: Scenario, retirement: ReplacementTerms) -> pd.DataFrame:
    found, current = scenario.comparison.people, scenario.comparison.transition.current
    people = current.people.take(found.row)
    reasons = [None, "El plan actual no le da beneficio", "El plan nuevo no le paga ningún crédito"]
    columns = {
        "escenario": scenario.name,
        "empleado": people.empleado,
        "edad": completed(people.edad_exacta),
        "antiguedad": people.antiguedad.round(8),
        "salario_mensual": monthly(base_pay(people)),
        "banda": band_names(people, current.basis, retirement),
        "resultado": np.array(["pierde", "igual", "gana"])[found.outcome + 1],
        "bajo_objetivo": found.bajo_objetivo,
        "motivo": np.array(reasons)[np.isnan(found.ivr) + 2 * np.isnan(found.aportacion_requerida)],
    }
    return pd.DataFrame(columns | asdict(found)).drop(columns="row")


def matrix(people: pd.DataFrame) -> pd.DataFrame:
    cells = people.assign(
        edad_desde=people["edad"] // MATRIX_YEARS * MATRIX_YEARS,
        antiguedad_desde=completed(people["antiguedad"].to_numpy()) // MATRIX_YEARS * MATRIX_YEARS,
        ganadores=people["resultado"] == "gana",
        perdedores=people["resultado"] == "pierde",
        vp_actual=centavos(people["vp_actual"]),
        vp_nuevo=centavos(people["vp_nuevo"]),
    )
    summed = ("ganadores", "perdedores", "bajo_objetivo", "vp_actual", "vp_nuevo")
    found = cells.groupby(["escenario", "edad_desde", "antiguedad_desde"], as_index=False).agg(
        empleados=("empleado", "size"),
        salario_promedio=("salario_mensual", "mean"),
        ivr_promedio=("ivr", "mean"),
        **{name: (name, "sum") for name in summed},
    )
    found[["vp_actual", "vp_nuevo"]] /= 100
    return found.round({"salario_promedio": 2, "ivr_promedio": 6})


def replacement_by_band(people: pd.DataFrame, retirement: ReplacementTerms) -> pd.DataFrame:
    bands = people.groupby(["escenario", "banda"], as_index=False).agg(
        empleados=("empleado", "size"), **{name: (name, "mean") for name in ("reemplazo_actual", "reemplazo_nuevo")}
    )
    return in_band_order(bands.round(6), retirement)


def summaries(scenarios: Sequence[Scenario], terms: ConversionTerms, figures: Mapping[str, Figure]) -> Iterator[Row]:
    for place, each in enumerate(scenarios, 1):
        people, transition = each.comparison.people, each.comparison.transition
        mean, before = figures.get(f"ivr_promedio.{each.name}"), total(people.valor_actual)
        hire = each.comparison.new_hire
        yield {
            "escenario": each.name,
            "orden": place,
            "descripcion": transition.terms.descripcion,
            "plan": terms.plan,
            "archivo": transition.proposed.file,
            "servicio_pasado": transition.terms.servicio_pasado,
            "medida": terms.medida,
            "empleados": len(people.row),
            "garantizados": int(people.garantizado.sum()),
            "ganadores": int((people.outcome > 0).sum()),
            "perdedores": int((people.outcome < 0).sum()),
            "bajo_objetivo": int(people.bajo_objetivo.sum()),
            "ivr_promedio": None if mean is None else round(mean.value, 6),
            "ivr_global": round(total(people.valor_nuevo) / before, 6) if before else None,
            "vlrp_actual": round(each.comparison.before.vlrp, 6),
            "vlrp_nueva": round(each.comparison.after.vlrp, 6),
            **{name: total(getattr(people, name)) for name in _SUMMED},
            **{name: figure.value for name, figure in each.entry.figures.items()},
            **{f"{name}_nuevo_ingreso": value for name, value in (asdict(hire) if hire else {}).items()},
        }


def accruals(scenarios: Sequence[Scenario], terms: ConversionTerms, retirement: ReplacementTerms) -> Iterator[Row]:
    first = scenarios[0].comparison.transition
    person, age = accrual.newcomer(first.current, terms.perfil), retirement.age(first.current.basis)
    before = accrual.pattern(first.current, person, first.rate, age)
    for each in scenarios:
        after = accrual.pattern(each.comparison.transition.proposed, person, first.rate, age)
        for year, (old, new) in enumerate(zip(rounded(before), rounded(after), strict=True)):
            yield {
                "escenario": each.name,
                "edad": terms.perfil.edad_ingreso + year,
                "salario_ingreso": None if np.isnan(pay := monthly(base_pay(person))[0]) else pay,
                "valor_actual": old,
                "valor_nuevo": new,
            }


def costs(scenarios: Sequence[Scenario]) -> Iterator[Row]:
    yield from _years(CURRENT, scenarios[0].comparison.before, np.zeros(COST_YEARS).tolist())
    for each in scenarios:
        recognised = each.entry.amortisation.tolist()
        recognised[0] += each.entry.figures["resultado"].value
        yield from _years(each.name, each.comparison.after, recognised)


def _years(name: str, outlook: Outlook, recognised: Sequence[float]) -> Iterator[Row]:
    for year in range(COST_YEARS):
        parts = {
            "costo_laboral": total(outlook.costo_laboral[year]),
            "costo_financiero": total(outlook.costo_financiero[year]),
            "aportaciones": total(outlook.aportaciones[year]),
            "efecto_conversion": total(recognised[year]),
        }
        owed = {"obp_inicial": total(outlook.obp[year]), "pagos": total(outlook.pagos[year])}
        yield {"escenario": name, "anio": year + 1, **owed, **parts, "costo": total(list(parts.values()))}


def postings(scenarios: Sequence[Scenario]) -> Iterator[Row]:
    for each in scenarios:
        for place, (account, amount) in enumerate(each.entry.postings(), 1):
            sides = {"cargo": max(amount, 0.0), "abono": max(0.0 - amount, 0.0)}
            yield {"escenario": each.name, "renglon": place, "cuenta": account, **sides}

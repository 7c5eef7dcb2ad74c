"""A statement of benefits for each employee. It holds that person's data, and no figure of anyone else's."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.employer.feed.company import published_company
from calce.employer.plans.plan import Benefit
from calce.employer.report import plan_words, words
from calce.employer.report.assumption_words import financial
from calce.employer.report.entitlements import Entitlements, entitlements
from calce.employer.report.formula_words import Wording
from calce.employer.report.handover import letterhead, paragraphs
from calce.employer.report.needs import Needs
from calce.employer.report.published_close import Close, Row
from calce.employer.valuation.census import ACTIVE, DEFERRED, Census
from calce.employer.valuation.inactive import usual_pension
from calce.employer.valuation.plan_projection import Scheme
from calce.reports.formats import long_date
from calce.reports.model import Block, Cell, Column, Fact, Format, Letter, Section, Shown, Table, Text
from calce.reports.tables import records
from calce.store.home import Version

_NOTICE = (
    "Los importes son estimaciones antes de impuestos, hechas con los datos que la empresa entregó. No son una "
    "promesa de pago: rigen la ley y el texto de cada plan. Si algún dato suyo está mal, avise a la empresa."
)
_GROWTH = ("Inflación", "Productividad", "Incremento salarial", "Incremento al salario mínimo")


@dataclass(frozen=True, eq=False)
class _Membership:
    """A plan, with what its members would get. `places` gives each member's row."""

    name: str
    scheme: Scheme
    owed: Entitlements
    places: dict[str, int]

    def label(self, benefit: str) -> str:
        named = plan_words.shares_an_exit(self.scheme.plan, benefit)
        return f"{self.name}: {words.name(benefit)}" if named else self.name

    @cached_property
    def rules(self) -> Table:
        wording, rows = Wording(self.scheme.plan, self.scheme.basis.rules), []
        for key, benefit in self.scheme.plan.beneficios.items():
            lines = plan_words.benefit_lines(wording, benefit)
            why = words.capital(plan_words.label(self.scheme.plan, key, plan_words.causes(benefit)))
            rows.append((why, " ".join(f"{label}: {_continued(text)}." for label, text in lines)))
        rows += [(label, f"{text}.") for label, text in plan_words.definitions(wording)]
        return Table(self.name, [Column("Caso"), Column("Regla")], rows, prose=True)

    @cached_property
    def growth(self) -> dict[str, str]:
        stated = dict(financial(self.scheme.basis, Needs(self.scheme.plan), None))
        return {label: stated[label] for label in _GROWTH if label in stated}


def letters(version: Version, wanted: Sequence[str], labels: Sequence[str]) -> Iterator[tuple[str, Letter]]:
    """For those `wanted` or, with none, for every member of a plan. Any refusal comes before the first."""
    close = Close(version)
    if not close.counted:
        raise refusal(Message("entrega.estados_sin_censo", version=version))
    company = published_company(version)
    plans = [
        _membership(close, scheme, wanted)
        for key, scheme in company.schemes.items()
        if key in (close.terms.planes_empleados or company.schemes)
    ]
    members = {person for plan in plans for person in plan.places}
    for person in wanted:
        if person not in close.census.index:
            raise refusal(Message("patron.empleado_desconocido", empleado=person, version=version))
        if person not in members:
            raise refusal(Message("entrega.estado_sin_plan", empleado=person, version=version))
    retirement = {row["empleado"]: row for row in records(version, "reemplazo_empleado") if close.shows("reemplazo")}
    day, head = next(iter(close.bases.values())).day, letterhead(close, [])
    notes = [Text(text) for text in paragraphs(close.terms.nota_empleados)]
    dates = close.census[["fecha_nacimiento", "fecha_ingreso", "fecha_reingreso"]].to_dict("index")
    for place, person in enumerate(company.census.empleado):
        if person not in members:
            continue
        own = [(plan, plan.places[person]) for plan in plans if person in plan.places]
        if company.census.estatus[place] == ACTIVE:
            sections = _in_service(own, retirement.get(person))
        else:
            sections = [Section("Sus beneficios", [_in_payment(own)])]
        yield (
            person,
            Letter(
                title="Estado de beneficios",
                entity=version.manifest.entidad,
                subject=f"Empleado {person}, al {long_date(day)}",
                labels=labels,
                handover=replace(head, facts=list(_facts(company.census, place, dates[person]))),
                sections=[*sections, Section("Tenga en cuenta", [Text(_NOTICE), *notes])],
                reference=f"Valuación de {version.periodo}, versión {version.number} · {version.sha256[:12]}",
            ),
        )


def _membership(close: Close, scheme: Scheme, wanted: Sequence[str]) -> _Membership:
    if wanted:
        scheme = replace(scheme, people=scheme.people.take(np.isin(scheme.people.empleado, wanted)))
    owed = entitlements(scheme, close.figures[f"tasa_descuento.{scheme.name}"])
    places = {person: place for place, person in enumerate(scheme.people.empleado)}
    return _Membership(close.names[scheme.name], scheme, owed, places)


def _continued(text: str) -> str:
    return (text[:1].lower() + text[1:]).rstrip(".")


def _facts(census: Census, place: int, dates: Mapping[Hashable, Any]) -> Iterator[Fact]:
    hired = dates["fecha_ingreso"] if pd.isna(dates["fecha_reingreso"]) else dates["fecha_reingreso"]
    for label, day in (("Nacimiento", dates["fecha_nacimiento"]), ("Ingreso", hired)):
        if not pd.isna(day):
            yield Fact(label, day, Format.DATE)
    yield Fact("Edad", int(census.edad_exacta[place] + 1e-9), Format.PLAIN)
    if census.estatus[place] != ACTIVE:
        return
    yield Fact("Años de servicio", float(census.antiguedad[place]), Format.NUMBER)
    for label, pay, estimated in (
        ("Salario base mensual", census.salario, census.salario_estimado),
        ("Salario integrado mensual", census.integrado, census.integrado_estimado),
    ):
        if pay[place] > 0:
            yield Fact(label + " (estimado)" * bool(estimated[place]), words.pesos(pay[place] / 12), Format.TEXT)
    if census.frontera[place]:
        yield Fact("Zona", "Frontera norte", Format.TEXT)


def _paid(benefit: Benefit, *amounts: float) -> list[Cell]:
    """How it is paid, and the amounts as a person thinks of them."""
    form = benefit.pago
    start = f", desde los {form.desde_edad} años" if form.desde_edad else ""
    start += f", tras {words.years(form.espera)}" if form.espera else ""
    if form.forma == "gastos_medicos":
        return [f"Parte cubierta de los gastos médicos{start}", *(Shown(each, Format.SHARE) for each in amounts)]
    if form.is_pension:
        return [f"Pensión al mes{start}", *(each / 12 for each in amounts)]
    return [f"Un solo pago{start}", *amounts]


def _in_service(own: Sequence[tuple[_Membership, int]], retirement: Row | None) -> list[Section]:
    rows: list[Sequence[Cell]] = []
    for cause, word in words.CAUSES.items():
        due = [
            [plan.label(name), *_paid(plan.scheme.plan.beneficios[name], float(amounts[place]))]
            for plan, place in own
            for (why, name), amounts in plan.owed.today.items()
            if why == cause and amounts[place] >= 0.005
        ]
        if due or cause == "renuncia":
            lines = due or [["Ningún beneficio de estos planes", None, None]]
            rows += [[words.capital(word) if not number else None, *line] for number, line in enumerate(lines)]
    columns = [Column("Por"), Column("Beneficio"), Column("Forma"), Column("Importe", Format.PESOS)]
    today = Table(
        "Lo que ya ha ganado, en pesos", columns, rows, note="No incluye el finiquito ni lo que paga el IMSS."
    )
    later = [block for block in (_at_retirement(own), _replacement(retirement)) if block.rows]
    return [
        Section("Si saliera en esta fecha", [today]),
        *([Section("Si sigue hasta el retiro", later)] if later else []),
        Section("Cómo se calcula", [plan.rules for plan, _ in own]),
    ]


def _at_retirement(own: Sequence[tuple[_Membership, int]]) -> Table:
    rows = [
        [
            plan.label(name),
            plan.scheme.basis.terms.edad_retiro,
            *_paid(plan.scheme.plan.beneficios[name], float(plan.owed.level[name][place]), float(amounts[place])),
        ]
        for plan, place in own
        for name, amounts in plan.owed.projected.items()
        if amounts[place] >= 0.005 and plan.scheme.people.edad[place] < plan.scheme.basis.terms.edad_retiro
    ]
    growth = dict.fromkeys(f"{label}: {text}." for plan, _ in own for label, text in plan.growth.items())
    columns = [Column("Beneficio"), Column("Edad", Format.PLAIN), Column("Forma")]
    columns += [Column("Con el salario de hoy", Format.PESOS), Column("Con los aumentos supuestos", Format.PESOS)]
    note = " ".join(["La última columna está en pesos de entonces. Son supuestos, no aumentos acordados.", *growth])
    return Table("Lo que recibiría, en pesos", columns, rows, note=note)


def _replacement(row: Row | None) -> Table:
    parts = {"imss": "Pensión del IMSS", "plan": "Planes de la empresa, como pensión"}
    rows: list[Sequence[Cell]] = []
    title = ""
    if row and row["tasa_total"] is not None:
        rows = [(label, row[f"pension_{key}"], row[f"tasa_{key}"]) for key, label in parts.items()]
        rows.append(("Total", sum(row[f"pension_{key}"] or 0 for key in parts), row["tasa_total"]))
        title = f"Su ingreso a los {row['edad_retiro']} años, en pesos de entonces"
    note = "Solo el IMSS puede determinar su pensión."
    if row and row["estimado"]:
        note += " Sus semanas cotizadas o su saldo en la Afore se estimaron."
    if row and row["ley"] and "97" in row["ley"]:
        note += " No incluye el Fondo de Pensiones para el Bienestar."
    columns = [Column("Fuente"), Column("Al mes", Format.PESOS), Column("Parte del último salario", Format.SHARE)]
    return Table(title, columns, rows, totals=[-1], note=note)


def _in_payment(own: Sequence[tuple[_Membership, int]]) -> Block:
    rows: list[Sequence[Cell]] = []
    for plan, place in own:
        people, benefits = plan.scheme.people, plan.scheme.plan.beneficios
        status = int(people.estatus[place])
        if people.pension[place] > 0:
            form = benefits[people.beneficio[place] or usual_pension(plan.scheme.plan, status) or ""].pago
            start = f"Pensión diferida, desde los {form.desde_edad or plan.scheme.basis.terms.edad_retiro} años"
            rows.append((plan.name, start if status == DEFERRED else "Pensión", float(people.pension[place]) / 12))
        if status != DEFERRED and any(each.pago.forma == "gastos_medicos" for each in benefits.values()):
            rows.append((plan.name, "Gastos médicos, en los términos del plan", None))
    return Table("En pesos", [Column("Plan"), Column("Beneficio"), Column("Al mes", Format.MONEY)], rows)

"""Loading an employer's feed: its plans, the tables that they name, and what the cross-table rules need to know."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import TypeVar

import pyarrow as pa
from pydantic import ValidationError

from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.core.names import did_you_mean
from calce.employer.feed.history import broken_links, last_census
from calce.employer.feed.proposals import load_proposals
from calce.employer.feed.settings import EmployerSettings, PlanEntry
from calce.employer.ledger.settings import STANDARDS
from calce.employer.plans.plan import Plan
from calce.employer.plans.ready_made import READY_MADE, ready_made
from calce.employer.plans.value_types import Model
from calce.employer.plans.vocabulary import RULES
from calce.employer.valuation.assumptions import MORTALITY, PUBLISHED_TABLES, TABLES, Assumptions, Rates
from calce.employer.valuation.integrated_pay import imss_caps
from calce.files.validation_errors import cause_of
from calce.intake.feed import Intake
from calce.intake.settings import SETTINGS_FILE
from calce.intake.udi_from_inpc import extend_udi
from calce.reports.logo import read_logo
from calce.rules import wages
from calce.rules.edition import Edition
from calce.rules.parameters import Settings, resolve
from calce.rules.udi import published_udi
from calce.store.home import Version

TABLES_PUBLISHED = ("empleados", "movimientos", "curva", "udi", "inpc")
TABLES_STAGED = ("decrementos", "mortalidad", "mejora")
FROM_CENSUS, GIVEN, ROLLED, COMMITTED = "censo", "externa", "proyeccion", "compromiso"
# In `tasas`, what follows a plan's key in the rows of its `hipotesis_anteriores`.
FORMER = ".anterior"

Terms = TypeVar("Terms", bound=Model)

_PLAN_COLUMNS = ("plan", "nombre", "archivo", "origen", "definicion", "hipotesis", "categoria", "hipotesis_anteriores")
_PLANS = pa.schema(dict.fromkeys(_PLAN_COLUMNS, pa.string()))
_SOURCES = pa.schema({**dict.fromkeys(("plan", "concepto", "tabla", "archivo"), pa.string()), "propio": pa.bool_()})


def read_plan(intake: Intake, name: str, place: str, rules: Settings) -> Plan:
    """A ready-made plan, or a plan file of the feed, which is kept among the close's inputs."""
    if name in READY_MADE:
        return ready_made(name, rules)
    if not name.lower().endswith((".yaml", ".yml")):
        cause = Message("patron.archivo_de_plan_desconocido", planes=READY_MADE)
        raise refusal(cause, file=SETTINGS_FILE, column=place, value=name, cure=did_you_mean(name, READY_MADE))
    return intake.document(name, Plan)


def load_employer(intake: Intake, prior: Version | None, edition: Edition) -> tuple[EmployerSettings, Settings]:
    intake.fills_with("patron/identity")
    settings = intake.settings(EmployerSettings)
    period = settings.period
    parameters = resolve(RULES, period.end, settings.parametros, edition)
    own = {name: entry for name, entry in settings.planes.items() if entry.valuacion is None}
    due = prior is None or (period.end.month == 12 and not settings.proyectar)
    has_census = intake.load("empleados", required=bool(own) and due)
    if has_census and settings.proyectar and "empleados" in intake.records:
        raise refusal(Message("patron.proyectar_con_censo"), file=SETTINGS_FILE, column="proyectar")
    for table in TABLES_PUBLISHED[1:]:
        intake.load(table, required=False)
    for table in TABLES_STAGED:
        intake.declare(table)
    common = intake.records["decrementos"][0]["file"] if _loads_common(intake) else None

    plans, curve_terms = [], set[str]()
    sources: list[dict[str, object]] = []
    problems: list[Problem] = []
    for name, entry in settings.planes.items():
        origin = GIVEN if entry.valuacion else FROM_CENSUS if has_census else ROLLED
        try:
            terms = _assumptions(settings, name)
            plans.append(_plan_row(intake, name, entry, origin, terms, parameters))
            plans[-1] |= _treatment(settings, name, plans[-1], parameters) | _former_assumptions(settings, name)
        except InputRefused as fault:
            problems += fault.problems
            continue
        origin = plans[-1]["origen"] or origin
        if former := plans[-1]["hipotesis_anteriores"]:
            sources += _sources(intake, name + FORMER, Assumptions.model_validate_json(former), None)
        if origin == GIVEN and parameters["perdida_tras_externa"] == "por_origen":
            sources += _sources(intake, name, terms, common)
        if origin == FROM_CENSUS:
            sources += _sources(intake, name, terms, common)
            curve_terms |= {terms.tasas} if terms.tasa_descuento is None else set()
    if problems:
        raise InputRefused(problems)

    if settings.informe and settings.informe.logo:
        read_logo(intake.keep(settings.informe.logo), settings.informe.logo)
    load_proposals(intake, settings, partial(read_plan, rules=parameters))
    intake.expose_table("_planes", pa.Table.from_pylist(plans, _PLANS))
    intake.expose_table("_fuentes", pa.Table.from_pylist(sources, _SOURCES))
    intake.expose(
        apertura=period.opening,
        cierre=settings.measured_on,
        fin=period.end,
        planes=list(settings.planes),
        tasas_con_curva=sorted(curve_terms),
        dias_mes=parameters.number("lft_dias_mes"),
        salario_minimo=_minimum_wage(settings, edition),
        salario_frontera=_minimum_wage(settings, edition, frontera=True),
        topes_imss=[0.0, *imss_caps(settings.measured_on, parameters, settings.hipotesis)],
    )
    udi = published_udi(edition)
    intake.expose_table("_udi_publicada", pa.table({"fecha": udi.dates, "udi": udi.values}))
    if prior is not None:
        intake.expose_table("_anterior_empleados", last_census(prior))
        for problem in broken_links(settings, prior):
            intake.reject("movimientos", problem)
    extend_udi(intake, edition)
    intake.finish()
    return settings, parameters


def _loads_common(intake: Intake) -> bool:
    return intake.load("decrementos", required=False) and "decrementos" in intake.records


def _minimum_wage(settings: EmployerSettings, edition: Edition, frontera: bool = False) -> float:
    """For a warning only, so a wage that is not known is 0."""
    given = settings.hipotesis.salario_minimo_frontera if frontera else settings.hipotesis.salario_minimo
    with suppress(InputRefused):
        return given or wages.minimum_wage(settings.measured_on, frontera, edition=edition)
    return 0.0


def _overlaid(base: Terms, changes: dict[str, object], place: str) -> Terms:
    try:
        return type(base).model_validate(base.model_dump() | changes)
    except ValidationError as error:
        first = error.errors()[0]
        column = ".".join([place, *map(str, first["loc"])])
        raise refusal(cause_of(first), file=SETTINGS_FILE, column=column) from None


def _assumptions(settings: EmployerSettings, name: str) -> Assumptions:
    terms = settings.hipotesis
    for layer in settings.layers(name)[1:]:
        if layer.hipotesis is not None:
            terms = _overlaid(terms, layer.hipotesis.model_dump(exclude_unset=True), f"planes.{name}.hipotesis")
    return terms


def _former_assumptions(settings: EmployerSettings, name: str) -> dict[str, str | None]:
    """Only the keys that were given: the rest are today's."""
    stated: dict[str, object] = {}
    for layer in settings.layers(name):
        stated |= layer.hipotesis_anteriores.model_dump(exclude_unset=True) if layer.hipotesis_anteriores else {}
    terms = _overlaid(Assumptions(), stated, f"planes.{name}.hipotesis_anteriores")
    return {"hipotesis_anteriores": terms.model_dump_json(include=set(stated)) if stated else None}


def _treatment(
    settings: EmployerSettings, name: str, row: dict[str, str | None], rules: Settings
) -> dict[str, str | None]:
    """The plan's category and, for a termination benefit that the standard does not accrue, its origin."""
    entry = settings.planes[name]
    accrued = STANDARDS[settings.norma].accrue_termination or rules["terminacion_nic19"] == "devengada"
    category = entry.categoria or row["categoria"]
    if category != "terminacion" or accrued or entry.valuacion:
        if entry.compromiso is not None:
            raise refusal(
                Message("patron.compromiso_no_aplica"), file=SETTINGS_FILE, column=f"planes.{name}.compromiso"
            )
        return {"categoria": category}
    if settings.conversion and settings.conversion.plan == name:
        raise refusal(
            Message("patron.conversion_sin_devengo"), file=SETTINGS_FILE, column="conversion.plan", value=name
        )
    return {"categoria": category, "origen": COMMITTED}


def _plan_row(
    intake: Intake, name: str, entry: PlanEntry, origin: str, terms: Assumptions, rules: Settings
) -> dict[str, str | None]:
    file = entry.plan or (name if name in READY_MADE or origin == FROM_CENSUS else None)
    plan = None if file is None else read_plan(intake, file, f"planes.{name}", rules)
    if plan and (entry.definiciones or entry.grupos is not None):
        groups = plan.grupos if entry.grupos is None else entry.grupos
        for key in set(entry.definiciones) - plan.uses():
            cause, cure = Message("patron.definicion_sin_uso"), did_you_mean(key, sorted(plan.uses()))
            raise refusal(cause, file=SETTINGS_FILE, column=f"planes.{name}.definiciones.{key}", cure=cure)
        changes: dict[str, object] = {"grupos": groups, "definiciones": plan.definiciones | entry.definiciones}
        plan = _overlaid(plan, changes, f"planes.{name}")
    return {
        "plan": name,
        "nombre": entry.nombre or (plan.nombre if plan else None) or name,
        "archivo": file,
        "origen": origin,
        "definicion": plan.model_dump_json(exclude_defaults=True) if plan else None,
        "hipotesis": terms.model_dump_json(exclude_defaults=True),
        "categoria": plan.categoria if plan else "post_empleo",
    }


def _sources(intake: Intake, plan: str, terms: Assumptions, common: str | None) -> Iterator[dict[str, object]]:
    """The file that each table-valued assumption reads: its own, or a column of the decrement table."""

    def loaded(table: str, path: str) -> str:
        if (table, path) != ("decrementos", common):
            intake.load(table, path=path)
        return path

    shared = loaded("decrementos", terms.decrementos) if terms.decrementos else common
    for concept in TABLES:
        rates: Rates = getattr(terms, concept) or Rates()
        if rates.tabla and rates.tabla not in PUBLISHED_TABLES:
            table = "mortalidad" if concept in MORTALITY else "mejora" if concept == "mejora" else "decrementos"
            yield {
                "plan": plan,
                "concepto": concept,
                "tabla": table,
                "archivo": loaded(table, rates.tabla),
                "propio": True,
            }
        elif shared and not (rates.tabla or rates.por_edad):
            yield {"plan": plan, "concepto": concept, "tabla": "decrementos", "archivo": shared, "propio": False}

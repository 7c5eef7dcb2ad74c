"""Those who have left: pensions in payment, deferred pensions and retirees' medical cover."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from calce.core.arrays import Flags, Floats, Ints
from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.employer.plans.plan import Benefit, Cause, Payment, Plan
from calce.employer.valuation.benefits import FormulaFault, project
from calce.employer.valuation.census import ACTIVE, DEFERRED, DISABLED, RETIRED, STATUSES, SURVIVOR, Census
from calce.employer.valuation.exits import SLOT_TIMES
from calce.employer.valuation.payments import Lives, assumed_spouse_age, stream
from calce.employer.valuation.plan_projection import BATCH, Scheme

_CAUSES: dict[int, tuple[Cause, ...]] = {
    DEFERRED: ("renuncia", "despido"),
    RETIRED: ("retiro",),
    DISABLED: ("invalidez",),
    SURVIVOR: ("muerte",),
}
_SHOWN = 20


@dataclass(frozen=True, eq=False)
class InPayment:
    """The `values` of one benefit for the people in `rows`, and their payments by slot."""

    benefit: str
    rows: Ints
    values: Floats
    flows: Floats


def usual_pension(plan: Plan, status: int) -> str | None:
    """The first pension for the status's own cause, or else for retirement. One for life goes before a bridge."""
    pensions = [(name, benefit) for name, benefit in plan.beneficios.items() if benefit.pago.is_pension]
    pensions.sort(key=lambda entry: bool(entry[1].pago.hasta_edad or entry[1].pago.plazo))
    wanted = (_CAUSES[status], _CAUSES[RETIRED])
    return next((name for causes in wanted for name, benefit in pensions if set(causes) & set(benefit.causas)), None)


def people_by_plan(plans: Mapping[str, Plan], census: Census, file: str = "empleados") -> dict[str, Census]:
    """Each plan's members. A pension in the census must belong to exactly one plan."""
    pays = {name: _pays(name, plan, census) for name, plan in plans.items()}
    owners = np.sum([np.zeros(len(census)), *pays.values()], axis=0)
    problems = [
        Problem(_unowned(census.empleado[row], STATUSES[census.estatus[row]], owners[row]), file, column="plan")
        for row in np.flatnonzero((census.estatus != ACTIVE) & (census.pension > 0) & (owners != 1))[:_SHOWN]
    ]
    if problems:
        raise InputRefused(problems)
    members = {}
    for name, plan in plans.items():
        belongs = census.estatus == ACTIVE
        for benefit in plan.beneficios.values():
            belongs |= _covered(benefit, census)
        own = replace(census, pension=np.where(pays[name], census.pension, 0.0))
        members[name] = own.take(pays[name] | (belongs & census.members(plan.grupos)))
    return members


def in_payment(scheme: Scheme, rate: float) -> Iterator[InPayment]:
    people, plan = scheme.people, scheme.plan
    for status in _CAUSES:
        here, usual = people.estatus == status, usual_pension(plan, status)
        if not here.any():
            continue
        for name, benefit in plan.beneficios.items():
            named = (people.beneficio == name) | ((people.beneficio == "") & (name == usual))
            rows = np.flatnonzero(here & (named & (people.pension > 0) | _covered(benefit, people)))
            for start in range(0, len(rows), BATCH):
                yield _valued(scheme, name, status, rows[start : start + BATCH], rate)


def life_expectancy(scheme: Scheme) -> float:
    """The mean future lifetime of those who have left, which stands for `vlrp` when nobody is in service."""
    people = scheme.people.take(scheme.people.estatus != ACTIVE)
    tables = [table for young in (False, True) for table in scheme.basis.lives("mortalidad_pensionados", young)]
    ages = np.arange(people.edad.max(initial=0) + 1)
    years = np.stack([table.survival(ages, 130, scheme.basis.first_year).sum(axis=1) - 0.5 for table in tables])
    return float(years[people.sexo + 2 * (people.estatus == SURVIVOR), people.edad].mean()) if len(people) else 0.0


def _unowned(employee: str, status: str, owners: int) -> Message:
    if owners:
        return Message("patron.pension_de_varios_planes", empleado=employee, estatus=status)
    return Message("patron.pension_sin_plan", empleado=employee, estatus=status)


def _pays(name: str, plan: Plan, census: Census) -> Flags:
    statuses = [status for status in _CAUSES if usual_pension(plan, status)]
    pensions = [key for key, benefit in plan.beneficios.items() if benefit.pago.is_pension]
    able = np.where(census.beneficio == "", np.isin(census.estatus, statuses), np.isin(census.beneficio, pensions))
    chosen = np.where(census.plan == "", census.members(plan.grupos), census.plan == name)
    paid: Flags = able & chosen & (census.estatus != ACTIVE) & (census.pension > 0)
    return paid


def _covered(benefit: Benefit, people: Census) -> Flags:
    """Medical cover goes to every pensioner who left by one of its causes."""
    statuses = [status for status in (RETIRED, DISABLED) if _CAUSES[status][0] in benefit.causas]
    return np.isin(people.estatus, statuses) & (benefit.pago.forma == "gastos_medicos")


def _form_now(scheme: Scheme, form: Payment, status: int) -> Payment:
    """What is left of `form` for someone who has already left."""
    changes: dict[str, object] = {"espera": 0}
    if status == DEFERRED:
        changes["desde_edad"] = form.desde_edad or scheme.basis.terms.edad_retiro
    elif form.is_pension:
        changes["desde_edad"] = None
    if form.forma == "viudez" or (status == SURVIVOR and form.forma != "cierta"):
        changes |= {"forma": "vitalicia", "conyuge": None}
    return form.model_copy(update=changes)


def _valued(scheme: Scheme, name: str, status: int, rows: Ints, rate: float) -> InPayment:
    people, basis, form = scheme.people.take(rows), scheme.basis, scheme.plan.beneficios[name].pago
    amounts = people.pension
    if not form.is_pension:
        # They met the conditions when they left.
        unconditional = scheme.plan.beneficios[name].model_copy(update={"elegibilidad": (), "reduccion": None})
        plan = scheme.plan.model_copy(update={"beneficios": {name: unconditional}})
        amounts = project(plan, name, _CAUSES[status][0], people, basis, rate, np.zeros(1, np.int64)).amount[:, 0]
    named = ~np.isnan(people.edad_conyuge)
    lives = Lives(
        sex=people.sexo,
        age=people.edad,
        exit=np.zeros_like(people.edad),
        spouse_age=np.where(named, people.edad_conyuge, assumed_spouse_age(people.sexo, people.edad, basis)).astype(
            int
        ),
        married=np.where(
            np.isnan(people.conyuge), np.where(named, 1.0, basis.terms.proporcion_casados), people.conyuge
        ),
        mortality="mortalidad_invalidos" if status == DISABLED else "mortalidad_pensionados",
        elapsed=np.round(2 * np.maximum(people.anios_pension, 0)).astype(np.int64) * (status != DEFERRED),
        survivors=status == SURVIVOR,
    )
    paid = stream(_form_now(scheme, form, status), lives, basis)
    if form.factores_en_curso and status != DEFERRED:
        paid = _at_price(paid, _given_prices(name, form.factores_en_curso, people), rate)
    paid = paid * amounts[:, None]
    return InPayment(name, rows, (paid * (1 + rate) ** -SLOT_TIMES).sum(axis=1), paid.sum(axis=0))


def _given_prices(name: str, by_age: Mapping[float, float], people: Census) -> Floats:
    ages, given = zip(*sorted(by_age.items()), strict=True)
    prices = np.interp(people.edad, ages, given, left=np.nan, right=np.nan)
    if len(lacking := np.flatnonzero(np.isnan(prices))[:_SHOWN]):
        causes = (
            Message("plan.pensionado_sin_precio", empleado=people.empleado[k], edad=people.edad[k]) for k in lacking
        )
        raise FormulaFault([Problem(cause, column=f"beneficios.{name}.pago.factores_en_curso") for cause in causes])
    return np.asarray(prices, dtype=np.float64)


def _at_price(paid: Floats, prices: Floats, rate: float) -> Floats:
    """The expected payments, scaled so that they are worth `prices`. A pension that has run out stays at nothing."""
    worth = (paid * (1 + rate) ** -SLOT_TIMES).sum(axis=1)
    scaled: Floats = paid * np.divide(prices, worth, out=np.zeros_like(worth), where=worth > 0)[:, None]
    return scaled

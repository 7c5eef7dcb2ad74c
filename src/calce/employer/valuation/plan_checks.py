"""Whether a plan's tables reach every age that its people need, and what in its assumptions looks amiss."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calce.actuarial.decrements import AGES, RateTable
from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.employer.plans.plan import Benefit
from calce.employer.valuation import wage_checks
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.batch import Batch
from calce.employer.valuation.census import ACTIVE, DISABLED, SURVIVOR, Census
from calce.employer.valuation.measurement import discount_rate
from calce.employer.valuation.pay import PayView
from calce.employer.valuation.plan_projection import Scheme, parts, prices_annuities
from calce.employer.valuation.unit_credit import obligation

# A table that stops sooner, short of a rate of 1, would cut every life annuity short.
_OLD_AGE = 95
_SAMPLE = 100
_FEW = 10
# A full, indexed pension from age 50 is worth about 30 years of pay at this rate.
_PLAIN_RATE, _MOST_YEARS_OF_PAY = 0.05, 40
# Assumptions that may be left out because another key, or a published series, takes their place.
_REPLACEABLE = {
    "tasa_descuento",
    "incremento_salarial",
    "productividad",
    "decrementos",
    "salario_minimo",
    "salario_minimo_frontera",
    "uma",
}
_SEXES = (Message("patron.hombres"), Message("patron.mujeres"))
_RATES_OF = {
    "invalidez": ("invalidez",),
    "renuncia": ("renuncia", "rotacion"),
    "despido": ("despido", "proporcion_despido"),
}


def require_tables(scheme: Scheme) -> None:
    """Refuse, all at once, the tables that are too short for the census."""
    problems = [problem for sex in (0, 1) for problem in _gaps(scheme, sex)]
    problems += _excess(scheme.basis)
    if problems:
        raise InputRefused(list(dict.fromkeys(problems)))


def try_out(scheme: Scheme) -> None:
    """Value a few people, which finds a missing assumption and most faults of a formula before the real work."""
    rows = np.unique(np.linspace(0, len(scheme.people) - 1, min(len(scheme.people), _SAMPLE)).astype(np.int64))
    sample = replace(scheme, people=scheme.people.take(rows))
    obligation(sample, discount_rate(sample))


def doubts(scheme: Scheme) -> Iterator[Message]:
    """Warnings about what is allowed but seldom meant."""
    basis, people, plan = scheme.basis, scheme.people, scheme.plan
    active = people.estatus == ACTIVE
    causes = {cause for benefit in plan.beneficios.values() for cause in benefit.causas}
    for cause, names in _RATES_OF.items():
        if cause in causes and active.any() and not set(names) & set(basis.decrements):
            yield Message("patron.causa_sin_tasas", plan=scheme.name, causa=cause, hipotesis=names)
    if active.any() and not {"rotacion", "renuncia", "despido"} & set(basis.decrements) and len(people) > _FEW:
        yield Message("patron.sin_rotacion", lugar=basis.place)
    yield from wage_checks.doubts(scheme)
    if late := int((active & (people.edad > basis.terms.edad_retiro)).sum()):
        yield Message("patron.rebasan_edad_de_retiro", n=late, edad=basis.terms.edad_retiro)
    if any(name.startswith("pension_imss") for name in plan.uses()) and (
        estimated := int((active & np.isnan(people.semanas_imss + people.saldo_afore)).sum())
    ):
        yield Message("patron.pension_imss_estimada", plan=scheme.name, personas=estimated)
    first = np.array([basis.mortality["mortalidad_pensionados"].first_age(sex) for sex in (0, 1)])[people.sexo]
    if (young := (people.estatus == SURVIVOR) & (people.edad < first)).any():
        yield Message(
            "forma.beneficiario_bajo_la_tabla", plan=scheme.name, n=int(young.sum()), edad=int(first[young].max())
        )
    if active.any():
        yield from _outsize(scheme, people.take(np.flatnonzero(active)[:_SAMPLE]))
    if (_annuities(scheme) or people.pension.any()) and not _dies_out(basis.mortality["mortalidad_pensionados"]):
        yield Message(
            "patron.mortalidad_muy_baja",
            plan=scheme.name,
            tabla=_given_as(basis, "mortalidad_pensionados"),
            edad=_OLD_AGE + 10,
        )


def dropped(old: Basis, new: Basis) -> Iterator[Message]:
    """A warning of the assumptions that the last valuation gave, and that now fall back on their defaults."""
    before, now = ({*each.terms.model_dump(exclude_defaults=True), *each.files} for each in (old, new))
    if lost := sorted(before - now - _REPLACEABLE):
        yield Message("patron.hipotesis_omitida", lugar=new.place, hipotesis=lost)


def blank_columns(scheme: Scheme) -> Iterator[Message]:
    """Warnings for a plan in force. A proposed plan has no balances yet."""
    plan, people = scheme.plan, scheme.people.take(scheme.people.estatus == ACTIVE)
    # An account that is rebuilt from hire does not read its saldo_inicial.
    rebuilt = {name: each.model_copy(update={"saldo_inicial": "0"}) for name, each in plan.cuentas.items()}
    accounts = {name: rebuilt[name] if each.desde_ingreso else each for name, each in plan.cuentas.items()}
    used = plan.model_copy(update={"cuentas": accounts}).uses()
    for column in ("saldo_cuenta", "tasa_ahorro"):
        if column in used and len(people) and not getattr(people, column).any():
            yield Message("patron.columna_en_blanco", plan=scheme.name, columna=column)


def _outsize(scheme: Scheme, people: Census) -> Iterator[Message]:
    """A rate without its % makes a benefit a hundred times too large."""
    if scheme.basis.pay_growth is None:
        return
    with scheme.naming_file():
        found = list(parts(scheme.plan, Batch(people, scheme.basis), _PLAIN_RATE))
        values = [part.projection.value for part in found]
    for part, value in zip(found, values, strict=True):
        projection = part.projection
        pay = np.fmax(people.salario, people.integrado)[:, None] * PayView(projection.scene).pay_level
        years = (value / pay)[value > 0]
        if len(years) and np.median(years) > _MOST_YEARS_OF_PAY and projection.benefit.pago.forma != "gastos_medicos":
            yield Message(
                "patron.beneficio_desmedido", plan=scheme.name, beneficio=projection.name, anios=_MOST_YEARS_OF_PAY
            )


def _dies_out(table: RateTable) -> bool:
    surviving = float(np.prod(1 - table.at(0, np.arange(65, _OLD_AGE + 10), AGES)))
    return table.last_age(0) < _OLD_AGE + 10 or surviving < 0.5


def _annuities(scheme: Scheme) -> list[Benefit]:
    """The benefits whose value depends on how long people live."""
    return [
        benefit
        for benefit in scheme.plan.beneficios.values()
        if prices_annuities(scheme.plan) or not (benefit.pago.is_immediate_sum or benefit.pago.factores)
    ]


def _gaps(scheme: Scheme, sex: int) -> Iterator[Problem]:
    age, status = (values[scheme.people.sexo == sex] for values in (scheme.people.edad, scheme.people.estatus))
    basis, ages = scheme.basis, age[status == ACTIVE]
    youngest = int(ages.min(initial=AGES))
    in_service = {"mortalidad": basis.mortality["mortalidad"], **basis.decrements, "merito": basis.table("merito")}
    for name, table in in_service.items():
        if table:
            yield from _span(basis, name, table, sex, youngest, basis.terms.edad_retiro - 1)

    def first_exit(benefit: Benefit) -> int:
        return max(youngest, basis.first_retirement_age) if benefit.causas == ("retiro",) else youngest

    annuities = _annuities(scheme)
    for name, disabled in (("mortalidad_pensionados", False), ("mortalidad_invalidos", True)):
        least = np.where(status == SURVIVOR, basis.mortality[name].first_age(sex), 0)
        left = np.maximum(age, least)[(status != ACTIVE) & ((status == DISABLED) == disabled)]
        paying = [each for each in annuities if ("invalidez" in each.causas or not disabled) and len(ages)]
        if needed := [*map(first_exit, paying), *left.tolist()]:
            yield from _lifetime(basis, name, sex, min(needed), max([*needed, *(ages.tolist() if paying else [])]))
    if len(age) and any(each.pago.conyuge or each.pago.forma == "viudez" for each in annuities):
        retirement = basis.terms.edad_retiro
        yield from _lifetime(basis, "mortalidad_pensionados", 1 - sex, retirement, retirement)
    medical = [benefit for benefit in scheme.plan.beneficios.values() if benefit.pago.forma == "gastos_medicos"]
    if medical and len(age):
        first = min(*map(first_exit, medical), age[status != ACTIVE].min(initial=AGES))
        yield from _span(
            basis, "costo_medico", basis.medical[0], sex, first, max(first, basis.medical[0].last_age(sex))
        )


def _lifetime(basis: Basis, name: str, sex: int, youngest: int, oldest: int) -> Iterator[Problem]:
    table = basis.mortality[name]
    ends = table.at(sex, table.last_age(sex)) >= 0.999
    yield from _span(
        basis, _given_as(basis, name), table, sex, youngest, max(oldest, table.last_age(sex) if ends else _OLD_AGE)
    )


def _given_as(basis: Basis, name: str) -> str:
    """The assumption that a mortality table really comes from."""
    order = ["mortalidad_invalidos", "mortalidad_pensionados"]
    return next((each for each in order[order.index(name) :] if basis.table(each)), "mortalidad")


def _span(basis: Basis, name: str, table: RateTable, sex: int, first: int, last: int) -> Iterator[Problem]:
    missing = table.missing(sex, first, last)
    if len(missing):
        span = Message("patron.edades_faltantes", n=len(missing), desde=missing[0], hasta=missing[-1])
        file = basis.file_names.get(name)
        yield Problem(
            Message("patron.tabla_corta", sexo=_SEXES[sex], desde=first, hasta=last, faltantes=span),
            file or "cierre.yaml",
            column=name if file else f"{basis.place}.{name}",
            cure=Message("patron.extienda_mortalidad") if name.startswith("mortalidad") else None,
        )


def _excess(basis: Basis) -> Iterator[Problem]:
    if basis.terms.tipo_decrementos == "tasas":
        return
    causes = ("invalidez", "rotacion", "renuncia", "despido", "retiro")
    tables = [basis.mortality["mortalidad"], *(basis.decrements[name] for name in causes if name in basis.decrements)]
    sex, age, service = np.ix_((0, 1), range(basis.terms.edad_retiro), range(AGES))
    summed = np.sum([table.at(sex, age, service) for table in tables], axis=0)
    if summed.max() > 1 + 1e-4:
        cause = Message("patron.probabilidades_exceden_uno", edad=np.argwhere(summed > 1 + 1e-4)[0][1])
        yield Problem(cause, "cierre.yaml", column=f"{basis.place}.tipo_decrementos")

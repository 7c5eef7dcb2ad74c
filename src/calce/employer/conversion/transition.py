"""The proposed plan as today's members would enter it: past service, transition credits and grandfathering.

What differs by person rides in the census as `dato_…` variables, which the rewritten plan reads.
"""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calce.core.arrays import Flags, Floats, rounded
from calce.employer.conversion.exit_values import Occasion, Worth, paying_out, plan_worth
from calce.employer.conversion.settings import Scenario
from calce.employer.plans.plan import Account, Attribution, Plan
from calce.employer.plans.vocabulary import EXTRA, LEGAL_FORMULAS
from calce.employer.valuation import funding, unit_credit
from calce.employer.valuation.assumption_arrays import PAST
from calce.employer.valuation.benefits import Projection
from calce.employer.valuation.census import Census
from calce.employer.valuation.plan_projection import Scheme

OPENING, CREDIT = f"{EXTRA}_apertura", f"{EXTRA}_credito"
_BASE_PAY = "si(salario_anual > 0, salario_anual, integrado_anual)"
_EARLY_RETIREMENT = ("retiro", "retiro_exacto")


def base_pay(people: Census) -> Floats:
    return np.where(people.salario > 0, people.salario, people.integrado)


def topped_up(people: Census, variable: str, amounts: Floats) -> Census:
    """`people` with `amounts` more of `OPENING` or `CREDIT`."""
    return replace(people, extra={**people.extra, variable: people.extra[variable] + amounts})


@dataclass(frozen=True, eq=False)
class Transition:
    """`proposed` has the people and assumptions of `current`."""

    current: Scheme
    proposed: Scheme
    terms: Scenario
    rate: float

    @cached_property
    def account(self) -> str | None:
        """The account that takes the opening balance and the credits."""
        accounts = self.proposed.plan.cuentas
        return self.terms.cuenta or min(accounts, key=lambda name: accounts[name].aportacion == "0", default=None)

    @cached_property
    def plan(self) -> Plan:
        plan = self.proposed.plan
        accounts = {
            name: account.model_copy(
                update={"saldo_inicial": self._opening_of(name), "desde_ingreso": False}
                | (self._sweetened(account) if name == self.account else {})
            )
            for name, account in plan.cuentas.items()
        }
        plan = plan.model_copy(update={"cuentas": accounts})
        return _future_service_only(plan) if accounts and self.terms.servicio_pasado == "conservar" else plan

    def converts(self, people: Census) -> Flags:
        """Those outside the proposed plan's groups stay in the current one."""
        return people.members(self.proposed.plan.grupos)

    def guaranteed(self, people: Census) -> Flags:
        return self.terms.garantia.covers(people) if self.terms.garantia else np.zeros(len(people), dtype=np.bool_)

    def enrol(self, people: Census) -> Census:
        """`people`, who are in service, with their opening balances and credits."""
        nothing, converts = np.zeros(len(people)), self.converts(people)
        amounts = {OPENING: nothing} | {self._opening_of(name): nothing for name in self.proposed.plan.cuentas}
        if self.terms.servicio_pasado == "saldo_inicial":
            amounts[OPENING] = self._accrued_liability(people)
        elif self.terms.servicio_pasado != "conservar":
            for name, account in self.proposed.plan.cuentas.items():
                amounts[self._opening_of(name)] = self._balance_today(people, name, account)
        amounts[CREDIT] = self.terms.creditos.of(people) if self.terms.creditos else nothing
        return replace(people, extra={**people.extra} | {name: each * converts for name, each in amounts.items()})

    def opening(self, people: Census) -> Floats:
        """What all the accounts of enrolled `people` start with."""
        names = dict.fromkeys([OPENING, *map(self._opening_of, self.proposed.plan.cuentas)])
        return rounded(sum(people.extra[name] for name in names))

    def worth(self, at: Occasion, before: Worth, projections: list[Projection]) -> Worth:
        """The new promise to enrolled people, given the current plan's worth and projections on the same occasion."""
        if not projections and all(at.cause not in each.causas for each in self.plan.beneficios.values()):
            return before
        converts = self.converts(at.people)[:, None]
        at = replace(at, live=at.live & converts)
        with self.proposed.naming_file():
            parts = self._proposed(at)
        if self.terms.servicio_pasado == "conservar":
            with self.current.naming_file():
                parts += [self._kept(at, each) for each in projections]
        after = Worth.total(at, parts)
        covered = self.guaranteed(at.people)[:, None]
        better = after.unless(covered & (before.value > after.value), before)
        past = np.where(covered, np.maximum(before.past, after.past), after.past)
        return replace(better, past=past, funded=after.funded).unless(~converts, before)

    def _sweetened(self, account: Account) -> dict[str, str]:
        """The formulas of the account that takes the credits and any extra interest."""
        credit = f"{CREDIT} * {_BASE_PAY} * (plazo < {self.terms.anios_credito})"
        formulas = {"aportacion": f"({account.aportacion.lstrip('=')}) + {credit}"}
        if self.terms.interes_adicional:
            formulas["rendimiento"] = f"({account.rendimiento.lstrip('=')}) + {self.terms.interes_adicional!r}"
        return formulas

    def _opening_of(self, account: str) -> str:
        return OPENING if account == self.account else f"{OPENING}_{account}"

    def _accrued_liability(self, people: Census) -> Floats:
        scheme = replace(self.current, people=people)
        if not self.terms.subsidios:
            scheme = _without_early_retirement(scheme)
        rate, factors = (
            self.rate if self.terms.tasa_apertura is None else self.terms.tasa_apertura,
            self.terms.factor_apertura,
        )
        if self.terms.metodo == "obp":
            liability = unit_credit.value(scheme, rate).by_person("obp")
        else:
            liability = np.maximum(funding.fund(scheme, rate).pasivo[funding.METHODS.index(self.terms.metodo)], 0)
        return rounded(liability * factors.of(people, before=1.0) if factors else liability)

    def _balance_today(self, people: Census, name: str, account: Account) -> Floats:
        if self.terms.servicio_pasado == "recrear":
            # The employee never paid in, so only the employer's credits are rebuilt.
            account = account.model_copy(update={"desde_ingreso": True, "aportacion_empleado": "0"})
        today = Occasion.retiring(people, self.current.basis, self.rate, age=0)
        today = replace(today, live=self.converts(people)[:, None])
        with self.proposed.naming_file():
            (balance,) = today.projections(paying_out(self.proposed.plan, {name: account}))
            return balance.amount[:, 0]

    def _proposed(self, at: Occasion) -> list[Worth]:
        projections = at.projections(self.plan)
        if self.account:
            return [plan_worth(self.plan, at, projections)]
        if self.terms.servicio_pasado in ("continuar", "recrear"):
            parts = [plan_worth(self.plan, at, projections)]
        else:
            parts = [_earned_from_today(at, each) for each in projections]
        return [*parts, self._equity(at, projections)] if projections else parts

    def _equity(self, at: Occasion, projections: list[Projection]) -> Worth:
        """With no account, the opening balance and the credits become shares of pay, as in pension equity."""
        people = at.people
        opening, credit = people.extra[OPENING][:, None], people.extra[CREDIT][:, None]
        if not (opening.any() or credit.any()):
            return Worth.total(at, [])
        due = np.maximum.reduce(
            [each.share / (12 if each.benefit.pago.importe == "mensual" else 1) for each in projections]
        )
        grown, yearly = due * at.pay_level, credit * np.nan_to_num(base_pay(people))[:, None]

        def after(years: int) -> Floats:
            earned: Floats = grown * (opening + yearly * np.minimum(at.time, min(years, self.terms.anios_credito)))
            return earned

        return Worth.lump_sum(after(self.terms.anios_credito), at.each_year(after))

    def _kept(self, at: Occasion, projection: Projection) -> Worth:
        """The current plan's benefit for service to date, paid on its own conditions."""
        index = self.terms.indexacion
        amount = projection.accrued(0, frozen=None if index == "salario" else 0)
        if index == "inflacion":
            amount = amount * at.basis.prices[PAST - 1 + np.ceil(at.time).astype(np.int64)]
        elif isinstance(index, float):
            amount = amount * (1 + index) ** np.ceil(at.time)
        kept = Worth.of(projection, amount, at.each_year(lambda _: amount))
        return replace(kept, funded=kept.past) if self.current.plan.tipo == "contribucion_definida" else kept


def _earned_from_today(at: Occasion, projection: Projection) -> Worth:
    amount = projection.amount - projection.accrued()
    return Worth.of(projection, amount, at.each_year(lambda year: amount * at.served(year)))


def _future_service_only(plan: Plan) -> Plan:
    """`plan` with its benefit formulas, such as a floor, on service from today. Conditions and credits keep it all."""
    definitions = LEGAL_FORMULAS | plan.definiciones
    swaps = {name: f"{name}__futuro" for name in definitions} | {"antiguedad": "exceso(antiguedad, antiguedad_actual)"}

    def rewritten(text: str) -> str:
        plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.lower()))
        return re.sub(r"\b[a-z]\w*", lambda word: swaps.get(word[0], word[0]), plain)

    from_today = Attribution(metodo="automatica", desde="antiguedad_actual")
    benefits = {
        name: each.model_copy(update={"formula": rewritten(each.formula), "atribucion": from_today})
        for name, each in plan.beneficios.items()
    }
    added = {swaps[name]: rewritten(text) for name, text in definitions.items()}
    return plan.model_copy(update={"beneficios": benefits, "definiciones": plan.definiciones | added})


def _without_early_retirement(scheme: Scheme) -> Scheme:
    """Everyone who stays retires at the normal age, so that no early-retirement subsidy is valued."""
    basis = scheme.basis
    normal = [each.reduccion.edad_normal for each in scheme.plan.beneficios.values() if each.reduccion]
    changes = dict.fromkeys(_EARLY_RETIREMENT) | {"edad_retiro": min([basis.terms.edad_retiro, *normal])}
    files = {name: table for name, table in basis.files.items() if name not in _EARLY_RETIREMENT}
    return replace(scheme, basis=replace(basis, terms=basis.terms.model_copy(update=changes), files=files))

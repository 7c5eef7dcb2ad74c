"""Which assumptions and conventions bear on a plan, so that a report states those and no others."""

from dataclasses import dataclass
from functools import cached_property

from calce.employer.plans.plan import Payment, Plan
from calce.employer.plans.vocabulary import PAYS


@dataclass(frozen=True)
class Needs:
    """`plan` is None for one that is not valued on a census. `border` says if anyone works in the border zone.

    With `retirement`, the close also projects what each person would retire on. With `floor`, pay is held at the
    minimum wage. `file` is the plan's, or the name of a ready-made one.
    """

    plan: Plan | None
    border: bool = False
    retirement: bool = False
    floor: bool = False
    file: str = ""

    @cached_property
    def names(self) -> frozenset[str]:
        return self.plan.uses() if self.plan else frozenset()

    def _uses(self, *prefixes: str) -> bool:
        return any(name.startswith(prefixes) for name in self.names)

    @cached_property
    def forms(self) -> list[Payment]:
        """Every form of payment that it pays or prices."""
        if self.plan is None:
            return []
        priced = [Payment(forma="vitalicia")] if "anualidad" in self.names or self.retirement else []
        return [*(each.pago for each in self.plan.beneficios.values()), *self.plan.anualidades.values(), *priced]

    @property
    def imss(self) -> bool:
        return self._uses("pension_imss") or (self.retirement and self.plan is not None)

    @property
    def contributory_pay(self) -> bool:
        return self.imss or self._uses("salario_imss")

    @property
    def pay(self) -> bool:
        return self.contributory_pay or bool(self.names & set(PAYS))

    @property
    def integrated_pay(self) -> bool:
        return self.contributory_pay or self._uses("integrado_")

    @property
    def wage(self) -> bool:
        return self.contributory_pay or self._uses("salario_minimo") or (self.floor and self.pay)

    @property
    def uma(self) -> bool:
        return self.contributory_pay or "uma" in self.names

    @property
    def survival(self) -> bool:
        """Whether life after the exit counts."""
        return any(not form.is_immediate_sum for form in self.forms)

    @property
    def pensions(self) -> bool:
        return any(form.is_pension for form in self.forms)

    @property
    def spouses(self) -> bool:
        return self.imss or any(form.conyuge or form.forma == "viudez" for form in self.forms)

    @property
    def disabled(self) -> bool:
        benefits = self.plan.beneficios.values() if self.plan else ()
        return any("invalidez" in each.causas and not each.pago.is_immediate_sum for each in benefits)

    @property
    def medical(self) -> bool:
        return any(form.forma == "gastos_medicos" for form in self.forms)

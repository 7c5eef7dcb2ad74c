"""An employer's `cierre.yaml`."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from calce.core.messages import Message
from calce.employer.conversion.settings import ConversionTerms, ReplacementTerms
from calce.employer.feed.report_terms import ReportTerms
from calce.employer.ledger.settings import STANDARDS, Norma, PlanAccounts, Policy
from calce.employer.ledger.statements import TOTAL
from calce.employer.plans.value_types import Formula, Model, Name, as_list
from calce.employer.valuation.assumptions import Assumptions
from calce.employer.valuation.funding import FundingPolicy
from calce.employer.valuation.measurement import Sensitivities
from calce.intake.settings import FeedSettings


class PlanEntry(PlanAccounts):
    """`plan` is a plan file or a ready-made plan, and defaults to the ready-made plan of the entry's own name.

    `grupos` and `definiciones` are laid over the plan's, and `hipotesis` over the company's.
    """

    plan: str | None = None
    nombre: str | None = None
    grupos: Annotated[tuple[str, ...] | None, BeforeValidator(as_list)] = None
    definiciones: dict[Name, Formula] = Field(default_factory=dict)
    hipotesis: Assumptions | None = None
    financiamiento: FundingPolicy = FundingPolicy()


def _entries(raw: Any) -> Any:
    """A list names ready-made plans, and a word in place of an entry is its file."""
    if isinstance(raw, str) or (isinstance(raw, list) and all(isinstance(name, str) for name in raw)):
        raw = dict.fromkeys([raw] if isinstance(raw, str) else raw)
    if not isinstance(raw, dict):
        return raw
    return {name: {"plan": entry} if isinstance(entry, str) else entry or {} for name, entry in raw.items()}


class EmployerSettings(FeedSettings, Model):
    norma: Norma
    contabilidad: Policy = Policy()
    hipotesis: Assumptions = Assumptions()
    planes: Annotated[dict[Name, PlanEntry], BeforeValidator(_entries), Field(min_length=1, max_length=50)]
    sensibilidades: Sensitivities = Sensitivities()
    conversion: ConversionTerms | None = None
    reemplazo: ReplacementTerms | None = None
    informe: Annotated[ReportTerms | None, Field(exclude_if=lambda terms: terms is None)] = None
    parametros: dict[str, Any] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _fits_the_standard(self) -> Self:
        foreign = Message("patron.no_aplica_en_la_norma", norma=self.norma)
        for key in self.contabilidad.misfits(self.norma):
            self.fault(foreign, "contabilidad", key, value=getattr(self.contabilidad, key))
        for name, entry in self.planes.items():
            if name == TOTAL:
                self.fault(Message("patron.plan_con_nombre_reservado"), "planes", name, value=name)
            if entry.techo is not None and not STANDARDS[self.norma].ceiling:
                self.fault(foreign, "planes", name, "techo", value=entry.techo)
            for key in entry.saldos_iniciales.misfits(self.norma) if entry.saldos_iniciales else ():
                self.fault(foreign, "planes", name, "saldos_iniciales", key)
        return self

"""An employer's `cierre.yaml`."""

from datetime import date
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from calce.core.messages import Message
from calce.core.periods import month_end
from calce.employer.controls.catalogue import EmployerControls
from calce.employer.conversion.settings import ConversionTerms, ReplacementTerms
from calce.employer.feed.report_terms import ReportTerms
from calce.employer.ledger.settings import STANDARDS, Norma, PlanAccounts, Policy, Taxes
from calce.employer.ledger.statements import TOTAL
from calce.employer.plans.plan import Category
from calce.employer.plans.value_types import Formula, Model, Name, as_list
from calce.employer.valuation.assumptions import Assumptions
from calce.employer.valuation.funding import FundingPolicy
from calce.employer.valuation.sensitivity import Sensitivities
from calce.intake.settings import FeedSettings


class PlanEntry(PlanAccounts):
    """`plan` is a plan file or a ready-made plan, and defaults to the ready-made plan of the entry's own name.

    `categoria`, `grupos` and `definiciones` are laid over the plan's, and `hipotesis` over the company's.
    """

    plan: str | None = None
    nombre: str | None = None
    grupos: Annotated[tuple[str, ...] | None, BeforeValidator(as_list)] = None
    definiciones: dict[Name, Formula] = Field(default_factory=dict)
    hipotesis: Assumptions | None = None
    financiamiento: FundingPolicy = FundingPolicy()
    categoria: Category | None = None
    subsidiaria: Name | None = None
    hipotesis_anteriores: Assumptions | None = None


class Subsidiary(Model):
    """One company of a group. What it gives is laid over the group's, and its plans' over that."""

    nombre: Annotated[str, Field(max_length=200)] = ""
    hipotesis: Assumptions | None = None
    hipotesis_anteriores: Assumptions | None = None
    impuestos: Taxes | None = None


def _entries(raw: Any) -> Any:
    """A list names ready-made plans, and a word in place of an entry is its file."""
    if isinstance(raw, str) or (isinstance(raw, list) and all(isinstance(name, str) for name in raw)):
        raw = dict.fromkeys([raw] if isinstance(raw, str) else raw)
    if not isinstance(raw, dict):
        return raw
    return {name: {"plan": entry} if isinstance(entry, str) else entry or {} for name, entry in raw.items()}


def _subsidiary(raw: Any) -> Any:
    """A word in place of an entry is its name."""
    return {"nombre": raw} if isinstance(raw, str) else raw or {}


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
    hipotesis_anteriores: Assumptions | None = None
    impuestos: Taxes | None = None
    subsidiarias: Annotated[
        dict[Name, Annotated[Subsidiary, BeforeValidator(_subsidiary)]], Field(default_factory=dict, max_length=50)
    ]
    fecha_medicion: date | None = None
    fecha_censo: date | None = None
    proyectar: bool = False
    controles: Annotated[
        EmployerControls, BeforeValidator(lambda raw: raw or {}), Field(exclude_if=lambda terms: terms.is_default)
    ] = EmployerControls()

    @property
    def measured_on(self) -> date:
        return self.fecha_medicion or self.period.end

    @property
    def lag(self) -> int:
        """Months from the measurement date to the close."""
        end, day = self.period.end, self.measured_on
        return 12 * (end.year - day.year) + end.month - day.month

    def layers(self, plan: str) -> list["EmployerSettings | Subsidiary | PlanEntry"]:
        """Whatever may give a plan's assumptions, from the company down."""
        entry = self.planes[plan]
        return [self, *([self.subsidiarias[entry.subsidiaria]] if entry.subsidiaria else []), entry]

    def taxes(self, plan: str) -> Taxes | None:
        """A subsidiary with no rates, in a group where another has them, is taxed at 0."""
        own = self.subsidiarias[key].impuestos if (key := self.planes[plan].subsidiaria) else None
        others = any(each.impuestos for each in self.subsidiarias.values())
        return own or self.impuestos or (Taxes() if others else None)

    @model_validator(mode="after")
    def _dates_are_near(self) -> Self:
        if not 0 <= self.lag <= 3 or self.measured_on != month_end(self.measured_on):
            days = [month_end(self.period.end, -months) for months in (3, 2, 1, 0)]
            self.fault(Message("patron.fecha_de_medicion", fechas=days), "fecha_medicion", value=self.fecha_medicion)
        first = month_end(self.measured_on, -12)
        if self.fecha_censo and not first <= self.fecha_censo <= self.measured_on:
            cause = Message("patron.fecha_de_censo", desde=first, hasta=self.measured_on)
            self.fault(cause, "fecha_censo", value=self.fecha_censo)
        return self

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        former = [entry.antes for entry in self.planes.values()]
        for name, entry in self.planes.items():
            if entry.antes and (entry.antes in self.planes or former.count(entry.antes) > 1):
                self.fault(Message("patron.clave_anterior_en_uso"), "planes", name, "antes", value=entry.antes)
            if (self.subsidiarias or entry.subsidiaria) and entry.subsidiaria not in self.subsidiarias:
                cause = Message("patron.subsidiaria_desconocida", subsidiarias=list(self.subsidiarias) or ["-"])
                self.fault(cause, "planes", name, "subsidiaria", value=entry.subsidiaria or ())
        for name in self.subsidiarias:
            if name == TOTAL or name in self.planes:
                self.fault(Message("patron.subsidiaria_con_clave_de_plan"), "subsidiarias", name, value=name)
            if all(entry.subsidiaria != name for entry in self.planes.values()):
                self.fault(Message("patron.subsidiaria_sin_planes"), "subsidiarias", name, value=name)
        return self

    @model_validator(mode="after")
    def _fits_the_standard(self) -> Self:
        foreign = Message("patron.no_aplica_en_la_norma", norma=self.norma)
        for key in self.contabilidad.misfits(self.norma):
            self.fault(foreign, "contabilidad", key, value=getattr(self.contabilidad, key))
        for name in (self.informe and self.informe.planes_empleados) or ():
            if name not in self.planes:
                cause = Message("entrega.plan_desconocido", planes=list(self.planes))
                self.fault(cause, "informe", "planes_empleados", value=name)
        for name, entry in self.planes.items():
            if name == TOTAL:
                self.fault(Message("patron.plan_con_nombre_reservado"), "planes", name, value=name)
            if entry.techo is not None and not STANDARDS[self.norma].ceiling:
                self.fault(foreign, "planes", name, "techo", value=entry.techo)
            for key in entry.saldos_iniciales.misfits(self.norma) if entry.saldos_iniciales else ():
                self.fault(foreign, "planes", name, "saldos_iniciales", key)
        return self

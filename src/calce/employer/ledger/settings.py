"""The standards, and what `cierre.yaml` says about a plan's accounts."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from calce.core.messages import Message
from calce.employer.plans.value_types import Model, Name, Number, Pesos, Rate, Share, Years, as_list

Norma = Literal["boletin_d3", "nic19_corredor", "nic19", "nif_d3"]


@dataclass(frozen=True)
class Standard:
    """One that `defers` keeps gains, losses and past service off the balance sheet; the others use ORI.

    One that does not `accrue_termination` books a termination benefit only once the company is committed to it.
    """

    title: str
    defers: bool
    ceiling: bool = True
    recycles: bool = False
    accrue_termination: bool = True


STANDARDS: dict[str, Standard] = {
    "boletin_d3": Standard("Boletín D-3", defers=True, ceiling=False),
    "nic19_corredor": Standard("NIC 19 anterior a 2013", defers=True, accrue_termination=False),
    "nic19": Standard("NIC 19", defers=False, accrue_termination=False),
    "nif_d3": Standard("NIF D-3", defers=False, recycles=True),
}


class Policy(Model):
    """The choices that the standards leave to the company."""

    reconocimiento: Literal["diferido", "inmediato"] = "diferido"
    anios_perdidas: Annotated[Years, Field(ge=1)] | None = None
    anios_transicion: Annotated[Years, Field(ge=1)] | None = None
    amortizacion_servicios: Literal["nivelada", "servicio_futuro"] = "nivelada"
    anios_valor_relacionado: Annotated[int, Field(ge=1, le=5)] = 1
    techo_incluye_diferidos: bool = True
    momento_flujos: Literal["inicio", "mitad", "fin"] = "mitad"

    @property
    def share_of_period(self) -> float:
        """The part of a period that follows an undated flow."""
        return {"inicio": 1.0, "mitad": 0.5, "fin": 0.0}[self.momento_flujos]

    def misfits(self, norma: str) -> list[str]:
        """The keys with a choice that `norma` does not offer."""
        offered = {
            "reconocimiento": ("boletin_d3", "nic19_corredor", "nif_d3"),
            "anios_perdidas": ("boletin_d3", "nic19_corredor"),
            "anios_transicion": ("boletin_d3",),
            "amortizacion_servicios": ("boletin_d3",),
            "anios_valor_relacionado": ("boletin_d3",),
            "techo_incluye_diferidos": ("nic19_corredor",),
        }
        return [key for key in self.model_dump(exclude_defaults=True) if norma not in offered.get(key, STANDARDS)]


class Deferred(Model):
    """A balance still to be amortised, in equal parts over `anios`."""

    saldo: Number
    anios: Annotated[Years, Field(gt=0)]


DeferredItems = Annotated[tuple[Deferred, ...], BeforeValidator(as_list)]


class OpeningBalances(Model):
    """Losses are positive and gains negative. `pasivo_neto` is what the books showed.

    `compromiso` is the part of a termination plan's `obp` to which the company was committed.
    """

    obp: Pesos
    activos: Pesos = 0.0
    valor_relacionado: Pesos | None = None
    transicion: DeferredItems = ()
    servicios_anteriores: DeferredItems = ()
    perdidas: Number = 0.0
    ori: Number = 0.0
    efecto_techo: Pesos = 0.0
    pasivo_neto: Number | None = None
    compromiso: Pesos = 0.0

    def misfits(self, norma: str) -> list[str]:
        standard = STANDARDS[norma]
        foreign = ["ori"] if standard.defers else ["transicion", "servicios_anteriores", "perdidas"]
        foreign += ["valor_relacionado"] if norma != "boletin_d3" else ["efecto_techo"]
        return [key for key in foreign if getattr(self, key)]


class CostBasis(Model):
    """What the period's cost is worked out with, where it is not what the last close left. All are yearly."""

    costo_laboral: Pesos | None = None
    tasa_descuento: Rate | None = None
    tasa_rendimiento: Rate | None = None
    vlrp: Years | None = None


class GivenValuation(Model):
    """The closing figures of a valuation made elsewhere. `costo_laboral` is the coming year's."""

    obp: Pesos
    vpbt: Pesos | None = None
    oba: Pesos | None = None
    obc: Pesos | None = None
    costo_laboral: Pesos | None = None
    vlrp: Years | None = None
    perdida_demografica: Number = 0.0
    perdida_financiera: Number = 0.0


class Event(Model):
    """`monto` is what an amendment adds to the obligation, or what a curtailment or settlement takes from it.

    `costo_laboral` is the change in the yearly service cost from `fecha`, which defaults to the close.
    An amendment is booked on `fecha`, when it is agreed, though it takes effect at a later `vigencia`.
    """

    tipo: Literal["modificacion", "reduccion", "liquidacion"]
    descripcion: str = ""
    fecha: date | None = None
    monto: Number | None = None
    costo_laboral: Number = 0.0
    devenga_interes: bool = True
    adquirido: Number | None = None
    anios: Annotated[Years, Field(gt=0)] | None = None
    proporcion: Share | None = None
    pago: Pesos | None = None
    pagado_por: Literal["fondo", "empresa"] | None = None
    vigencia: date | None = None
    cambia_plan: bool | None = None

    @property
    def alters_plan(self) -> bool | None:
        """Whether the plan file shows this event, now or later. A curtailment may come from the census alone."""
        usual = {"modificacion": True, "reduccion": None, "liquidacion": False}
        return usual[self.tipo] if self.cambia_plan is None else self.cambia_plan

    @property
    def change(self) -> float:
        """What `monto` does to the obligation."""
        return (self.monto or 0.0) * (1 if self.tipo == "modificacion" else -1)

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        own = {
            "modificacion": ("adquirido", "anios", "vigencia"),
            "reduccion": ("proporcion",),
            "liquidacion": ("pago", "pagado_por"),
        }
        for kind, keys in own.items():
            for key in keys:
                if kind != self.tipo and getattr(self, key) is not None:
                    self.fault(Message("patron.clave_de_otro_evento", tipo=kind), key, value=getattr(self, key))
        if self.tipo == "liquidacion":
            for key in ("monto", "pago"):
                if getattr(self, key) is None or getattr(self, key) < 0:
                    self.fault(Message("patron.liquidacion_incompleta"), key)
        if self.vigencia and self.fecha and self.vigencia < self.fecha:
            self.fault(Message("patron.vigencia_anterior"), "vigencia", value=self.vigencia)
        if self.adquirido and self.monto is not None and not 0 <= self.adquirido / (self.monto or -self.adquirido) <= 1:
            self.fault(Message("patron.adquirido_excede_monto"), "adquirido", value=self.adquirido)
        return self


class ExpectedFlows(Model):
    """What the coming year is expected to pay in and out."""

    aportaciones: Pesos | None = None
    aportaciones_empleados: Pesos | None = None
    pagos_fondo: Pesos | None = None
    pagos_empresa: Pesos | None = None


class Insurance(Model):
    """A contract with an insurer (Guía Actuarial 4, 2.26 and 2.27). Its `valor` is among the plan's assets.

    That is the surrender value or, of an annuity, the right to share in profits. An annuity takes the pensions
    of its `empleados` out of the obligation.
    """

    model_config = ConfigDict(coerce_numbers_to_str=True)

    tipo: Literal["anualidad", "rescate"]
    descripcion: str = ""
    valor: Pesos = 0.0
    empleados: Annotated[tuple[str, ...], BeforeValidator(as_list)] = ()

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if self.tipo == "rescate" and self.empleados:
            self.fault(Message("patron.seguro_sin_pensiones"), "empleados")
        return self


class Taxes(Model):
    """The rates of deferred tax and profit sharing. With `ptu_deducible`, the latter lowers the base of the former."""

    isr: Share = 0.0
    ptu: Share = 0.0
    ptu_deducible: bool = False


class PlanAccounts(Model):
    """`techo` is the present value of the refunds and lower contributions that a surplus could give.

    `compromiso` is what a termination plan has committed the company to pay, and is unpaid at the close.
    `comparativos` are last year's figures, by concept, in a first close. `antes` is the plan's former key.
    """

    saldos_iniciales: OpeningBalances | None = None
    ejercicio: CostBasis = CostBasis()
    valuacion: GivenValuation | None = None
    eventos: Annotated[tuple[Event, ...], BeforeValidator(as_list), Field(max_length=50)] = ()
    techo: Pesos | None = None
    composicion_activos: dict[str, Pesos] = Field(default_factory=dict, max_length=30)
    presupuesto: ExpectedFlows | None = None
    seguros: Annotated[tuple[Insurance, ...], BeforeValidator(as_list), Field(max_length=50)] = ()
    compromiso: Pesos | None = None
    comparativos: dict[str, Number] = Field(default_factory=dict)
    antes: Name | None = None

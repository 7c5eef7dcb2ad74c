"""One plan's accounts for one period. Losses and costs are positive."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from calce.core.arrays import rounded
from calce.core.messages import Message
from calce.core.trace import Figure, Number, Term, added, greater, lesser
from calce.employer.ledger.deferrals import DEFERRED_COSTS, Deferrals, Happening, Outcome
from calce.employer.ledger.events import happenings
from calce.employer.ledger.opening import cash, opening, origin
from calce.employer.ledger.plan_period import Balances, Layer, PlanPeriod, balance_of

# A gain or loss beyond this share of its balance is more often a slip in the feed than a fact.
_STARTLING = 0.3


@dataclass(frozen=True)
class Accounts:
    """`figures` are by concept, and each is named `<concept>.<plan>`."""

    plan: str
    figures: dict[str, Figure]
    closing: Balances
    warnings: tuple[Message, ...]
    events: tuple[Outcome, ...]


def close_plan(case: PlanPeriod) -> Accounts:
    book = _Book(case)
    book.accrue()
    book.remeasure()
    book.recognise()
    book.limit_asset()
    book.total()
    book.doubt()
    return Accounts(case.plan, book.figures, book.carried(), tuple(book.warnings), tuple(book.deferrals.outcomes))


class _Book:
    def __init__(self, case: PlanPeriod) -> None:
        self.case, self.cash = case, cash(case)
        self.opening = start = opening(case, self.cash)
        self.events, warnings = happenings(case, start)
        self.warnings = [*start.warnings, *warnings]
        self.figures = {
            "obp_inicial": start.obp,
            "activos_inicial": start.activos,
            "pasivo_neto_inicial": start.booked,
            "aportaciones": self.cash.aportaciones,
            "aportaciones_empleados": self.cash.aportaciones_empleados,
            "pagos_fondo": self.cash.pagos_fondo,
            "pagos_empresa": self.cash.pagos_empresa,
        }
        for concept in ("perdidas", "ori", "efecto_techo"):
            self._read(f"{concept}_inicial", getattr(start.balances, concept), origin(case, concept))
        for kind in DEFERRED_COSTS:
            self._read(f"{kind}_inicial", balance_of(start.balances.layers, kind), origin(case, kind))
        self.immediate = case.policy.reconocimiento == "inmediato"
        self.related = self._related_assets()
        self.deferrals = Deferrals(case, start, self._yearly_amortisation())
        self.limit = start.balances.limite if case.terms.techo is None and not case.ends_year else case.terms.techo

    def __getitem__(self, concept: str) -> Figure:
        return self.figures[concept]

    def _put(self, concept: str, term: Number) -> Figure:
        self.figures[concept] = self.case.pesos(concept, term)
        return self.figures[concept]

    def _read(self, concept: str, value: float, source: str | Message) -> Figure:
        self.figures[concept] = self.case.given(concept, float(rounded(value)), source)
        return self.figures[concept]

    def _changes(self, kind: str) -> Term:
        return added(each.change for each in self.events if each.event.tipo == kind)

    def _prices(self, from_fund: bool) -> list[tuple[Happening, Figure]]:
        return [(each, each.price) for each in self.events if each.price and each.from_fund == from_fund]

    def _related_assets(self) -> Figure:
        """The market-related value: fair value less the gains that it has yet to take in (Guía Actuarial 4, 2.5)."""
        waiting = balance_of(self.opening.balances.layers, "valor_relacionado")
        if not waiting:
            return self.opening.activos
        unreflected = self.case.given("ganancias_por_incorporar", waiting, self.opening.source)
        return self.case.pesos("valor_relacionado_inicial", self.opening.activos - unreflected)

    def _yearly_amortisation(self) -> Figure:
        """What a year takes of the gains and losses that it opened with."""
        case, start = self.case, self.opening
        if start.balances.amortizacion_anual is not None:
            return case.given("amortizacion_anual", start.balances.amortizacion_anual, start.source)
        subject: Number = self["ori_inicial"] if case.standard.recycles else 0.0
        if case.standard.defers:
            corridor = self._put("corredor", case.corredor * greater(start.obp, self.related))
            losses: Term = self["perdidas_inicial"]
            if self.related is not start.activos:
                losses += start.activos - self.related
            subject = greater(losses - corridor, 0) if losses.value >= 0 else lesser(losses + corridor, 0)
        if self.immediate or not isinstance(subject, Term):
            return case.pesos("amortizacion_anual", 0)
        spans = [each for each in (start.vlrp, case.policy.anios_perdidas) if each is not None]
        if not spans and subject.value:
            raise case.refusal("ejercicio.vlrp", Message("patron.falta_vlrp_para_perdidas"))
        return case.pesos(
            "amortizacion_anual", subject / greater(lesser(*spans) if spans[1:] else spans[0], 1) if spans else subject
        )

    def accrue(self) -> None:
        """The cost that the opening figures and the period's flows and events give."""
        case, start, years = self.case, self.opening, self.case.years
        rate, carried = start.tasa_descuento, start.balances
        dated = [each for each in self.events if each.left]
        earning = [each for each in dated if each.event.devenga_interes]

        def base(concept: str, value: float | None, default: Figure) -> Figure:
            return default if value is None else case.given(concept, value, Message("traza.ultima_valuacion_y_flujos"))

        def for_period(yearly: Term) -> Term:
            return yearly if years == 1 else yearly * years

        self.base_obp = base("base_obp", carried.base_obp, start.obp)
        self.base_activos = base("base_activos", carried.base_activos, self.related)
        service = added([for_period(start.costo_laboral), *(e.extra_cost * e.left for e in dated)])
        # What employees pay in meets part of the service cost of the period in which they pay it.
        saved = self["aportaciones_empleados"]
        self._put("costo_laboral", service - saved if saved.value else service)
        owed = added([for_period(self.base_obp) - self.cash.from_obligation, *(e.change * e.left for e in earning)])
        self._put("interes_obligacion", rate * owed)
        self._put("interes_techo", 0 if case.standard.defers else for_period(rate * self["efecto_techo_inicial"]))
        self._put("costo_financiero", self["interes_obligacion"] + self["interes_techo"])
        invested = for_period(self.base_activos) + self.cash.into_fund
        for each, price in self._prices(from_fund=True):
            invested -= price * (each.left * each.event.devenga_interes)
        self._put("rendimiento_esperado", start.tasa_rendimiento * invested)

        self._put("pagos", self["pagos_fondo"] + self["pagos_empresa"])
        self._put("modificaciones", self._changes("modificacion"))
        self._put("reducciones", self._changes("reduccion"))
        self._put("liquidaciones", self._changes("liquidacion"))
        self._put("liquidaciones_fondo", added(price for _, price in self._prices(from_fund=True)))
        self._put("liquidaciones_empresa", added(price for _, price in self._prices(from_fund=False)))

    def remeasure(self) -> None:
        """The closing obligation and assets, and their distance from what was expected."""
        case, measured = self.case, self.case.measured
        events = self["modificaciones"] + self["reducciones"] + self["liquidaciones"]
        expected = self._put("obp_esperada", self["obp_inicial"] + self._accrual + events)
        self.figures["obp"] = measured.obp if measured else case.pesos("obp", expected, Message("traza.proyectada"))
        if self["obp"].value < 0:
            raise case.refusal("eventos", Message("patron.obligacion_proyectada_negativa"))
        demographic = self._put("perdida_demografica", measured.perdida_demografica if measured else 0)
        financial = self._put("perdida_financiera", measured.perdida_financiera if measured else 0)
        self._put("perdida_obligacion", self["obp"] - expected)
        self._put("perdida_experiencia", self["perdida_obligacion"] - demographic - financial)

        flows = self._fund_flows
        assets = self._put("activos_esperados", self["activos_inicial"] + self["rendimiento_esperado"] + flows)
        if case.movements.activos is not None:
            self._read("activos", case.movements.activos, "movimientos.activos")
        elif assets.value < 0 or (assets.value and case.ends_year):
            raise case.refusal("activos", Message("patron.falta_valor_del_fondo"))
        else:
            self._put("activos", assets)
        if (classed := sum(case.terms.composicion_activos.values())) > self["activos"].value + 1:
            cause = Message("patron.composicion_excede_fondo", suma=classed, fondo=self["activos"].value)
            raise case.refusal("composicion_activos", cause)
        self._put("rendimiento_real", self["activos"] - self["activos_inicial"] - flows)
        self._put("perdida_activos", assets - self["activos"])
        self._put("perdida_actuarial", self["perdida_obligacion"] + self["perdida_activos"])

    @property
    def _accrual(self) -> Term:
        return self._sum(("costo_laboral", "aportaciones_empleados", "interes_obligacion")) - self["pagos"]

    @property
    def _fund_flows(self) -> Term:
        paid_in = self._sum(("aportaciones", "aportaciones_empleados"))
        return paid_in - self["pagos_fondo"] - self["liquidaciones_fondo"]

    def recognise(self) -> None:
        """Amortise and apply events in order of time. Those at the close come after the period's gain or loss."""
        case, deferrals, left = self.case, self.deferrals, self.case.years
        done: list[Figure] = []
        for each in (each for each in self.events if each.left):
            deferrals.advance(left - each.left)
            left, gone = each.left, 1 - each.left / case.years
            before = added([self["obp_inicial"], *([self._accrual * gone] if gone else []), *done])
            deferrals.apply(each, case.pesos(f"{each.tag}_obp_previa", before))
            done.append(each.change)
        deferrals.advance(left)
        if case.standard.defers:
            deferrals.losses += self["perdida_actuarial"]
            self._recognise_losses_if_immediate()
        for each in (each for each in self.events if not each.left):
            before = added([self["obp_inicial"], self._accrual, self["perdida_obligacion"], *done])
            deferrals.apply(each, case.pesos(f"{each.tag}_obp_previa", before))
            done.append(each.change)

        spread = case.policy.anios_valor_relacionado
        if waiting := float(rounded(-self["perdida_activos"].value * (spread - 1) / spread)):
            deferrals.layers.append(Layer.level("valor_relacionado", str(case.period), waiting, spread - 1))
        self._put("amortizacion_transicion", added(deferrals.charges["transicion"]))
        self._put("costo_servicios_pasados", added(deferrals.charges["servicios_anteriores"]))
        self._put("perdida_eventos", added(deferrals.charges["eventos"]))
        self._put("perdidas_por_reconocer", deferrals.losses)
        for kind in DEFERRED_COSTS:
            self._read(f"{kind}_por_reconocer", balance_of(deferrals.layers, kind), "partidas")

    def _recognise_losses_if_immediate(self) -> None:
        if self.immediate:
            everything = self.case.pesos("perdidas_inmediatas", self.deferrals.losses)
            self.deferrals.charges["perdidas"].append(everything)
            self.deferrals.losses -= everything

    def limit_asset(self) -> None:
        case = self.case
        deferred = [self[f"{kind}_por_reconocer"] for kind in (*DEFERRED_COSTS, "perdidas")]
        self._put("deficit", self["obp"] - self["activos"])
        unlimited = self._put("pasivo_antes_techo", self["deficit"] - added(deferred))
        if self.limit is None:
            self._put("efecto_techo", 0)
            if unlimited.value < 0 and case.standard.ceiling:
                self.warnings.append(Message("patron.activo_neto_sin_techo", plan=case.plan))
        else:
            limit: Term = case.given("techo", self.limit, f"cierre.yaml, planes.{case.plan}.techo")
            if case.standard.defers and case.policy.techo_incluye_diferidos:
                limit += greater(self["perdidas_por_reconocer"], 0) + greater(
                    self["servicios_anteriores_por_reconocer"], 0
                )
            self._put("efecto_techo", greater(-unlimited - limit, 0))
        self._put("cambio_techo", self["efecto_techo"] - self["efecto_techo_inicial"] - self["interes_techo"])
        self._put("pasivo_neto", unlimited + self["efecto_techo"])

    def total(self) -> None:
        case, standard = self.case, self.case.standard
        remeasured = self["perdida_actuarial"] + self["cambio_techo"]
        to_ori = not (standard.defers or self.immediate)
        self._put("remediciones_ori", remeasured if to_ori else 0)
        recycled: Number = 0.0
        if standard.recycles:
            recycled = self["ori_inicial"] if self.immediate else self.deferrals.yearly * case.years
        self._put("reciclaje_ori", recycled)
        self._put("ori_acumulado", self["ori_inicial"] + self["remediciones_ori"] - self["reciclaje_ori"])
        charged = [self["reciclaje_ori"], *([] if to_ori else [remeasured])]
        self._put("perdida_reconocida", added(self.deferrals.charges["perdidas"] if standard.defers else charged))
        self._put("cambio_techo_resultados", self["cambio_techo"] if standard.defers else 0)
        parts = ("amortizacion_transicion", "costo_servicios_pasados", "perdida_reconocida", "perdida_eventos")
        others = self._put("amortizaciones", self._sum([*parts, "cambio_techo_resultados"]))

        accrued = self["costo_laboral"] + self["costo_financiero"]
        self._put("interes_neto", self["costo_financiero"] - self["rendimiento_esperado"])
        self._put("costo_neto", accrued - self["rendimiento_esperado"] + others)
        # The year-end route, from the actual return (Guía Actuarial 4, 2.10).
        self._put("amortizacion_y_diferimiento", others - self["perdida_activos"])
        self._put("costo_neto_revelado", accrued - self["rendimiento_real"] + self["amortizacion_y_diferimiento"])
        deferred = self._sum(f"{kind}_inicial" for kind in (*DEFERRED_COSTS, "perdidas"))
        required = self["obp_inicial"] - self["activos_inicial"] - deferred + self["efecto_techo_inicial"]
        self._put("ajuste_inicial", required - self["pasivo_neto_inicial"])

    def doubt(self) -> None:
        if share := self._startling("perdida_experiencia", "obp"):
            self.warnings.append(Message("patron.experiencia_desmedida", plan=self.case.plan, proporcion=share))
        if share := self._startling("perdida_activos", "activos"):
            self.warnings.append(Message("patron.rendimiento_desmedido", plan=self.case.plan, proporcion=share))

    def _startling(self, concept: str, balance: str) -> float | None:
        """The gain or loss `concept` as a share of its balance, if that is too large to believe."""
        loss, size = abs(self[concept].value), max(self[balance].value, self[f"{balance}_inicial"].value)
        return loss / size if loss > _STARTLING * size > 0 else None

    def _sum(self, concepts: Iterable[str]) -> Term:
        return added(self[concept] for concept in concepts)

    def carried(self) -> Balances:
        case, start, measured = self.case, self.opening, self.case.measured
        closing = Balances(
            obp=self["obp"].value,
            activos=self["activos"].value,
            perdidas=self["perdidas_por_reconocer"].value,
            ori=self["ori_acumulado"].value,
            efecto_techo=self["efecto_techo"].value,
            pasivo_neto=self["pasivo_neto"].value,
            limite=self.limit,
            amortizacion_anual=None if case.ends_year else self.deferrals.yearly.value,
            layers=tuple(layer for layer in self.deferrals.layers if layer.balance),
        )
        if measured:
            closing = replace(closing, tasa_descuento=case.tasa_descuento, tasa_rendimiento=case.tasa_rendimiento)
            return replace(closing, costo_laboral=measured.costo_laboral, vlrp=measured.vlrp)
        events = self._sum(("modificaciones", "reducciones", "liquidaciones"))
        return replace(
            closing,
            tasa_descuento=start.tasa_descuento.value,
            tasa_rendimiento=start.tasa_rendimiento.value,
            costo_laboral=added([start.costo_laboral, *(each.extra_cost for each in self.events)]).value,
            vlrp=start.vlrp.value if start.vlrp else None,
            base_obp=(self.base_obp - self["pagos"] + events).value,
            base_activos=(self.base_activos + self._fund_flows).value,
        )

"""One plan's accounts for one period. Losses and costs are positive."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from calce.core.arrays import rounded
from calce.core.messages import Message
from calce.core.trace import Figure, Number, Term, added, greater, lesser
from calce.employer.ledger.deferrals import DEFERRED_COSTS, Deferrals, Happening, Outcome
from calce.employer.ledger.events import happenings
from calce.employer.ledger.opening import cash, closing_fund, opening, origin
from calce.employer.ledger.plan_period import Balances, Layer, PlanPeriod, balance_of

# A gain or loss beyond this share of its balance is more often a slip in the feed than a fact.
_STARTLING = 0.3
# The share of the net cost by which interest on the actual flows may differ before the user is told.
_NOTICEABLE = 0.05


@dataclass(frozen=True)
class Accounts:
    """`figures` are by concept, and each is named `<concept>.<plan>`. `budget` has those of the coming year."""

    plan: str
    figures: dict[str, Figure]
    closing: Balances
    warnings: tuple[Message, ...]
    events: tuple[Outcome, ...]
    budget: dict[str, Figure] = field(default_factory=dict)


def close_plan(case: PlanPeriod) -> Accounts:
    book = _Book(case)
    book.accrue()
    book.measure()
    book.settle()
    book.doubt()
    closing = book.carried()
    return Accounts(case.plan, book.figures, closing, tuple(book.warnings), tuple(book.deferrals.outcomes))


def as_expected(case: PlanPeriod) -> dict[str, Figure]:
    """The figures of a period that turns out with no gain or loss."""
    book = _Book(case)
    book.accrue()
    book.figures |= {
        concept: book.case.pesos(concept, book[expected])
        for concept, expected in (("obp", "obp_esperada"), ("activos", "activos_esperados"))
    }
    book.settle()
    # Those that stand in for an opening balance get their own name too, under which the budget shows them.
    return {
        concept: figure if figure.name == case.name(concept) else case.pesos(concept, figure)
        for concept, figure in book.figures.items()
    }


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
        self.immediate = case.immediate
        self.planned = self._planned_flows()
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

    def _planned_flows(self) -> tuple[Figure, Figure] | None:
        """The year's weighted payments and flows of the fund, if the last year's end set its cost on them."""
        case, carried = self.case, self.opening.balances
        if not case.expected_flows or carried.pagos_ponderado is None:
            return None
        paid, invested = (
            case.given(key, getattr(carried, key), origin(case, key))
            for key in ("pagos_ponderado", "flujo_fondo_ponderado")
        )
        return paid, invested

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
        paid, into_fund = self.cash.from_obligation, self.cash.into_fund
        if self.planned:
            paid, into_fund = map(for_period, self.planned)
        self.unplanned = rate.value * (paid.value - self.cash.from_obligation.value)
        self.unplanned += start.tasa_rendimiento.value * (into_fund.value - self.cash.into_fund.value)
        owed = added([for_period(self.base_obp) - paid, *(e.change * e.left for e in earning)])
        self._put("interes_obligacion", rate * owed)
        self._put("interes_techo", 0 if case.standard.defers else for_period(rate * self["efecto_techo_inicial"]))
        self._put("costo_financiero", self["interes_obligacion"] + self["interes_techo"])
        invested = for_period(self.base_activos) + into_fund
        for each, price in self._prices(from_fund=True):
            invested -= price * (each.left * each.event.devenga_interes)
        self._put("rendimiento_esperado", start.tasa_rendimiento * invested)

        self._put("pagos", self["pagos_fondo"] + self["pagos_empresa"])
        self._put("modificaciones", self._changes("modificacion"))
        self._put("reducciones", self._changes("reduccion"))
        self._put("liquidaciones", self._changes("liquidacion"))
        self._put("liquidaciones_fondo", added(price for _, price in self._prices(from_fund=True)))
        self._put("liquidaciones_empresa", added(price for _, price in self._prices(from_fund=False)))
        events = self["modificaciones"] + self["reducciones"] + self["liquidaciones"]
        self._put("obp_esperada", self["obp_inicial"] + self._accrual + events)
        self._put("activos_esperados", self["activos_inicial"] + self["rendimiento_esperado"] + self._fund_flows)

    def measure(self) -> None:
        """The closing obligation and assets."""
        case, assets = self.case, self["activos_esperados"]
        if case.measured:
            self.figures["obp"] = case.measured.obp
        else:
            self.figures["obp"] = case.pesos("obp", self._repriced(self["obp_esperada"]), Message("traza.proyectada"))
        if self["obp"].value < 0:
            raise case.refusal("eventos", Message("patron.obligacion_proyectada_negativa"))
        if fund := closing_fund(case):
            self.figures["activos"] = fund
        elif assets.value < 0 or (assets.value and case.ends_year):
            raise case.refusal("activos", Message("patron.falta_valor_del_fondo"))
        else:
            self._put("activos", assets)
        if (classed := sum(case.terms.composicion_activos.values())) > self["activos"].value + 1:
            cause = Message("patron.composicion_excede_fondo", suma=classed, fondo=self["activos"].value)
            raise case.refusal("composicion_activos", cause)

    @cached_property
    def _new_rate(self) -> Figure | None:
        """The closing rate of a projected year's end, if it has changed and there is a duration to apply it by."""
        case, rate = self.case, self.case.tasa_descuento
        if not (case.projection and case.projection.duration) or rate in (None, self.opening.tasa_descuento.value):
            return None
        return case.given("tasa_descuento", rate or 0, "cierre.yaml, hipotesis.tasa_descuento")

    def _repriced(self, amount: Term, years_less: int = 0) -> Term:
        """`amount` at the closing rate, were it all paid at the obligation's duration."""
        projection = self.case.projection
        if not (self._new_rate and projection and projection.duration):
            return amount
        term = self.case.given("duracion_anterior", projection.duration, projection.valuation)
        ratio = (1 + self.opening.tasa_descuento) / (1 + self._new_rate)
        return amount * ratio ** (term - years_less if years_less else term)

    def settle(self) -> None:
        self._remeasure()
        self._recognise()
        self._limit_asset()
        self._total()

    def _remeasure(self) -> None:
        """The distance of the closing obligation and assets from what was expected."""
        measured = self.case.measured
        loss = self._put("perdida_obligacion", self["obp"] - self["obp_esperada"])
        demographic = self._put("perdida_demografica", measured.perdida_demografica if measured else 0)
        by_rate = loss if self._new_rate else 0
        financial = self._put("perdida_financiera", measured.perdida_financiera if measured else by_rate)
        self._put("perdida_experiencia", loss - demographic - financial)
        self._put("rendimiento_real", self["activos"] - self["activos_inicial"] - self._fund_flows)
        self._put("perdida_activos", self["activos_esperados"] - self["activos"])
        self._put("perdida_actuarial", loss + self["perdida_activos"])

    @property
    def _accrual(self) -> Term:
        return self._sum(("costo_laboral", "aportaciones_empleados", "interes_obligacion")) - self["pagos"]

    @property
    def _fund_flows(self) -> Term:
        paid_in = self._sum(("aportaciones", "aportaciones_empleados"))
        return paid_in - self["pagos_fondo"] - self["liquidaciones_fondo"]

    def _recognise(self) -> None:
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

        spread = 1 if case.defers_nothing else case.policy.anios_valor_relacionado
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

    def _limit_asset(self) -> None:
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
        owed = unlimited + self["efecto_techo"]
        earlier = self.opening.balances.flujos_posteriores
        if case.lag or earlier:
            self._read("flujos_posteriores_inicial", earlier or 0, origin(case, "flujos_posteriores"))
            owed -= self._read("flujos_posteriores", case.movements.later, Message("traza.flujos_posteriores"))
        self._put("pasivo_neto", owed)

    def _total(self) -> None:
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
        if "flujos_posteriores_inicial" in self.figures:
            required -= self["flujos_posteriores_inicial"]
        self._put("ajuste_inicial", required - self["pasivo_neto_inicial"])

    def doubt(self) -> None:
        if abs(self.unplanned) > _NOTICEABLE * abs(self["costo_neto"].value) + 1 and not self.case.period.quarter:
            self.warnings.append(Message("patron.flujos_imprevistos", plan=self.case.plan, efecto=self.unplanned))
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
            flujos_posteriores=self["flujos_posteriores"].value if case.lag else None,
            compromiso=self["obp"].value if case.treatment == "compromiso" else None,
            layers=tuple(layer for layer in self.deferrals.layers if layer.balance),
        )
        if not case.ends_year:
            paid_in, saved = paid_in_year(case.prior, self.figures)
            closing = replace(closing, aportado=paid_in or None, ahorrado=saved or None)
        if measured:
            closing = replace(closing, tasa_descuento=case.tasa_descuento, tasa_rendimiento=case.tasa_rendimiento)
            return replace(closing, costo_laboral=measured.costo_laboral, vlrp=measured.vlrp)
        service = added([start.costo_laboral, *(each.extra_cost for each in self.events)])
        closing = replace(
            closing,
            tasa_descuento=(self._new_rate or start.tasa_descuento).value,
            tasa_rendimiento=start.tasa_rendimiento.value,
            costo_laboral=service.value,
            vlrp=start.vlrp.value if start.vlrp else None,
        )
        if case.projection:
            growth = case.given("incremento_nomina", case.projection.growth, "cierre.yaml, hipotesis")
            # The service cost is valued at the end of its year, one nearer to the payments.
            cost = self._put("costo_laboral_siguiente", self._repriced(service * (1 + growth), years_less=1))
            return replace(closing, costo_laboral=cost.value, tasa_rendimiento=case.tasa_rendimiento)
        events = self._sum(("modificaciones", "reducciones", "liquidaciones"))
        if self.planned:
            return replace(
                closing,
                base_obp=(self.base_obp + events).value,
                base_activos=(self.base_activos - self["liquidaciones_fondo"]).value,
                pagos_ponderado=self.planned[0].value,
                flujo_fondo_ponderado=self.planned[1].value,
            )
        return replace(
            closing,
            base_obp=(self.base_obp - self["pagos"] + events).value,
            base_activos=(self.base_activos + self._fund_flows).value,
        )


def paid_in_year(prior: Balances | None, figures: Mapping[str, Figure]) -> tuple[float, float]:
    """What the company, and its employees, have paid into the fund from the start of the year to this close."""
    earlier = (prior.aportado or 0, prior.ahorrado or 0) if prior else (0, 0)
    return (
        float(rounded(earlier[0] + figures["aportaciones"].value)),
        float(rounded(earlier[1] + figures["aportaciones_empleados"].value)),
    )

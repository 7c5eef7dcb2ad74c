"""The balances that wait outside profit, as they are amortised and as events recognise them early."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from calce.core.arrays import rounded
from calce.core.messages import Message
from calce.core.trace import Figure, Number, Term, added, greater, lesser
from calce.employer.ledger.opening import Opening, origin
from calce.employer.ledger.plan_period import Kind, Layer, PlanPeriod, balance_of
from calce.employer.ledger.settings import Event

DEFERRED_COSTS: tuple[Kind, ...] = ("transicion", "servicios_anteriores")


@dataclass(frozen=True)
class Happening:
    """An event with its amounts settled. `change` is what it does to the obligation, `left` the years to the close."""

    tag: str
    event: Event
    left: float
    change: Figure
    extra_cost: Figure
    price: Figure | None = None
    from_fund: bool = False


@dataclass(frozen=True)
class Outcome:
    """What an event did at once, and the unrecognised balances just after it. `perdida` went to profit."""

    evento: str
    tipo: str
    fecha: date
    descripcion: str
    obp_previa: float
    cambio_obp: float
    pago: float
    perdida: float
    perdidas: float
    transicion: float
    servicios_anteriores: float
    vigencia: date | None = None


class Deferrals:
    """Works through one period in order of time. `charges` gathers what reaches profit, by concept."""

    def __init__(self, case: PlanPeriod, opening: Opening, yearly: Term) -> None:
        self.case, self.opening, self.yearly = case, opening, yearly
        self.layers = list(opening.balances.layers)
        self.losses: Term = case.given("perdidas_inicial", opening.balances.perdidas, origin(case, "perdidas"))
        self.charges: defaultdict[str, list[Number]] = defaultdict(list)
        self.outcomes: list[Outcome] = []
        self._stretches = 0

    def advance(self, years: float) -> None:
        """Amortise for `years`."""
        if years <= 0:
            return
        case, self._stretches = self.case, self._stretches + 1
        suffix = "" if self._stretches == 1 else f"_{self._stretches}"
        for index, layer in enumerate(self.layers):
            source = Message("traza.partida", tipo=layer.kind, origen=layer.origin)
            balance = case.given(f"partida{index + 1}{suffix}", layer.balance, source)
            due = case.pesos(f"amortizacion_partida{index + 1}{suffix}", balance * layer.share_due(years))
            self.layers[index] = layer.less(due.value, years)
            self.charges[layer.kind].append(due)
        if case.standard.defers:
            due = case.pesos(f"amortizacion_perdidas{suffix}", self.yearly * years)
            self.losses -= due
            self.charges["perdidas"].append(due)

    def apply(self, happening: Happening, obligation: Term) -> None:
        """Account for an event. `obligation` is the plan's just before it."""
        case, kind = self.case, happening.event.tipo
        if kind != "modificacion" and -happening.change.value > obligation.value + 0.005:
            cause = Message(
                "patron.evento_excede_obligacion", tipo=kind, monto=-happening.change.value, obligacion=obligation.value
            )
            raise case.refusal("eventos", cause)
        charged = self._charged()
        self._account_for(happening, obligation)
        event, price = happening.event, happening.price.value if happening.price else 0.0
        amounts = [obligation.value, happening.change.value, price, self._charged() - charged, self.losses.value]
        amounts += [balance_of(self.layers, each) for each in DEFERRED_COSTS]
        day = event.fecha or case.measured_on
        outcome = Outcome(happening.tag, kind, day, event.descripcion, *rounded(amounts).tolist())
        self.outcomes.append(replace(outcome, vigencia=event.vigencia))

    def _charged(self) -> float:
        return added(charge for charges in self.charges.values() for charge in charges).value

    def _account_for(self, happening: Happening, obligation: Term) -> None:
        case, kind = self.case, happening.event.tipo
        if kind == "modificacion":
            self._amend(happening)
        elif not case.standard.defers:
            self._charge_event(happening, happening.change + happening.price if happening.price else happening.change)
        elif case.norma != "boletin_d3":
            self._recognise_share(happening, obligation)
        elif kind == "reduccion":
            self._curtail(happening, obligation)
        else:
            self._settle(happening, obligation)

    def _amend(self, happening: Happening) -> None:
        case, event, change = self.case, happening.event, happening.change
        if not case.standard.defers:
            self.charges["servicios_anteriores"].append(change)
            return
        pending = change.value
        if case.norma != "boletin_d3":
            vested = self._vested(happening)
            self.charges["servicios_anteriores"].append(vested)
            pending -= vested.value
        elif pending < 0:
            # A cut first cancels what earlier improvements left to amortise (Guía Actuarial 4, 2.19).
            for index, layer in enumerate(self.layers):
                if layer.kind == "servicios_anteriores" and layer.balance > 0:
                    cancelled = min(layer.balance, -pending)
                    self.layers[index], pending = layer.less(cancelled), pending + cancelled
        if pending := float(rounded(pending)):
            self.layers.append(self._schedule(f"{case.period} {happening.tag}", pending, event.anios))

    def _vested(self, happening: Happening) -> Figure:
        case, name = self.case, f"{happening.tag}_adquirido"
        if happening.event.adquirido is not None:
            return case.given(name, float(rounded(happening.event.adquirido)), "cierre.yaml, eventos")
        if case.measured is None or case.measured.vested_share is None:
            raise case.refusal("eventos", Message("patron.falta_adquirido"))
        share = case.given("proporcion_adquirida", case.measured.vested_share, Message("traza.obc_entre_oba"))
        return case.pesos(name, happening.change * share)

    def _schedule(self, origin: str, balance: float, years: float | None) -> Layer:
        measured, opening = self.case.measured, self.opening.vlrp
        if years is None and self.case.policy.amortizacion_servicios == "servicio_futuro":
            if not (measured and measured.service_by_year):
                raise self.case.refusal("eventos", Message("patron.servicio_futuro_sin_censo"))
            return Layer("servicios_anteriores", origin, balance, measured.service_by_year)
        options = (years, measured.vlrp if measured else None, opening.value if opening else None)
        years = next((each for each in options if each is not None), None)
        if years is None:
            raise self.case.refusal("eventos", Message("patron.faltan_anios"))
        return Layer.level("servicios_anteriores", origin, balance, years)

    def _share(self, happening: Happening, obligation: Term) -> Figure:
        name = f"{happening.tag}_proporcion"
        if happening.event.proporcion is not None:
            return self.case.given(name, happening.event.proporcion, "cierre.yaml, eventos")
        return self.case.ratio(name, greater(0, -happening.change / obligation) if obligation.value > 0 else 0.0)

    def _recognise_share(self, happening: Happening, obligation: Term) -> None:
        """NIC 19: the event's own result, and its share of everything unrecognised."""
        share = self._share(happening, obligation)
        early = [self._write_off(happening, kind, share) for kind in DEFERRED_COSTS]
        price = [happening.price] if happening.price else []
        self._charge_event(happening, added([happening.change, *price, *early, self._release(happening, share)]))

    def _curtail(self, happening: Happening, obligation: Term) -> None:
        """Boletín D-3: a gain first absorbs unrecognised losses, and a loss unrecognised gains."""
        case, share, change = self.case, self._share(happening, obligation), happening.change
        early = [
            self._write_off(happening, "servicios_anteriores", share),
            self._write_off(happening, "transicion", share, sign=1),
        ]
        net = self.losses + self._pending(happening, "transicion", sign=-1)
        room = lesser(-change, greater(net, 0)) if change.value < 0 else -lesser(change, greater(-net, 0))
        absorbed = case.pesos(f"{happening.tag}_compensado", room)
        self.losses -= absorbed
        self._charge_event(happening, added([change, absorbed, *early]))

    def _settle(self, happening: Happening, obligation: Term) -> None:
        """Boletín D-3: remeasure at the price, then recognise the settled share of gains and any transition asset."""
        assert happening.price is not None
        remeasured = self.case.pesos(f"{happening.tag}_remedicion", happening.price + happening.change)
        self.losses += remeasured
        whole = obligation + remeasured
        share = self.case.ratio(f"{happening.tag}_proporcion", happening.price / whole if whole.value > 0 else 1.0)
        early = self._write_off(happening, "transicion", share, sign=-1)
        self._charge_event(happening, self._release(happening, share) + early)

    def _pending(self, happening: Happening, kind: Kind, sign: int) -> Figure:
        name = f"{happening.tag}_{'activo_' * (sign < 0)}{kind}"
        layers = [layer for layer in self.layers if layer.balance * sign >= 0]
        return self.case.given(name, balance_of(layers, kind), Message("traza.partidas_antes_del_evento"))

    def _write_off(self, happening: Happening, kind: Kind, share: Figure, sign: int = 0) -> Figure:
        """Take `share` off the layers of `kind`: all of them, or those with `sign`."""
        total = self.case.pesos(f"{happening.tag}_{kind}_cancelado", self._pending(happening, kind, sign) * share)
        places = [index for index, layer in enumerate(self.layers) if layer.kind == kind and layer.balance * sign >= 0]
        left = total.value
        for index in places:
            # The last layer takes the rounding.
            amount = left if index == places[-1] else float(rounded(self.layers[index].balance * share.value))
            self.layers[index], left = self.layers[index].less(amount), left - amount
        return total

    def _release(self, happening: Happening, share: Figure) -> Figure:
        released = self.case.pesos(f"{happening.tag}_perdidas_reconocidas", self.losses * share)
        self.losses -= released
        self.yearly *= 1 - share
        return released

    def _charge_event(self, happening: Happening, loss: Term) -> None:
        self.charges["eventos"].append(self.case.pesos(f"{happening.tag}_perdida", loss))

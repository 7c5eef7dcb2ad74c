"""What every scenario of a forecast starts from: the close as year 0, and its book in groups."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calce.core.arrays import total
from calce.core.errors import refusal
from calce.core.mapper import Mapper
from calce.core.messages import Message
from calce.core.trace import added, greater
from calce.insurer import cmg_2009, cusf
from calce.insurer.closing.ledger import dated
from calce.insurer.closing.quarter import Opening, Quarter
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.forecast import ledger_cmg_2009, ledger_cusf
from calce.insurer.studies.forecast.column import Column
from calce.insurer.studies.forecast.groups import Group, groups_of, sold_at
from calce.insurer.studies.forecast.ledgers import SUFFIXES, Ledger
from calce.insurer.studies.forecast.plan import PLAN_FILE, Scenario
from calce.insurer.studies.forecast.run_offs import RunOffs
from calce.insurer.studies.stress.scenario import Base
from calce.insurer.valuation.book import Book

# By the monthly ledger that each stands for, so that a rule set which borrows that one has this one too.
_LEDGERS = {cusf.RULE_SET.reserves: ledger_cusf.LEDGER, cmg_2009.RULE_SET.reserves: ledger_cmg_2009.LEDGER}


@dataclass(frozen=True, eq=False)
class Start:
    """`quarter` keeps one policy of its book, since the groups have them all. `close` is year 0."""

    reglas: str
    quarter: Quarter
    close: Column
    groups: Sequence[Group]
    mixes: Mapping[float | None, Sequence[Group]]
    run_offs: RunOffs

    @property
    def rules(self) -> RuleSet:
        return rule_set(self.reglas)

    @property
    def ledger(self) -> Ledger:
        return ledger_of(self.reglas)


def ledger_of(reglas: str) -> Ledger:
    if (ledger := _LEDGERS.get(rule_set(reglas).reserves)) is None:
        raise refusal(Message("pronostico.reglas_sin_pronostico", reglas=reglas))
    return ledger


def start_from(base: Base, name: str, mix: Book, scenarios: Iterable[Scenario], mapper: Mapper) -> Start:
    """`name` is that of the close, and `mix` the policies that new sales resemble."""
    rules, ledger, quarter, valuation = rule_set(base.reglas), ledger_of(base.reglas), base.quarter, base.valuation
    if not (valuation.rmp + valuation.rrc).any():
        raise refusal(Message("pronostico.nadie_en_vigor", cierre=name))
    if rules.on_capital_basis is not None:
        valuation = replace(valuation, on_capital=rules.on_capital_basis(quarter, valuation, mapper))
    rates = dict.fromkeys(year.offered for scenario in scenarios for year in scenario.years if year.premium)
    mixes = {rate: sold_at(rules, quarter, mix, rate, mapper) if len(mix) else [] for rate in rates}
    if not all(mixes.values()):
        raise refusal(Message("pronostico.ventas_sin_mezcla", cierre=name), file=PLAN_FILE, column="ventas.prima")
    light = replace(quarter, book=quarter.book.of(np.zeros(1, np.int64)), policy_flows=None, opening=Opening("", {}))
    groups, run_offs = groups_of(quarter, valuation, ("cierre",)), RunOffs(light, ledger.by_leg(quarter))
    return Start(base.reglas, light, _year_zero(base, name, ledger), groups, mixes, run_offs)


def _year_zero(base: Base, close: str, ledger: Ledger) -> Column:
    now, rules, end, valuation = Column(0), rule_set(base.reglas), base.quarter.period.end, base.valuation

    def read(name: str, there: str) -> None:
        now.given(name, base.figures[there].value if there in base.figures else 0, f"{there} de {close}")

    for name in rules.results:
        if name in base.figures:
            read(name, name)
    if rules.requirement not in now:
        read(rules.requirement, rules.requirement_in(base.figures))
    for name in ledger.carried:
        read(name, name if name in now else dated(name, end))
    for name in ("pagos", "aguinaldos"):
        read(f"{name}_del_mes", dated(name, end))
    now.pesos("mensualidad", now["pagos_del_mes"] - now["aguinaldos_del_mes"])
    read("devoluciones_anuales", "devoluciones_12m")
    if "rfi_adicional_sin_tope" in base.figures:
        read("rfi_adicional_sin_tope", "rfi_adicional_sin_tope")
    for name in ledger.proportional:
        if name not in now and name in base.quarter.settings:
            now.take([base.quarter.settings.figure(name)])
    for index, suffix in enumerate(SUFFIXES):
        own = valuation.book.policies.institute == index
        for name, values in (("rmp", valuation.rmp), ("rrc", valuation.rrc)):
            now.given(name + suffix, total(values[own]), f"reserva_poliza de {close}")
    now.pesos("reservas_de_polizas", now["rmp"] + now["rrc"])
    now.given("perdidas_fiscales", 0, Message("pronostico.traza_sin_perdidas"))

    # A close gives no balance sheet, so whatever squares it is the rest of the company.
    held = now.given("inversiones", total(base.quarter.portfolio.amount), f"inversiones de {close}")
    reserves = now.pesos("reservas_tecnicas", added(now[name] for name in ledger.reserves))
    now.pesos("activos_libres", greater(0, reserves + now["capital_garantia"] - held))
    now.pesos("otros_pasivos", greater(0, held - reserves - now["capital_garantia"]))
    now.pesos("excedente_de_cobertura", held - now["base_inversion"])
    return now

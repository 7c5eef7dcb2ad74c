"""One scenario, carried through to the solvency margin.

The shock falls after the quarter's ledgers are closed. Run through them, a change of tables would pass for the
quarter's own claims: it would move the rme, and be paid to or kept from the fondo especial.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calce.core.arrays import total
from calce.core.mapper import Mapper
from calce.core.messages import Message
from calce.core.trace import Figure, added, given, greater, pesos
from calce.insurer.closing.cautions import parameter_warnings
from calce.insurer.closing.in_memory import close, cover, value_at, value_months
from calce.insurer.closing.ledger import Figures
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.holdings.bonds import DAYS_A_YEAR
from calce.insurer.holdings.mismatch import Gap
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.stress.holdings import dealt, with_cash
from calce.insurer.studies.stress.scenario import Base, Regime, Scenario
from calce.insurer.studies.stress.shocks import shocked
from calce.insurer.valuation.assumptions import Assumptions
from calce.insurer.valuation.book import INSTITUTES
from calce.insurer.valuation.policy_reserves import Valuation

LABELS = {
    "resultado_inversiones": "Ganancia o pérdida de las inversiones",
    "perdida": "Pérdida del escenario",
    "compra_con_capital": "Compras pagadas con capital",
    "traspaso_a_cobertura": "Pérdida repuesta en efectivo a la cobertura",
    "ganancia_en_faltante": "Ganancia que ya reduce el faltante de cobertura",
}
_SOURCE = "escenario de estrés"


@dataclass(frozen=True, eq=False)
class Outcome:
    """`figures` are the results of `reglas`, then those of `LABELS`. `gap` is that of the method in force."""

    name: str
    description: str
    reglas: str
    figures: Figures
    gap: Gap
    warnings: list[Message]

    def __getitem__(self, name: str) -> float:
        return self.figures[name].value


def evaluate(published: Base, mapper: Mapper, scenario: Scenario) -> Outcome:
    base, warnings = (published, []) if scenario.regime is None else _closed_under(published, scenario.regime, mapper)
    rules, shock, holdings = rule_set(base.reglas), scenario.shock, dealt(base.quarter.portfolio, scenario)
    quarter = replace(shocked(base.quarter, shock), portfolio=holdings.portfolio)
    valuation = value_at(rules, quarter, quarter.period.end, mapper) if shock.moves_reserves else base.valuation
    figures = {**base.figures, **_reserves(base, valuation, shock.inflacion)}

    gain = pesos("resultado_inversiones", given("cambio_en_inversiones", holdings.gain, _SOURCE), _SOURCE)
    owed = added(figures[name] - _published(published, name) for name in ("base_inversion", "fondo_especial"))
    loss = pesos("perdida", owed - gain, _SOURCE)
    spent = given("compra_con_capital", holdings.from_capital, _SOURCE)
    figures, gap = _requirement(rules, quarter, figures, valuation, mapper)

    # A shortfall in total cover is already charged in full to the requirement, and must not count twice.
    short, was_short = _shortfall(figures), _shortfall(published.figures)
    moved = given("traspaso_a_cobertura", max(0.0, min(loss.value, short)), _SOURCE)
    repaired = max(0.0, min(-loss.value, was_short - short)) if "faltante_total" in figures else 0.0
    absorbed = given("ganancia_en_faltante", round(repaired, 2), _SOURCE)
    if moved.value:
        quarter = replace(quarter, portfolio=with_cash(quarter.portfolio, moved.value))
        figures, gap = _requirement(rules, quarter, figures, valuation, mapper)

    figures |= {figure.name: figure for figure in cover(rules, quarter, figures, valuation, mapper)}
    own = pesos("capital_garantia", _published(published, "capital_garantia") - loss - spent - absorbed, _SOURCE)
    margin = pesos("margen_solvencia", own - figures[rules.requirement], _SOURCE)
    figures |= {figure.name: figure for figure in (own, margin, gain, loss, spent, moved, absorbed)}
    results = {name: figures[name] for name in (*rules.results, *LABELS) if name in figures}
    return Outcome(
        scenario.name, scenario.description, rules.name, results, gap, [*warnings, *_cautions(base, scenario)]
    )


def warnings_by_scenario(outcomes: Sequence[Outcome]) -> list[Message]:
    """Each warning once, with the scenarios that it concerns."""
    names = defaultdict(list)
    for outcome in outcomes:
        for warning in dict.fromkeys(outcome.warnings):
            names[warning].append(outcome.name)
    return [
        Message("estres.aviso_de_escenario", n=len(scenarios), nombres=scenarios, aviso=warning)
        for warning, scenarios in names.items()
    ]


def _closed_under(published: Base, regime: Regime, mapper: Mapper) -> tuple[Base, list[Message]]:
    rules, assumptions = rule_set(regime.reglas), Assumptions.of(regime.settings, published.quarter.assumptions.bases)
    quarter = replace(published.quarter, settings=regime.settings, assumptions=assumptions, weights=regime.weights)
    valuations = value_months(rules, quarter, mapper)
    closing = close(rules, quarter, valuations, mapper)
    figures = {name: given(name, each.value, f"trimestre bajo {rules.name}") for name, each in closing.figures.items()}
    was, now, warnings = published.valuation.book.policies, valuations[-1].book.policies, closing.warnings
    changed = (was.rate != now.rate) | (was.basis != now.basis)
    changed |= (was.additional_rate != now.additional_rate) & (published.valuation.rrc > 0)
    if count := int((changed & published.valuation.in_force).sum()):
        warnings = [*warnings, Message("estres.polizas_con_otras_bases", polizas=count)]
    return Base(rules.name, quarter, figures, valuations[-1]), warnings


def _reserves(base: Base, valuation: Valuation, inflation: float) -> dict[str, Figure]:
    """The reserves that follow from the valuation. The rme follows the UDI alone, and the others stand."""

    def before(name: str) -> Figure:
        return given(f"{name}_sin_choque", base.figures[name].value, "antes del choque")

    rate, institute = base.quarter.settings.figure("tasa_contingencia"), valuation.book.policies.institute
    rise = valuation.rmp + valuation.rrc - base.valuation.rmp - base.valuation.rrc
    scopes = {"": np.ones(len(institute), dtype=np.bool_)}
    scopes |= {f"_{name.lower()}": institute == index for index, name in enumerate(INSTITUTES)}
    moved = [
        given("rmp", total(valuation.rmp), "suma por póliza, con el choque"),
        given("rrc", total(valuation.rrc), "suma por póliza, con el choque"),
        pesos("rme", before("rme") * (1 + given("inflacion", inflation, _SOURCE)), _SOURCE),
    ]
    for suffix, policies in scopes.items():
        if (name := f"contingencia{suffix}") in base.figures:
            change = rate * given(f"cambio_rmp_y_rrc{suffix}", total(rise[policies]), _SOURCE)
            moved.append(pesos(name, greater(0, before(name) + change), _SOURCE))
    found = {figure.name: figure for figure in moved}
    change = added(found[name] - before(name) for name in ("rmp", "rrc", "rme", "contingencia"))
    return found | {"base_inversion": pesos("base_inversion", before("base_inversion") + change, _SOURCE)}


def _requirement(
    rules: RuleSet, quarter: Quarter, figures: Figures, valuation: Valuation, mapper: Mapper
) -> tuple[dict[str, Figure], Gap]:
    mismatch = rules.mismatch(quarter, figures, valuation.run_off, rules.assets(quarter))
    found = {**figures, **{figure.name: figure for figure in mismatch.figures}}
    found |= {figure.name: figure for figure in rules.capital(quarter, found, valuation, mapper)}
    method = str(quarter.settings["metodo_dac"]) if "metodo_dac" in quarter.settings else "exacto"
    return found, mismatch.charges[method].gap


def _shortfall(figures: Figures) -> float:
    return figures["faltante_total"].value if "faltante_total" in figures else 0.0


def _published(published: Base, name: str) -> Figure:
    return given(f"{name}_publicado", published.figures[name].value, "resultados del cierre")


def _cautions(base: Base, scenario: Scenario) -> list[Message]:
    holdings, trades, found = base.quarter.portfolio, scenario.trades, list(parameter_warnings(base.quarter.settings))
    if "rc_a" in base.quarter.settings:
        changed = scenario.downgrade is not None or trades.sold is not None or trades.bought is not None
        if changed or scenario.shock.tasa_mercado:
            found.append(Message("estres.rc_a_fijo"))
    if scenario.shock.tasa_mercado:
        if not holdings.at_market.any():
            found.append(Message("estres.nada_a_mercado"))
        elif (holdings.at_market & ~holdings.scheduled & (holdings.coupons == 0) & (holdings.days > DAYS_A_YEAR)).any():
            found.append(Message("estres.como_cupon_cero"))
    return found

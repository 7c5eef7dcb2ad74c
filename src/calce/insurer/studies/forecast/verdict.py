"""Whether a forecast passes the test of CUSF 7.2, and what its reader must be told."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from calce.core.messages import Message
from calce.insurer.closing.cautions import parameter_warnings
from calce.insurer.studies.forecast.plan import Year
from calce.insurer.studies.forecast.projection import Outcome
from calce.insurer.studies.forecast.start import Start
from calce.insurer.studies.stress.scenario import BASE

LEAST_YEARS, LEAST_ADVERSE = 5, 3
_FEW_POLICIES = 30


@dataclass(frozen=True)
class Standing:
    """The first year in which own funds are `short` of the requirement, and in which they are `spent`.

    `needed` is the capital that, paid in at the close and kept idle, would prevent every shortfall.
    """

    short: int | None
    spent: int | None
    needed: float
    lowest_cover: float | None
    passes: bool


def standing(outcome: Outcome, requirement: str) -> Standing:
    """Obligations are met while assets cover every reserve. The base must also cover the requirement."""
    own, required, margins = map(outcome.course, ("capital_garantia", requirement, "margen_solvencia"))
    short, spent = (next((year for year, each in enumerate(course) if each < 0), None) for course in (margins, own))
    covers = [funds / asked for funds, asked in zip(own, required, strict=True) if asked > 0]
    passes = (short if outcome.scenario.name == BASE else spent) is None
    return Standing(short, spent, max(0.0, -min(margins)), min(covers, default=None), passes)


def passes(scenarios: Sequence[tuple[str, str | None, bool]], with_reaction: bool) -> bool:
    """Each of `scenarios` has its name, the scenario that it reacts to, and whether it passes."""
    replaced = {reacts_to for _, reacts_to, _ in scenarios}
    return all(
        passed for name, reacts_to, passed in scenarios if (name not in replaced if with_reaction else not reacts_to)
    )


def cautions(start: Start, outcomes: Sequence[Outcome]) -> Iterator[Message]:
    yield from parameter_warnings(start.quarter.settings)
    years, adverse = len(outcomes[0].years) - 1, sum(not each.scenario.reacts_to for each in outcomes) - 1
    if years < LEAST_YEARS or adverse < LEAST_ADVERSE:
        yield Message("pronostico.prueba_incompleta", anios=years, adversos=adverse)
    for outcome in outcomes:
        found, name = standing(outcome, start.rules.requirement), outcome.scenario.name
        if found.spent is not None:
            yield Message("pronostico.fondos_agotados", escenario=name, anio=found.spent, monto=found.needed)
        elif found.short is not None:
            yield Message("pronostico.faltante", escenario=name, anio=found.short, monto=found.needed)
    for mix in list(start.mixes.values())[:1]:
        if (count := sum(len(group.book) for group in mix)) < _FEW_POLICIES:
            yield Message("pronostico.mezcla_escasa", n=count)

    def those(moved: Callable[[Year], object]) -> list[str]:
        return [each.scenario.name for each in outcomes if any(map(moved, each.scenario.years))]

    if "rc_a" in start.quarter.settings and (names := those(lambda year: year.shock.tasa_mercado or year.downgrade)):
        yield Message("pronostico.rc_a_en_proporcion", nombres=names)
    if not start.quarter.portfolio.at_market.any() and (names := those(lambda year: year.shock.tasa_mercado)):
        yield Message("pronostico.nada_a_mercado", nombres=names)

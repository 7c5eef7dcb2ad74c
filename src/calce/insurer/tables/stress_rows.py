"""The outcomes of a stress, laid out as the rows of its published tables. The first outcome is the base."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from calce.core.arrays import Floats, rounded
from calce.core.messages import Message
from calce.core.trace import ancestry
from calce.insurer.holdings.portfolio import Portfolio
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.stress.outcome import LABELS, Outcome
from calce.insurer.studies.stress.reverse import Breaking

_COMMON = ("rmp", "rrc", "base_inversion", "perdida", "capital_garantia", "margen_solvencia")


def summary(outcomes: Sequence[Outcome], version: int) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "escenario": outcome.name,
            "orden": place,
            "descripcion": outcome.description,
            "reglas": outcome.reglas,
            "version_cierre": version,
            "requerimiento_descalce": outcome[rule_set(outcome.reglas).descalce],
            "capital_requerido": outcome[rule_set(outcome.reglas).requirement],
            **{name: outcome[name] for name in _COMMON},
        }
        for place, outcome in enumerate(outcomes)
    )


def results(outcomes: Sequence[Outcome], published: Mapping[str, str]) -> pd.DataFrame:
    """`published` are the close's own labels, which carry its caveats."""
    labels = {outcome.reglas: rule_set(outcome.reglas).results for outcome in outcomes}
    labels[outcomes[0].reglas] = {**labels[outcomes[0].reglas], **published}
    frame = pd.DataFrame(
        {
            "escenario": outcome.name,
            "concepto": name,
            "valor": float(rounded(outcome[name])),
            "etiqueta": LABELS.get(name) or labels[outcome.reglas][name],
            "orden": place,
        }
        for outcome in outcomes
        for place, name in enumerate(outcome.figures)
    )
    base = frame["concepto"].map(frame[frame["escenario"] == outcomes[0].name].set_index("concepto")["valor"])
    return frame.assign(base=base, diferencia=(frame["valor"] - base).round(2))


def gaps(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {
                "escenario": outcome.name,
                "k": np.arange(len(outcome.gap.assets)),
                "activo": rounded(outcome.gap.assets),
                "pasivo": rounded(outcome.gap.liabilities),
                "descalce": rounded(outcome.gap.shortfall),
            }
        )
        for outcome in outcomes
    )


def traces(outcomes: Sequence[Outcome], cell: Callable[[str | Message], str]) -> pd.DataFrame:
    """`cell` gives the text that is stored for a message."""
    rows = [
        (
            outcome.name,
            figure.name,
            figure.value,
            figure.formula and cell(figure.formula),
            cell(figure.source),
            [part.name for part in figure.inputs],
        )
        for outcome in outcomes
        for figure in ancestry(outcome.figures.values())
    ]
    return pd.DataFrame(rows, columns=["escenario", "concepto", "valor", "formula", "fundamento", "insumos"])


def breaking_shocks(found: Sequence[Breaking]) -> pd.DataFrame:
    rows = [(each.factor, each.state, each.shock) for each in found]
    return pd.DataFrame(rows, columns=["factor", "estado", "choque"])


def purchase(offered: Portfolio, amounts: Floats | None) -> pd.DataFrame:
    bought = np.nan if amounts is None else rounded(amounts)
    titles = np.where(offered.scheduled, offered.titles * bought / np.maximum(offered.amount, 0.01), np.nan)
    return pd.DataFrame(
        {
            "instrumento": offered.name,
            "monto": bought,
            "disponible": rounded(offered.amount),
            "titulos": titles.round(2),
        }
    )

"""The calculations' records, laid out as the rows of the published tables."""

from collections.abc import Container, Iterable, Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.arrays import Flags, Floats, Ints, rounded, total
from calce.core.periods import Period
from calce.insurer.closing.bridges import Line
from calce.insurer.closing.change import LABELS, Change, Deaths
from calce.insurer.closing.ledger import Contribution, Figures, dated
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.feed.quarter import Census
from calce.insurer.holdings.mismatch import Charge
from calce.insurer.holdings.portfolio import Projection
from calce.insurer.valuation.assumptions import Life
from calce.insurer.valuation.book import INSTITUTES
from calce.insurer.valuation.pension import monthly_pension
from calce.insurer.valuation.pension_kinds import PENSION_KINDS, pension_kinds
from calce.insurer.valuation.policy_reserves import RunOff, Valuation
from calce.store.casting import Kept

Columns = dict[str, Any]


def policy_reserves(census: Census, valuation: Valuation) -> Kept:
    book, policies, none = valuation.book, valuation.book.policies, pa.nulls(len(valuation.book), pa.float64())
    rmp_on_capital, rrc_on_capital = valuation.on_capital or (None, None)
    others = {
        "rmp_base_oferta": valuation.on_offer,
        "rmp_base_capital": rmp_on_capital,
        "rrc_base_capital": rrc_on_capital,
    }
    columns = {
        "poliza": census.policy_ids,
        "rmp": valuation.rmp,
        "rmp_titular": rounded(valuation.titular),
        "rmp_sobrevivencia": valuation.rmp_survivors,
        "rrc": valuation.rrc,
        "tasa": policies.rate,
        "tasa_adicionales": policies.additional_rate,
        "base": _named(policies.basis, census.quarter.assumptions.names),
        "instituto": _named(policies.institute, INSTITUTES),
        "esquema": _named(policies.new_scheme, ["anterior", "nuevo"]),
        "tipo_pension": _named(pension_kinds(book, valuation.day), PENSION_KINDS),
        "pension_mensual": rounded(monthly_pension(book, census.quarter.assumptions, valuation.day)),
        "fecha_pension": pc.coalesce(census.policies["fecha_cuantia"], census.policies["fecha_emision"]),
        **{name: none if own is None else pa.array(own, from_pandas=True) for name, own in others.items()},
    }
    return Kept(pa.table(columns), valuation.in_force)


def _named(codes: Ints | Flags, names: Iterable[str]) -> pa.Array:
    return pa.DictionaryArray.from_arrays(codes.astype(np.int16), list(names))


def monthly_reserves(census: Census, valuations: Sequence[Valuation]) -> Kept:
    months = (
        {
            "mes": pa.repeat(valuation.day, len(valuation.book)),
            "poliza": census.policy_ids,
            "rmp": valuation.rmp,
            "rmp_sobrevivencia": valuation.rmp_survivors,
            "rrc": valuation.rrc,
        }
        for valuation in valuations
    )
    return Kept(pa.concat_tables(map(pa.table, months)), np.concatenate([each.in_force for each in valuations]))


def rme_shares(census: Census, shares: Floats | None) -> Kept:
    rme = rounded(np.zeros(len(census.quarter.book)) if shares is None else shares)
    return Kept(pa.table({"poliza": census.policy_ids, "rme": rme}), rme != 0)


def refunds(by_month: Mapping[date, float]) -> Columns:
    return {"mes": list(by_month), "monto": rounded(list(by_month.values()))}


def liability_projection(run_off: RunOff) -> Columns:
    years = max(1, run_off.years)
    columns = {
        "flujo": run_off.flow,
        "rmp": run_off.reserve,
        "flujo_adicional": run_off.additional_flow,
        "rrc": run_off.additional_reserve,
    }
    return {"k": np.arange(years)} | {name: rounded(values[:years]) for name, values in columns.items()}


def asset_projection(projection: Projection) -> pd.DataFrame:
    holdings, years = projection.value.shape
    columns = {
        "instrumento": np.repeat(projection.name, years),
        "k": np.tile(np.arange(years), holdings),
        "valor": rounded(projection.value.ravel()),
    }
    return pd.DataFrame(columns)


def mismatch(charges: Mapping[str, Charge]) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {
                "metodo": method,
                "k": np.arange(len(charge.step)),
                "activo": rounded(charge.gap.assets),
                "pasivo": rounded(charge.gap.liabilities),
                "descalce": rounded(charge.gap.shortfall),
                "requerimiento": rounded(charge.step),
                "valor_presente": rounded(charge.present_value),
                "ponderador": charge.weight,
            }
        )
        for method, charge in charges.items()
    )


def contributions(months: Sequence[Contribution], estimated: Container[date] = ()) -> pd.DataFrame:
    rows = [
        (item.month, item.institute or "unico", item.amount.value, item.due, item.month in estimated) for item in months
    ]
    return pd.DataFrame(rows, columns=["mes", "fondo", "aportacion", "fecha_limite", "estimado"])


def results(rules: RuleSet, figures: Figures) -> pd.DataFrame:
    values = {name: figures[name].value for name in rules.results if name in figures}
    return _labelled(rules.results, values)


def ledgers(rules: RuleSet, figures: Figures, period: Period) -> pd.DataFrame:
    return pd.concat(
        _labelled(
            rules.ledger,
            {name: figures[dated(name, day)].value for name in rules.ledger if dated(name, day) in figures},
        ).assign(mes=day)
        for day in period.month_ends
    )


def balances(rules: RuleSet, figures: Figures, period: Period) -> Columns:
    return {"concepto": rules.carried, "valor": [figures[dated(name, period.end)].value for name in rules.carried]}


def change_by_policy(census: Census, change: Change) -> Kept:
    ids = pa.chunked_array([*census.policy_ids.chunks, *census.departed.chunks], census.policy_ids.type)
    lines = {name: getattr(change, name) for name in LABELS}
    return Kept(pa.table({"poliza": ids, **lines}), np.any([line != 0 for line in lines.values()], axis=0))


def change_totals(change: Change) -> pd.DataFrame:
    return _labelled(change.labels, {name: total(getattr(change, name)) for name in LABELS})


def bridge(lines: Sequence[Line]) -> pd.DataFrame:
    return _labelled({line.name: line.label for line in lines}, {line.name: line.figure.value for line in lines})


def death_counts(deaths: Deaths, lives: Sequence[Life]) -> Columns:
    return {
        "base": np.array([life.basis for life in lives])[deaths.table],
        "tabla": np.array([life.kind for life in lives])[deaths.table],
        "sexo": np.array([life.sex for life in lives])[deaths.table],
        "edad_desde": deaths.band,
        "expuestos": deaths.exposed,
        "esperadas": deaths.expected.round(6),
        "reales": deaths.actual,
    }


def _labelled(labels: Mapping[str, str], values: Mapping[str, float]) -> pd.DataFrame:
    rows = [(name, values[name], label, place) for place, (name, label) in enumerate(labels.items()) if name in values]
    frame = pd.DataFrame(rows, columns=["concepto", "valor", "etiqueta", "orden"])
    return frame.assign(valor=rounded(frame["valor"]))

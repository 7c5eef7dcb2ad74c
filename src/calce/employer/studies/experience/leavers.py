"""Who left between two censuses, and why."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from calce.core.names import fold
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.census import ACTIVE, DISABLED, RETIRED, SURVIVOR, Census, valued_rows

PENSIONERS = "muerte_pensionados"
IN_PAYMENT = (RETIRED, DISABLED, SURVIVOR)
# In order: a "retiro voluntario" is a resignation, and a "pensión por invalidez" no retirement.
_WORDS = {
    "muerte": "muert|fallec|defunc|deceso|finad",
    "invalidez": "invalid|incapac",
    "retiro": "jubil|cesant|vejez",
    "rotacion": "renunc|voluntari|despid|rescis|recort|reajust|liquidac|abandon|ausent|contrato|separac|rotac",
}
_LAST_WORDS = "retiro|pension"
_BY_STATUS = {"jubilado": "retiro", "invalido": "invalidez", "beneficiario": "muerte"}


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One close's census. `rows` is its `empleados`, and `people` those whom the plans of `basis` valued."""

    day: date
    rows: pd.DataFrame
    census: Census
    people: Census
    basis: Basis


def cause_named(text: object) -> str | None:
    words = fold(text) if isinstance(text, str) else ""
    found = (cause for cause, stems in (*_WORDS.items(), ("retiro", _LAST_WORDS)) if re.search(stems, words))
    return next(found, None)


def last_word(snapshots: Sequence[Snapshot]) -> pd.DataFrame:
    """By employee, the row of the latest census that has one."""
    rows = pd.concat([each.rows for each in snapshots], ignore_index=True)
    return rows.drop_duplicates("empleado", keep="last").set_index("empleado")


def follow(start: Snapshot, end: Snapshot, latest: pd.DataFrame) -> tuple[Census, pd.DataFrame]:
    """Those in service or in payment at `start`, and a row for each, whose `causa` is blank if they stayed.

    An exit that only a later census brings counts on its own date. `supuesta` marks a cause that no census gives.
    """
    opened, closed = pd.Timestamp(start.day), pd.Timestamp(end.day)
    people = start.people.take(np.isin(start.people.estatus, (ACTIVE, *IN_PAYMENT)))
    hired = _hired(start.rows.set_index("empleado").reindex(people.empleado))
    last = latest.reindex(people.empleado)
    left = last["fecha_baja"].where(~(last["fecha_baja"] < hired) & (people.estatus == ACTIVE))
    there = ~(left <= opened).to_numpy()
    people, last, late = people.take(there), last[there], (left <= closed)[there]

    then = end.rows.set_index("empleado").reindex(people.empleado)
    active, valued = people.estatus == ACTIVE, then.index.isin(valued_rows(end.rows, end.day)["empleado"])
    before = start.rows.set_index("empleado")["estatus"].reindex(people.empleado)
    rehired = active & (then["fecha_reingreso"] > opened) & (then["fecha_reingreso"] <= closed)
    paid = then["estatus"].isin(list(_BY_STATUS)) & ((then["estatus"] != "beneficiario") | (before == "beneficiario"))
    gone = late | rehired | ~(valued & np.where(active, then["estatus"] == "activo", paid))

    # Only a row that is still of that exit can say more of it: a retiree's may by now be of his death.
    row = then.mask(late & (then["estatus"].isna() | then["fecha_baja"].isna()), last, axis=0)
    texts = row["causa_baja"].fillna(last["causa_baja"].where(late))
    named = texts.map({text: cause_named(text) for text in texts.dropna().unique()}).astype(object)
    stated = named.fillna(row["estatus"].map(_BY_STATUS)).mask(rehired, "rotacion")
    of_age = people.edad_exacta + (closed - opened).days / 365.25 >= start.basis.first_retirement_age
    guessed = stated.fillna(pd.Series(np.where(of_age, "retiro", "rotacion"), stated.index))
    return people, pd.DataFrame(
        {
            "empleado": people.empleado,
            "fecha_baja": row["fecha_baja"].where(row["fecha_baja"] > opened).to_numpy(),
            "causa_baja": texts.to_numpy(),
            "causa": guessed.where(active, PENSIONERS).where(gone).to_numpy(),
            "supuesta": (gone & np.where(active, stated.isna(), named != "muerte")).to_numpy(),
        }
    )


def _hired(rows: pd.DataFrame) -> "pd.Series[pd.Timestamp]":
    return rows["fecha_reingreso"].fillna(rows["fecha_ingreso"])

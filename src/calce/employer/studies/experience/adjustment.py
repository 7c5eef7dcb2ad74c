"""Today's rates times their factors, and a plan valued on them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from calce.actuarial.decrements import RateTable
from calce.employer.studies.experience.leavers import PENSIONERS
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.assumptions import MORTALITY, Rates
from calce.employer.valuation.plan_projection import Scheme

# The cause whose factor each assumption takes.
_FOLLOWS = {
    "mortalidad": "muerte",
    "mortalidad_pensionados": PENSIONERS,
    "mortalidad_invalidos": PENSIONERS,
    "invalidez": "invalidez",
    **dict.fromkeys(("rotacion", "renuncia", "despido"), "rotacion"),
}


def adjusted_rates(basis: Basis, factors: Mapping[str, float]) -> pd.DataFrame:
    """The table `experiencia_patron_tasas`. All three life tables are in it, since each defaults to the one before."""
    frames, tables = [], {**basis.decrements, **basis.mortality}
    for name in filter(tables.__contains__, _FOLLOWS):
        values = tables[name].values[:, :, -1:] if name in MORTALITY else tables[name].values
        known = np.reshape(tables[name].known.any(axis=0), (-1, 1))
        sex, age, service = places = np.nonzero(np.broadcast_to(known, values.shape))
        rates = np.where(values[places] < 1, values[places] * factors.get(_FOLLOWS[name], 1), 1).clip(max=1).round(10)
        rows = {"concepto": name, "sexo": np.array(["H", "M"])[sex], "edad": age, "antiguedad": service, "valor": rates}
        frames.append(pd.DataFrame(rows))
    return pd.concat(frames, ignore_index=True)


def on_rates(scheme: Scheme, rates: pd.DataFrame) -> Scheme:
    """As if its cierre.yaml named a file for each assumption in `rates`."""
    tables = {
        str(name): RateTable.from_rows(rows["sexo"] == "M", rows["edad"], rows["antiguedad"], rows["valor"])
        for name, rows in rates.groupby("concepto")
    }
    terms = scheme.basis.terms.model_copy(update={name: Rates(tabla=f"{name}.csv") for name in tables})
    return replace(scheme, basis=replace(scheme.basis, terms=terms, files={**scheme.basis.files, **tables}))

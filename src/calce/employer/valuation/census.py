"""The people of a valuation, as arrays. Pay and pensions are yearly pesos; what is unknown is NaN or NaT."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calce.actuarial.decrements import MEN, WOMEN
from calce.core.arrays import Dates, Flags, Floats, Ints
from calce.employer.plans.vocabulary import EXTRA
from calce.employer.valuation.assumptions import Assumptions
from calce.employer.valuation.integrated_pay import at_cap, imss_caps, integration_factor
from calce.rules.parameters import Settings

Texts = NDArray[np.object_]

STATUSES = ("activo", "diferido", "jubilado", "invalido", "beneficiario")
ACTIVE, DEFERRED, RETIRED, DISABLED, SURVIVOR = range(5)
_NO_TERMS = Assumptions()


@dataclass(frozen=True, eq=False)
class Census:
    """`edad` is the whole age at which tables are read. `extra` holds the `dato_…` variables of formulas.

    `integrado_topado` marks an integrated pay that the census had at the IMSS cap.
    """

    empleado: Texts
    estatus: Ints
    sexo: Ints
    edad: Ints
    edad_exacta: Floats
    antiguedad: Floats
    salario: Floats
    integrado: Floats
    salario_estimado: Flags
    integrado_estimado: Flags
    integrado_topado: Flags
    salario_imss: Floats
    salarios_acumulados: Floats
    frontera: Flags
    grupo: Texts
    saldo_cuenta: Floats
    tasa_ahorro: Floats
    semanas_imss: Floats
    alta_imss: Dates
    saldo_afore: Floats
    conyuge: Floats
    edad_conyuge: Floats
    hijos: Ints
    pension: Floats
    anios_pension: Floats
    plan: Texts
    beneficio: Texts
    extra: Mapping[str, Floats] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.edad)

    def take(self, rows: Ints | Flags | slice) -> "Census":
        if isinstance(rows, np.ndarray) and rows.dtype == np.bool_:
            return self if rows.all() else self.take(np.flatnonzero(rows))
        columns = {each.name: getattr(self, each.name)[rows] for each in fields(self) if each.name != "extra"}
        return Census(**columns, extra={name: values[rows] for name, values in self.extra.items()})

    def members(self, grupos: tuple[str, ...]) -> Flags:
        """Who belongs to one of `grupos`; with none, everyone."""
        if not grupos:
            return np.ones(len(self), dtype=np.bool_)
        return pd.Series(self.grupo).isin([group_key(name) for name in grupos]).to_numpy()


def group_key(name: str) -> str:
    return " ".join(name.casefold().split())


def years_between(starts: Dates, day: date) -> Floats:
    """Years from each of `starts` through the end of `day`, by calendar months, so that a year adds exactly 1."""
    end = np.datetime64(day + timedelta(days=1))
    first = starts.astype("datetime64[M]")
    length = (first + 1).astype("datetime64[D]") - first.astype("datetime64[D]")
    months = (end.astype("datetime64[M]") - first) / np.timedelta64(1, "M")
    days = (end - end.astype("datetime64[M]")) - (starts - first)
    years: Floats = (months + days / length) / 12
    return years


def valued_rows(frame: pd.DataFrame, day: date) -> pd.DataFrame:
    """`empleados` without those who are owed nothing on `day`: gone by then, or hired after it."""
    end, active = pd.Timestamp(day), frame["estatus"] == "activo"
    outside = (frame["fecha_baja"] <= end) | (frame["fecha_reingreso"].fillna(frame["fecha_ingreso"]) > end)
    return frame[(frame["estatus"] != "baja") & ~(active & outside)]


def from_frame(frame: pd.DataFrame, day: date, rules: Settings, terms: Assumptions = _NO_TERMS) -> Census:
    """The census from the rows of `empleados` that are valued. Any but `empleado`, `sexo` and an age may be absent."""

    def numbers(name: str, default: float = np.nan) -> Floats:
        return np.asarray(
            pd.to_numeric(_column(frame, name), errors="coerce")
            .astype("Float64")
            .to_numpy(np.float64, na_value=default)
        )

    def dates(name: str) -> Dates:
        return np.asarray(pd.to_datetime(_column(frame, name)).to_numpy().astype("datetime64[D]"))

    def texts(name: str) -> Texts:
        codes, distinct = pd.factorize(_column(frame, name))
        keys: Texts = np.array([*map(group_key, distinct), ""], dtype=object)[codes]
        return keys

    def yearly(prefix: str) -> Floats:
        days = 12 * rules.number("lft_dias_mes")
        stated = (numbers(f"{prefix}_anual"), numbers(f"{prefix}_mensual") * 12, numbers(f"{prefix}_diario") * days)
        return _first(*(np.where(amounts > 0, amounts, np.nan) for amounts in stated))

    def whole(age: Floats) -> Floats:
        return np.floor(age + (0.5 if rules["edad_actuarial"] == "cercana" else 0) + 1e-9)

    age = _first(years_between(dates("fecha_nacimiento"), day), numbers("edad"))
    since_leaving = np.fmax(years_between(dates("fecha_baja"), day), 0)
    hired = _first(dates("fecha_reingreso"), dates("fecha_ingreso"))
    service = np.nan_to_num(_first(years_between(hired, day) - since_leaving, numbers("antiguedad")))
    factor, own_pay, own_integrated = integration_factor(service, rules), yearly("salario"), yearly("salario_integrado")
    pay, integrated = _first(own_pay, own_integrated / factor), _first(own_integrated, own_pay * factor)
    estimate = np.fmax(own_pay * factor, own_pay)
    capped = at_cap(own_integrated / (12 * rules.number("lft_dias_mes")), imss_caps(day, rules, terms))
    capped &= ~(estimate <= own_integrated)
    integrated = np.where(capped, np.fmax(estimate, integrated), integrated)
    hired = np.datetime64(day) - np.round(service * 365.25).astype("timedelta64[D]")
    return Census(
        empleado=frame["empleado"].to_numpy(dtype=object),
        estatus=np.maximum(pd.Index(STATUSES).get_indexer(pd.Index(texts("estatus"))), ACTIVE).astype(np.int64),
        sexo=np.where(frame["sexo"] == "H", MEN, WOMEN),
        edad=whole(age).astype(np.int64),
        edad_exacta=age,
        antiguedad=service,
        salario=pay,
        integrado=integrated,
        salario_estimado=np.isnan(own_pay),
        integrado_estimado=np.isnan(own_integrated),
        integrado_topado=capped,
        salario_imss=_first(yearly("salario_imss"), integrated, pay),
        salarios_acumulados=numbers("salarios_acumulados"),
        frontera=texts("zona") == "frontera",
        grupo=texts("grupo"),
        saldo_cuenta=numbers("saldo_cuenta", 0),
        tasa_ahorro=numbers("tasa_ahorro", 0),
        semanas_imss=numbers("semanas_imss"),
        alta_imss=_first(dates("fecha_alta_imss"), dates("fecha_ingreso"), hired),
        saldo_afore=numbers("saldo_afore"),
        conyuge=numbers("conyuge"),
        edad_conyuge=whole(years_between(dates("fecha_nacimiento_conyuge"), day)),
        hijos=numbers("hijos", 0).astype(np.int64),
        pension=yearly("pension"),
        anios_pension=np.nan_to_num(years_between(_first(dates("fecha_pension"), dates("fecha_baja")), day)),
        plan=texts("plan"),
        beneficio=texts("beneficio"),
        extra={name: numbers(name) for name in frame.columns if name.startswith(EXTRA)},
    )


def _column(frame: pd.DataFrame, name: str) -> "pd.Series[Any]":
    return frame[name] if name in frame else pd.Series(np.nan, index=frame.index)


def _first(values: NDArray[Any], *others: NDArray[Any]) -> NDArray[Any]:
    """Each person's first value that is known."""
    for other in others:
        values = np.where(np.isnan(values), other, values)
    return values

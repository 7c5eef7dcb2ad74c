"""The portfolio's cash flows, yields and limits, laid out as the rows of the published tables."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np
import pandas as pd

from calce.core.arrays import Floats, centavos, rounded
from calce.insurer.holdings.limits import Limit
from calce.insurer.holdings.matching import Side
from calce.insurer.holdings.mismatch import padded
from calce.insurer.holdings.portfolio import Portfolio


def asset_flows(portfolio: Portfolio, day: date) -> pd.DataFrame:
    flows = portfolio.cash_flows()
    dates = np.datetime64(day) + flows.days.astype("timedelta64[D]")
    return pd.DataFrame({"instrumento": portfolio.name[flows.owner], "fecha": dates, "monto": rounded(flows.amounts)})


def yields(portfolio: Portfolio) -> pd.DataFrame:
    flows, rate = portfolio.cash_flows(), portfolio.rate
    columns = {
        "instrumento": portfolio.name,
        "monto": rounded(portfolio.amount),
        "plazo_dias": portfolio.days,
        "tasa": rate,
        "tasa_cotizada": portfolio.quoted,
        "interes_devengado": portfolio.accrued.round(2),
        "cupones_12m": rounded(portfolio.coupons),
        "duracion": flows.duration(rate),
        "duracion_modificada": flows.duration(rate) / (1 + rate),
        "convexidad": flows.convexity(rate),
    }
    return pd.DataFrame(columns)


def yearly_cash(portfolio: Portfolio, cash: Floats) -> pd.DataFrame:
    """The assets' column is the sum of the rounded rows of `flujos_activo`."""
    flows = portfolio.cash_flows()
    received = np.bincount(flows.year - 1, centavos(flows.amounts), len(cash)) / 100
    paid = rounded(padded(cash, len(received)))
    return pd.DataFrame({"k": np.arange(len(received)) + 1, "activos": received, "pasivos": paid})


def durations(sides: Mapping[str, Side]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "lado": name,
            "valor": side.value.value,
            "tasa": side.rate.value,
            "duracion": side.duration.value,
            "duracion_modificada": side.modified.value,
            "convexidad": side.convexity.value,
        }
        for name, side in sides.items()
    )


def limits(caps: Sequence[Limit]) -> pd.DataFrame:
    rows = [
        (
            limit.kind,
            limit.subject,
            "no_verificado" if limit.lacking else "excede" if limit.excess else "cumple",
            limit.amount,
            limit.share.value,
            limit.cap,
            None if limit.lacking else limit.excess,
            limit.lacking,
        )
        for limit in caps
    ]
    columns = ["limite", "clave", "estado", "monto", "porcentaje", "tope", "exceso", "columna_faltante"]
    return pd.DataFrame(rows, columns=columns)

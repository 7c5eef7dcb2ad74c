"""A plan's contributions and payments between two measurement dates."""

from datetime import date

import numpy as np
import pandas as pd

from calce.employer.ledger.plan_period import Flow, Movements, PlanPeriod, years_left


def rows_of(rows: pd.DataFrame, plan: str) -> pd.DataFrame:
    return rows[rows["plan"].fillna(plan).str.lower() == plan]


def after(rows: pd.DataFrame, day: date) -> pd.DataFrame:
    return rows[rows["fecha"] > pd.Timestamp(day)]


def movements(rows: pd.DataFrame, case: PlanPeriod) -> Movements:
    """The plan's `rows` of `movimientos`, summed. Those dated after the measurement date wait for the next period."""
    end, rows = case.measured_on, rows.reset_index(drop=True)
    later = after(rows, end)
    rows = rows.drop(later.index)
    undated = case.years * case.policy.share_of_period
    left = np.array([undated if pd.isna(day) else years_left(day.date(), end) for day in rows["fecha"]])

    def flow(column: str) -> Flow:
        return Flow(float(rows[column].sum()), float((rows[column] * left).sum()))

    closing = rows["activos"][rows["fecha"].isna() | (rows["fecha"] == pd.Timestamp(end))].dropna()
    return Movements(
        flow("aportaciones"),
        flow("pagos_fondo"),
        flow("pagos_empresa"),
        float(closing.iloc[0]) if len(closing) else None,
        flow("aportaciones_empleados"),
        float(later["aportaciones"].sum() + later["pagos_empresa"].sum()),
    )

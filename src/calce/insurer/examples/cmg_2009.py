"""A synthetic, solvent insurer over the four quarters of 2025, on the real tables and the real UDI.

Its ledger, portfolio and capital are sized from a valuation of its own census, so that they hang together.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from calce.core.periods import Period, month_end
from calce.insurer.examples.book import SyntheticBook, synthetic_book
from calce.insurer.examples.feeds import earlier_months, pending, write_feed
from calce.insurer.valuation.assumptions import Assumptions, Basis, built_in_basis
from calce.insurer.valuation.book import Role, month_number
from calce.insurer.valuation.policy_reserves import Valuation, value_book
from calce.rules.parameters import resolve
from calce.rules.udi import published_udi

YEAR = 2025
SEED = 2025
QUARTERS = tuple(Period(YEAR, quarter) for quarter in (1, 2, 3, 4))
NOTICE = "# Synthetic data: every policy, person, holding and weight in this feed is made up.\n"

# Name, share of the portfolio, real yield, years to maturity, valuation, credit group, currency.
_HOLDINGS = (
    ("Liquidez", 0.05, 0.02, 0.25, "mercado", "I", "MXN"),
    ("Real gubernamental 1", 0.05, 0.039, 0.9, "vencimiento", "I", "UDI"),
    ("Real gubernamental 10", 0.10, 0.042, 10, "vencimiento", "I", "UDI"),
    ("Real gubernamental 20", 0.19, 0.041, 20, "vencimiento", "I", "UDI"),
    ("Real gubernamental 25", 0.17, 0.04, 25, "mercado", "I", "UDI"),
    ("Real gubernamental 30", 0.26, 0.042, 30, "vencimiento", "I", "UDI"),
    ("Carretero 22", 0.09, 0.052, 22, "vencimiento", "II", "UDI"),
    ("Corporativo 12", 0.06, 0.055, 12, "vencimiento", "III", "UDI"),
    ("Hipotecario 8", 0.02, 0.06, 8, "mercado", "IV", "UDI"),
    ("Soberano en dólares 7", 0.01, 0.03, 7, "mercado", "II", "USD"),
)


def write(folder: Path, size: int = 10_000, periods: Sequence[Period] = QUARTERS) -> list[Path]:
    head = {"entidad": "Pensiones Sintéticas de Ejemplo", "reglas": "cmg_2009"}
    balances = {"rme": 0.008, "rfi_basica": 0.002, "rfi_basica_adicionales": 0.00002, "rfi_adicional": 0.003}
    return write_feeds(folder, synthetic_book(size, YEAR, SEED), periods, head, balances, weights=True)


def write_feeds(
    folder: Path,
    book: SyntheticBook,
    periods: Sequence[Period],
    head: Mapping[str, object],
    balances: Mapping[str, float],
    *,
    weights: bool,
    capital: float = 0.075,
    own_bases: tuple[Basis, ...] = (),
    notice: str = NOTICE,
) -> list[Path]:
    """`head` holds keys of cierre.yaml, and `balances` and `capital` are parts of the opening reserve."""
    valuations = _valuations(book, periods, own_bases)
    opening = float(valuations[0].rmp.sum())
    for index, period in enumerate(periods):
        months, known = valuations[3 * index + 1 : 3 * index + 4], book.known_at(period.end)
        settings = {"tipo": "aseguradora", "periodo": str(period), "sintetico": True, **head}
        settings["capital_garantia"] = round(capital * opening)
        settings["controles"] = {"bloquean": "todos"}
        if index == 0:
            settings["saldos_iniciales"] = {name: round(share * opening) for name, share in balances.items()}
        tables = {
            "polizas": known.policies,
            "integrantes": known.members,
            "beneficios_adicionales": known.benefits,
            "inversiones": _holdings(months[-1]),
            "movimientos": pd.DataFrame(
                [*(earlier_months(period) if index == 0 else []), *map(_movement, months)]
            ).fillna(0),
            "pagos_pendientes": pending(known, period),
        }
        if weights:
            k = np.arange(1, 31)
            tables["ponderadores"] = pd.DataFrame({"k": k, "ponderador": (0.305 - 0.008 * k).round(3)})
        write_feed(folder / str(period), notice + yaml.safe_dump(settings, allow_unicode=True, sort_keys=False), tables)
    return [folder / str(period) for period in periods]


def _valuations(book: SyntheticBook, periods: Sequence[Period], own_bases: tuple[Basis, ...]) -> list[Valuation]:
    udi, end = published_udi(), periods[-1].end
    # These feeds must never change, so their ledger stays on the benefits that it was first sized on.
    settings = resolve("cmg_2009", end, {"prestaciones": "simplificadas"})
    assumptions = Assumptions.of(settings, (built_in_basis(), *own_bases))
    arrays = book.arrays(assumptions, end)
    days = [periods[0].opening, *(day for period in periods for day in period.month_ends)]
    return [value_book(arrays, assumptions, day, udi.on(day)) for day in days]


def _movement(valuation: Valuation) -> dict[str, object]:
    day, book, udi = valuation.day, valuation.book, published_udi()
    issued = book.policies.issue_month == month_number(day)
    orphaned = ~book.has_any(book.members.in_force(day) & (book.members.role == Role.titular))
    monthly, payments = valuation.first_year / 12.7, 2 if day.month == 11 else 1
    growth = udi.on(day) / udi.on(month_end(day, -1)) * 1.043 ** (1 / 12)
    amounts = {
        "prima_riesgo": valuation.rmp[issued].sum(),
        "prima_riesgo_muerte": valuation.survivors[issued].sum(),
        "pagos": payments * monthly.sum(),
        "pagos_muerte": payments * monthly[orphaned].sum(),
        "aguinaldos": (payments - 1) * monthly.sum(),
        "pagos_vencidos": 2 * monthly[issued].sum(),
        "devoluciones": 0.0002 * valuation.rmp.sum() * (day.month % 5 == 0),
        "devolucion_contingencia": 0.000004 * valuation.rmp.sum() * (day.month % 5 == 0),
        "rendimiento": 1.035 * valuation.rmp.sum() * (growth - 1),
        "prima_adicional": valuation.rrc[issued].sum(),
        "pagos_adicional": valuation.run_off.additional_flow[0] / 12,
    }
    rate = round(0.0033 + 0.0005 * float(np.sin(day.month)), 6)
    return {
        "mes": f"{day:%Y-%m}",
        **{name: round(float(value), 2) for name, value in amounts.items()},
        "tasa_mercado": rate,
    }


def _holdings(valuation: Valuation) -> pd.DataFrame:
    columns = ["instrumento", "monto", "tasa", "plazo_dias", "valuacion", "grupo_credito", "moneda"]
    frame = pd.DataFrame(_HOLDINGS, columns=columns)
    return frame.assign(
        monto=(frame["monto"] * 1.11 * (valuation.rmp.sum() + valuation.rrc.sum())).round(2),
        plazo_dias=(frame["plazo_dias"] * 365).astype(int),
        indizado=np.where(frame["moneda"] == "UDI", "si", "no"),
    )

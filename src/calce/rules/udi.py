"""The daily value of the Unidad de Inversión (UDI), as Banco de México publishes it."""

from dataclasses import dataclass
from datetime import date
from functools import cache

import numpy as np

from calce.core.arrays import Dates, Floats
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.rules.edition import TODAY, Edition


@dataclass(frozen=True, eq=False)
class Udi:
    """Pesos per UDI on sorted `dates`. A date without a value is refused, never filled in."""

    dates: Dates
    values: Floats

    def at(self, days: Dates) -> Floats:
        daily = np.full(int((self.dates[-1] - self.dates[0]).astype(np.int64)) + 2, np.nan)
        daily[(self.dates - self.dates[0]).astype(np.int64)] = self.values
        # Days outside the series land on the last slot, which is empty.
        found: Floats = daily[np.clip((days - self.dates[0]).astype(np.int64), -1, len(daily) - 1)]
        if np.isnan(found).any():
            raise refusal(Message("reglas.udi_desconocida", fecha=days[np.isnan(found)].min()))
        return found

    def on(self, day: date) -> float:
        return float(self.at(np.array([day], dtype="datetime64[D]"))[0])

    def extended(self, dates: Dates, values: Floats) -> "Udi":
        """This series with more dates. Where both have a date, this series holds."""
        merged, first = np.unique(np.concatenate([self.dates, dates]), return_index=True)
        return Udi(merged, np.concatenate([self.values, values])[first])


def published_udi(edition: Edition = TODAY) -> Udi:
    return _parsed(edition.text("udi.csv"))


@cache
def _parsed(text: str) -> Udi:
    rows = text.split()[1:]
    dates, values = zip(*(row.split(",") for row in rows), strict=True)
    return Udi(np.array(dates, dtype="datetime64[D]"), np.array(values, dtype=np.float64))

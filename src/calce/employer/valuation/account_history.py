"""The credits of an individual account, defined contribution or cash balance, year by year."""

from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class History:
    """An account from `first` years after today. `built` is its value today with the credits before each year."""

    first: int
    growth: Floats
    opening: Floats
    credits: Floats
    built: Floats

    def until(self, time: Floats) -> Floats:
        """The value today of the opening balance and the credits up to `time`."""
        place = np.clip(time - self.first, 0, self.credits.shape[1] - 1e-12)
        year = place.astype(np.int64)
        return np.take_along_axis(self.built, year, 1) + (place - year) * np.take_along_axis(self.credits, year, 1)

"""The accounts of the journal, by the keys that `cuentas` in cierre.yaml gives numbers to."""

from collections.abc import Mapping
from typing import NamedTuple

from calce.insurer.closing import labels
from calce.insurer.valuation.book import INSTITUTES

FUND, FUND_COST = "fondo_especial", "aportacion_fondo_especial"
RESERVES = {**labels.RESERVES, **labels.FLUCTUATION}
NAMES = {
    **RESERVES,
    **{f"variacion_{key}": f"Variación de la {name[0].lower()}{name[1:]}" for key, name in RESERVES.items()},
    FUND: "Fondo especial por pagar",
    FUND_COST: "Aportación al fondo especial",
}
_BY_INSTITUTE = ("rmp", "rrc", "contingencia")


class Account(NamedTuple):
    """`institute` is None where the rules keep a single balance."""

    key: str
    institute: str | None = None

    @property
    def full_key(self) -> str:
        """Also the name of a reserve's figure."""
        return f"{self.key}_{self.institute.lower()}" if self.institute else self.key

    @property
    def name(self) -> str:
        return f"{NAMES[self.key]}, {self.institute}" if self.institute else NAMES[self.key]

    @property
    def counterpart(self) -> "Account":
        return Account(FUND_COST if self.key == FUND else f"variacion_{self.key}", self.institute)

    def number(self, numbers: Mapping[str, str]) -> str | None:
        return numbers.get(self.full_key) or numbers.get(self.key)


KEYS = [
    *NAMES,
    *(
        side.full_key
        for account in (Account(key, institute) for key in (*_BY_INSTITUTE, FUND) for institute in INSTITUTES)
        for side in (account, account.counterpart)
    ),
]

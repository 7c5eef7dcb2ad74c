"""What a scenario changes, in words. They are cells of a published table, so they never follow the language."""

from collections.abc import Mapping
from dataclasses import asdict

from calce.core.names import listed
from calce.insurer.holdings.portfolio import Portfolio
from calce.insurer.studies.stress.scenario import Shock

_WORDS = {
    "mortalidad": "mortalidad {}%",
    "mejora": "mejora anual {} pp",
    "tasa_tecnica": "tasa técnica {} pp",
    "tasa_mercado": "tasas de mercado {} pp",
    "tasa_reinversion": "reinversión {} pp",
    "inflacion": "UDI {}%",
}
_PAYERS = {"capital": "con capital", "cartera": "con venta de la cartera", "aportacion": "con una aportación"}


def shock_words(shock: Shock) -> list[str]:
    return [_WORDS[name].format(f"{100 * size:+.4g}") for name, size in asdict(shock).items() if size]


def purchase_words(bought: Portfolio, payer: str) -> str:
    return f"compra de {bought.amount.sum():,.2f} {_PAYERS[payer]}"


def downgrade_words(groups: int | Mapping[str, int]) -> str:
    if isinstance(groups, int):
        return f"degradación de {groups} grupo{'s' * (groups > 1)}"
    return f"degradación de {listed(groups).text('es')}"

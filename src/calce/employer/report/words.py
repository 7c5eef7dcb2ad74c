"""The words of a report: each standard's own, and those that stand for keys and numbers."""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from math import ceil

CAUSES = {
    "muerte": "fallecimiento",
    "invalidez": "invalidez",
    "renuncia": "renuncia",
    "despido": "despido",
    "retiro": "retiro",
}
STATUSES = {
    "activo": "En servicio",
    "diferido": "Con pensión diferida",
    "jubilado": "Jubilados",
    "invalido": "Pensionados por invalidez",
    "beneficiario": "Beneficiarios",
}

_DEFINED = {"OBP": "OBD"}
_NET_INTEREST = {
    "Rendimiento esperado de los activos": "Ingreso por intereses de los activos",
    "Costo financiero": "Costo por intereses",
}
# The tables' labels are the Boletín's, but for the name of the obligation.
_OWN_WORDS: dict[str, Mapping[str, str]] = {
    "boletin_d3": {"beneficios definidos (OBP)": "beneficios proyectados (OBP)", "OBD": "OBP"},
    "nic19_corredor": _DEFINED,
    "nic19": _DEFINED | _NET_INTEREST,
    "nif_d3": _DEFINED | _NET_INTEREST | {"Pasivo (activo) neto": "Pasivo (activo) neto por beneficios definidos"},
}
_SPELLINGS = (
    (r"(?<=[csx])ion\b", "ión"), (r"antiguedad", "antigüedad"), (r"\banio", "año"), (r"\bminim", "mínim"),
    (r"\bmaxim", "máxim"), (r"\bmedic(?=[oa]s?\b)", "médic"), (r"\bunic", "únic"), (r"\bcredito", "crédito"),
    (r"\bconyuge", "cónyuge"), (r"\bgarantia", "garantía"), (r"\bbasic", "básic"), (r"\bdia(?=s?\b)", "día"),
    (r"\bimss\b", "IMSS"), (r"\buma\b", "UMA"),
)  # fmt: skip


def under(norma: str, label: str) -> str:
    for usual, own in _OWN_WORDS[norma].items():
        label = label.replace(usual, own)
    return label


def name(key: str) -> str:
    """A user's key as words, with the accents that a key cannot have."""
    text = key.replace("_", " ")
    for pattern, spelt in _SPELLINGS:
        text = re.sub(pattern, spelt, text)
    return text


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def title(key: str) -> str:
    return capital(name(key))


def number(value: float) -> str:
    """With all its decimals, since a reader may calculate with it."""
    return f"{round(value, 8) + 0.0:,.8f}".rstrip("0").rstrip(".").replace("-", "−")


def percent(rate: float) -> str:
    return f"{number(round(100 * rate, 6))}%"


def pesos(amount: float) -> str:
    return f"${amount:,.2f}"


def years(count: float) -> str:
    return f"{number(count)} año{'s' * (count != 1)}"


def steps(values: Mapping[float, float], shown: Callable[[float], str], unit: str = "") -> str:
    """Values that each hold from a whole number on: "25% de 15 a 29 años; 15% desde 30 años"."""
    starts = {ceil(key): value for key, value in sorted(values.items())}
    keys = list(starts)
    keys = [keys[0], *(key for before, key in pairwise(keys) if starts[key] != starts[before])]
    spans = [f"de {low} a {high - 1}" if high > low + 1 else f"en {low}" for low, high in pairwise(keys)]
    spans = [span.replace("en", "con") if unit else span for span in spans]
    spans.append(f"desde {keys[-1]}")
    spans[0] += f" {unit}".rstrip().replace("años", "año" if spans[0].endswith(" 1") else "años")
    return "; ".join(f"{shown(starts[key])} {span}" for key, span in zip(keys, spans, strict=True))


def path(rates: Mapping[int, float], first_year: int) -> str:
    """A growth rate from `first_year` on."""
    current = max((year for year in rates if year <= first_year), default=min(rates))
    ahead: dict[float, float] = {max(year, first_year): rates[year] for year in sorted(rates) if year >= current}
    return percent(rates[current]) if len(set(ahead.values())) == 1 else steps(ahead, percent)


def cited(standard: str) -> str:
    return f"lo dispuesto en {'el' if standard.startswith('Boletín') else 'la'} {standard}"

"""A plan's formulas as a client reads them: names in words, and legal figures by their value."""

from dataclasses import dataclass

from calce.employer.plans.formula import Node, parse
from calce.employer.plans.plan import Plan
from calce.employer.plans.vocabulary import EXTRA, LEGAL_FORMULAS
from calce.employer.report import words
from calce.reports.formats import listed
from calce.rules.parameters import Settings

_UNITS = ("anual", "mensual", "diario")
VARIABLES = {
    "edad": "edad",
    "edad_actual": "edad a la fecha de valuación",
    "edad_ingreso": "edad de ingreso",
    "antiguedad": "años de servicio",
    "antiguedad_salida": "años totales de servicio",
    "antiguedad_actual": "años de servicio a la fecha de valuación",
    "plazo": "años desde la fecha de valuación",
    "anio_salida": "año de la salida, con su fracción",
    "hombre": "[1 si es hombre, 0 si es mujer]",
    **{f"salario_{unit}": f"salario base {unit}" for unit in _UNITS},
    **{f"integrado_{unit}": f"salario integrado {unit}" for unit in _UNITS},
    **{f"salario_imss_{unit}": f"salario {unit} de cotización al IMSS" for unit in _UNITS},
    "salario_minimo": "salario mínimo diario de la zona",
    **{f"salario_minimo_{unit}": f"salario mínimo {unit} de la zona" for unit in _UNITS[:2]},
    "uma": "UMA diaria",
    "indice_precios": "inflación acumulada desde la fecha de valuación (factor)",
    "inflacion": "inflación de largo plazo",
    **{f"pension_imss_{unit}": f"pensión {unit} del IMSS" for unit in _UNITS[:2]},
    **{f"pension_imss_estimada_{unit}": f"pensión {unit} del IMSS, como si ya tuviera la edad" for unit in _UNITS[:2]},
    "saldo_cuenta": "saldo de la cuenta según el censo",
    "tasa_ahorro": "tasa de ahorro del empleado",
    "anualidad": "precio de una pensión de 1 al año",
}
FUNCTIONS = {
    "promedio_final": "promedio del {} de los últimos {} años",
    "hace": "{} de {} años antes",
    "suma_carrera": "suma del {} de cada año desde el ingreso",
    "promedio_carrera": "promedio del {} desde el ingreso",
    "acumulado": "suma, año por año, de la escala {} durante {}",
    "interpolado": "valor interpolado de la escala {} según {}",
    "exceso": "el exceso, si lo hay, de {} sobre {}",
    "si": "si {}, {}; si no, {}",
    "entero": "la parte entera de {}",
    "no": "no se cumple {}",
}
# Each operator's sign, and how tightly it binds. A phrase binds less than any.
_OPERATORS = {
    "o": ("o", 1), "y": ("y", 2), "<": ("<", 3), "<=": ("≤", 3), ">": (">", 3), ">=": ("≥", 3), "=": ("=", 3),
    "<>": ("≠", 3), "+": ("+", 4), "-": ("−", 4), "*": ("×", 5), "/": ("÷", 5), "^": ("^", 6),
}  # fmt: skip
_PHRASE, _WHOLE = 0, 7
_LEGAL = {
    "salario_prima": (
        "El salario base diario, sin bajar de {lft_prima_piso} ni pasar de {lft_prima_tope} veces el salario mínimo "
        "de la zona"
    ),
    "prima_legal": "{lft_prima_dias} días del «salario para la prima» por cada año de servicio, con su fracción",
    "indemnizacion_legal": (
        "{lft_indemnizacion_meses} meses de salario integrado, más {lft_indemnizacion_dias} días de ese salario por "
        "cada año de servicio, con su fracción"
    ),
}


def defined(key: str) -> str:
    return "salario para la prima" if key == "salario_prima" else words.name(key)


@dataclass(frozen=True)
class Wording:
    plan: Plan
    rules: Settings

    def of(self, formula: str) -> str:
        return self._node(parse(formula))

    def amount(self, formula: str) -> str:
        """A formula that only names a legal benefit is spelt out in its place."""
        key = parse(formula).name
        return self.definition(key) if self.is_legal(key) else words.capital(self.of(formula))

    def is_legal(self, key: str) -> bool:
        return key in _LEGAL and key not in self.plan.definiciones

    def definition(self, key: str) -> str:
        if not self.is_legal(key):
            return words.capital(self.of(self.plan.definition_text(key) or ""))
        figures = [each for each in parse(LEGAL_FORMULAS[key]).names if each in self.rules]
        return _LEGAL[key].format_map({each: words.number(self.rules.number(each)) for each in figures})

    def _node(self, node: Node, within: int = _PHRASE) -> str:
        text, binds = self._parts(node)
        return f"({text})" if binds < within else text

    def _parts(self, node: Node) -> tuple[str, int]:
        if not node.arguments:
            return self._value(node), _WHOLE
        if node.name in _OPERATORS:
            sign, binds = _OPERATORS[node.name]
            first, *rest = node.arguments
            right = binds + (node.name in "-/^")
            texts = [self._node(first, binds + (node.name == "^")), *(self._node(each, right) for each in rest)]
            return f" {sign} ".join(texts), binds
        texts = [self._node(each, _OPERATORS["<"][1]) for each in node.arguments]
        if node.name in ("max", "min"):
            return f"el {'mayor' if node.name == 'max' else 'menor'} entre {listed(texts)}", _PHRASE
        if node.name in FUNCTIONS:
            return FUNCTIONS[node.name].format(*texts).replace("de los últimos 1 años", "del último año"), _PHRASE
        return f"valor de la escala «{words.name(node.name)}» según {texts[0]}", _PHRASE

    def _value(self, node: Node) -> str:
        key = node.name
        if key in VARIABLES:
            return VARIABLES[key]
        if key.startswith(EXTRA):
            return f"{words.name(key)} del censo"
        if key and key not in self.rules:
            return f"«{defined(key)}»"
        value = self.rules.number(key) if key else node.number
        return words.percent(value) if 0 < abs(value) < 1 else words.number(value)

"""The labour law's benefits, whose plan files ship among the rules."""

from typing import Any

import yaml

from calce.employer.plans.plan import Plan
from calce.rules.parameters import Settings

BY_LAW = ("prima_antiguedad", "indemnizacion")
READY_MADE = (*BY_LAW, "indemnizacion_retiro")

_PRIMA_WITH_SERVICE = (
    "Beneficio legal del artículo 162 de la Ley Federal del Trabajo, en un solo pago. Se paga por muerte, invalidez y "
    "despido, y por renuncia o retiro a quien reúne la antigüedad que pide la ley."
)


def ready_made(name: str, rules: Settings) -> Plan:
    """The plan of the edition of `rules`, as their two switches leave it."""
    plan: dict[str, Any] = yaml.safe_load(rules.edition.text(f"plan_{name}.yaml"))
    benefits = plan["beneficios"]
    if "prima" in benefits and rules["prima_al_retiro"] == "con_antiguedad":
        benefits["prima"]["causas"].remove("retiro")
        benefits["prima_retiro"] = benefits["prima_renuncia"] | {"causas": ["retiro"]}
        plan["descripcion"] = _PRIMA_WITH_SERVICE
    if "indemnizacion" in benefits and rules["tres_meses"] == "de_inmediato":
        benefits["indemnizacion"]["atribucion"] = "formula"
    return Plan.model_validate(plan)

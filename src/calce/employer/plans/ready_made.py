"""The labour law's benefits, whose plan files ship among the rules."""

import yaml

from calce.employer.plans.plan import Plan
from calce.rules.edition import TODAY, Edition

READY_MADE = ("prima_antiguedad", "indemnizacion")


def ready_made(name: str, edition: Edition = TODAY) -> Plan:
    return Plan.model_validate(yaml.safe_load(edition.text(f"plan_{name}.yaml")))

"""The plan files that ship with calce."""

from functools import cache
from importlib.resources import files

import yaml

from calce.employer.plans.plan import Plan

READY_MADE = ("prima_antiguedad", "indemnizacion")


@cache
def ready_made(name: str) -> Plan:
    text = (files("calce.employer") / "plans" / f"{name}.yaml").read_text(encoding="utf-8")
    return Plan.model_validate(yaml.safe_load(text))

"""The one place where `reglas` chooses a rule set. A rule set is imported only when it is asked for."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from calce.insurer.closing.rule_set import RuleSet

NAMES = ["cmg_2009", "cusf"]


def rule_set(name: str) -> "RuleSet":
    found: RuleSet = import_module(f"calce.insurer.{name}").RULE_SET
    return found

"""A month's premiums and payments by policy, so that each earns its policy's own rate."""

from dataclasses import dataclass

import numpy as np

from calce.core.arrays import Floats
from calce.core.messages import Message
from calce.insurer.closing.quarter import Quarter
from calce.insurer.valuation.book import month_number
from calce.insurer.valuation.policy_reserves import Valuation


@dataclass(frozen=True, eq=False)
class Flows:
    premiums: Floats
    payments: Floats
    additional_premiums: Floats
    additional_payments: Floats


def month_flows(quarter: Quarter, month: int, valuation: Valuation, warnings: list[Message]) -> Flows:
    """From `movimientos_poliza`; without it, payments follow expected flows, and premiums new policies' reserves."""
    movement, rmp, rrc = quarter.movements[month], valuation.rmp, valuation.rrc
    issued = quarter.book.policies.issue_month == month_number(movement.mes)
    if quarter.policy_flows is not None:
        premiums, payments = quarter.policy_flows.premiums[month], quarter.policy_flows.payments[month]
    else:
        if movement.prima_riesgo and not (rmp * issued).any():
            warnings.append(Message("aseguradora.prima_sin_poliza_nueva", mes=f"{movement.mes:%Y-%m}"))
        premiums = _spread(movement.prima_riesgo, rmp * issued, rmp)
        payments = _spread(movement.pagos, valuation.first_year)
    return Flows(
        premiums,
        payments,
        _spread(movement.prima_adicional, rrc * issued, rrc, rmp),
        _spread(movement.pagos_adicional, rrc, rmp),
    )


def _spread(amount: float, *keys: Floats) -> Floats:
    """`amount` in proportion to the first of `keys` that is not all zero, or else evenly."""
    key = next((key for key in keys if key.any()), np.ones_like(keys[0]))
    return key * (amount / float(key.sum()))

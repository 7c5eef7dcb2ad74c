"""An employer's controls and their limits, which are calce's and not a standard's."""

from collections.abc import Sequence
from typing import ClassVar

from calce.controls.frame import Control, Limit
from calce.controls.settings import ControlSettings
from calce.employer.controls import payroll, terms
from calce.employer.controls.evidence import Evidence


class EmployerControls(ControlSettings):
    CONTROLS: ClassVar[Sequence[Control[Evidence]]] = (
        Control(
            "nivel_salario",
            "Salarios contra el mínimo",
            payroll.level,
            {"nivel_salario": Limit(20), "bajo_el_minimo": Limit(0.03, True)},
        ),
        Control("nomina", "Salarios contra el censo anterior", payroll.raises, {"nomina": Limit((-0.02, 0.25), True)}),
        Control("plantilla", "Número de empleados", payroll.heads, {"plantilla": Limit(0.15, True)}),
        Control("duplicados", "Empleados duplicados", payroll.duplicates, {"duplicados": Limit(0)}),
        Control("tope_imss", "Salario integrado en el tope del IMSS", payroll.capped, {"tope_imss": Limit(0)}),
        Control(
            "tasa_descuento",
            "Tasa de descuento",
            terms.discount,
            {"tasa_descuento": Limit((0, 0.07), True), "tasa_descuento_cambio": Limit(0.025, True)},
        ),
        Control("pagos_esperados", "Pagos contra los esperados", terms.payments, {"pagos_esperados": Limit((0.5, 2))}),
    )

"""An insurer's controls and their limits, which are calce's and not the regulator's."""

from collections.abc import Sequence
from typing import ClassVar

from pydantic import ConfigDict

from calce.controls.frame import Control, Limit
from calce.controls.settings import ControlSettings
from calce.insurer.controls import amounts, bases, holdings, ledger, people
from calce.insurer.controls.evidence import Evidence

STATED_PENSIONS = Control(
    "pension_poliza", "Pensión de cada póliza", amounts.stated_pensions, {"pension_poliza": Limit(0.01, share=True)}
)


class InsurerControls(ControlSettings):
    """`cubiertos` names the holdings that a hedge protects against inflation."""

    model_config = ConfigDict(coerce_numbers_to_str=True)
    CONTROLS: ClassVar[Sequence[Control[Evidence]]] = (
        Control("pagos_esperados", "Pagos contra el padrón", ledger.payments, {"pagos_esperados": Limit(0.1, True)}),
        STATED_PENSIONS,
        Control("nivel_pension", "Nivel de las pensiones", amounts.level, {"nivel_pension": Limit((0.6, 3.5))}),
        Control("fecha_cuantia", "Fecha de los montos", amounts.dates, {"fecha_cuantia": Limit(0.002, True)}),
        Control("prima_nuevas", "Primas contra pólizas nuevas", ledger.premiums, {"prima_nuevas": Limit(0.15, True)}),
        Control("correcciones", "Correcciones de datos", people.corrections, {"correcciones": Limit(0.005, True)}),
        Control("duplicados", "Pólizas duplicadas", people.duplicates, {"duplicados": Limit(0)}),
        Control("sexos", "Sexos", people.sexes, {"sexos": Limit(0.5, True)}),
        Control("censo", "Coherencia del padrón", people.census, {"censo": Limit(0)}),
        Control("muertes", "Muertes contra las esperadas", people.deaths, {"muertes": Limit((0.75, 1.25))}),
        Control("bases", "Bases biométricas", bases.bases),
        Control("tasa_real", "Tasas reales de la cartera", holdings.yields, {"tasa_real": Limit(0.07, True)}),
        Control(
            "cartera",
            "Monto de la cartera",
            holdings.size,
            {"cartera": Limit((0.8, 1.5)), "cartera_cambio": Limit(0.15, True)},
        ),
        Control("udi", "UDI de la entrega", bases.udi, {"udi": Limit(0.04, True)}),
    )

    cubiertos: tuple[str, ...] = ()

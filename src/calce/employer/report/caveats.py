"""The annex of caveats: the readings, warnings and checks that bear on this client, and no others."""

import re
from collections.abc import Iterator
from dataclasses import replace

from calce.employer.ledger.statements import LABELS
from calce.employer.report import words
from calce.employer.report.assumed import assumed
from calce.employer.report.published_close import Close
from calce.reports import controls
from calce.reports.model import Block, Cell, Column, Format, Table, Text

_NIF = "La NIF D-3 se aplicó según descripciones de terceros; el cálculo no se ha cotejado con el texto de la norma."
_CHECKS = {
    "totales_por_empleado": "Totales contra la suma por persona",
    "pagos_descontados": "Pagos esperados descontados contra la obligación",
    "conciliaciones_cuadran": "Conciliaciones",
    "costo_por_dos_caminos": "Costo con rendimiento esperado y con rendimiento real",
    "matriz_cuadra": "Matriz de la conversión",
}
_READINGS = {
    "lft_indemnizacion_dias": "Días por año de la indemnización",
    "lft_factor_integracion": "Factor de integración",
    "prima_al_retiro": "Prima de antigüedad al retiro",
    "tres_meses": "Meses de la indemnización",
    "terminacion_nic19": "Beneficios por terminación",
    "imss_unidad": "Unidad del tope y de los grupos de la Ley 73",
    "ley73_seis_meses": "Medio año de edad en la Ley 73",
    "ley73_factor": "Factor de incremento de la Ley 73",
    "ley97_base_garantizada": "Pensión garantizada",
    "ley97_base_cuota_social_2009": "Cuota social de 2009",
    "ley97_base_cuota_social_2023": "Cuota social de 2023",
}
_FOR_CLIENT = {
    "lft_indemnizacion_dias": "La ley obliga a estos días solo en los casos del art. 49; aquí se pagan siempre."
}


def blocks(close: Close) -> Iterator[Block]:
    if close.settings.norma == "nif_d3":
        yield Text(_NIF)
    yield from _parameters(close)
    idle = {
        "totales_por_empleado": not close.counted,
        "pagos_descontados": not close.counted,
        "costo_por_dos_caminos": not close.funded,
        "matriz_cuadra": close.settings.conversion is None or not close.counted,
    }
    for block in controls.caveats(close.version.manifest, _CHECKS, [name for name in idle if idle[name]]):
        if isinstance(block, Table) and close.version.manifest.format_version > 1:
            block = replace(block, rows=[[_for_client(close, cell) for cell in row] for row in block.rows])
        yield block


def _parameters(close: Close) -> Iterator[Table]:
    needs, parameters = assumed(close).needs.values(), close.version.manifest.parameters
    named = {name for each in needs for name in each.names}
    named |= {"imss_unidad"} if any(each.contributory_pay for each in needs) else set()
    named |= {name for name in parameters if name.startswith(("ley73", "ley97")) and any(each.imss for each in needs)}
    yield Table(
        "Cifras que la empresa fijó en lugar de las usuales",
        [Column("Concepto"), Column("Valor", Format.PLAIN), Column("Valor usual", Format.PLAIN), Column("Fundamento")],
        [
            (_label(name), _value(each.value), _value(each.default), each.source)
            for name, each in parameters.items()
            if each.overridden and each.value != each.default
        ],
        sheet="Cifras fijadas",
    )
    rows = [
        (_label(name), _FOR_CLIENT.get(name, each.reading))
        for name, each in parameters.items()
        if each.reading and name in named and (not each.overridden or each.value == each.default)
    ]
    yield Table("Lecturas de la ley", [Column("Materia"), Column("Lectura")], rows, prose=True)


def _label(name: str) -> str:
    return _READINGS.get(name) or words.title(re.sub(r"^ley(\d+)_", r"ley \1: ", name.removeprefix("lft_")))


def _value(value: float | str | None) -> Cell:
    return words.name(value) if isinstance(value, str) else value


def _for_client(close: Close, cell: Cell) -> Cell:
    """A warning names plans and figures by their keys, which a client has never seen."""
    if not isinstance(cell, str):
        return cell

    def plan(found: re.Match[str]) -> str:
        return f"{found[1]} «{close.names[found[2]]}»" if found[2] in close.names else found[0]

    def figure(found: re.Match[str]) -> str:
        if found[0] == "obp":
            return close.worded("la OBP")
        return f"«{close.worded(LABELS[found[0]])}»" if "_" in found[0] and found[0] in LABELS else found[0]

    text = re.sub(r"(?<![\w.'/])[a-z_]+(?![\w'/]|\.\w)", figure, re.sub(r"\b([Pp]lan) (\w+)", plan, cell))
    return words.capital(text) if text.startswith("plan ") else text

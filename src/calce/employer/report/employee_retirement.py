"""One employee's replacement rates and conversion scenarios, as they were published."""

from collections.abc import Iterator

import pyarrow.compute as pc

from calce.reports.model import Column, Format, Table
from calce.store.home import Version

_SHOWN = {
    "reemplazo_empleado": {
        "edad_retiro": Format.PLAIN,
        "semanas": Format.INTEGER,
        **dict.fromkeys(("salario_final", "pension_ley73", "pension_ley97", "pension_plan"), Format.MONEY),
        "tasa_total": Format.RATE,
        **dict.fromkeys(("motivo_ley73", "motivo_ley97", "motivo_plan"), Format.TEXT),
    },
    "conversion_empleado": {
        "escenario": Format.TEXT,
        **dict.fromkeys(("saldo_inicial", "valor_actual", "valor_nuevo"), Format.MONEY),
        **dict.fromkeys(("ivr", "objetivo", "credito_requerido"), Format.RATE),
        **dict.fromkeys(("aportacion_requerida", "costo_credito"), Format.MONEY),
    },
}


def tables(version: Version, identifier: str) -> Iterator[Table]:
    for name, styles in _SHOWN.items():
        rows = version.arrow(name)
        if own := rows.filter(pc.equal(rows["empleado"], identifier)).to_pylist():
            columns = [Column(column, style) for column, style in styles.items()]
            yield Table(name, columns, [[row[column] for column in styles] for row in own])

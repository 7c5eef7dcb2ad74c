"""Dates that systems write where they have none, and what cierre.yaml says of them."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from calce.core.arrays import Dates
from calce.intake.settings import Reading


def days(*texts: object) -> Dates:
    return np.array(texts, dtype="datetime64[D]")


# Day zero of Excel, Delphi and OLE.
ZERO_DAYS = days("1899-12-30", "1899-12-31")
# The first day that a system knows. Somebody may have been born on one.
FIRST_DAYS = days("1900-01-01", "1901-01-01", "1904-01-01")
# Those of .NET, OLE, MySQL, Java, Windows, SQL Server and VMS, and what a clerk types.
OTHER_DAYS = days("0100-01-01", "1000-01-01", "1111-11-11", "1582-10-15", "1601-01-01", "1800-01-01", "1858-11-17")
NO_YEARS = (1, 1753, 2999, 3000, 4712, 9998, 9999)
NO_DATE_TEXT = (
    r"(?i)^\x01?([0/ :._-]+|9{6,8}(\.0+)?|99[/.-]99[/.-]9{2,4}|9999[/.-]99[/.-]99|(2958465|401768)(\.[0-9]+)?"
    r"|0?0[/.-]0?1[/.-]1900.*|1/0/1900.*|1900-01-00.*|01010001|0?0?1-01-01 .*|1-01-01|1/1/1|-?infinity|sin fecha|s/f)$"
)
# Only of the day on which something ends.
OPEN_END_TEXT = r"(?i)^(vigente|activ[oa]|indefinid[oa]|sin baja|vitalici[oa]|ninguna)$"
EXCEL_EPOCH = np.datetime64("1899-12-30")


def for_rules(readings: Mapping[str, Reading]) -> pa.Table:
    """The rows of `_lectura`, from which the SQL rules learn how each table is to be read."""
    dates = pa.list_(pa.date32())
    return pa.table(
        {
            "de_tabla": list(readings),
            "como_antes": [reading.as_before for reading in readings.values()],
            "bajas_previas": [bool(reading.bajas_previas) for reading in readings.values()],
            "fechas_reales": pa.array([reading.fechas_reales or () for reading in readings.values()], dates),
            "primeros_dias": pa.array([FIRST_DAYS.tolist()] * len(readings), dates),
        }
    )

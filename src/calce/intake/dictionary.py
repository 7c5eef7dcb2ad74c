"""A contract's column in words, for the template's help and the data dictionary."""

from calce.core.messages import Message
from calce.data_contracts import Column

_KINDS = {
    "VARCHAR": Message("plantilla.tipo_texto"),
    "DATE": Message("plantilla.tipo_fecha"),
    "BOOLEAN": Message.verbatim("si/no"),
    **dict.fromkeys(("INTEGER", "BIGINT"), Message("plantilla.tipo_entero")),
}
_UNITS = {
    "pesos": Message.verbatim("pesos"),
    "tasa": Message("plantilla.tipo_tasa"),
    "mes": Message("plantilla.tipo_mes"),
}
# Bounds this wide only keep sums finite, and tell a reader nothing.
_NO_BOUND = 1e12


def kind(column: Column) -> Message:
    return _UNITS.get(column.unit or "") or _KINDS.get(column.type, Message("plantilla.tipo_numero"))


def if_blank(column: Column) -> Message:
    if column.required and not column.derived_from:
        return Message("plantilla.se_rechaza")
    if isinstance(column.default, bool):
        return Message.verbatim("si" if column.default else "no")
    return Message("plantilla.opcional") if column.default is None else Message.verbatim(written(column.default))


def allowed(column: Column) -> Message:
    if column.values:
        return Message("comun.lista", nombres=column.values)
    low, high = (
        written(bound) if isinstance(bound, int | float) and abs(bound) < _NO_BOUND else None
        for bound in (column.minimum, column.maximum)
    )
    if low and high:
        return Message("plantilla.entre", minimo=low, maximo=high)
    if low:
        return Message("plantilla.desde", minimo=low)
    return Message("plantilla.hasta", maximo=high) if high else Message.verbatim("")


def written(value: float | str | None) -> str:
    return f"{value:,.15g}" if isinstance(value, int | float) else str(value)

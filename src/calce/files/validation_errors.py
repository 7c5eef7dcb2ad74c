"""What pydantic finds wrong, as messages. Its own words are English only."""

import re

from pydantic_core import ErrorDetails

from calce.core.errors import Invalid
from calce.core.messages import Message

# By the error's type, or else by its first word, which names the type that was expected.
_FIXED = {
    "missing": Message("ajustes.falta_clave"),
    "extra_forbidden": Message("ajustes.clave_desconocida"),
    "invalid_key": Message("ajustes.clave_no_es_nombre"),
    "finite_number": Message("ajustes.debe_ser_finito"),
    "int": Message("ajustes.debe_ser_entero"),
    "float": Message("ajustes.debe_ser_numero"),
    "bool": Message("ajustes.debe_ser_si_o_no"),
    "string": Message("ajustes.debe_ser_texto"),
    "date": Message("ajustes.debe_ser_fecha"),
    "path": Message("ajustes.debe_ser_ruta"),
    **dict.fromkeys(("list", "tuple", "set", "frozen_set_type"), Message("ajustes.debe_ser_lista")),
    **dict.fromkeys(("model", "dict", "mapping", "dataclass"), Message("ajustes.debe_ser_bloque")),
}


def cause_of(details: ErrorDetails) -> Message:
    kind, context = details["type"], details.get("ctx", {})
    if details["input"] is None and kind not in ("missing", "extra_forbidden"):
        return Message("ajustes.clave_sin_valor")
    if isinstance(raised := context.get("error"), Invalid):
        return raised.message
    match kind:
        case "greater_than":
            return Message("ajustes.debe_ser_mayor", limite=_bound(context["gt"]))
        case "greater_than_equal":
            return Message("ajustes.debe_ser_mayor_o_igual", limite=_bound(context["ge"]))
        case "less_than":
            return Message("ajustes.debe_ser_menor", limite=_bound(context["lt"]))
        case "less_than_equal":
            return Message("ajustes.debe_ser_menor_o_igual", limite=_bound(context["le"]))
        case "string_too_short":
            return Message("ajustes.texto_corto", n=context["min_length"])
        case "string_too_long":
            return Message("ajustes.texto_largo", n=context["max_length"])
        case "string_pattern_mismatch":
            return Message("ajustes.texto_fuera_de_patron", patron=context["pattern"])
        case "too_short":
            return Message("ajustes.pocos_elementos", n=context["min_length"])
        case "too_long":
            return Message("ajustes.demasiados_elementos", n=context["max_length"])
        case "literal_error" | "enum":
            # pydantic gives the choices only as a phrase: 'a', 'b' or 3.
            choices = re.findall(r"'[^']*'|-?\b(?!or\b)\w[\w.]*", context["expected"])
            return Message("ajustes.debe_ser_opcion", opciones=choices)
    return _FIXED.get(kind) or _FIXED.get(kind.partition("_")[0]) or Message("ajustes.valor_invalido")


def _bound(limit: object) -> object:
    return int(limit) if isinstance(limit, float) and limit.is_integer() else limit

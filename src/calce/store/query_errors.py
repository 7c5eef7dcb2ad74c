"""DuckDB's complaint about a user's query, as a refusal in the user's language."""

import json
from typing import Any

import duckdb

from calce.core.errors import InputRefused, refusal
from calce.core.language import language
from calce.core.messages import Message
from calce.core.names import shown


def query_refusal(fault: duckdb.Error, text: str) -> InputRefused:
    """`fault` comes from a connection that gives its errors as JSON."""
    try:
        details: dict[str, Any] = json.loads("{" + str(fault).partition("{")[2])
    except ValueError:
        details = {"exception_message": str(fault)}
    own, kind, name = details.get("exception_message", ""), details.get("error_subtype"), details.get("name")
    near = [candidate for candidate in details.get("candidates", "").split(",") if candidate]
    guess = Message("comun.quiso_decir", nombres=near) if near else None
    start = text.encode()[int(details["position"]) :].decode(errors="ignore") if "position" in details else ""
    place = shown(start, 40) or None

    if kind == "MISSING_ENTRY" and details.get("type") == "Table":
        return refusal(Message("almacen.consulta_sin_tabla"), value=name, cure=guess)
    if kind == "MISSING_ENTRY":
        return refusal(Message("almacen.consulta_sin_nombre"), value=name, cure=guess)
    if kind == "COLUMN_NOT_FOUND":
        return refusal(Message("almacen.consulta_sin_columna"), value=name, cure=guess)
    if isinstance(fault, duckdb.ParserException):
        return refusal(Message("almacen.consulta_mal_escrita"), value=place)
    # An attempt to write arrives as the traceback of the file system that refused it.
    if isinstance(fault, duckdb.PermissionException) or PermissionError.__name__ in own:
        return refusal(Message("almacen.consulta_fuera_del_historial"))
    # DuckDB words the rest in English alone.
    cure = Message.verbatim(own) if language() == "en" else None
    return refusal(Message("almacen.consulta_fallida", clase=type(fault).__name__), value=place, cure=cure)

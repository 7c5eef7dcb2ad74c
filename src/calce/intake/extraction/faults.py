"""What a driver's exception means. Its text may quote the address or a row, so none of it is passed on."""

import re

from sqlalchemy import exc

from calce.core.messages import Message

_LOST = Message("extraccion.conexion_perdida")
_STOPPED = Message("extraccion.consulta_cancelada")
_WRITES = Message("extraccion.consulta_escribe")
_FORBIDDEN = Message("extraccion.sin_permiso")
# By SQLSTATE or its class, or by SQLite's name for the error.
_CAUSES = {
    "08": _LOST,
    "57P": _LOST,
    "22": Message("extraccion.dato_invalido"),
    "25006": _WRITES,
    "40": _STOPPED,
    "53": _STOPPED,
    "55P03": _STOPPED,
    "57014": _STOPPED,
    "42501": _FORBIDDEN,
    "SQLITE_AUTH": _FORBIDDEN,
    "SQLITE_BUSY": _STOPPED,
    "SQLITE_READONLY": _WRITES,
}
# Where messages put the name at fault: in quotes, after a colon, or qualified.
_NAME = re.compile(r'"([\w.]+)"|«([\w.]+)»|: ([\w.]+)$|\b(\w+\.\w+)\b')


def is_passing(cause: Message) -> bool:
    """Whether the same query may well work later."""
    return cause in (_LOST, _STOPPED)


def key_of(fault: Exception) -> str:
    """The exception's class and code, for whoever runs the database."""
    return " ".join(filter(None, (type(_original(fault)).__name__, _state(fault))))


def connection_cause(fault: Exception) -> Message:
    if isinstance(fault, ImportError):
        return Message("extraccion.sin_controlador", modulo=fault.name)
    if isinstance(fault, exc.NoSuchModuleError):
        return Message("extraccion.motor_desconocido")
    if isinstance(fault, exc.ArgumentError | ValueError | TypeError):
        return Message("extraccion.direccion_mal_escrita")
    # libpq gives no SQLSTATE until it has connected.
    if _state(fault).startswith("28") or (isinstance(fault, exc.OperationalError) and "password" in str(fault.orig)):
        return Message("extraccion.acceso_negado")
    return Message("extraccion.sin_conexion", clave=key_of(fault))


def query_cause(fault: Exception, sql: str) -> Message:
    state = _state(fault)
    if getattr(fault, "connection_invalidated", False):
        return _LOST
    for start, cause in _CAUSES.items():
        if state.startswith(start):
            return cause
    if not state.startswith(("42", "SQLITE_ERROR")):
        return Message("extraccion.consulta_rechazada")
    # Only a word that the user wrote in the query is repeated.
    written = set(re.findall(r"[\w.]+", sql.casefold()))
    for match in _NAME.finditer(str(_original(fault)).partition("\n")[0]):
        if (name := match[match.lastindex or 0]).casefold() in written:
            return Message("extraccion.consulta_mal_escrita_en", nombre=name)
    return Message("extraccion.consulta_mal_escrita")


def _original(fault: Exception) -> BaseException:
    return getattr(fault, "orig", None) or fault


def _state(fault: Exception) -> str:
    codes = (getattr(_original(fault), name, None) for name in ("sqlstate", "pgcode", "sqlite_errorname"))
    return next((code for code in codes if re.fullmatch(r"[0-9A-Z]{5}|SQLITE_[A-Z_]+", str(code))), None) or ""

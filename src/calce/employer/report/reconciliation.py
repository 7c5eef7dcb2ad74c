"""The report of an employer's parallel run."""

from calce.reports import parallel_run
from calce.reports.model import Content
from calce.store.home import Home, Version

_SUBJECT = parallel_run.Subject(
    "Beneficios a los empleados",
    "conciliacion_empleado",
    {"empleado": "Empleado", "plan": "Plan"},
    "Casos",
    "La cifra es la obligación por servicios pasados, y cada caso es un empleado en un plan.",
)


def content(_home: Home, version: Version) -> Content:
    return parallel_run.content(version, _SUBJECT)

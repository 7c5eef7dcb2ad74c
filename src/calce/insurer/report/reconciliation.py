"""The report of an insurer's parallel run."""

from calce.reports import parallel_run
from calce.reports.model import Column, Content, Format, Section, Table, Text
from calce.reports.tables import records
from calce.store.home import Home, Version

LABELS = parallel_run.LABELS | {
    "sexo": "Sexo",
    "edad": "Edad",
    "invalido": "Invalidez",
    "integrante": "Integrante de más o de menos",
    "factor": "Incremento o incapacidad",
    "tasa": "Tasa técnica",
    "base": "Base biométrica",
    "fecha_cuantia": "Fecha de la cuantía",
}
_SUBJECT = parallel_run.Subject(
    "Seguros de pensiones",
    "conciliacion_poliza",
    {"poliza": "Póliza"},
    "Pólizas",
    "La cifra es la reserva matemática, más la de riesgos en curso si el archivo la trae. El renglón del método reúne "
    "su efecto en todas las pólizas, y cada causa lleva lo que resta. Una causa es el cambio con el que calce "
    "reproduce la otra cifra: no dice cuál de los dos sistemas tiene el dato correcto.",
)
_METHOD = (
    "Es la combinación con la que más pólizas quedan dentro de la tolerancia. Un parámetro que ninguna póliza "
    "distingue conserva el valor del cierre, y de él nada se sabe."
)


def content(_home: Home, version: Version) -> Content:
    columns = [Column("Parámetro", Format.CODE), Column("En el cierre"), Column("En el otro sistema")]
    columns.append(Column("Pólizas de la muestra que lo distinguen", Format.INTEGER))
    rows = records(version, "conciliacion_metodo")
    table = Table(
        "Parámetros",
        columns,
        [(row["parametro"], row["calce"], row["externa"], row["polizas"]) for row in rows],
        totals=[place for place, row in enumerate(rows) if row["calce"] != row["externa"]],
        sheet="Método",
    )
    return parallel_run.content(version, _SUBJECT, [Section("El método del otro sistema", [Text(_METHOD), table])])

"""The part of an insurer's report that is for its accountants."""

from collections.abc import Sequence

from calce.insurer.closing.accounts import Account
from calce.reports.model import Block, Cell, Column, Format, Table, Text
from calce.reports.tables import records
from calce.store.home import Version

CHECKS = {"partida_doble": "Cargos contra abonos", "saldos_y_asientos": "Saldos iniciales más asientos contra finales"}
_ENTRIES = (
    "Los asientos están en la hoja «Asientos» del libro de Excel. Cubren el trimestre desde su inicio, así que "
    "sustituyen a los de cualquier cierre mensual anterior del mismo."
)
_TRIAL = {"saldo_inicial": "Saldo inicial", "cargo": "Cargos", "abono": "Abonos", "saldo_final": "Saldo final"}


def blocks(version: Version) -> list[Block]:
    """A version from before the journal has none."""
    return [_trial_balance(version), Text(_ENTRIES, "note")] if version.has("asientos") else []


def _trial_balance(version: Version) -> Table:
    lines = [row for row in records(version, "balanza") if any(row[name] for name in _TRIAL)]
    rows: list[Sequence[Cell]] = []
    for row in lines:
        name = Account(row["clave"], row["instituto"]).name
        rows.append((name, None if row["cuenta"] == name else row["cuenta"], *(row[name] for name in _TRIAL)))
    rows += [("Total", None, *(sum(row[name] for row in lines) for name in _TRIAL))] if lines else []
    note = "Una reserva que las reglas no llevan por instituto va sin repartir."
    if version.manifest.prior is None:
        note += (
            " Por ser el primer cierre, los saldos iniciales de contingencia y de obligaciones pendientes se calcularon"
            " con sus reglas a la fecha de apertura; cotéjelos con la contabilidad."
        )
    columns = [Column("Reserva"), Column("Cuenta"), *(Column(label, Format.MONEY) for label in _TRIAL.values())]
    return Table("Balanza de las reservas, en pesos", columns, rows, [-1], note, sheet="Balanza")

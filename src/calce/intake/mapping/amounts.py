"""Amounts that a file states in UDIS, turned into pesos once every table is loaded."""

from dataclasses import dataclass

from calce.intake.mapping.reading import sums
from calce.sql import filled, queries_in, query
from calce.store.database import Connection


@dataclass(frozen=True)
class InUdis:
    """One column of one file. `groups` are the places of the groups in which it is so stated."""

    table: str
    file: str
    column: str
    groups: tuple[int, ...]


def to_pesos(con: Connection, tipo: str, stated: InUdis) -> dict[str, float]:
    """Gives the column's new sum. `sql/<tipo>/amount_dates/<table>.sql` has the date of each amount."""
    names = {"table": stated.table, "column": stated.column}
    own = f"{tipo}/amount_dates/{stated.table}"
    dates = own if own in queries_in(f"{tipo}/amount_dates") else "staging/mapping/close_dates"
    con.execute(query("staging/mapping/name_column"), {"columna": stated.column})
    con.execute(filled(dates, **names))
    file = {"archivo": stated.file}
    con.execute(query("staging/mapping/udi_factors"), file | {"grupos": stated.groups})
    con.execute(filled("staging/mapping/udi_gaps", **names), file | {"tabla": stated.table, "columna": stated.column})
    con.execute(filled("staging/mapping/to_pesos", **names), file)
    return sums(con.sql(filled("staging/mapping/file_column", **names), params=file).to_arrow_table(), [stated.column])

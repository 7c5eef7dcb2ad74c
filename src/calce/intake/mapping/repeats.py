"""A table read from the file of a finer one, which repeats each of its rows."""

from collections.abc import Iterable

from calce.data_contracts import Contract
from calce.sql import filled, identifier
from calce.store.database import Connection


def collapse(con: Connection, terms: Contract, label: str, columns: Iterable[str]) -> None:
    """Leave one row a key. Rows of one key that differ in any of `columns` are refused."""
    compared = [name for name in columns if name not in terms.key]
    con.execute(filled("staging/mapping/drop_repeats", table=terms.name, columns=[*terms.key, *compared]))
    table = con.table(terms.name)
    if len(table.select(*map(identifier, terms.key)).distinct()) < len(table):
        for name in compared:
            place = {"tabla": terms.name, "archivo": label, "columna": name, "clave": list(terms.key)}
            con.execute(filled("staging/mapping/conflicts", table=terms.name, column=name, key=terms.key), place)
        con.execute(filled("staging/mapping/drop_repeats", table=terms.name, columns=terms.key))

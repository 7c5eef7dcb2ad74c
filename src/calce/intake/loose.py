"""Tables given as single files, outside any feed."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from calce.core.errors import Problem, refusal, system_cause
from calce.core.messages import Message
from calce.data_contracts import contract
from calce.intake.folder import Source
from calce.intake.mapping.plan import Plan
from calce.intake.rejects import refusal_of
from calce.intake.settings import FeedMapping
from calce.intake.staging import Staging
from calce.intake.validation import Audit
from calce.sql import query
from calce.store.database import connect
from calce.store.frames import to_frame


def read_tables(
    tipo: str,
    files: Mapping[str, Path],
    warn: Callable[[list[Problem]], object] | None = None,
    *,
    fill: Callable[[Staging], object] = lambda _: None,
    rules: Sequence[str] = (),
    warnings: Sequence[str] = (),
    within: Path | None = None,
    records: dict[str, list[dict[str, Any]]] | None = None,
    day: date | None = None,
    mapping: FeedMapping | None = None,
) -> dict[str, pd.DataFrame]:
    """Each file as its contract's table, with `_archivo` and `_fila`. `warn` is given the warnings of the reading.

    `fill` may complete the tables before they are judged. `rules` and `warnings` name queries of `sql/`.
    Files `within` a folder are named from it. `records` is filled with how each was read, as of `day` or else today.
    `mapping` has a feed's `lectura` and `columnas`.
    """
    stated = mapping or FeedMapping()
    with connect() as con:
        staging = Staging(con)
        for name, path in files.items():
            terms, source, reading = contract(tipo, name), Source.parse(str(path)), stated.lectura.of(name)
            label = (path.relative_to(within).as_posix() if within else str(path)).encode(errors="replace").decode()
            staging.declare(terms, required=True)
            with staging.collecting(name):
                try:
                    if not Path(source.file).is_file():
                        raise refusal(Message("archivo.no_existe"), file=label)
                    staging.load(
                        Plan.of(terms, stated.columnas),
                        Path(source.file),
                        label,
                        sheet=source.sheet or reading.hoja,
                        reading=reading,
                        close=day or date.today(),
                        required=True,
                    )
                except OSError as error:
                    raise refusal(Message("archivo.ilegible", causa=system_cause(error)), file=label) from None
        fill(staging)
        audit = Audit(con, tipo)
        for terms in audit.tables.values():
            # The listings alone give the same verdict, without the seconds that Great Expectations takes to load.
            audit.add_unmet(audit.suite(terms))
        for rule in (name for name in audit.runnable("rules") if name in rules):
            with audit.tolerant():
                audit.add("regla", [(query(rule), {})])
        if refused := refusal_of(con, None):
            raise refused
        if records is not None:
            records |= staging.records
        if warn is not None:
            warn([*staging.warnings, *(warning for name in warnings for warning in audit.warnings(name))])
        return {name: to_frame(con.table(name).to_arrow_table()) for name in audit.tables}

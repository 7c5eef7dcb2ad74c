"""When cierre.yaml is refused, the tables are still read, so that their faults come out with its own."""

from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa

from calce.core.errors import InputRefused
from calce.intake.feed import Intake
from calce.intake.settings import SETTINGS_FILE
from calce.intake.udi_from_inpc import extend_udi
from calce.intake.validation import validate
from calce.rules.edition import TODAY
from calce.rules.udi import Udi
from calce.store.database import Connection


def with_table_faults(
    refused: InputRefused,
    con: Connection,
    intake: Intake,
    tables: Sequence[str],
    required: Sequence[str],
    *,
    first_close: bool,
    udi: Udi,
    rejects_path: Path,
) -> InputRefused:
    """`refused` itself if the tables have no fault. The rules that need more of cierre.yaml wait for the next run."""
    period = intake.header().period
    for table in tables:
        intake.load(table, required=table in required)
    intake.expose(apertura=period.opening, cierre=period.end, primer_cierre=first_close)
    intake.expose_table("_udi_publicada", pa.table({"fecha": udi.dates, "udi": udi.values}))
    if "inpc" in tables:
        extend_udi(intake, TODAY)
    intake.finish()
    for problem in refused.problems:
        intake.reject(SETTINGS_FILE, problem)
    outcome = validate(con, intake.tipo, rejects_path, listings_only=True, partial=True)
    assert outcome.refusal is not None
    return outcome.refusal if len(outcome.refusal.problems) > len(refused.problems) else refused

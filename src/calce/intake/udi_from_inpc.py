"""The days of the UDI that follow from a feed's fortnightly INPC. They join its table `udi`, and are stored in it."""

from datetime import date
from typing import Any

import pyarrow as pa

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.intake.feed import Intake
from calce.rules.edition import Edition
from calce.rules.inpc import published_inpc, udi_days, udi_span

Fortnight = dict[str, Any]

_DAYS = pa.schema([("fecha", pa.date32()), ("udi", pa.float64()), ("_archivo", pa.string()), ("_fila", pa.int64())])
# The index has three decimals, and was rounded to them again at each change of base.
_LAST_DIGIT = 0.0011


def extend_udi(intake: Intake, edition: Edition) -> None:
    """Once `udi` and `inpc` are loaded and `_udi_publicada` is exposed. A known day is checked, never replaced."""
    fortnights, days = intake.rows("comun/inpc/fortnights").to_pylist(), []
    series = intake.rows("comun/inpc/known_udi").to_pydict() if fortnights else {"fecha": [], "udi": []}
    known: dict[date, float] = dict(zip(series["fecha"], series["udi"], strict=True))
    for row in fortnights:
        start, _ = udi_span(row["mes"], row["quincena"])
        growth = row["inpc"] / row["anterior"]
        derived = udi_days(row["mes"], row["quincena"], known[start], growth) if start in known else {}
        if problem := _against_the_month(row, edition) or _against_the_udi(row, derived, known):
            intake.reject("inpc", problem)
        fresh = {day: udi for day, udi in derived.items() if day not in known}
        days += [row | {"fecha": day, "udi": udi} for day, udi in fresh.items()]
        known |= fresh
    intake.expose_table("_udi_derivada", pa.Table.from_pylist(days, _DAYS))
    if days:
        intake.run("comun/inpc/add_days")
        span = {"rows": len(days), "first": str(days[0]["fecha"]), "last": str(days[-1]["fecha"])}
        intake.records["inpc"][0]["derived"] = {"udi": span}


def _against_the_month(row: Fortnight, edition: Edition) -> Problem | None:
    """A month's index is the mean of its halves."""
    published, mean = published_inpc(edition).get(row["mes"]), (row["inpc"] + row["anterior"]) / 2
    if row["quincena"] == 1 or published is None or abs(mean - published) <= _LAST_DIGIT:
        return None
    return _problem(row, Message("inpc.distinto"), Message("inpc.publicado", publicado=published, promedio=mean))


def _against_the_udi(row: Fortnight, derived: dict[date, float], known: dict[date, float]) -> Problem | None:
    for day, udi in reversed(derived.items()):
        if abs(udi / known.get(day, udi) - 1) > _LAST_DIGIT / row["inpc"]:
            cure = Message("inpc.udi_conocida", fecha=day, udi=known[day], derivada=udi)
            return _problem(row, Message("inpc.contradice_la_udi"), cure)
    return None


def _problem(row: Fortnight, cause: Message, cure: Message) -> Problem:
    return Problem(cause, row["_archivo"], row["_fila"], "inpc", str(row["inpc"]), cure)

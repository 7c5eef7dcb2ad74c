"""The daily look for a period that should have been closed by now."""

from collections.abc import Iterator
from datetime import date, timedelta

import dagster as dg

from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.core.periods import Period, month_end
from calce.kinds import closes
from calce.pipelines.jobs import alert, alert_request
from calce.pipelines.settings import operation
from calce.store.home import Home

ZONE = "America/Mexico_City"


def late_period(home: Home, tipo: str, today: date, days: int) -> Period | None:
    """The period after the last one closed, if it is late."""
    closed = [version.period for version in home.current(tipo)]
    return late_after(max(closed, key=lambda period: (period.end, period.months)), today, days) if closed else None


def late_after(last: Period, today: date, days: int) -> Period | None:
    """The period after `last`, and as long as it, once `days` have passed since its end."""
    end = month_end(last.end, last.months)
    return Period(end.year, end.month // 3 if last.quarter else None) if today > end + timedelta(days) else None


@dg.schedule(
    job=alert,
    cron_schedule="0 8 * * *",
    execution_timezone=ZONE,
    default_status=dg.DefaultScheduleStatus.RUNNING,
)
def cierre_atrasado(context: dg.ScheduleEvaluationContext) -> Iterator[dg.RunRequest | dg.SkipReason]:
    """Each morning, fail a run for every period that is not closed `plazo_dias` after its end."""
    home, today = Home.at(), context.scheduled_execution_time.date()
    try:
        days = operation(home).plazo_dias
        late = {tipo: period for tipo in closes() if (period := late_period(home, tipo, today, days))}
    except (CalceError, OSError) as fault:  # a failed tick calls no webhook
        yield alert_request(f"falla-{today}", "vigilancia_fallida", str(fault))
        return
    for tipo, period in late.items():
        cause = str(Message("marcha.cierre_vencido", tipo=tipo, periodo=period, fecha=period.end + timedelta(days)))
        yield alert_request(f"{tipo}-{today}", "cierre_atrasado", cause, tipo=tipo, periodo=str(period))
    if not late:
        yield dg.SkipReason(str(Message("marcha.sin_atrasos")))

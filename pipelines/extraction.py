"""The job that extracts a period into the inbox, and the schedule that asks for the period that is due."""

from datetime import date, timedelta

import dagster as dg

from calce.assets.session import RESOURCE
from calce.core.errors import CalceError, refusal
from calce.core.messages import Message
from calce.core.periods import Period, month_end
from calce.intake.extraction.record import RECORD
from calce.kinds import closes
from calce.pipelines.api.extraction import Extracted, extract, period_named
from calce.pipelines.schedules import ZONE
from calce.pipelines.settings import EXTRACTION_HOUR, SETTINGS_FILE, ScheduledExtraction, operation
from calce.store.home import Home


class ExtractConfig(dg.Config):
    """`fuentes` is by default that of operacion.yaml. A relative path starts at the home."""

    periodo: str
    fuentes: str | None = None


# The resource holds the home's lock, by which a long run is told from one that died.
@dg.op(required_resource_keys={RESOURCE})
def extraer(context: dg.OpExecutionContext, config: ExtractConfig) -> None:
    done = cause = None
    try:
        done = _into_inbox(getattr(context.resources, RESOURCE).home, config, context)
    except CalceError as fault:
        cause = str(fault)
    if done is None:
        raise dg.Failure(cause)
    context.log.info(str(done.title))
    for warning in done.avisos:
        context.log.warning(str(warning))
    context.add_output_metadata({"carpeta": str(done.carpeta), "nueva": done.nueva, "filas": done.filas})


def _into_inbox(home: Home, config: ExtractConfig, context: dg.OpExecutionContext) -> Extracted:
    planned = operation(home).extraccion
    sources = config.fuentes or (planned and planned.fuentes)
    if not sources:
        raise refusal(Message("extraccion.sin_fuentes"), file=SETTINGS_FILE)
    period = period_named(config.periodo)
    return extract(
        home.root / sources, str(period), home.inbox / str(period), progress=lambda step: context.log.info(str(step))
    )


@dg.job(name="extraccion", description="Extract one period from a database into the inbox.")
def extraction() -> None:
    extraer()


def due_period(home: Home, planned: ScheduledExtraction, today: date) -> Period | None:
    """The first one after the last close that is not in the inbox. With no close, the last one that has ended."""
    months, cutoff = 3 if planned.cada == "trimestre" else 12, today - timedelta(planned.dias)
    closed = [each.period.end for tipo in closes() for each in home.current(tipo) if each.period.months == months]
    last = month_end(cutoff, -((cutoff.month - 1) % months) - 1)
    end = month_end(max(closed), months) if closed else last
    while end <= last:
        period = Period(end.year, end.month // 3 if months == 3 else None)
        if not (home.inbox / str(period) / RECORD).exists():
            return period
        end = month_end(end, months)
    return None


def _hour() -> int:
    try:
        planned = operation(Home.at()).extraccion
    except CalceError:  # the schedule's own ticks will show it
        planned = None
    return planned.hora if planned else EXTRACTION_HOUR


@dg.schedule(
    job=extraction,
    cron_schedule=f"0 {_hour()} * * *",
    execution_timezone=ZONE,
    default_status=dg.DefaultScheduleStatus.RUNNING,
)
def extraccion_programada(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | dg.SkipReason:
    """Each day, extract the period that is due, if operacion.yaml asks for it. One that failed is tried again."""
    home, today = Home.at(), context.scheduled_execution_time.date()
    planned = operation(home).extraccion
    if planned is None:
        return dg.SkipReason(str(Message("extraccion.sin_programar")))
    period = due_period(home, planned, today)
    if period is None:
        return dg.SkipReason(str(Message("extraccion.nada_pendiente")))
    config = {"ops": {extraer.name: {"config": {"periodo": str(period)}}}}
    return dg.RunRequest(f"{period}-{today}", config, {"calce/periodo": str(period)})

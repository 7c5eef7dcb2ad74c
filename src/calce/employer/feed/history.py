"""What an employer's feed is compared with in the closes before it."""

from collections.abc import Container, Iterator

import pyarrow as pa

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.core.names import did_you_mean
from calce.employer.feed.settings import EmployerSettings
from calce.intake.settings import SETTINGS_FILE
from calce.store.home import Home, Version

_DAILY_VALUES = ("salario_minimo", "salario_minimo_frontera", "uma")


def lineage(version: Version | None) -> Iterator[Version]:
    """`version` and the closes that it rests on, newest first."""
    while version is not None:
        yield version
        # The version's own home, since `calce check` works in an empty one.
        link, home = version.manifest.prior, Home(version.path.parents[3])
        version = home.follow(link) if link else None


def last_census(prior: Version) -> pa.Table:
    """The latest `empleados` with any rows: a quarter that was rolled forward has none."""
    tables = (version.arrow("empleados") for version in lineage(prior))
    return next((table for table in tables if len(table)), None) or prior.arrow("empleados")


def former_key(settings: EmployerSettings, name: str, earlier: Container[str]) -> str | None:
    """The key of the plan `name` among the plans of the close before. An `antes` that has done its work is idle."""
    return next((key for key in (name, settings.planes[name].antes) if key and key in earlier), None)


def broken_links(settings: EmployerSettings, prior: Version) -> Iterator[Problem]:
    """Why this close cannot open from `prior`."""
    before, balances = EmployerSettings.model_validate(prior.manifest.settings), prior.read("saldos")
    keys = {name: former_key(settings, name, before.planes) for name in settings.planes}
    for name, entry in settings.planes.items():
        if entry.antes and keys[name] is None:
            cause = Message("patron.clave_anterior_desconocida", periodo=prior.periodo)
            cure = did_you_mean(entry.antes, before.planes)
            yield Problem(cause, SETTINGS_FILE, column=f"planes.{name}.antes", value=entry.antes, cure=cure)
    open_plans = balances[
        balances["concepto"].isin(["obp", "activos", "pasivo_neto", "ori"]) & (balances["valor"] != 0)
    ]
    for name in sorted(set(open_plans["plan"]) - set(keys.values())):
        cause = Message("patron.plan_con_saldos_omitido", plan=name, periodo=prior.periodo)
        yield Problem(cause, SETTINGS_FILE, column="planes")
    if settings.measured_on <= before.measured_on:
        cause = Message("patron.medicion_no_avanza", anterior=before.measured_on)
        yield Problem(cause, SETTINGS_FILE, column="fecha_medicion", value=str(settings.measured_on))


def leftovers(settings: EmployerSettings, prior: Version) -> Iterator[Problem]:
    """Warnings of what belongs to one period, and looks copied from the last close's `cierre.yaml`."""
    before = EmployerSettings.model_validate(prior.manifest.settings)
    new_year = settings.period.end.year != before.period.end.year
    copied = [
        f"planes.{name}.{key}"
        for name, entry in settings.planes.items()
        for key in ("eventos", "valuacion", *(["ejercicio", "compromiso"] if new_year else []))
        if (old := former_key(settings, name, before.planes))
        and (given := entry.model_dump(exclude_defaults=True).get(key))
        and given != {"obp": 0}
        and getattr(entry, key) == getattr(before.planes[old], key)
    ]
    if new_year:
        now, then = settings.hipotesis, before.hipotesis
        copied += [
            f"hipotesis.{key}" for key in _DAILY_VALUES if getattr(now, key) and getattr(now, key) == getattr(then, key)
        ]
    if settings.lag != before.lag:
        months = settings.period.months + before.lag - settings.lag
        cause = Message("patron.cambio_de_medicion", desde=before.measured_on, hasta=settings.measured_on, meses=months)
        yield Problem(cause, SETTINGS_FILE, column="fecha_medicion")
    for place in copied:
        yield Problem(Message("patron.dato_repetido", periodo=prior.periodo), SETTINGS_FILE, column=place)

"""What an employer's feed is compared with in the closes before it."""

from collections.abc import Iterator

import pyarrow as pa

from calce.core.errors import Problem
from calce.core.messages import Message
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


def leftovers(settings: EmployerSettings, prior: Version) -> Iterator[Problem]:
    """Warnings of what belongs to one period, and looks copied from the last close's `cierre.yaml`."""
    before = EmployerSettings.model_validate(prior.manifest.settings)
    new_year = settings.period.end.year != before.period.end.year
    copied = [
        f"planes.{name}.{key}"
        for name, entry in settings.planes.items()
        for key in ("eventos", "valuacion", *(["ejercicio"] if new_year else []))
        if name in before.planes
        and (given := entry.model_dump(exclude_defaults=True).get(key))
        and given != {"obp": 0}
        and getattr(entry, key) == getattr(before.planes[name], key)
    ]
    if new_year:
        now, then = settings.hipotesis, before.hipotesis
        copied += [
            f"hipotesis.{key}" for key in _DAILY_VALUES if getattr(now, key) and getattr(now, key) == getattr(then, key)
        ]
    for place in copied:
        yield Problem(Message("patron.dato_repetido", periodo=prior.periodo), SETTINGS_FILE, column=place)

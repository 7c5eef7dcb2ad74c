"""Closing again the periods that a restatement left stale."""

from calce.kinds import with_months
from calce.store.home import Home, Version


def stale(home: Home, tipo: str) -> list[Version]:
    """In the order in which to close them again. Months come last, since nothing waits for them."""
    found = (version for each in with_months(tipo) for version in home.current(each) if home.is_stale(version))
    return sorted(found, key=lambda version: (version.tipo != tipo, version.period.end))


def first_stale(home: Home, tipo: str) -> Version | None:
    return next(iter(stale(home, tipo)), None)


def reason_for(home: Home, version: Version) -> str:
    """Names the close that changed and, through it, the reason that began the chain."""
    prior = home.ending_before(version.tipo, version.period)
    if prior is None:
        return "Cambió el cierre anterior"
    cause = prior.manifest.reason or ""
    return cause if cause.startswith("Por cambio en ") else f"Por cambio en {prior}: {cause}".removesuffix(": ")

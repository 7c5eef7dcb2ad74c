"""Where a version stands today: whether it is the latest, what it rests on, and who has signed it."""

from collections.abc import Iterable
from dataclasses import dataclass

from calce.audit.keys import require_valid_keys
from calce.audit.roles import Role
from calce.core.errors import Problem
from calce.core.messages import Message
from calce.store.home import Home, Listed, Version
from calce.store.lines import Entry, Repair


@dataclass(frozen=True)
class Standing:
    """`repairs` are those made to the home since it was published."""

    version: Version
    replaced_by: Version | None
    stale: bool
    signatures: list[Entry]
    repairs: list[Repair]

    @property
    def status(self) -> str:
        return "replaced" if self.replaced_by else "stale" if self.stale else "current"

    @property
    def warnings(self) -> list[Problem]:
        """One, if its figures are no longer those in force."""
        if self.replaced_by is not None:
            return [Problem(Message("orden.version_sustituida", version=self.version, por=self.replaced_by.number))]
        return [Problem(Message("orden.version_desactualizada", version=self.version))] if self.stale else []

    def signed_as(self, role: Role) -> list[Entry]:
        return [entry for entry in self.signatures if entry.role == role]


def standings(home: Home, versions: Iterable[Version]) -> list[Standing]:
    """Raises for a signature that its key does not bear out."""
    known = _with_absent(home.snapshot())
    found = [_standing(known, version) for version in versions]
    require_valid_keys(home, (entry for state in found for entry in state.signatures))
    return found


def standing(home: Home, version: Version) -> Standing:
    return standings(home, [version])[0]


def cautions(home: Home, served: Iterable[Version]) -> list[Problem]:
    """What a reader of these versions' tables must know. A replaced one was asked for as such, and needs no word."""
    present = home.snapshot()
    known, current = _with_absent(present), set(present.current())
    states = (_standing(known, version) for version in served if version in current or version.is_study)
    vacant = [Problem(Message("custodia.periodo_vacante", version=link.name)) for link in present.vacant()]
    return [*vacant, *(warning for state in states for warning in state.warnings)]


def _standing(known: Listed, version: Version) -> Standing:
    record = known.record
    last = record.last_number(version.tipo, version.periodo)
    replaced = last > version.number and not version.is_study
    return Standing(
        version,
        known.version((version.tipo, version.periodo, last)) if replaced else None,
        known.is_stale(version),
        record.signatures(version.link),
        record.repairs_since(version.place),
    )


def _with_absent(home: Listed) -> Listed:
    """An export lacks the later versions, but its register still knows of them."""
    if not home.is_export:
        return home
    versions = {place: home.version(place) for place in home.record.published.keys() - home.record.lost}
    versions |= {version.place: version for version in home.listed}
    return Listed(home.root, tuple(versions[place] for place in sorted(versions)), home.record)

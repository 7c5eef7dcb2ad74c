"""Where a version stands today: whether it is the latest, what it rests on, and who has signed it."""

from collections.abc import Iterable
from dataclasses import dataclass

from calce.audit.roles import Role
from calce.store.home import Home, Version
from calce.store.register import Entry, entries


@dataclass(frozen=True)
class Standing:
    version: Version
    replaced_by: Version | None
    stale: bool
    signatures: list[Entry]

    @property
    def status(self) -> str:
        return "replaced" if self.replaced_by else "stale" if self.stale else "current"

    def signed_as(self, role: Role) -> list[Entry]:
        return [entry for entry in self.signatures if entry.role == role]


@dataclass(frozen=True)
class Listed(Home):
    """A home whose versions are those of a list, so that each manifest is read once."""

    listed: tuple[Version, ...]

    def versions(self, tipo: str | None = None, periodo: str | None = None) -> list[Version]:
        return [item for item in self.listed if tipo in (None, item.tipo) and periodo in (None, item.periodo)]


def standings(home: Home, versions: Iterable[Version]) -> list[Standing]:
    register = entries(home)
    # An export lacks the later versions, but its register still knows of them.
    places = {(entry.link.tipo, entry.link.periodo, entry.link.version) for entry in register}
    places |= {(version.tipo, version.periodo, version.number) for version in home.versions()}
    known = Listed(home.root, tuple(Version(*place, home.folder(*place)) for place in sorted(places)))
    found = []
    for version in versions:
        latest, link = known.latest(version.tipo, version.periodo), version.link
        replaced_by = latest if latest is not None and latest.number > version.number and not version.is_study else None
        signed = [entry for entry in register if entry.kind == "firma" and entry.link == link]
        found.append(Standing(version, replaced_by, known.is_stale(version), signed))
    return found


def standing(home: Home, version: Version) -> Standing:
    return standings(home, [version])[0]

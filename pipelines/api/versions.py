"""The history, and the version that a method names."""

from calce.audit.lookup import find, parse, published
from calce.audit.standing import Standing, standing, standings
from calce.core.errors import Problem
from calce.core.messages import Message
from calce.pipelines.api.records.base import Link, Listing
from calce.pipelines.api.records.versions import Published, Signature
from calce.store import manifest
from calce.store.home import Home, Version


def identity(version: Version) -> tuple[str, str, int]:
    """The first fields of most records."""
    return version.tipo, version.periodo, version.number


def link(stored: manifest.Link | None) -> Link | None:
    return None if stored is None else Link(**stored.model_dump())


def chosen(home: Home, reference: str | None, tipo: str | None) -> tuple[Version, list[Problem]]:
    """The version, with a warning if its figures are no longer the ones in force."""
    state = standing(home, find(home, reference, tipo))
    version = state.version
    if state.replaced_by is not None:
        return version, [Problem(Message("orden.version_sustituida", version=version, por=state.replaced_by.number))]
    return version, [Problem(Message("orden.version_desactualizada", version=version))] if state.stale else []


def history(home: Home, periodo: str | None, tipo: str | None) -> Listing[Published]:
    versions = published(home, tipo)
    if periodo is not None:
        wanted = parse(periodo)[0]
        versions = [version for version in versions if version.periodo == wanted] or [find(home, periodo, tipo)]
    return Listing([_published(state) for state in standings(home, versions)])


def _published(state: Standing) -> Published:
    version, stored = state.version, state.version.manifest
    return Published(
        *identity(version),
        estado=state.status,
        desactualizada=state.stale,
        reglas=stored.reglas,
        fecha=stored.created_at,
        usuario=stored.user,
        motivo=stored.reason,
        reexpresion=stored.restatement and not version.is_study,
        anterior=link(stored.prior),
        firmas=[Signature(entry.role, entry.name, entry.user, entry.at, entry.note) for entry in state.signatures],
        sha256=version.sha256,
        entidad=stored.entidad,
    )

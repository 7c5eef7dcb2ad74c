"""The history, and the version that a method names."""

import hashlib

from calce.audit.keys import certificate_of
from calce.audit.lookup import find, parse, published
from calce.audit.repair import notice
from calce.audit.standing import Standing, standing, standings
from calce.core.errors import Problem
from calce.pipelines.api.records.base import Link, Listing, VersionId
from calce.pipelines.api.records.custody import Repair
from calce.pipelines.api.records.versions import Certificate, Published, Signature
from calce.store import lines, manifest
from calce.store.home import Home, Version


def identity(version: Version) -> tuple[str, str, int]:
    """The first fields of most records."""
    return version.tipo, version.periodo, version.number


def link(stored: manifest.Link | None) -> Link | None:
    return None if stored is None else Link(**stored.model_dump())


def chosen(home: Home, reference: str | None, tipo: str | None) -> tuple[Version, list[Problem]]:
    """The version, with a warning if its figures are no longer the ones in force."""
    state = standing(home, find(home, reference, tipo))
    return state.version, state.warnings


def signature(entry: lines.Entry) -> Signature:
    shown = None
    if (found := certificate_of(entry)) is not None:
        since, until = (limit.isoformat() for limit in found.validity)
        shown = Certificate(
            found.holder, found.issuer, found.serial, since, until, hashlib.sha256(found.der).hexdigest()
        )
    return Signature(entry.role, entry.name, entry.user, entry.at, entry.note, certificado=shown)


def repaired(line: lines.Repair) -> Repair:
    return Repair(
        fecha=line.at,
        usuario=line.user,
        motivo=line.reason,
        registradas=[VersionId(*each.place) for each in line.entered],
        perdidas=[VersionId(*each.place) for each in line.lost],
        lineas_descartadas=line.dropped,
        firmas_en_duda=line.signatures_in_doubt,
        apartados=line.aside,
        registro=line.sha256,
        aviso=Problem(notice(line)),
    )


def history(home: Home, periodo: str | None, tipo: str | None) -> Listing[Published]:
    home = home.snapshot()
    versions = published(home, tipo)
    if periodo is not None:
        wanted = parse(periodo)[0]
        versions = [version for version in versions if version.periodo == wanted] or [find(home, periodo, tipo)]
    repairs = [Problem(notice(repair)) for repair in home.record.repairs]
    return Listing([_published(state) for state in standings(home, versions)], repairs)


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
        firmas=[signature(entry) for entry in state.signatures],
        sha256=version.sha256,
        entidad=stored.entidad,
        reparada=bool(state.repairs),
    )

"""A version's whole report: its `tipo`'s own content between the cover and the controls that all share."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from calce.audit.keys import certificate_of
from calce.audit.repair import notice
from calce.audit.roles import Role
from calce.audit.standing import Standing, standing
from calce.core.periods import Period
from calce.reports import controls, reasonableness
from calce.reports.charts import has_data
from calce.reports.formats import long_date, moment
from calce.reports.model import (
    Block,
    Chart,
    Content,
    Document,
    Fact,
    Format,
    Handover,
    Section,
    Sheet,
    Signature,
    Table,
    Text,
)
from calce.store.home import Home, Version
from calce.store.lines import Entry
from calce.store.register import now
from calce.store.views import schema_of

_QUARTERS = ("Primer", "Segundo", "Tercer", "Cuarto")
_ROLES = {Role.preparer: "Elaboró", Role.reviewer: "Revisó", Role.actuary: "Certificó", Role.auditor: "Auditó"}
# Those that have a line to sign even when nobody has.
_EXPECTED = (Role.preparer, Role.reviewer)


def compose(home: Home, version: Version, own: Content, rows: int) -> Document:
    """Sheets of more than `rows` rows give way to a note."""
    manifest, state = version.manifest, standing(home, version)
    left_out = [_left_out(version, sheet, rows) for sheet in own.sheets if sheet.size > rows]
    if own.handover:
        sections = [*own.sections, Section("Hojas omitidas del libro", left_out, annex=True)]
    else:
        sections = [*own.sections, *controls.sections(version, own.checks, left_out)]
    content = replace(
        own,
        sections=[replace(section, blocks=shown) for section in sections if (shown := _shown(section.blocks))],
        sheets=[sheet for sheet in own.sheets if 0 < sheet.size <= rows],
    )
    labels = marks(state)
    reference = [manifest.entidad, version.periodo, f"versión {version.number}", *labels, version.sha256[:12]]
    return Document(
        entity=manifest.entidad,
        period=_period(version.period),
        reference=" · ".join(reference),
        labels=labels,
        facts=_client_facts(version, own.handover) if own.handover else _facts(state, own),
        alerts=list(_alerts(state, own)),
        content=content,
        signatures=_client_signatures(state, own.handover) if own.handover else list(_signatures(state)),
        seal=version.sha256,
    )


def marks(state: Standing) -> list[str]:
    """What a reader must know of a version at a glance."""
    version, manifest = state.version, state.version.manifest
    return [
        label
        for label, applies in (
            ("Datos sintéticos", manifest.synthetic),
            ("Reexpresión", manifest.restatement and not version.is_study),
            ("Sustituida", state.status == "replaced"),
            ("Desactualizada", state.status == "stale"),
        )
        if applies
    ]


def _shown(blocks: Sequence[Block]) -> list[Block]:
    return [
        block
        for block in blocks
        if (len(block.rows) if isinstance(block, Table) else not isinstance(block, Chart) or has_data(block))
    ]


def _left_out(version: Version, sheet: Sheet, rows: int) -> Text:
    table = f"{schema_of(version, replaced_too=True)}.{sheet.source}"
    query = f"SELECT * FROM {table} WHERE periodo = '{version.periodo}' AND version = {version.number}"
    return Text(
        f"El libro de Excel omite la hoja «{sheet.title}»: tiene {sheet.size:,} filas y el límite es {rows:,}. "
        f'Se obtienen con calce sql "{query}" --format csv, o subiendo el límite con calce report --rows.',
        "warning",
    )


def _period(period: Period) -> str:
    if period.month:
        return f"Cierre mensual: del {long_date(period.opening + timedelta(1))} al {long_date(period.end)}"
    name = f"{_QUARTERS[period.quarter - 1]} trimestre de" if period.quarter else "Ejercicio"
    return f"{name} {period.year}, al {long_date(period.end)}"


def _facts(state: Standing, content: Content) -> list[Fact]:
    manifest = state.version.manifest
    signed = [label.lower() for role, label in _ROLES.items() if state.signed_as(role)]
    facts = {
        "Reglas": content.rules or manifest.reglas,
        "Versión": str(manifest.version),
        "Publicada": f"{moment(manifest.created_at)}, por {manifest.user}",
        "Firmas registradas": " y ".join(filter(None, [", ".join(signed[:-1]), *signed[-1:]])).capitalize()
        or "Ninguna",
        "Estado consultado el": moment(now()),
    }
    return [Fact(label, text, Format.TEXT) for label, text in facts.items()]


def _client_facts(version: Version, handover: Handover) -> list[Fact]:
    issued = long_date(date.fromisoformat(version.manifest.created_at[:10]))
    return [*handover.facts, Fact("Versión", f"{version.number}, del {issued}", Format.TEXT)]


def _alerts(state: Standing, content: Content) -> Iterator[Text]:
    manifest = state.version.manifest
    if state.replaced_by is not None:
        yield Text(f"Esta versión fue sustituida por la versión {state.replaced_by.number}.", "warning")
    elif state.stale:
        cause = "Un cierre del que parte cambió después de publicarse esta versión"
        yield Text(f"{cause}. Sus cifras están desactualizadas hasta que se calcule de nuevo.", "warning")
    if manifest.replaces is not None and not state.version.is_study:
        yield Text(
            f"Sustituye a la versión {manifest.replaces.version}. Motivo: {manifest.reason or 'ninguno'}", "note"
        )
    for repair in state.repairs:
        yield Text(f"{notice(repair).text('es')}.", "warning")
    yield from reasonableness.alerts(manifest)
    if content.notice:
        yield Text(content.notice, "note")


def _signatures(state: Standing) -> Iterator[Signature]:
    for role, label in _ROLES.items():
        for entry in state.signed_as(role):
            detail = f"Registrada el {moment(entry.at)} desde la cuenta {entry.user}{_key(entry) or ', sin llave'}"
            yield Signature(label, entry.name or entry.user, ". ".join(filter(None, [detail, entry.note])))
        if role in _EXPECTED and not state.signed_as(role):
            yield Signature(label, detail="Sin firma en el registro")


def _client_signatures(state: Standing, handover: Handover) -> list[Signature]:
    """A signature that was given no name has the login for one, and leaves its line blank."""
    registered = [
        Signature(
            label,
            "" if entry.name == entry.user else entry.name or "",
            f"Registrada el {moment(entry.at)}{_key(entry)}",
        )
        for role, label in _ROLES.items()
        for entry in state.signed_as(role)
    ]
    return [*filter(None, [handover.signatory]), *registered] or [Signature(_ROLES[role]) for role in _EXPECTED]


def _key(entry: Entry) -> str:
    certificate = certificate_of(entry)
    return f", con el certificado {certificate.serial} de {certificate.issuer}" if certificate else ""

"""The reasonableness controls in a report: those that need a reader on its first page, and all of them in a table."""

from collections.abc import Iterator

from calce.reports.model import Column, Table, Text
from calce.store.manifest import ControlRecord, Manifest

_STATES = {"cumple": "✓ Cumple", "aviso": "✗ No cumple", "aceptado": "! Aceptado", "no_aplica": "No aplica"}


def alerts(manifest: Manifest) -> Iterator[Text]:
    """A limit that was widened may hide a failure, so it is told here too."""
    for control in manifest.controls:
        if control.state == "aviso":
            yield Text(f"No se cumple el control {_name(control)}: {_sentence(control)}", "warning")
    for control in manifest.controls:
        if control.state == "aceptado":
            said = f"La entidad aceptó que no se cumpla el control {_name(control)}. Motivo: «{control.reason}»."
            yield Text(f"{said} Lo hallado: {_sentence(control)}", "warning")
    if changed := [f"{name} en {limit}" for control in manifest.controls for name, limit in control.changed.items()]:
        yield Text(f"La entidad fijó estos límites de los controles: {'; '.join(changed)}.", "note")


def table(manifest: Manifest) -> Table:
    rows = [
        (
            f"{control.label} ({control.code})",
            _STATES.get(control.state, control.state),
            _sentence(control)[0].upper()
            + _sentence(control)[1:]
            + f" Motivo: «{control.reason}»." * bool(control.reason),
        )
        for control in manifest.controls
    ]
    note = "Los límites no son de la autoridad ni de una norma: son los de calce, o los que fijó la entidad."
    columns = [Column("Control"), Column("Resultado"), Column("Detalle")]
    return Table("Controles de razonabilidad", columns, rows, note=note)


def _name(control: ControlRecord) -> str:
    return f"«{control.label}» ({control.code})"


def _sentence(control: ControlRecord) -> str:
    text = control.detail.text("es")
    return text if text.endswith((".", "?")) else f"{text}."

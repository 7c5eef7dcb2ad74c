"""The firm's side of a report or a statement: its name, its logo, and the actuary who signs."""

import re
from collections.abc import Sequence
from pathlib import Path

from calce.employer.report.published_close import Close
from calce.intake.folder import Folder
from calce.reports.logo import read_logo
from calce.reports.model import Fact, Format, Handover, Signature
from calce.store.home import Version


def letterhead(close: Close, facts: Sequence[tuple[str, str]]) -> Handover:
    """Facts with no text are left out."""
    terms = close.terms
    return Handover(
        firm=terms.despacho,
        logo=read_logo(_kept(close.version, terms.logo), terms.logo) if terms.logo else None,
        facts=[Fact(label, text, Format.TEXT) for label, text in facts if text],
        statement=paragraphs(terms.dictamen),
        signatory=Signature("Actuario responsable", terms.actuario, terms.acreditacion) if terms.actuario else None,
    )


def paragraphs(text: str) -> list[str]:
    """A blank line parts them."""
    return [" ".join(each.split()) for each in re.split(r"\n\s*\n", text) if each.strip()]


def _kept(version: Version, written: str) -> Path:
    """The feed's copy of a file, whose name may have been written in another case or with Windows's slashes."""
    found = Folder(version.inputs, version.inputs).path(written)
    return version.input(found.relative_to(version.inputs).as_posix())

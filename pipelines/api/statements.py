"""A statement for each person of a version."""

from collections.abc import Sequence
from pathlib import Path

from calce.audit.standing import standing
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.kinds import KINDS
from calce.pipelines.api.records.versions import Statements
from calce.pipelines.api.versions import chosen, identity
from calce.reports.document import marks
from calce.reports.letters import write_letters
from calce.store.home import Home


def statements(
    home: Home, periodo: str | None, people: Sequence[str], out: Path | None, tipo: str | None
) -> Statements:
    version, warnings = chosen(home, periodo, tipo)
    letters = KINDS[version.tipo].letters(version, people, marks(standing(home, version)))
    if letters is None:
        raise refusal(Message("informe.sin_estados", version=version))
    return Statements(*identity(version), *write_letters(home, version, letters, out), warnings)

"""A new feed folder from the user's own: copies of its files, and a draft of cierre.yaml."""

import re
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from pydantic import RootModel

from calce.core.errors import CalceError, InputRefused, disk_fault, refusal, system_cause
from calce.core.messages import Message
from calce.core.names import fold
from calce.files import encoding, formats
from calce.files.documents import read_document
from calce.intake.drafting import draft
from calce.intake.drafting.survey import survey
from calce.intake.folder import Folder
from calce.intake.settings import SETTINGS_FILE, FeedMapping, listing
from calce.store.database import connect
from calce.store.files import files_under

_COPIED = (*formats.READABLE, ".yaml", ".yml")
_SET_ASIDE = "original."


def write_draft(source: Path, target: Path, blanks: Mapping[str, Mapping[str, Message]]) -> None:
    """`blanks` has, for each `tipo`, the keys that it must be given, each with a hint. `source` is only read."""
    if not source.is_dir():
        raise refusal(Message("mapeo.carpeta_sin_tablas"), file=str(source))
    _, settings, _ = listing(source)
    folder = Folder(source, target)
    if not folder.tables:
        raise refusal(Message("mapeo.carpeta_sin_tablas"), file=str(source))
    own = _own_keys(source / settings[0]) if len(settings) == 1 else None
    found = survey(folder, [own[0]] if own and own[0] in blanks else list(blanks))
    lines = draft.comment(Message("mapeo.borrador"))
    if own:
        lines += own[1].splitlines()
    else:
        aside = [Message("mapeo.borrador_ajustes_aparte", archivo=_SET_ASIDE + name) for name in settings]
        lines += [line for note in aside for line in draft.comment(note)]
        lines += draft.head(found, blanks.get(found.tipo or "", {}))
    with connect() as con:
        lines += draft.mapping(con, found)
    try:
        for name, path in files_under(source).items():
            hidden = any(part.startswith((".", "~$")) for part in name.split("/"))
            if name.lower().endswith(_COPIED) and not hidden and not (own and name in settings):
                copy = target / (_SET_ASIDE + name if name in settings else name)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, copy)
        target.mkdir(parents=True, exist_ok=True)
        (target / SETTINGS_FILE).write_text("\n".join([*lines, ""]), encoding="utf-8", errors="replace", newline="\n")
    except OSError as fault:
        cause = Message("mapeo.borrador_sin_escribir", ruta=fault.filename or target, causa=system_cause(fault))
        raise disk_fault(fault) or CalceError(cause) from None


def _own_keys(path: Path) -> tuple[str, str] | None:
    """The `tipo` and the text of a cierre.yaml to which a mapping can be added."""
    with suppress(InputRefused):
        keys = read_document(path, RootModel[dict[object, object]]).root
        text = "".join(encoding.decoded(path, path.name, encoding.detect(path, path.name)))
        if not keys.keys() & {"incluir", *FeedMapping.model_fields} and re.search("(?m)^tipo *:", text):
            return fold(str(keys.get("tipo"))), text
    return None

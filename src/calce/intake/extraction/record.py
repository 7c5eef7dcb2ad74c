"""extraccion.json, which says where a feed's files came from, and what a close keeps of it."""

from collections.abc import Mapping
from pathlib import Path

from pydantic import ValidationError

from calce.core.errors import Problem, refusal
from calce.core.messages import Message
from calce.store.manifest import Extraction, FileRecord

RECORD = "extraccion.json"
# The record's name while files are moved into a folder that existed. The inbox waits for any such name.
UNFINISHED = f"{RECORD}.part"


def read_record(path: Path) -> Extraction | None:
    if not path.exists():
        return None
    try:
        return Extraction.model_validate_json(path.read_bytes())
    except (OSError, ValidationError):
        raise refusal(Message("extraccion.registro_danado"), file=str(path)) from None


def record_of(feed: Path) -> Extraction | None:
    if (feed / UNFINISHED).exists():
        raise refusal(Message("extraccion.a_medias"), file=str(feed))
    return read_record(feed / RECORD)


def borne_out(record: Extraction | None, inputs: Mapping[str, FileRecord]) -> Extraction | None:
    """The part of `record` that is about files which a close read, and which are still as they were written."""
    if record is None:
        return None
    files = {
        name: each for name, each in record.archivos.items() if name in inputs and inputs[name].sha256 == each.sha256
    }
    return record.model_copy(update={"archivos": files}) if any(each.consulta for each in files.values()) else None


def doubts(record: Extraction, inputs: Mapping[str, FileRecord], periodo: str) -> list[Problem]:
    queried = {name: each for name, each in record.archivos.items() if each.consulta and name in inputs}
    changed = [name for name, each in queried.items() if inputs[name].sha256 != each.sha256]
    found = [Problem(Message("extraccion.archivo_cambiado"), name) for name in changed]
    if record.periodo != periodo and (same := [name for name in queried if name not in changed]):
        found.append(Problem(Message("extraccion.de_otro_periodo", archivos=same, periodo=record.periodo)))
    return found

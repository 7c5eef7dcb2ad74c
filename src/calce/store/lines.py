"""The lines of the register, `registro.jsonl`. Each holds the hash of the one before, so an edit or a gap shows.

Stored homes must open forever: only add optional fields.
"""

from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.store.files import digest
from calce.store.manifest import Link


class Key(BaseModel):
    """Both in base64. The certificate is DER."""

    certificate: str
    signature: str


class Entry(BaseModel):
    """A publication or a signature. `sha256` covers every other field, `previous` included."""

    kind: Literal["publicacion", "firma"]
    link: Link
    at: str
    user: str
    role: str | None = None
    name: str | None = None
    note: str | None = None
    key: Key | None = None
    previous: str = ""
    sha256: str = ""


class Repair(BaseModel):
    """`entered` are versions taken as they were found, and `lost` those given up. A lost one's hash may be blank.

    `dropped` counts the lines that were left out, and `aside` has the paths of all that was moved out of the way.
    """

    kind: Literal["reparacion"] = "reparacion"
    at: str
    user: str
    reason: str
    entered: list[Link]
    lost: list[Link]
    dropped: int
    signatures_in_doubt: bool
    aside: list[str]
    previous: str = ""
    sha256: str = ""


Line = Entry | Repair

_LINE: TypeAdapter[Line] = TypeAdapter(Annotated[Line, Field(discriminator="kind")])


def own_hash(line: Line) -> str:
    return digest(line.model_dump_json(exclude={"sha256"}, exclude_none=True))


def chained(lines: Iterable[Line], previous: str) -> Iterator[Line]:
    """`lines` as they are written after the one whose hash is `previous`."""
    for line in lines:
        linked = line.model_copy(update={"previous": previous})
        previous = linked.sha256 = own_hash(linked)
        yield linked


def encoded(lines: Iterable[Line]) -> str:
    return "".join(line.model_dump_json(exclude_none=True) + "\n" for line in lines)


def decoded(text: bytes) -> Line | None:
    """None if it is no line. One that was edited comes back, with a `sha256` that is not its `own_hash`."""
    try:
        line = _LINE.validate_json(text)
    except ValidationError:
        line = None
    if line is None or line.sha256 != own_hash(line):
        # Whole as it stands, with fields that this release lacks. It must not be taken for damage, and repaired away.
        fields, _, stated = text.decode(errors="replace").rpartition(',"sha256":"')
        if stated == digest(fields + "}") + '"}':
            raise CalceError(Message("custodia.registro_posterior"))
    return line


def published_by(line: Line) -> list[Link]:
    if isinstance(line, Repair):
        return [*line.entered, *line.lost]
    return [line.link] if line.kind == "publicacion" else []

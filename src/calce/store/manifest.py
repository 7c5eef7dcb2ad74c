"""What a published version says about itself. Stored homes must open forever: only add optional fields."""

from typing import Annotated, Any

from pydantic import BaseModel, PlainSerializer, PlainValidator

from calce.core.errors import Problem, worst_first
from calce.core.messages import Message
from calce.core.periods import Period
from calce.store.spelling import comparable

FORMAT_VERSION = 2

# A version's `tipo`, period and number.
Place = tuple[str, str, int]

_PLACE = ("file", "row", "column", "value")


def _message(stored: Any) -> Message:
    """Format 1 stored sentences."""
    if isinstance(stored, str):
        return Message.verbatim(stored)
    return stored if isinstance(stored, Message) else Message.from_record(stored)


def _warning(stored: Any) -> Problem:
    if isinstance(stored, Problem):
        return stored
    if isinstance(stored, str):
        return Problem(_message(stored))
    place = {name: stored.get(name) for name in _PLACE}
    cure, others = stored.get("cure"), tuple(map(tuple, stored.get("others", ())))
    return Problem(_message(stored), **place, cure=cure and _message(cure), others=others, more=stored.get("more", 0))


def _warning_record(warning: Problem) -> dict[str, Any]:
    details = {name: getattr(warning, name) for name in (*_PLACE, "others", "more")}
    details["cure"] = warning.cure and warning.cure.record()
    return warning.cause.record() | {name: value for name, value in details.items() if value or value == ""}


StoredMessage = Annotated[Message, PlainValidator(_message), PlainSerializer(Message.record)]
StoredWarning = Annotated[Problem, PlainValidator(_warning), PlainSerializer(_warning_record)]


class Link(BaseModel):
    """Another version, pinned by the hash of its manifest."""

    tipo: str
    periodo: str
    version: int
    sha256: str

    @property
    def place(self) -> Place:
        return self.tipo, self.periodo, self.version

    @property
    def name(self) -> str:
        return f"{self.tipo} {self.periodo} v{self.version}"


class FileRecord(BaseModel):
    sha256: str
    bytes: int


class TableRecord(FileRecord):
    rows: int
    step: str
    upstream: list[str]


class StepRecord(BaseModel):
    """`reads` names tables of this close, files as `entradas/<path>` and the prior close's as `anterior.<table>`."""

    after: list[str]
    data_version: str = ""
    seconds: float = 0.0
    reads: list[str] = []
    writes: list[str] = []
    warnings: list[StoredWarning] = []


class CheckRecord(BaseModel):
    step: str
    passed: bool
    detail: StoredMessage


class ControlRecord(BaseModel):
    """`changed` has the limits that the feed set. `blocking` is why the close is refused, so no version has any."""

    code: str
    label: str
    state: str
    measure: float | None
    limit: float | None
    detail: StoredMessage
    reason: str | None = None
    changed: dict[str, str] = {}
    blocking: list[StoredWarning] = []


class ParameterRecord(BaseModel):
    value: float | str
    default: float | str | None
    overridden: bool
    since: str | None
    description: str
    source: str
    reading: str | None


class ExtractedFile(BaseModel):
    """One that was only copied has no query."""

    sha256: str
    consulta: str | None = None
    filas: int | None = None
    segundos: float | None = None


class Extraction(BaseModel):
    """How `calce extract` filled a feed. `conexion` is the name of a variable, never the address that it held."""

    periodo: str
    fecha: str
    motor: str
    conexion: str
    zona_horaria: str | None = None
    parametros: dict[str, str]
    archivos: dict[str, ExtractedFile]


class Basis(BaseModel):
    """Everything a close starts from. `intake` says, by table, how each file was read.

    `edition` is the archive of the built-in rules, which format 1 lacks. `extraction` is not among the `inputs`, so
    that the same data, extracted at another time, is the same feed.
    """

    tipo: str
    periodo: str
    entidad: str
    reglas: str
    synthetic: bool = False
    settings: dict[str, Any]
    parameters: dict[str, ParameterRecord]
    inputs: dict[str, FileRecord]
    intake: dict[str, list[dict[str, Any]]]
    prior: Link | None
    code_sha256: str
    fingerprint: str
    edition: FileRecord | None = None
    extraction: Extraction | None = None

    @property
    def period(self) -> Period:
        return Period.parse(self.periodo)

    @property
    def feed(self) -> set[tuple[str, str]]:
        """Equal for the same inputs, however a system spelt their names."""
        return comparable({name: record.sha256 for name, record in self.inputs.items()})

    @property
    def values(self) -> dict[str, float | str]:
        """Each parameter as it was resolved."""
        return {name: record.value for name, record in self.parameters.items()}


class Manifest(Basis):
    """`sentences` has the message behind each sentence of the traces, which are published in English."""

    format_version: int = FORMAT_VERSION
    version: int
    created_at: str
    user: str
    reason: str | None
    restatement: bool
    replaces: Link | None
    package_version: str
    libraries: dict[str, str]
    tables: dict[str, TableRecord]
    steps: dict[str, StepRecord]
    checks: dict[str, CheckRecord]
    sentences: dict[str, StoredMessage] = {}
    controls: list[ControlRecord] = []

    @property
    def warnings(self) -> list[Problem]:
        return worst_first(warning for step in self.steps.values() for warning in step.warnings)

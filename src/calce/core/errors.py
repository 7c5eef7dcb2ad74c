"""Faults that reach the user as a message and an exit code, never as a traceback."""

import errno
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from calce.core.language import Language
from calce.core.messages import Message

_SYSTEM_CAUSES = {
    errno.EACCES: Message("comun.sistema_sin_permiso"),
    errno.EPERM: Message("comun.sistema_sin_permiso"),
    errno.ENOENT: Message("comun.sistema_no_existe"),
    errno.EEXIST: Message("comun.sistema_ya_existe"),
    errno.EISDIR: Message("comun.sistema_es_carpeta"),
    errno.ENOTDIR: Message("comun.sistema_no_es_carpeta"),
    errno.EROFS: Message("comun.sistema_solo_lectura"),
    errno.ENAMETOOLONG: Message("comun.sistema_nombre_largo"),
    errno.EADDRINUSE: Message("comun.sistema_en_uso"),
}
_FULL_DISK = (
    "No space left on device",
    "File too large",
    "quota exceeded",
    "not enough space",
    "disk is full",
    "disk I/O",
)
_NO_MEMORY = (
    "Out of Memory Error",
    "Cannot allocate memory",
    "std::bad_alloc",
    "failed to map segment",
    "can't start new thread",
)


@dataclass(frozen=True)
class Problem:
    """One fault in the input, or one warning. `row` is the number that the user's editor shows.

    Without a `cure`, it has that of its cause's code. It may stand for `others` too, by row and value, and for `more`.
    """

    cause: Message
    file: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None
    cure: Message | None = None
    others: tuple[tuple[int | None, str | None], ...] = ()
    more: int = 0

    @property
    def codigo(self) -> str:
        """The stable code of its cause."""
        return self.cause.code

    @property
    def texto(self) -> str:
        """All of it in words, in the current language."""
        return self.text()

    def remedy(self, lang: Language | None = None) -> str | None:
        return self.cure.text(lang) if self.cure else self.cause.cure(lang)

    def text(self, lang: Language | None = None) -> str:
        place = ", ".join(filter(None, (self.file, _row(self.row, lang), self.column)))
        text = f"{place}: {self.cause.text(lang)}" if place else self.cause.text(lang)
        if self.value is not None:
            text += f" {Message('comun.valor_hallado', valor=self.value).text(lang)}"
        if cure := self.remedy(lang):
            text = f"{text.rstrip('.')}. {cure}"
        if self.others:
            cases = [" ".join(filter(None, (_row(row, lang), value and repr(value)))) for row, value in self.others]
            listed = Message("comun.lista_y_mas", nombres=cases, n=self.more) if self.more else cases
            text = f"{text.rstrip('.')}. {Message('comun.tambien', casos=listed).text(lang)}"
        return text

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"Problem({self.codigo}: {self.text()})"


def _row(row: int | None, lang: Language | None) -> str | None:
    return Message("comun.fila", fila=row).text(lang) if row else None


def as_problem(warning: Problem | Message) -> Problem:
    return warning if isinstance(warning, Problem) else Problem(warning)


def worst_first(warnings: Iterable[Problem]) -> list[Problem]:
    """Those of one rank keep their order."""
    return sorted(warnings, key=lambda warning: warning.cause.rank)


class CalceError(Exception):
    """Something outside the input went wrong, such as a damaged store or a full disk. Exit code 1."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message

    @property
    def codigo(self) -> str:
        """The stable code of what went wrong."""
        return self.message.code

    def __str__(self) -> str:
        return str(Problem(self.message))


class InputRefused(CalceError):
    """The input cannot be used. Exit code 2.

    `problems` may be a sample; then `summary` has a line for each kind of them, and `rejects` lists every one.
    """

    def __init__(
        self, problems: Sequence[Problem], summary: Sequence[Problem] = (), rejects: Path | None = None
    ) -> None:
        super().__init__(problems[0].cause)
        self.args = (problems, summary, rejects)
        self.problems = tuple(problems)
        self.summary = tuple(summary)
        self.rejects = rejects

    def __str__(self) -> str:
        text = "\n".join(map(str, self.summary or self.problems))
        if len(self.summary) > 1:
            text = "\n- ".join(map(str, [Message("comun.varios_problemas"), *self.summary]))
        return f"{text}\n{Message('comun.lista_de_rechazos', ruta=self.rejects)}" if self.rejects else text


class Invalid(ValueError):
    """A value that a parser or a pydantic validator does not take. Whoever knows its place makes a `Problem` of it."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def refusal(
    cause: Message,
    *,
    file: str | None = None,
    row: int | None = None,
    column: str | None = None,
    value: object = None,
    cure: Message | None = None,
) -> InputRefused:
    """The error to raise for a single problem."""
    return InputRefused([Problem(cause, file, row, column, None if value is None else str(value), cure)])


def system_cause(fault: BaseException) -> Message:
    """Why the system refused. Its own words are in its own language."""
    number = getattr(fault, "errno", None) or 0
    return _SYSTEM_CAUSES.get(number) or Message(
        "comun.sistema_otro", clave=errno.errorcode.get(number, type(fault).__name__)
    )


def disk_fault(fault: BaseException) -> CalceError | None:
    """A plain message, if `fault` is the system's, DuckDB's or SQLite's way of saying that a write did not fit."""
    return CalceError(Message("comun.disco_lleno")) if any(sign in str(fault) for sign in _FULL_DISK) else None


def exhaustion(fault: BaseException) -> CalceError | None:
    """A plain message, if the disk or the memory ran out."""
    if isinstance(fault, MemoryError) or any(sign in str(fault) for sign in _NO_MEMORY):
        return CalceError(Message("comun.sin_memoria"))
    return disk_fault(fault)

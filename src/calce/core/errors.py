"""Faults that reach the user as a message and an exit code, never as a traceback."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


class CalceError(Exception):
    """Something outside the input went wrong, such as a damaged store or a full disk. Exit code 1."""


@dataclass(frozen=True)
class Problem:
    """One fault in the input, or one warning about it. `row` is the number that the user's editor shows."""

    cause: str
    file: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None
    cure: str | None = None

    def __str__(self) -> str:
        parts = (self.file, self.row and f"row {self.row}", self.column)
        place = ", ".join(part for part in parts if part)
        text = f"{place}: {self.cause}" if place else self.cause
        if self.value is not None:
            text += f" (found {self.value!r})"
        return f"{text}. {self.cure}" if self.cure else text


class InputRefused(CalceError):
    """The input cannot be used. Exit code 2.

    `problems` may be a sample; then `summary` describes them all and `rejects` lists every one.
    """

    def __init__(self, problems: Sequence[Problem], summary: str | None = None, rejects: Path | None = None) -> None:
        super().__init__(problems, summary, rejects)
        self.problems = tuple(problems)
        self.summary = summary
        self.rejects = rejects

    def __str__(self) -> str:
        text = self.summary or "\n".join(str(problem) for problem in self.problems)
        return f"{text}\nEvery problem is listed in {self.rejects}" if self.rejects else text


def refusal(
    cause: str,
    *,
    file: str | None = None,
    row: int | None = None,
    column: str | None = None,
    value: object = None,
    cure: str | None = None,
) -> InputRefused:
    """The error to raise for a single problem."""
    return InputRefused([Problem(cause, file, row, column, None if value is None else str(value), cure)])


def disk_fault(fault: BaseException) -> CalceError | None:
    """A plain message, if `fault` is the system's, DuckDB's or SQLite's way of saying that a write did not fit."""
    signs = (
        "No space left on device",
        "File too large",
        "quota exceeded",
        "not enough space",
        "disk is full",
        "disk I/O",
    )
    for sign in signs:
        if sign in str(fault):
            return CalceError(
                f"The disk is full or failing ({sign}). Published versions are whole; make room and try again."
            )
    return None

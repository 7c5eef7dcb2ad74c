"""What every record shares: its JSON, its listing, and the version that it is of."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar, overload

from calce.core.errors import Problem

if TYPE_CHECKING:
    import pandas as pd


# Marks a field that `--json` does not print.
EXTRA = {"json": False}

Row = dict[str, Any]


class Record:
    def json(self) -> dict[str, Any]:
        """What `--json` prints."""
        printed = [item.name for item in fields(self) if item.metadata.get("json", True)]  # type: ignore[arg-type]
        return {name: plain(getattr(self, name)) for name in printed}


def plain(value: object) -> Any:
    if isinstance(value, Record):
        return value.json()
    if isinstance(value, Problem):
        return {"codigo": value.codigo, "texto": value.texto}
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, Decimal):
        return float(value)
    return value if value is None or isinstance(value, str | int | float) else str(value)


def indented(head: object, *parts: Iterable[object]) -> str:
    return "\n  ".join(map(str, [head, *(line for part in parts for line in part)]))


def warned(warnings: Iterable[Problem]) -> list[str]:
    return [f"[{warning.codigo}] {warning.texto}" for warning in warnings]


Item = TypeVar("Item", bound=Record)


@dataclass(frozen=True, repr=False)
class Listing(Sequence[Item]):
    """A sequence of records. `avisos` says if their version has been replaced or is stale."""

    items: Sequence[Item]
    avisos: Sequence[Problem] = ()

    @overload
    def __getitem__(self, place: int) -> Item: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Item]: ...
    def __getitem__(self, place: int | slice) -> Item | Sequence[Item]:
        return self.items[place]

    def __len__(self) -> int:
        return len(self.items)

    def frame(self) -> "pd.DataFrame":
        """A row for each record, and a column for each key of `--json`."""
        import pandas as pd

        return pd.DataFrame([item.json() for item in self.items])

    def __repr__(self) -> str:
        return "\n".join([*map(repr, self.items), *warned(self.avisos)])

    def _repr_html_(self) -> str:
        from html import escape

        return self.frame().to_html() + "".join(f"<p>{escape(line)}</p>" for line in warned(self.avisos))


@dataclass(frozen=True)
class VersionId(Record):
    tipo: str
    periodo: str
    version: int

    @property
    def id(self) -> "VersionId":
        return VersionId(self.tipo, self.periodo, self.version)

    @property
    def name(self) -> str:
        """Such as `aseguradora 2025Q1 v2`."""
        return f"{self.tipo} {self.periodo} v{self.version}"

    @property
    def reference(self) -> str:
        """Such as `2025Q1v2`, which any method takes as its `periodo`."""
        return f"{self.periodo}v{self.version}"


@dataclass(frozen=True)
class Link(VersionId):
    """A version, pinned by the hash of its manifest."""

    sha256: str

"""Every query, as a named file."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent


@cache
def query(name: str) -> str:
    """The text of `<name>.sql`, for example `query("aseguradora/totals")`."""
    return (_ROOT / f"{name}.sql").read_text(encoding="utf-8")


def filled(name: str, /, **names: str | Sequence[str]) -> str:
    """`query(name)`, with each `{key}` replaced by that table or column, or list of them, quoted."""
    text = query(name)
    for key, value in names.items():
        text = text.replace(f"{{{key}}}", ", ".join(map(identifier, [value] if isinstance(value, str) else value)))
    return text


def queries_in(folder: str) -> list[str]:
    """The names of the queries directly in `folder`, sorted."""
    return sorted(f"{folder}/{path.stem}" for path in (_ROOT / folder).glob("*.sql"))


def identifier(name: str) -> str:
    """`name`, quoted as a table or column."""
    return '"' + name.replace('"', '""') + '"'


def literal(text: object) -> str:
    """`text`, quoted as a string, for the few places where DuckDB takes no parameter."""
    return "'" + str(text).replace("'", "''") + "'"

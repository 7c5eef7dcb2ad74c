"""Values that a caller in Python may give in more than one form."""

from datetime import date, datetime

from calce.core.errors import refusal
from calce.core.messages import Message


def as_date(name: str, value: date | str) -> date:
    """A date, the day of a timestamp, or text like 2025-03-31. `name` is the argument that a refusal names."""
    try:
        return datetime.fromisoformat(str(value).strip()).date()
    except ValueError:
        raise refusal(Message("consola.fecha_invalida"), column=name, value=value) from None


def as_plain(value: object) -> object:
    """For `json.dumps`: a NumPy number as Python's, a mapping or Series as a dict, and anything else as its text."""
    if hasattr(value, "items"):
        return dict(value.items())
    return value.tolist() if hasattr(value, "tolist") else str(value)

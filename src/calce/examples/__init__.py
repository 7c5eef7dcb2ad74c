"""Synthetic example feeds for `calce demo` and `calce init`.

An example is a module with `write(folder) -> list[Path]`, which writes a feed folder for each period, named
after it, and returns them in order.
"""

from importlib import import_module
from pathlib import Path

from calce.core.errors import refusal

EXAMPLES = {
    "aseguradora": "calce.examples.insurer",
    "cusf": "calce.examples.cusf",
    "patron": "calce.examples.employer",
    "conversion": "calce.examples.conversion",
}


def write_example(name: str, folder: Path) -> list[Path]:
    if name not in EXAMPLES:
        raise refusal(f"there is no example called {name!r}", cure=f"Choose one of {', '.join(EXAMPLES)}.")
    feeds: list[Path] = import_module(EXAMPLES[name]).write(folder)
    return feeds

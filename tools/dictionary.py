"""Write the data dictionary from the contracts: `python tools/dictionary.py`.

In each page, everything below the marker is replaced.
"""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from calce import data_contracts
from calce.data_contracts import COMMON, SUFFIX, Column, Contract, contract
from calce.intake.dictionary import allowed, if_blank, kind

DOCS = Path(__file__).resolve().parent.parent / "docs"
PAGES = {"feeds": DOCS / "feeds.md", "tables": DOCS / "tables.md"}
MARKER = "<!-- Below this line: written by tools/dictionary.py from data_contracts/. -->\n"


def page(folder: str) -> str:
    """The page for `feeds` or `tables`, with its dictionary up to date."""
    by_hand = PAGES[folder].read_text(encoding="utf-8").partition(MARKER)[0]
    return by_hand + MARKER + "".join(f"{line}\n" for line in _dictionary(folder))


def _dictionary(folder: str) -> Iterator[str]:
    tipos = sorted(path.parent.name for path in data_contracts.ROOT.glob(f"*/{folder}"))
    for tipo in sorted(tipos, key=lambda name: name == COMMON):
        yield from ("", "## Tables common to every tipo" if tipo == COMMON else f"## Tables of `{tipo}`")
        paths = (data_contracts.ROOT / tipo / folder).glob(f"*{SUFFIX}")
        for name in sorted(path.name.removesuffix(SUFFIX) for path in paths):
            yield from _table(contract(tipo, name))


def _table(terms: Contract) -> Iterator[str]:
    about = [terms.description]
    about += [f"Key: {_codes(terms.key)}."] if terms.key else []
    about += [f"Also found as {_codes(terms.aliases)}."] if terms.aliases else []
    yield from ("", f"### `{terms.name}`", "", " ".join(about), "")
    headings = (
        ["Column", "Type", "If blank", "Meaning", "Other headers"] if terms.feed else ["Column", "Type", "Meaning"]
    )
    yield from (_row(headings), "|---" * len(headings) + "|")
    for column in terms.columns:
        if terms.feed:
            about = [words.text("en") for words in (kind(column), if_blank(column))]
            yield _row([f"`{column.name}`", *about, _meaning(column), ", ".join(column.aliases)])
        else:
            yield _row([f"`{column.name}`", column.type, column.description])


def _meaning(column: Column) -> str:
    values = (f"`{value}`" + (f" ({', '.join(others)})" if others else "") for value, others in column.values.items())
    choices = ", ".join(values) or allowed(column).text("en")
    return f"{column.description} Allowed: {choices}." if choices else column.description


def _codes(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _row(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|").replace("<", "&lt;") for cell in cells) + " |"


if __name__ == "__main__":
    for folder, path in PAGES.items():
        path.write_text(page(folder), encoding="utf-8", newline="\n")

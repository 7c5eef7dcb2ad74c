"""File names across systems: macOS may write an accent apart from its letter, and Windows knows no case."""

import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path

_LITTER = {"thumbs.db", "ehthumbs.db", "desktop.ini", ".ds_store", "icon\r"}


def composed(name: str) -> str:
    """The spelling that is sorted and hashed."""
    return unicodedata.normalize("NFC", name)


def caseless(name: str) -> str:
    return composed(name).casefold()


def is_litter(name: str) -> bool:
    """Whether a desktop leaves this relative path behind when someone opens, unzips or downloads a folder."""
    *folders, last = name.casefold().split("/")
    return last in _LITTER or last.endswith(":zone.identifier") or "__macosx" in folders


def is_passed_over(name: str) -> bool:
    """Litter, hidden files and the locks of open workbooks, which are no part of a feed."""
    return is_litter(name) or name.rpartition("/")[2].startswith(("~$", "."))


def located(folder: Path, parts: Iterable[str]) -> Path:
    """A path below `folder`, as its files spell it themselves. What is not there keeps the spelling given."""
    for part in parts:
        try:
            alike = [entry.name for entry in folder.iterdir() if caseless(entry.name) == caseless(part)]
        except OSError:  # whoever opens the path will say why
            alike = []
        folder /= alike[0] if len(alike) == 1 else part
    return folder


def comparable(hashes: Mapping[str, str]) -> set[tuple[str, str]]:
    """Files' names and hashes, in a form that is equal for the same feed on any system."""
    return {(caseless(name), value) for name, value in hashes.items()}

"""The one file that a feed may take from outside its folder, and where a version keeps it."""

from pathlib import Path

from calce.store.spelling import located

# Among a version's inputs, this folder stands for the one that held the feed's.
ABOVE = "_superior"


def original(feed: Path, name: str) -> Path:
    """Where the input `name` is, seen from `feed`. A version's inputs are a feed too, and have their own copy."""
    top, *rest = name.split("/")
    inside = located(feed, [top, *rest])
    return located(feed.resolve().parent, rest) if top == ABOVE and not inside.exists() else inside

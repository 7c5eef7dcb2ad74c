"""XML as a stream of events, by local names. A document type is refused, so no entity is expanded or fetched."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZipFile

from calce.files import limits

START, END, TEXT = range(3)
Attributes = dict[str, str]
Event = tuple[int, str, Attributes]
_PIECE = 64 * 1024
_DEPTH = 200


def events(pieces: Iterable[bytes] | Iterable[str]) -> Iterator[Event]:
    """Each event has a tag and its attributes, or else a text."""
    found: list[Event] = []
    depth = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        if (depth := depth + 1) > _DEPTH:
            raise ValueError("nested too deep")
        found.append((START, _local(tag), {_local(key): value for key, value in attributes.items()}))

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        found.append((END, _local(tag), {}))

    def doctype(*_: object) -> None:
        raise ValueError("a document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.StartDoctypeDeclHandler = start, end, doctype
    parser.CharacterDataHandler = lambda text: found.append((TEXT, text, {}))
    silent = 0
    for piece in pieces:
        parser.Parse(piece, False)
        # Expat reads an unfinished tag again with every piece.
        if (silent := 0 if found else silent + len(piece)) > 4 * limits.LINE_BYTES:
            raise ValueError("a tag that does not end")
        yield from found
        found.clear()
    parser.Parse(b"", True)
    yield from found


def within(stream: Iterator[Event]) -> Iterator[Event]:
    """The events up to the end of the element that has just started."""
    depth = 0
    for event in stream:
        if (depth := depth + (event[0] == START) - (event[0] == END)) < 0:
            return
        yield event


def part_events(package: ZipFile, part: str) -> Iterator[Event]:
    """A part that the package lacks has none."""
    if part in package.namelist():
        with package.open(part) as file:
            yield from events(iter(lambda: file.read(_PIECE), b""))


def elements(package: ZipFile, part: str) -> Iterator[tuple[str, Attributes]]:
    return ((tag, attributes) for kind, tag, attributes in part_events(package, part) if kind == START)


def part_text(package: ZipFile, part: str) -> str:
    return " ".join(text for kind, text, _ in part_events(package, part) if kind == TEXT)


def worksheet_parts(package: ZipFile, index: str) -> dict[str, str]:
    """The part that holds each worksheet of an Excel package, by the identifier that `index` gives it."""
    return {
        link["Id"]: link["Target"][1:] if link["Target"].startswith("/") else f"xl/{link['Target']}"
        for _, link in elements(package, f"xl/_rels/{index}.rels")
        if link.get("Type", "").endswith("/worksheet")
    }


def is_true(attributes: Attributes, key: str) -> bool:
    return attributes.get(key) in ("1", "true")


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    return name.rpartition(":")[2]

"""Which encoding a text file is in."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.files.limits import MEGABYTE

UTF8 = "utf-8"
WINDOWS = "windows-1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, UTF8),
)
# An accented letter in UTF-8. Spanish in Windows-1252 never holds these pairs.
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]")
_USUAL = bytes(range(128)) + "áéíóúüñÁÉÍÓÚÜÑ¿¡°ºª\xa0´‘’“”–—…€".encode(WINDOWS)


def detect(path: Path, label: str) -> str:
    """The encoding that the file marks; else UTF-8 if all of it is that; else Windows-1252."""
    with path.open("rb") as file:
        start = file.read(4096)
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    decoder = codecs.getincrementaldecoder(UTF8)()
    try:
        for block in _blocks(path):
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        if any(_UTF8_LETTER.search(block) for block in _blocks(path)):
            raise refusal(Message("archivo.codificacion_mezclada"), file=label) from None
        return WINDOWS
    return UTF8


def oddities(path: Path) -> str:
    """Characters that Spanish in Windows-1252 would not have. Any bytes decode that way, so only these can betray
    another code page."""
    odd = next(filter(None, (block.translate(None, _USUAL) for block in _blocks(path))), b"")
    return bytes(dict.fromkeys(odd))[:8].decode(WINDOWS, errors="replace")


def decoded(path: Path, label: str, encoding: str) -> Iterator[str]:
    """The file's text in pieces, with every kind of line end turned into a line feed."""
    try:
        with path.open(encoding=encoding) as file:
            piece = file.read(MEGABYTE).lstrip("\ufeff")
            while piece:
                yield piece
                piece = file.read(MEGABYTE)
    except UnicodeError:
        raise refusal(Message("archivo.codificacion_equivocada", codificacion=encoding), file=label) from None


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(MEGABYTE):
            yield block

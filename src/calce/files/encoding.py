"""Which encoding a text file is in."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.core.names import listed
from calce.files.limits import MEGABYTE

UTF8 = "utf-8"
WINDOWS = "windows-1252"
MIXED = f"{UTF8}+{WINDOWS}"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Accented letters and the usual signs in UTF-8. Spanish in Windows-1252 never holds these runs of bytes.
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]")
_UTF8_SIGN = re.compile(rb"(\xc3[\x80-\xbf]|\xc2[\xa0-\xbf]|\xe2[\x80-\x88][\x80-\xbf]|\xef[\xbb-\xbd][\x80-\xbf])")
_NOT_ASCII = re.compile("[\x80-\xff]+")
_USUAL = bytes(range(128)) + "áéíóúüñÁÉÍÓÚÜÑ¿¡°ºª\xa0´‘’“”–—…€".encode(WINDOWS)
# Ã, Â, â and ï are more likely the start of a character that was cut short.
_STRAYS = _USUAL + "àèìòùÀÈÌÒÙäëöÄËÖêîôûÊÎÔÛãõÕçÇ®©·«»§•™¼½¾".encode(WINDOWS)


def detect(path: Path, label: str, as_before: bool = False) -> str:
    """The encoding that the file marks; else UTF-8 if all of it is that, both if part is, or Windows-1252."""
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
        sign = _UTF8_LETTER if as_before else _UTF8_SIGN
        leads = (block for block in _blocks(path) if any(lead in block for lead in b"\xc2\xc3\xe2\xef"))
        return MIXED if any(map(sign.search, leads)) else WINDOWS
    return UTF8


def doubts(path: Path, codec: str) -> list[Message]:
    """What the user should know of an encoding that was inferred."""
    if codec == MIXED:
        rows: dict[bool, list[int]] = {True: [], False: []}
        for row, line in enumerate(_lines(path), 1):
            for valid in set(map(_is_utf8, _NOT_ASCII.findall(line))):
                rows[valid].append(row)
        odd = min(rows[False], rows[True] or rows[False], key=len)
        return [Message("archivo.dos_codificaciones", n=len(odd), filas=listed(odd, 5))]
    # Any bytes decode as Windows-1252, so only characters that Spanish would not have can betray another code page.
    blocks = (block.translate(None, _USUAL) for block in _blocks(path)) if codec == WINDOWS else ()
    found = bytes(dict.fromkeys(next(filter(None, blocks), b"")))[:8].decode(WINDOWS, errors="replace")
    return [Message("archivo.caracteres_extranos", caracteres=found)] if found else []


def decoded(path: Path, label: str, encoding: str) -> Iterator[str]:
    """The file's text in pieces, with every kind of line end turned into a line feed."""
    mixed, lines = encoding == MIXED, 0
    try:
        with path.open(encoding="latin-1" if mixed else encoding) as file:
            while piece := file.read(MEGABYTE):
                if mixed:
                    piece = _unmixed(piece + file.readline(MEGABYTE), label, lines)
                yield piece if lines else piece.lstrip("\ufeff")
                lines += piece.count("\n")
    except UnicodeError:
        cause = Message("archivo.codificacion_equivocada", codificacion=encoding)
        raise refusal(cause, file=label, row=_first_undecodable(path, encoding)) from None


def _unmixed(piece: str, label: str, lines_before: int) -> str:
    """`piece` has a character for each byte."""

    def meant(run: re.Match[str]) -> str:
        if (text := _meant(run[0])) is None:
            row, found = lines_before + piece.count("\n", 0, run.start()) + 1, run[0][:8].encode("latin-1")
            raise refusal(Message("archivo.codificacion_mezclada"), file=label, row=row, value=found.hex(" ").upper())
        return text

    return _NOT_ASCII.sub(meant, piece)


@lru_cache(maxsize=1024)
def _meant(run: str) -> str | None:
    """Bytes that are not UTF-8 are certain only as the usual letters and signs of Windows-1252."""
    data = run.encode("latin-1")
    if _is_utf8(run):
        return data.decode()
    parts = _UTF8_SIGN.split(data)
    if any(part.translate(None, _STRAYS) for part in parts[::2]):
        return None
    return "".join(part.decode(UTF8 if place % 2 else WINDOWS) for place, part in enumerate(parts))


@lru_cache(maxsize=1024)
def _is_utf8(run: str) -> bool:
    """É before a no-break space is valid UTF-8 too, but for a letter that no feed has."""
    data = run.encode("latin-1")
    return data.decode(errors="ignore").encode() == data and bool(data.translate(None, _USUAL))


def _first_undecodable(path: Path, encoding: str) -> int | None:
    lines = 0
    with suppress(UnicodeError), path.open(encoding=encoding, errors="replace") as file:
        while piece := file.read(MEGABYTE):
            good, fault, _ = piece.partition("\ufffd")
            lines += good.count("\n")
            if fault:
                return lines + 1
    return None


def _lines(path: Path) -> Iterator[str]:
    with path.open(encoding="latin-1") as file:
        yield from iter(lambda: file.readline(2 * MEGABYTE), "")


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(MEGABYTE):
            yield block

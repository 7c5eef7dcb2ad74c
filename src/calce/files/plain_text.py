"""A short cut for text as programs write it: UTF-8 with no quotes, which Arrow can parse straight from its file."""

import codecs
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from calce.files import limits
from calce.files.grid import SPACES, TYPED

_UNFIT = f'"\0{TYPED}'.encode()
_BLANKS = SPACES.replace("\n", "").replace("\r", "").encode("ascii", "ignore")
_FEED, _RETURN = b"\n\r"


@dataclass(frozen=True)
class PlainText:
    """It is `trimmed` if no cell can start or end with a space."""

    lines: int
    trimmed: bool


def plain_text(path: Path) -> PlainText | None:
    """None if the file has anything to be decoded, mended or refused."""
    lines, trimmed, half = 0, True, limits.LINE_BYTES // 2
    with path.open("rb") as file:
        if file.read(len(codecs.BOM_UTF8)) != codecs.BOM_UTF8:
            file.seek(0)
        while block := file.read(half) + file.readline(half):
            if any(sign in block for sign in _UNFIT) or (not block.endswith(b"\n") and file.peek(1)):
                return None
            signs = np.frombuffer(block, np.uint8)
            if _RETURN in block and not ((signs[:-1] != _RETURN) | (signs[1:] == _FEED)).all():
                return None
            if not block.isascii() and (block.decode(errors="ignore").encode() != block or codecs.BOM_UTF8 in block):
                return None
            lines += int(np.count_nonzero(signs == _FEED)) + (not block.endswith(b"\n"))
            trimmed = trimmed and block.isascii() and not any(sign in block for sign in _BLANKS)
    return PlainText(lines, trimmed)

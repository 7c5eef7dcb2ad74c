"""The built-in parameters, series and tables, as one release had them.

Every version stores the edition that it was closed on, so that it recomputes whatever the defaults have become.
"""

import io
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

_HERE = Path(__file__).parent
DATA = _HERE / "data"


@dataclass(frozen=True, eq=False)
class Edition:
    """The text of each file of `data/`. A file that came with a later release is read as it is today."""

    texts: Mapping[str, str]

    @classmethod
    def unpacked(cls, archive: bytes) -> "Edition":
        with zipfile.ZipFile(io.BytesIO(archive)) as files:
            return cls({name: files.read(name).decode() for name in files.namelist()})

    def text(self, name: str) -> str:
        return self.texts[name] if name in self.texts else _today(name)

    def packed(self) -> bytes:
        """A zip archive, whose bytes follow from the texts alone."""
        names = self.texts or [path.name for path in DATA.iterdir() if path.suffix in (".csv", ".yaml")]
        return _zipped(*((name, self.text(name)) for name in sorted(names)))


TODAY = Edition({})


@cache
def first_edition() -> Edition:
    """That of every version in format 1, which stored none."""
    return Edition.unpacked((_HERE / "format-1.zip").read_bytes())


@cache
def _today(name: str) -> str:
    return (DATA / name).read_text(encoding="utf-8")


@lru_cache(2)
def _zipped(*texts: tuple[str, str]) -> bytes:
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as files:
        for name, text in texts:
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, wherever it is written
            files.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return archive.getvalue()

"""The published tables as a file system that cannot write.

A SELECT may hold a COPY, and any folder that DuckDB may read it may also write. So a reader's connection is
given no real file at all, only this.
"""

from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any, BinaryIO

from fsspec import AbstractFileSystem

from calce.core.errors import CalceError
from calce.store.home import Version

PROTOCOL = "calce"


def address(version: Version, table: str) -> str:
    return f"{PROTOCOL}://{version.tipo}/{version.periodo}/v{version.number}/{table}.parquet"


class PublishedFiles(AbstractFileSystem):  # type: ignore[misc]
    """A file is checked against its hash when it is opened, unless it is among the `unread`.

    DuckDB opens every file of a view to learn its columns, also those whose rows the query will not read.
    It rewords whatever is raised here, so the first `fault` is kept.
    """

    protocol = PROTOCOL
    cachable = False

    def __init__(self, versions: Iterable[Version]) -> None:
        super().__init__()
        self.tables = {address(each, table): (each, table) for each in versions for table in each.manifest.tables}
        self.unread: set[str] = set()
        self.checked: dict[str, Version] = {}
        self.fault: CalceError | None = None

    def check(self, name: str) -> None:
        if name not in self.checked:
            version, table = self.tables[name]
            try:
                version.file(table)
            except CalceError as fault:
                self.fault = self.fault or fault
                raise
            self.checked[name] = version

    def info(self, path: str, **_: Any) -> dict[str, Any]:
        return {"name": self._strip_protocol(path), "size": self._file(path).stat().st_size, "type": "file"}

    def modified(self, path: str) -> datetime:
        return datetime.fromtimestamp(self._file(path).stat().st_mtime)

    def _open(self, path: str, mode: str = "rb", **_: Any) -> BinaryIO:
        if mode != "rb":
            raise PermissionError("published versions are read-only")
        file = self._file(path)
        if (name := self._address(path)) not in self.unread:
            self.check(name)
        return file.open("rb")

    def _address(self, path: str) -> str:
        return f"{PROTOCOL}://{self._strip_protocol(path)}"

    def _file(self, path: str) -> Path:
        if (name := self._address(path)) not in self.tables:
            raise FileNotFoundError(path)
        version, table = self.tables[name]
        return version.path / f"{table}.parquet"

"""The files of a feed: finding a table among them, and copying what is used."""

import filecmp
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath, PureWindowsPath

from calce.core.errors import InputRefused, Problem, refusal, system_cause
from calce.core.messages import Message
from calce.core.names import listed, matches, nearest, shown
from calce.data_contracts import Contract
from calce.files import formats
from calce.files.limits import MEGABYTE
from calce.files.workbook import sheet_names
from calce.store.included import ABOVE
from calce.store.spelling import is_passed_over, located

HELP_SHEET = "ayuda"
SHEET_MARK = "#"


@dataclass(frozen=True)
class Source:
    """A file, by its path within the feed, and perhaps one of its sheets."""

    file: str
    sheet: str | None = None

    @classmethod
    def parse(cls, text: str) -> "Source":
        """`libro.xlsx#Hoja1` names a sheet."""
        file, _, sheet = text.partition(SHEET_MARK)
        return cls(file, sheet) if sheet and file.lower().endswith(formats.WORKBOOKS) else cls(text)

    @property
    def name(self) -> str:
        return self.sheet or self.file.partition(".")[0] or self.file

    def __str__(self) -> str:
        return f"{self.file}{SHEET_MARK}{self.sheet}" if self.sheet else self.file


class Folder:
    def __init__(self, source: Path, archive: Path) -> None:
        self.source, self.archive = source, archive
        self.copied: set[str] = set()
        self.sheets_read: set[Source] = set()
        self.damaged: list[Problem] = []

    def path(self, relative: str) -> Path:
        """Where a file is, to look at it without using it."""
        with _readable(relative):
            return self.source / self._locate(relative)

    def keep(self, relative: str) -> Path:
        """Copy a file to the archive, once, and give the copy. Reading the copy means that what is published is
        what was read, even if the original changes meanwhile."""
        with _readable(relative):
            name = self._locate(relative)
        return self._copy(self.source / name, name, relative)

    def included(self, relative: str) -> tuple[Path, str]:
        """Where the file that `incluir` names is, and its name in the archive.

        It alone may lie outside the feed: a YAML file, under the folder that holds the feed's. The archive is a feed
        too, and has it in a folder of its own.
        """
        first, _, rest = relative.replace("\\", "/").partition("/")
        if first != "..":
            return (path := self.path(relative)), path.relative_to(self.source).as_posix()
        if not rest.lower().endswith((".yaml", ".yml")) or ".." in rest.split("/"):
            raise refusal(Message("mapeo.incluido_muy_lejos"), file=shown(relative, 200))
        found = []
        for root in (self.source / ABOVE, self.source.resolve().parent):
            with suppress(InputRefused):
                found.append((path := Folder(root, root).path(rest), f"{ABOVE}/{path.relative_to(root).as_posix()}"))
        if not found:
            raise refusal(Message("mapeo.incluido_no_existe"), file=shown(relative, 200))
        with _readable(relative):
            if not filecmp.cmp(found[0][0], found[-1][0], shallow=False):
                raise refusal(Message("mapeo.incluido_con_copia", copia=found[0][1]), file=shown(relative, 200))
        return found[0]

    def keep_included(self, relative: str) -> Path:
        return self._copy(*self.included(relative), relative)

    @property
    def tables(self) -> list[Source]:
        """Each file or sheet that may hold a table."""
        books = {source.file for source in self._sources if source.sheet}
        return [source for source in self._sources if source.sheet or source.file not in books]

    def find(self, terms: Contract) -> list[Source]:
        """The files and sheets that bear the table's name. A workbook of that name stands for its sheets."""
        named = [source for source in self._sources if matches(source.name, (terms.name, *terms.aliases))]
        sheets = {source.file for source in named if source.sheet}
        return [source for source in named if source.sheet or source.file not in sheets]

    def closest(self, terms: Contract) -> Source | None:
        """The unused file or sheet that may be this table, misnamed."""
        spare = {source.name: source for source in self.unused(with_text=True)}
        longer = (name for name in spare if matches(name[: len(terms.name)], [terms.name]))
        return spare.get(nearest(terms.name, spare) or next(longer, ""))

    def unused(self, with_text: bool = False) -> list[Source]:
        """What looks like a table and was not read. A .txt file is more often a note."""
        books = {source.file for source in self.sheets_read}
        return [
            source
            for source in self._sources
            if (with_text or not source.file.lower().endswith(".txt"))
            and (
                source.file in books and source not in self.sheets_read and not matches(source.name, [HELP_SHEET])
                if source.sheet
                else source.file not in self.copied
            )
        ]

    def _copy(self, path: Path, name: str, label: str) -> Path:
        copy = self.archive / name
        if name not in self.copied:
            with _readable(label):
                formats.check_size(path, label)
                copy.parent.mkdir(parents=True, exist_ok=True)
                original = path.open("rb")
            with original:
                if not (copy.exists() and copy.samefile(path)):
                    with copy.open("wb") as target:
                        shutil.copyfileobj(original, target, MEGABYTE)
            self.copied.add(name)
        return copy

    @cached_property
    def _sources(self) -> list[Source]:
        sources = []
        for path in sorted(self.source.iterdir(), key=lambda path: path.name):
            if is_passed_over(path.name) or path.suffix.lower() not in formats.READABLE + formats.UNREADABLE:
                continue
            name = path.name.encode(errors="replace").decode()
            sources.append(Source(name))
            if path.suffix.lower() in formats.WORKBOOKS and path.is_file():
                try:
                    sources += [Source(name, sheet) for sheet in sheet_names(path, name)]
                except InputRefused as error:
                    self.damaged += error.problems
        return sources

    def _locate(self, relative: str) -> str:
        """The file's own spelling of a path that may have been written on Windows or macOS."""
        parts = PurePosixPath(relative.replace("\\", "/")).parts
        outside = refusal(Message("lectura.ruta_fuera_de_la_entrega"), file=shown(relative, 200))
        if ".." in parts or PureWindowsPath(relative).anchor:
            raise outside
        path = located(self.source, parts)
        if not path.is_file():
            beside = sorted(entry.name for entry in path.parent.iterdir()) if path.parent.is_dir() else []
            cure = Message("lectura.la_carpeta_contiene", nombres=listed(beside)) if beside else None
            raise refusal(Message("lectura.archivo_no_esta_en_la_entrega"), file=shown(relative, 200), cure=cure)
        if not path.resolve().is_relative_to(self.source.resolve()):
            raise outside
        return path.relative_to(self.source).as_posix()


@contextmanager
def _readable(label: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise refusal(Message("archivo.ilegible", causa=system_cause(error)), file=shown(label)) from None

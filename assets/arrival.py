"""A folder in the inbox: whether its feed has all arrived, and whether it was closed before."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from pydantic import RootModel

from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.core.periods import Period
from calce.data_contracts import contracts
from calce.files import formats
from calce.files.documents import read_document
from calce.intake.finding import Finder, feed_contracts
from calce.intake.folder import Folder, Source
from calce.intake.mapping.included import with_included
from calce.intake.settings import FeedSettings, settings_name
from calce.store.files import digest, files_under, sha256
from calce.store.home import Home, Version
from calce.store.spelling import caseless, comparable, composed, is_passed_over

CHECKSUMS = "SHA256SUMS"
REASON = "motivo.txt"

# What browsers, SFTP clients and rsync call a file until they have all of it.
_PARTIAL = re.compile(r".*\.(part|partial|filepart|crdownload|tmp)|\..+\.\w+\.[A-Za-z0-9]{6}", re.IGNORECASE)
_CHECKSUM = re.compile(r"([0-9a-fA-F]{64}) [ *](?:\.[/\\])?(.+)")


def outline(folder: Path) -> str:
    """A hash of the files' names, sizes and times, which changes with any copy, even one that keeps its date."""
    stats = ((name, path.stat()) for name, path in _inputs(folder).items())
    return digest(*(f"{name}={stat.st_size},{stat.st_mtime_ns},{stat.st_ctime_ns}" for name, stat in stats))


def content_hash(folder: Path) -> str:
    return digest(*(f"{composed(name)}={sha256(path)}" for name, path in _inputs(folder).items()))


def unfinished(folder: Path, checksums_required: bool) -> Message | None:
    """Proof that the copy is not over."""
    files = _files(folder)
    for name in (name for name, path in files.items() if _PARTIAL.fullmatch(path.name)):
        return Message("marcha.archivo_copiandose", archivo=name)
    if CHECKSUMS not in files:
        return Message("marcha.no_ha_llegado", nombre=CHECKSUMS) if checksums_required else None
    lines = _decoded(files[CHECKSUMS].read_bytes()).strip().splitlines()
    matches = filter(None, map(_CHECKSUM.fullmatch, lines))
    listed = {composed(match[2]).replace("\\", "/"): match[1].lower() for match in matches}
    if not lines or len(listed) < len(lines):
        return Message("marcha.sumas_mal_escritas", archivo=CHECKSUMS)
    files = {composed(name): path for name, path in files.items()}
    for name in sorted({*listed, *files} - {CHECKSUMS, REASON}):
        if not is_passed_over(name) and (name not in files or listed.get(name) != sha256(files[name])):
            return Message("marcha.suma_distinta", archivo=name, sumas=CHECKSUMS)
    return None


def expected_tables(period: Period, prior: Version | None, required: Sequence[str], yearly: Sequence[str]) -> list[str]:
    """Those that the feed must have, and the optional ones that the close before it had."""
    usual = [table for table, files in prior.manifest.intake.items() if files and prior.has(table)] if prior else []
    if prior is None or period.end.month == 12:
        return [*required, *yearly, *usual]
    return [table for table in (*required, *usual) if table not in yearly]


def doubts(folder: Path, header: FeedSettings, expected: Sequence[str]) -> Iterator[Message | Problem]:
    """Signs of a copy that has stalled. A whole feed may show them too, so they only delay it."""
    found, feeds = Folder(folder, folder), feed_contracts(header.tipo)
    try:
        included = found.included(header.incluir)[0] if header.incluir else None
    except InputRefused:
        yield Message("marcha.no_ha_llegado", nombre=header.incluir)
        return
    header = with_included(header, found, feeds, keep=False)
    finder = Finder(found, header, feeds)
    for table in expected:
        # A table that is given twice has arrived, and the close will say what is wrong with it.
        with suppress(InputRefused):
            if finder.find(table, required=True) is None:
                yield Message("marcha.no_ha_llegado", nombre=table)
    yield from found.damaged
    documents = [_document(path) for path in (folder / settings_name(folder), included) if path]
    for text in _texts([document | {"incluir": None} for document in documents]):
        if (name := Source.parse(text).file).lower().endswith((*formats.READABLE, ".yaml", ".yml")):
            try:
                found.keep(name)
            except InputRefused:
                yield Message("marcha.no_ha_llegado", nombre=name)
    for name, path in _files(folder).items():
        if name.lower().endswith((".csv", ".tsv")) and not _ends_a_line(path):
            yield Message("marcha.linea_cortada", archivo=name)


def closed_as(home: Home, tipo: str, periodo: str, folder: Path) -> Version | None:
    """The last version of the period that was closed from this very feed."""
    versions = home.versions(tipo, periodo)
    if not versions:
        return None
    hashes, found = comparable({name: sha256(path) for name, path in _inputs(folder).items()}), Folder(folder, folder)
    tables = {caseless(source.file) for terms in contracts(tipo) if terms.feed for source in found.find(terms)}
    for version in reversed(versions):
        inputs = version.manifest.feed
        if tables <= {name for name, _ in inputs} and inputs <= hashes:
            return version
    return None


def reason_in(folder: Path) -> str | None:
    if not (folder / REASON).is_file():
        return None
    return " ".join(_decoded((folder / REASON).read_bytes())[:2000].split()) or None


def _decoded(written: bytes) -> str:
    """As Notepad or PowerShell may have saved it."""
    try:
        return written.decode("utf-16" if written[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return written.decode("windows-1252", errors="replace")


def _files(folder: Path) -> dict[str, Path]:
    """Less what Excel and the desktop leave behind when someone only looks."""
    return {
        name: path
        for name, path in files_under(folder).items()
        if _PARTIAL.fullmatch(path.name) or not is_passed_over(name)
    }


def _inputs(folder: Path) -> dict[str, Path]:
    """With the file that it includes from outside, by the name under which a version keeps it."""
    files = _files(folder)
    with suppress(InputRefused):
        if isinstance(relative := _document(folder / settings_name(folder)).get("incluir"), str):
            path, name = Folder(folder, folder).included(relative)
            files[name] = path
    return files


def _document(path: Path) -> dict[object, object]:
    return read_document(path, RootModel[dict[object, object]]).root


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _texts(item)


def _ends_a_line(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 4))
        return file.read().rstrip(b"\0\x1a").endswith((b"\n", b"\r"))

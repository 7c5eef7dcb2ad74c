"""From a published table, or one of its columns, back to input files and earlier closes."""

from dataclasses import dataclass

from calce.audit.lookup import chain, prior_of, unknown
from calce.audit.tree import Line, walk
from calce.core.messages import Message
from calce.data_contracts import contract
from calce.store.home import INPUTS, Home, Version

_PRIOR = "anterior."


@dataclass(frozen=True)
class Source:
    """A table of a version or, if its name starts with `entradas/`, an archived file."""

    version: Version
    name: str
    column: str | None = None

    @property
    def file(self) -> str | None:
        """The archived file. A table may name one sheet of a workbook, as `libro.xlsx#Hoja`."""
        if not self.name.startswith(f"{INPUTS}/"):
            return None
        name = self.name.removeprefix(f"{INPUTS}/")
        return max((file for file in self.version.manifest.inputs if f"{name}#".startswith(f"{file}#")), key=len)

    @property
    def sha256(self) -> str:
        manifest, file = self.version.manifest, self.file
        return (manifest.inputs[file] if file else manifest.tables[self.name]).sha256


def lineage(home: Home, version: Version, name: str, earlier: bool) -> list[Line[Source]]:
    """`name` is `table` or `table.column`. The tables of earlier closes are opened only if `earlier`."""
    table, _, column = name.partition(".")
    if not version.has(table):
        tables = version.manifest.tables
        raise unknown(Message("auditoria.sin_tabla", version=version, nombre=table, tablas=list(tables)), table, tables)
    if column and column not in (columns := [item.name for item in contract(version.tipo, table).columns]):
        raise unknown(Message("auditoria.sin_columna", tabla=table, nombre=column, columnas=columns), column, columns)

    # A study's input files are those of its close.
    own = chain(home, version, 2 if version.is_study else 1)

    def inputs(source: Source) -> list[Source]:
        if source.file or not (earlier or source.version in own):
            return []
        return _column_sources(source) or _upstream(home, source)

    return walk(Source(version, table, column or None), inputs, None)


def settings_files(version: Version) -> list[Source]:
    """The inputs that are not tables, such as `cierre.yaml` and plan files. Any table may rest on them."""
    manifest = version.manifest
    read = {Source(version, f"{INPUTS}/{item['file']}").file for files in manifest.intake.values() for item in files}
    return [Source(version, f"{INPUTS}/{name}") for name in manifest.inputs if name not in read]


def _upstream(home: Home, source: Source) -> list[Source]:
    version, found = source.version, []
    for name in version.manifest.tables[source.name].upstream:
        owner = prior_of(home, version) if name.startswith(_PRIOR) else version
        name = name.removeprefix(_PRIOR)
        if owner is not None and (name.startswith(f"{INPUTS}/") or owner.has(name)):
            found.append(Source(owner, name))
    return found


def _column_sources(source: Source) -> list[Source]:
    """The columns that the contract names, which are those that Dagster shows."""
    if source.column is None:
        return []
    version, found = source.version, []
    for name in contract(version.tipo, source.name).column(source.column).sources:
        table, _, column = name.partition(".")
        # A staged table is not published, so its files stand for it.
        files = [Source(version, f"{INPUTS}/{record['file']}") for record in version.manifest.intake.get(table, ())]
        found += [Source(version, table, column)] if version.has(table) else files
    return list(dict.fromkeys(found))

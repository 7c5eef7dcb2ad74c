"""What `columnas` says of one table, and whether it fits the contracts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.core.names import did_you_mean, listed, nearest, shown, spellings
from calce.data_contracts import Column, Contract
from calce.intake import numbers
from calce.intake.column_rules import GROUPS, NUMBER, SCALES, UDIS, Columns, Rule
from calce.intake.settings import FeedMapping, FeedSettings


@dataclass(frozen=True)
class Plan:
    """`renamed` has the user's header for each column that needs no more than that."""

    terms: Contract
    renamed: Mapping[str, str] = field(default_factory=dict)
    rules: Mapping[str, Rule] = field(default_factory=dict)
    groups: Sequence[Mapping[str, Rule]] = ()

    @classmethod
    def of(cls, terms: Contract, columnas: Columns) -> "Plan":
        """A pair outside any table serves them all, and either side of a pair may come first."""
        own = columnas.get(terms.name)
        entries = own if isinstance(own, dict) else {}
        pairs = [(key, value) for key, value in (*columnas.items(), *entries.items()) if isinstance(value, str)]
        names = {column.name for column in terms.columns}
        headers = {value: key for key, value in pairs if value in names and key not in names}
        headers |= {key: value for key, value in pairs if key in names}
        rules = {name: rule for name, rule in entries.items() if isinstance(rule, Rule)}
        renamed: dict[str, str] = {}
        for name, header in headers.items():
            if name not in rules and any(spellings(header) & spellings(other) for other in renamed.values()):
                rules[name] = _rule(header)
            elif name not in rules:
                renamed[name] = header
        groups = [{name: _rule(entry) for name, entry in group.items()} for group in _groups(entries)]
        return cls(terms, renamed, rules, groups)

    @property
    def counter(self) -> str | None:
        """The column that tells the groups of one row apart."""
        return self.terms.key[-1] if len(self.terms.key) > 1 else None

    def record(self) -> dict[str, object]:
        """For the manifest, as `columnas` would have it."""
        groups = [{name: rule.model_dump() for name, rule in group.items()} for group in self.groups]
        return {name: rule.model_dump() for name, rule in self.rules.items()} | ({GROUPS: groups} if groups else {})


def misfits(stated: FeedMapping | FeedSettings, feeds: Mapping[str, Contract], file: str) -> Iterator[Problem]:
    """Tables and columns that do not exist, and rules that their column cannot take."""

    def no_table(key: str, name: str) -> Problem:
        cure = did_you_mean(name, feeds) or Message("lectura.las_tablas_son", tablas=listed(feeds, 30))
        return Problem(Message("lectura.tabla_desconocida"), file, None, key, shown(name), cure)

    def no_column(name: str, known: Mapping[str, Column]) -> Problem:
        cure = did_you_mean(name, known) or Message("lectura.las_columnas_son", columnas=listed(known, 30))
        return Problem(Message("lectura.columna_desconocida"), file, None, "columnas", shown(name), cure)

    for name in stated.lectura.tablas:
        if name not in feeds and "." not in name:
            yield no_table("lectura.tablas", name)
    for name, own in stated.columnas.items():
        if not isinstance(own, str) and name not in feeds:
            yield no_table("columnas", name)
            continue
        scope = feeds.values() if isinstance(own, str) else [feeds[name]]
        entries = {name: own} if isinstance(own, str) else own
        known = {column.name: column for terms in scope for column in terms.columns}
        for key, value in entries.items():
            if isinstance(value, str) and key not in known and value not in known:
                yield no_column(value if nearest(value, known) else key, known)
        rules = [(key, rule, False) for key, rule in entries.items() if isinstance(rule, Rule)]
        rules += [(key, _rule(entry), True) for group in _groups(entries) for key, entry in group.items()]
        for key, rule, grouped in rules:
            if key not in known:
                yield no_column(key, known)
            elif cause := _misfit(rule, known[key], grouped):
                yield Problem(cause, file, None, f"columnas.{name}.{key}")


def _misfit(rule: Rule, column: Column, grouped: bool) -> Message | None:
    if any(header.count(NUMBER) > grouped for header in rule.de):
        return Message("mapeo.numero_fuera_de_lugar")
    if grouped and not rule.de and rule.fijo is None:
        return Message("mapeo.grupo_sin_encabezado")
    if len(rule.de) > 1 and not rule.valores and column.type in numbers.TYPES:
        return Message("mapeo.union_de_numeros")
    if rule.escala and rule.escala not in (fitting := scales_for(column)):
        if not fitting:
            return Message("mapeo.columna_sin_escala")
        return Message("mapeo.escala_ajena", escala=rule.escala, escalas=fitting)
    return None


def scales_for(column: Column) -> list[str]:
    """An amount is never a percent, nor a rate in thousands."""

    def takes(scale: str) -> bool:
        if scale in (UDIS, "pesos"):
            return column.amount or column.unit == "pesos"
        if SCALES[scale] > 0:
            return column.amount or column.unit not in ("tasa", "fraccion")
        return scale == "1" or column.unit != "pesos"

    return list(filter(takes, SCALES)) if column.type == "DOUBLE" else ["1"] * (column.type == "INTEGER")


def _groups(entries: Mapping[str, object]) -> list[dict[str, str | Rule]]:
    groups = entries.get(GROUPS)
    return groups if isinstance(groups, list) else []


def _rule(entry: str | Rule) -> Rule:
    return Rule.model_construct(de=(entry,)) if isinstance(entry, str) else entry

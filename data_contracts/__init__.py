"""Open Data Contract Standard files, and the typed view of them that the rest of calce uses.

`<tipo>/feeds/` describes input tables and `<tipo>/tables/` published ones; `comun/` serves every `tipo`.
A column is declared here and nowhere else: casts, expectations, templates, the data dictionary and
Dagster's schemas all derive from it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from calce.core.language import Language

ROOT = Path(__file__).parent
COMMON = "comun"
SUFFIX = ".odcs.yaml"


@dataclass(frozen=True)
class Described:
    """`descripcion` is the Spanish of `description`. Every feed table and column has one.

    A feed's table or column that came `after_format_1` was passed over then, and is under `criterio: anterior`.
    """

    name: str
    description: str
    descripcion: str | None
    after_format_1: bool

    def description_in(self, lang: Language) -> str:
        return (lang == "es" and self.descripcion) or self.description


@dataclass(frozen=True)
class Column(Described):
    """`type` is a DuckDB type. `unit` (pesos, tasa, fraccion, mes, sexo, nacimiento…) guides the reading.

    `values` maps each allowed value to its other spellings, and `ages` to the ages at which it is believable.
    An `amount` is added up as a control; pesos always are. `sources` lists `table.column` for lineage.
    A file may lack a required column if it has all those that it is `derived_from`.
    `label` heads the column in a report's workbook. A feed's `private` column is read, and never published.
    """

    type: str
    required: bool
    key: bool
    unit: str | None
    default: str | float | bool | None
    minimum: float | str | None
    maximum: float | str | None
    aliases: tuple[str, ...]
    values: Mapping[str, tuple[str, ...]]
    ages: Mapping[str, tuple[int, int]]
    amount: bool
    probability: bool
    sources: tuple[str, ...]
    derived_from: tuple[str, ...]
    label: str | None
    private: bool = False


@dataclass(frozen=True)
class Contract(Described):
    """One table. Its key columns identify a row and give the order in which it is published.

    One that is `named_in_settings` is found by the path that cierre.yaml gives, never by its own name.
    """

    feed: bool
    named_in_settings: bool
    aliases: tuple[str, ...]
    columns: tuple[Column, ...]

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.key)

    def column(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]


@cache
def feed_tipo(tipo: str) -> str:
    """`tipo` itself, unless its `feed.yaml` names another, whose feeds, contracts and history it works on."""
    path = ROOT / tipo / "feed.yaml"
    return str(yaml.safe_load(path.read_text(encoding="utf-8"))["tipo"]) if path.exists() else tipo


@cache
def contract(tipo: str, name: str) -> Contract:
    """The contract of a feed or published table of `tipo`, or else the common one."""
    for domain in (feed_tipo(tipo), COMMON):
        for kind in ("feeds", "tables"):
            path = ROOT / domain / kind / f"{name}{SUFFIX}"
            if path.exists():
                return _read(path)
    raise KeyError(f"no contract for {tipo}.{name}")


def contracts(tipo: str) -> list[Contract]:
    """Every contract that serves `tipo`, by name."""
    paths = [path for domain in (feed_tipo(tipo), COMMON) for path in (ROOT / domain).glob(f"*/*{SUFFIX}")]
    return [contract(tipo, name) for name in sorted({path.name.removesuffix(SUFFIX) for path in paths})]


def _read(path: Path) -> Contract:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    document = yaml.load(path.read_text(encoding="utf-8"), Loader=loader)
    (table,) = document["schema"]
    custom = _custom(table)
    return Contract(
        name=table["name"],
        description=document["description"]["purpose"],
        descripcion=custom.get("descripcion"),
        after_format_1=custom.get("after_format_1", False),
        feed=path.parent.name == "feeds",
        named_in_settings=custom.get("named_in_settings", False),
        aliases=tuple(custom.get("aliases", ())),
        columns=tuple(_column(entry) for entry in table["properties"]),
    )


def _custom(entry: Mapping[str, Any]) -> dict[str, Any]:
    return {item["property"]: item["value"] for item in entry.get("customProperties", ())}


def _column(entry: Mapping[str, Any]) -> Column:
    custom = _custom(entry)
    bounds = entry.get("logicalTypeOptions", {})
    values = {item["value"]: _custom(item) for item in entry.get("enum", ())}
    return Column(
        name=entry["name"],
        type=entry["physicalType"],
        description=entry["description"],
        descripcion=custom.get("descripcion"),
        after_format_1=custom.get("after_format_1", False),
        required=entry.get("required", False),
        key=entry.get("primaryKey", False),
        unit=custom.get("unit"),
        default=custom.get("default"),
        minimum=bounds.get("minimum"),
        maximum=bounds.get("maximum"),
        aliases=tuple(custom.get("aliases", ())),
        values={value: tuple(own.get("aliases", ())) for value, own in values.items()},
        ages={value: tuple(own["ages"]) for value, own in values.items() if "ages" in own},
        amount=custom.get("amount", custom.get("unit") == "pesos"),
        probability=custom.get("probability", False),
        sources=tuple(entry.get("transformSourceObjects", ())),
        derived_from=tuple(custom.get("derived_from", ())),
        label=entry.get("businessName"),
        private=custom.get("private", False),
    )

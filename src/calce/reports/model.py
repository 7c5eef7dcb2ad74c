"""What a report says, apart from how it looks. The page and the workbook are both rendered from this.

All text is plain: the renderers escape it. Numbers stay numbers, and a `Format` says how to show them.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from typing import Literal

Value = str | float | Decimal | date | None


class Format(Enum):
    TEXT = auto()
    CODE = auto()  # names, paths and hashes, in a fixed-width face
    DATE = auto()
    MONEY = auto()  # 1,234.56
    PESOS = auto()  # 1,235 on the page; the workbook's cell keeps the centavos
    RATE = auto()  # 0.035 as 3.50%
    FINE_RATE = auto()  # 0.091347 as 9.1347%
    SHARE = auto()  # 0.87 as 87%
    TIMES = auto()  # a ratio, with two decimals
    NUMBER = auto()  # two decimals
    FACTOR = auto()  # six decimals
    INTEGER = auto()  # 12,345
    PLAIN = auto()  # a year, an age or a parameter, as it is


@dataclass(frozen=True)
class Shown:
    """A cell whose format is not its column's, or that is read `against` a limit, and so is never rounded onto it.

    A rate, a share and a ratio are read against 1 unless they name another limit.
    """

    value: Value
    format: Format
    against: float | None = None


Cell = Value | Shown


@dataclass(frozen=True)
class Column:
    """`name` is that of the published column, which the workbook shows under the label."""

    label: str
    format: Format = Format.TEXT
    name: str = ""


@dataclass(frozen=True)
class Table:
    """A sheet of the workbook too, named `sheet` or else by its title. A table with no rows is left out.

    `totals` are the places of the rows to set in bold, and may count from the end. A row of one cell is a heading.
    The page may set a long, narrow table in `panels` side by side. In one of `prose`, the first column names the text
    in the others.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    totals: Collection[int] = ()
    note: str = ""
    sheet: str = ""
    panels: int = 1
    prose: bool = False

    def is_total(self, place: int) -> bool:
        return place in self.totals or place - len(self.rows) in self.totals

    def is_heading(self, place: int) -> bool:
        return len(self.rows[place]) == 1 < len(self.columns)


@dataclass(frozen=True)
class Fact:
    """One figure. As a headline it is compared with `before`, and set in red if `alarm`."""

    label: str
    value: Value
    format: Format = Format.MONEY
    before: float | None = None
    alarm: bool = False


@dataclass(frozen=True)
class Text:
    text: str
    tone: Literal["plain", "note", "warning"] = "plain"


@dataclass(frozen=True)
class Chart:
    """Charts stand two to a row unless `wide`; one left alone in its row is widened. One with no data is left out."""

    title: str
    format: Format = field(default=Format.MONEY, kw_only=True)
    note: str = field(default="", kw_only=True)
    wide: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class SeriesChart(Chart):
    """Each series has a value, or None, for each of `labels`. `axis` says what the labels are."""

    labels: Sequence[str | int]
    series: Mapping[str, Sequence[float | None]]
    axis: str = ""


@dataclass(frozen=True)
class Lines(SeriesChart):
    """The labels are evenly spaced."""


@dataclass(frozen=True)
class Bars(SeriesChart):
    """Upright, or lying down when the labels are long."""

    stacked: bool = False


@dataclass(frozen=True)
class Step:
    """A movement of a waterfall or, if `total`, a level."""

    label: str
    value: float
    total: bool = False


@dataclass(frozen=True)
class Waterfall(Chart):
    steps: Sequence[Step]


@dataclass(frozen=True)
class HeatMap(Chart):
    """`values[row][column]`. With `centre`, cells below it are red and cells above it are green."""

    rows: Sequence[str]
    columns: Sequence[str]
    values: Sequence[Sequence[float | None]]
    centre: float | None = None
    row_axis: str = ""
    column_axis: str = ""


Block = Table | Text | Chart


@dataclass(frozen=True)
class Section:
    """An `annex` has a letter for a number, and comes after the signatures."""

    title: str
    blocks: Sequence[Block]
    annex: bool = False


@dataclass(frozen=True)
class Sheet:
    """A table for the workbook alone. It is loaded only if its `size` rows fit; `source` is its published table."""

    title: str
    source: str
    size: int
    load: Callable[[], Table]


@dataclass(frozen=True)
class Signature:
    """A line to sign on, with who has signed it in the register, if anyone has."""

    role: str
    name: str = ""
    detail: str = ""


@dataclass(frozen=True)
class Logo:
    """`width` and `height` are in pixels."""

    png: bytes
    width: int
    height: int


@dataclass(frozen=True)
class Handover:
    """Makes a report one for a firm's client: it has a cover page, names no login, and brings its own annexes.

    `facts` go on the cover. `statement` has the paragraphs that `signatory` signs.
    """

    firm: str = ""
    logo: Logo | None = None
    facts: Sequence[Fact] = ()
    statement: Sequence[str] = ()
    signatory: Signature | None = None


@dataclass(frozen=True)
class Content:
    """What a `tipo` gives. The cover, the controls, the hashes and the signatures are added to it.

    `against` names what the headline figures are compared with, and `rules` is shown in place of `reglas`.
    `checks` labels its own blocking checks.
    """

    title: str
    headline: Sequence[Fact]
    sections: Sequence[Section]
    sheets: Sequence[Sheet] = ()
    notice: str = ""
    against: str = ""
    rules: str = ""
    checks: Mapping[str, str] = field(default_factory=dict)
    handover: Handover | None = None


@dataclass(frozen=True)
class Document:
    """A whole report. `reference` is the short line that identifies it on every printed page."""

    entity: str
    period: str
    reference: str
    labels: Sequence[str]
    facts: Sequence[Fact]
    alerts: Sequence[Text]
    content: Content
    signatures: Sequence[Signature]
    seal: str


@dataclass(frozen=True)
class Letter:
    """A page or two for one person, under the firm's letterhead. `reference` identifies the version that it is from."""

    title: str
    entity: str
    subject: str
    labels: Sequence[str]
    handover: Handover
    sections: Sequence[Section]
    reference: str

"""One column of text on its way to its type. Each different text is read once, however often it occurs."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from calce.core.messages import Message
from calce.core.names import listed
from calce.data_contracts import Column
from calce.files.grid import TYPED, UNCALCULATED, Mask, equals, fits
from calce.intake.dictionary import if_blank
from calce.sql import query
from calce.store.database import Connection

# How databases and statistics packages write a blank.
_NOTHING = ("NULL", "null", "Null", "\\N", "None", "nan", "NaN", "NaT", "<NA>", "NA", "N/A", "n/a", "N/D", "N/E", "-")
SPREADSHEET_ERROR = r"^#(.*[!?]|N/[AD]|#+)$"
# And how people do. The phrases could be the name of a group, so they count only where no free text is expected.
_MARKS = (
    r"[-–—―]+|\.|\?+|[(<\[](en blanco|blank|vac[ií][oa]s?|null|nulo|ninguno|none)[)>\]]|null|nulo|nan"
    r"|n ?[/.] ?[ade]\.?|s ?[/.] ?[di]\.?"
)
_PHRASES = (
    r"n[ad]|sd|sin (datos?|informaci[oó]n|valor|registro)|no (aplica|disponible)|desconocid[oa]|en blanco|vac[ií]o"
)
_WIDE = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20}
_MANY = 1000

Index = np.ndarray[tuple[int], np.dtype[np.int32]]


@dataclass(frozen=True)
class Fault:
    rows: Mask
    cause: Message


@dataclass(frozen=True)
class Choice:
    """How many different texts of a column can be read only the usual way, and only the other way."""

    usual: int
    other: int

    @property
    def says_other(self) -> bool | None:
        return self.other > self.usual if self.usual or self.other else None


def agreed(choices: Sequence[Choice]) -> set[bool]:
    """What the columns of one file say between them: nothing, one thing, or both."""
    return {choice.says_other for choice in choices if choice.says_other is not None}


def narrow(text: str) -> str:
    """Full-width digits, letters and signs, as the usual ones."""
    return text if text.isascii() else text.translate(_WIDE).strip()


def _different(texts: pa.ChunkedArray) -> tuple[pa.Array, Index]:
    """The different texts as they first appear, and each row's. Identifiers in order need no table of hashes."""
    if len(texts) > _MANY and _in_order(head := texts[:_MANY]) and head[0] != head[-1] and _in_order(texts):
        starts = np.append(True, pc.not_equal(texts[1:], texts[:-1]))
        index = np.cumsum(starts, dtype=np.int32)
        return texts.filter(starts).cast(pa.large_string()).combine_chunks(), np.subtract(index, 1, out=index)
    coded = (texts if texts.nbytes < 2**31 else texts.cast(pa.large_string())).dictionary_encode()
    different = coded.chunks[-1].dictionary if coded.chunks else pa.array([], pa.string())
    indices = pa.chunked_array([chunk.indices for chunk in coded.chunks], pa.int32())
    return different.cast(pa.large_string()), indices.to_numpy()


def _in_order(texts: pa.ChunkedArray) -> bool:
    return bool(pc.all(pc.less_equal(texts[:-1], texts[1:])).as_py())


@dataclass
class Cells:
    """`texts` are the different texts, and `index` gives each row's. Masks here are over `texts`."""

    column: Column
    texts: pa.Array
    index: Index
    blank: Mask
    bad: Mask
    faults: list[Fault] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    inferred: dict[str, str] = field(default_factory=dict)
    as_before: bool = False

    @classmethod
    def of(cls, column: Column, texts: pa.ChunkedArray, as_before: bool = False) -> "Cells":
        different, index = _different(texts)
        plain = as_before or pc.all(pc.string_is_ascii(different), min_count=0).as_py()
        if wide := not plain and fits(different, "[\uff01-\uff5e\u3000]").any():
            different = pa.array(map(narrow, different.to_pylist()), pa.large_string())
        cells = cls(column, different, index, equals(different, ""), np.zeros(len(different), bool))
        cells.as_before = as_before
        cells.inferred |= {"characters": "full width"} if wide else {}
        cells.refuse(equals(different, UNCALCULATED), Message("archivo.formula_sin_calcular"))
        if pc.any(pc.starts_with(different, "#")).as_py():
            cells.refuse(fits(different, SPREADSHEET_ERROR), Message("lectura.error_de_formula"))
        return cells

    @property
    def pending(self) -> Mask:
        return ~self.blank & ~self.bad

    def skip_placeholders(self) -> None:
        """Take NULL and its kin for blanks. Say so where that brings in a default."""
        found = np.array(pc.is_in(self.texts, pa.array(_NOTHING, pa.large_string())), dtype=bool) & self.pending
        if not self.as_before:
            free = self.column.type == "VARCHAR" and not self.column.values and not self.column.unit
            found |= fits(self.texts, f"(?i)^({_MARKS})$" if free else f"(?i)^({_MARKS}|{_PHRASES})$") & self.pending
        self.blank |= found
        if found.any():
            self.inferred["read_as_blank"] = ", ".join(self.texts.filter(found)[:10].to_pylist())
        if found.any() and self.column.default is not None:
            self.notes.append(
                Message("lectura.leido_como_vacio", textos=self.sample(found), valor=if_blank(self.column))
            )

    def refuse(self, texts: Mask, cause: Message) -> None:
        texts = texts & self.pending
        if texts.any():
            self.bad |= texts
            self.faults.append(Fault(texts[self.index], cause))

    def sample(self, texts: Mask) -> Message:
        return listed((repr(text.removeprefix(TYPED)) for text in self.texts.filter(texts)[:3].to_pylist()), 3)

    def run(self, con: Connection, name: str, **parameters: object) -> pa.Table:
        """The rows that `sql/staging/<name>.sql` gives, one a text and in their order.

        The query must sort by `orden`: on several threads, DuckDB may give a long result's blocks in any order.
        """
        with con.cursor() as own:  # another column may be read meanwhile
            own.register("_textos", pa.table({"orden": np.arange(len(self.texts)), "texto": self.texts}))
            return own.sql(query(f"staging/{name}"), params=parameters).to_arrow_table()

    def spread(self, values: pa.Array) -> pa.Array:
        """From a value a text to a value a row: the default where blank, and null where refused."""
        if self.pending.all():
            return values.take(self.index)
        default = pa.scalar(self.column.default).cast(values.type)
        return pc.if_else(self.bad, None, pc.if_else(self.blank, default, values)).take(self.index)

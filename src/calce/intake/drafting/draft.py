"""The text of a draft. What only the user can know is left blank, and a blank is refused."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from calce.core.errors import Problem
from calce.core.language import language
from calce.core.messages import Message
from calce.core.names import fold, shown
from calce.data_contracts import Column
from calce.intake.column_rules import GROUPS, Rule
from calce.intake.dictionary import if_blank
from calce.intake.drafting.codes import are_codes, seen
from calce.intake.drafting.survey import Placed, Survey
from calce.intake.mapping.layout import Origin, places_of
from calce.intake.mapping.plan import Plan, scales_for
from calce.intake.mapping.reading import Reader
from calce.intake.settings import TableReading
from calce.store.database import Connection

_WIDTH = 118
_BARE = re.compile(r"[^\W\d][\w.]*(?: [\w.]+)*")
# What YAML would not take for text.
_RESERVED = ("null", "true", "false", "yes", "no", "si", "verdadero", "falso")


def head(found: Survey, blanks: Mapping[str, Message]) -> Iterator[str]:
    """The keys that no table can tell. `blanks` are those of the `tipo`, each with a hint."""
    hint = Message("mapeo.borrador_tipo") if found.tipo else Message("mapeo.borrador_sin_tipo")
    yield f"tipo: {found.tipo or ''}  # {hint}"
    common = {"entidad": Message("mapeo.borrador_entidad"), "periodo": Message("mapeo.borrador_periodo")}
    yield from (f"{key}:  # {hint}" for key, hint in {**common, **blanks}.items())


def mapping(con: Connection, found: Survey) -> Iterator[str]:
    """`lectura` and `columnas`, and in comments what found no place."""
    tables = [_Table(con, placed) for placed in found.tables]
    if located := [placed for placed in found.tables if not placed.named or placed.source.sheet]:
        yield from ("", "lectura:", "  tablas:")
        for placed in located:
            sheet = f", hoja: {_text(placed.source.sheet)}" if placed.source.sheet else ""
            yield f"    {placed.found.terms.name}: {{archivo: {_text(placed.source.file)}{sheet}}}"
    blocks = []
    for table in tables:
        sharing = [other for other in tables if other.placed.source == table.placed.source]
        used = {place for other in sharing for place in other.placed.found.used}
        spare = [place for place, cell in enumerate(table.cells) if cell and place not in used]
        lines = list(table.columns())
        if spare or not all(re.fullmatch(r"(\w+): \1( .*)?", line) for line in lines):
            notes = table.spare(spare) if table is sharing[0] else ()
            blocks += ["", f"{table.terms.name}:", *_indented([*lines, *(table.absent() if spare else ()), *notes])]
    if blocks:
        yield from ("", "columnas:", *_indented(blocks[1:]))
    if found.unplaced:
        yield ""
    for source, why in found.unplaced.items():
        if isinstance(why, Problem):
            yield from comment(Message("mapeo.borrador_archivo_ilegible", archivo=shown(source, 120), causa=why.cause))
        elif why:
            yield from comment(Message("mapeo.borrador_archivo_parecido", archivo=shown(source, 120), tabla=why))
        else:
            yield from comment(Message("mapeo.borrador_archivo_sin_lugar", archivo=shown(source, 120)))


def comment(message: Message) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(message.text(), _WIDTH - 6, break_long_words=False)]


class _Table:
    def __init__(self, con: Connection, placed: Placed) -> None:
        self.placed, self.terms, self.layout = placed, placed.found.terms, placed.found.layout
        self.cells, self.plan = self.layout.header.cells, Plan(self.terms)
        self.reader = Reader(con, placed.grid, self.plan, self.layout, str(placed.source), TableReading(), date.today())
        self.typed, _ = self.reader.read()
        self.groups = placed.found.groups

    def columns(self) -> Iterator[str]:
        lacking = {problem.column for problem in self.layout.header.problems}
        lacking -= {self.plan.counter} if self.groups else set()
        for column in self.terms.columns:
            if origin := self.layout.shared.get(column.name):
                yield from self._column(column, self.layout.heading(origin), origin.places)
            elif column.name in lacking and not self.groups:
                yield self._blank(column)
        if self.groups:
            yield f"{GROUPS}:  # {Message('mapeo.borrador_grupos')}"
        for group in self.groups:
            lines: list[str] = []
            for column in self.terms.columns:
                if column.name in group:
                    lines += self._column(column, group[column.name], self._at(group[column.name]))
                elif column.name in lacking:
                    lines.append(self._blank(column))
            yield from _indented([f"- {lines[0]}", *_indented(lines[1:])])

    def absent(self) -> Iterator[str]:
        optional = [column for column in self.terms.columns if column.name not in self.placed.found.known]
        lacking = {problem.column for problem in self.layout.header.problems}
        if optional := [column for column in optional if column.name not in lacking]:
            yield from comment(Message("mapeo.borrador_columnas_opcionales"))
        for column in optional:
            usual = f"[{if_blank(column)}] " if column.default is not None else ""
            yield f"# {column.name}:  # {usual}{column.description_in(language())}"

    def spare(self, places: Sequence[int]) -> Iterator[str]:
        if places:
            yield from comment(Message("mapeo.borrador_sin_lugar", archivo=shown(self.placed.source, 120)))
        for place in places:
            header, counts = self.cells[place], seen(self._texts([place]))
            codes = f" ({', '.join(map(shown, counts))})" if counts and are_codes(counts, counts, header) else ""
            yield f"#   {shown(header, 80)}{codes}"

    def _column(self, column: Column, header: str, places: Sequence[int]) -> Iterator[str]:
        texts, remark = self._texts(places), ""
        if column.values or column.type == "BOOLEAN":
            counts = seen(texts)
            meanings = self._read(column, places[0], pa.array(counts or (), pa.string()))
            unknown = [code for code, meaning in meanings.items() if meaning is None]
            if counts is None or unknown:
                shows = counts is not None and are_codes(counts, unknown, header, column)
                yield from (f"{column.name}:", f"  de: {_text(header)}", *_indented(_codes(column, meanings, shows)))
                return
            remark = f"  # {', '.join(map(shown, counts))}" if counts else ""
        elif doubt := self._scale_doubt(column, places[0], texts):
            yield from (f"{column.name}:", f"  de: {_text(header)}", f"  escala:  # {doubt}")
            return
        yield f"{column.name}: {_text(header)}{remark}"

    def _scale_doubt(self, column: Column, place: int, texts: pa.ChunkedArray) -> Message | None:
        scales = [_text(scale) if not scale.isdigit() else scale for scale in scales_for(column)]
        for fault in self.typed.rejected:
            if fault.column == column.name and "escala" in (fault.cause.cure("en") or ""):
                return Message("mapeo.borrador_unidad", escalas=scales)
        if column.type == "DOUBLE" and not column.amount and isinstance(column.maximum, float | int):
            values = self._read(column, place, texts.unique()).values()
            if column.unit in ("tasa", "fraccion") and any(isinstance(v, float) and v > column.maximum for v in values):
                return Message("mapeo.borrador_escala", maximo=column.maximum, escalas=scales)
        return None

    def _read(self, column: Column, place: int, texts: pa.Array) -> dict[str, object]:
        """What the reader of a cell makes of each text: None if it refuses it, and "" if it takes it for a blank."""
        if not len(texts):
            return {}
        origins = {column.name: Origin(Rule(de=("-",)), (place,))}
        typed = self.reader.typed({column.name: pa.chunked_array([texts])}, [origins])
        refused = {row for fault in typed.rejected for row in fault.cells["fila"].to_pylist()}
        values = enumerate(zip(texts.to_pylist(), typed.rows[column.name].to_pylist(), strict=True), 1)
        return {text: None if row in refused else "" if value is None else value for row, (text, value) in values}

    def _blank(self, column: Column) -> str:
        allowed = f" {', '.join(column.values)}" if column.values else ""
        return f"{column.name}:  # {Message('mapeo.borrador_falta_columna')}{allowed}"

    def _at(self, header: str) -> list[int]:
        return places_of(header, self.cells)

    def _texts(self, places: Sequence[int]) -> pa.ChunkedArray:
        grid = self.placed.grid
        records = pc.subtract(self.typed.rows["_fila"], grid.first_row)
        return pa.chunked_array([part for at in places for part in grid.columns[at].take(records).chunks], pa.string())


def _codes(column: Column, meanings: Mapping[str, object], shows: bool) -> Iterator[str]:
    """Beside a code that is not known, a digit or a letter may not mean what it usually does."""
    allowed = list(column.values) or ["si", "no"]
    if not shows:
        yield f"valores:  # {Message('mapeo.borrador_codigos_omitidos', valores=allowed)}"
        return
    yield f"valores:  # {Message('mapeo.borrador_codigos', valores=allowed)}"
    for code, meaning in meanings.items():
        sure = meaning is not None and len(code) > 1 and not code.isdigit()
        word = allowed[not meaning] if isinstance(meaning, bool) else _text(str(meaning))
        yield f"  {_text(code)}:{f' {word}' if sure else ''}"


def _text(text: str) -> str:
    if _BARE.fullmatch(text) and fold(text) not in _RESERVED:
        return text
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(letter if letter.isprintable() else f"\\U{ord(letter):08x}" for letter in quoted)


def _indented(lines: Sequence[str] | Iterator[str]) -> list[str]:
    return [line and f"  {line}" for line in lines]

"""A document as a workbook: a cover, a sheet for each table, and the charts with their data."""

import math
import re
from collections.abc import Iterator, Sequence
from datetime import date
from io import BytesIO
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from calce.reports.formats import NUMERIC, excel_format, further_decimals, is_numeric, resolved, written
from calce.reports.model import (
    Bars,
    Cell,
    Chart,
    Column,
    Document,
    Format,
    Handover,
    HeatMap,
    SeriesChart,
    Table,
    Text,
    Waterfall,
)
from calce.reports.svg import LEVEL, colour

_COVER, _CHARTS, _CHART_DATA = "Portada", "Gráficas", "Datos de las gráficas"
_TEXTS = "Textos del informe"
_LOGO_BOX = 260, 64
_HEADER_ROW, _HEADER_HEIGHT, _LINE_HEIGHT = 3, 32, 15
_NAME_LENGTH = 31
_WIDEST = 70
_MEASURED_ROWS = 500
_CHART_ROWS, _CHART_COLUMNS = 17, 10
_LOOKS: dict[str, dict[str, object]] = {
    "plain": {},
    "wrapped": {"text_wrap": True},
    "title": {"bold": True, "font_size": 14, "font_color": LEVEL},
    "soft": {"font_color": "#5d6b7a"},
    "warning": {"font_color": "#8a5a00", "bold": True},
    "header": {"bold": True, "font_color": "white", "bg_color": LEVEL, "text_wrap": True, "valign": "vcenter"},
    "name": {"font_color": "#5d6b7a", "bg_color": "#eef2f6", "font_size": 9},
    "heading": {"bold": True, "font_color": "#17787c"},
    "total": {"bold": True, "bg_color": "#eef2f6", "top": 1, "top_color": "#b8c3cf"},
    "link": {"font_color": "#17787c", "underline": 1},
}


def write(document: Document, details: Sequence[Table], path: Path) -> None:
    """`details` are the tables that the page does not show."""
    writer = _Writer(path, document.reference)
    cover = writer.sheet(_COVER)
    blocks = [(section.title, block) for section in document.content.sections for block in section.blocks]
    index = [(writer.table(block), part, block.title) for part, block in blocks if isinstance(block, Table)]
    if document.content.handover:
        index.insert(0, (writer.table(_texts(document, document.content.handover)), "Informe", _TEXTS))
    if charts := [block for _, block in blocks if isinstance(block, Chart)]:
        index += [(name, "Gráficas", name) for name in writer.charts(charts)]
    index += [(writer.table(table, filtered=True), "Detalle", table.title) for table in details]
    writer.cover(cover, document, index)
    try:
        writer.book.close()
    except FileCreateError as fault:
        raise fault.args[0] from None


def _texts(document: Document, handover: Handover) -> Table:
    """A client may read the workbook alone, so it has the page's paragraphs too."""
    rows = [
        (section.title, block.text)
        for section in document.content.sections
        for block in section.blocks
        if isinstance(block, Text)
    ]
    rows += [("Dictamen actuarial", paragraph) for paragraph in handover.statement]
    return Table(_TEXTS, [Column("Sección"), Column("Texto")], rows)


class _Writer:
    def __init__(self, path: Path, reference: str) -> None:
        self.book = xlsxwriter.Workbook(str(path), {"in_memory": True})
        self.book.set_properties({"title": reference})
        self.reference = reference
        self._formats: dict[tuple[Format, str, int], Any] = {}

    def sheet(self, title: str) -> Any:
        """A new sheet, named as nearly `title` as Excel allows."""
        taken = {sheet.name.casefold() for sheet in self.book.worksheets()}
        name = next(name for name in _names(title) if name.casefold() not in taken)
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_paper(1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&8&A&R&8Página &P de &N")
        return sheet

    def put(
        self, sheet: Any, row: int, column: int, cell: Cell, style: Format = Format.TEXT, look: str = "plain"
    ) -> None:
        """Each type has its own call, so that text is never taken for a formula, a number or a link."""
        value, style = resolved(cell, style)
        if value is None:
            sheet.write_blank(row, column, None, self._format(style, look))
        elif isinstance(value, str):
            # XlsxWriter would pass a string of this shape into the file as markup.
            marked_up = value.startswith("<r>") and value.endswith("</r>")
            sheet.write_string(row, column, f"{value} " if marked_up else value, self._format(style, look))
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, self._format(Format.DATE, look))
        else:
            sheet.write_number(row, column, float(value), self._format(style, look, further_decimals(cell, style)))

    def table(self, table: Table, filtered: bool = False) -> str:
        sheet = self.sheet(table.sheet or table.title)
        self.put(sheet, 0, 0, table.title, look="title")
        self.put(sheet, 1, 0, self.reference, look="soft")
        end = self._grid(sheet, _HEADER_ROW, table)
        if table.note:
            self.put(sheet, end + 1, 0, table.note, look="soft")
        for place, width in enumerate(_widths(table)):
            sheet.set_column(place, place, width)
        sheet.set_row(_HEADER_ROW - _is_named(table), _HEADER_HEIGHT + _LINE_HEIGHT * _is_named(table))
        sheet.freeze_panes(_HEADER_ROW + 1, 1)
        sheet.repeat_rows(_HEADER_ROW - _is_named(table), _HEADER_ROW)
        if filtered:
            sheet.autofilter(_HEADER_ROW, 0, end - 1, len(table.columns) - 1)
        return str(sheet.name)

    def charts(self, charts: Sequence[Chart]) -> list[str]:
        """Lines and bars, two to a row, and a sheet with every chart's data side by side."""
        drawn = [chart for chart in charts if isinstance(chart, SeriesChart)]
        sheets = [self.sheet(title) for title in ([_CHARTS, _CHART_DATA] if drawn else [_CHART_DATA])]
        data, left, place = sheets[-1], 0, 0
        for chart in charts:
            table = _tabulated(chart)
            self.put(data, 0, left, chart.title, look="heading")
            self._grid(data, 1, table, left)
            for column, width in enumerate(_widths(table), start=left):
                data.set_column(column, column, max(width, 20))
            if isinstance(chart, SeriesChart):
                row, column = divmod(place, 2)
                sheets[0].insert_chart(_CHART_ROWS * row, _CHART_COLUMNS * column, self._drawn(chart, data.name, left))
                place += 1
            left += len(table.columns) + 1
        data.set_row(1, _HEADER_HEIGHT)
        data.freeze_panes(2, 0)
        data.fit_to_pages(0, 1)
        sheets[0].set_h_pagebreaks(list(range(2 * _CHART_ROWS, _CHART_ROWS * (place + 1) // 2, 2 * _CHART_ROWS)))
        return [sheet.name for sheet in sheets]

    def cover(self, sheet: Any, document: Document, index: Sequence[tuple[str, str, str]]) -> None:
        content = document.content
        sheet.set_column(0, 0, 52)
        sheet.set_column(1, 1, 30)
        sheet.set_column(2, 2, 60)
        texts = [block for section in content.sections for block in section.blocks if isinstance(block, Text)]
        lines = [
            (document.entity, "title"),
            (" · ".join([content.title, document.period, *document.labels]), "soft"),
            *((alert.text, "warning") for alert in document.alerts),
            *((text.text, "warning") for text in texts if text.tone == "warning"),
        ]
        for row, (text, look) in enumerate(lines):
            self.put(sheet, row, 0, text, look=look)
        row = self._grid(sheet, len(lines) + 1, Table("", [Column("Cifras principales"), Column("")], []))
        for fact in content.headline:
            self.put(sheet, row, 0, fact.label)
            self.put(sheet, row, 1, fact.value, fact.format)
            row += 1
        facts: list[Sequence[Cell]] = [(fact.label, fact.value) for fact in document.facts]
        facts += [(line.role, " · ".join(filter(None, [line.name, line.detail]))) for line in document.signatures]
        facts += [] if content.handover else [("SHA-256 del manifiesto", document.seal)]
        if logo := content.handover and content.handover.logo:
            scale = min(_LOGO_BOX[0] / logo.width, _LOGO_BOX[1] / logo.height)
            placed = {"x_scale": scale, "y_scale": scale, "x_offset": 24, "description": "Logotipo"}
            sheet.insert_image(len(lines) + 1, 2, "logo.png", {"image_data": BytesIO(logo.png), **placed})
        for place, (label, value) in enumerate(facts, start=row + 1):
            self.put(sheet, place, 0, label, look="soft")
            self.put(sheet, place, 1, value)
        top = row + len(facts) + 2
        self._grid(sheet, top, Table("", [Column("Hoja"), Column("Sección"), Column("Contenido")], index))
        for place, (name, *_) in enumerate(index, start=top + 1):
            sheet.write_url(place, 0, f"internal:'{name}'!A1", self._format(Format.TEXT, "link"), name)

    def _grid(self, sheet: Any, top: int, table: Table, left: int = 0) -> int:
        """Write the header at row `top` and the rows below it. Returns the first row left free.

        A published table has its columns' names in that row, where a program reads them, and their labels above it.
        """
        styles = [column.format for column in table.columns]
        plain = [self._format(style, "plain") for style in styles]
        limits = [NUMERIC[style].against if style in NUMERIC else None for style in styles]
        for place, column in enumerate(table.columns):
            self.put(sheet, top - _is_named(table), left + place, column.label, column.format, "header")
            if _is_named(table):
                self.put(sheet, top, left + place, column.name, column.format, "name")
        for index, cells in enumerate(table.rows):
            row = top + 1 + index
            look = "heading" if table.is_heading(index) else "total" if table.is_total(index) else "plain"
            for place, cell in enumerate(cells):
                if look == "plain" and isinstance(cell, float) and _is_ordinary(cell, limits[place]):
                    sheet.write_number(row, left + place, cell, plain[place])
                elif look == "plain" and isinstance(cell, str) and len(cell) > _WIDEST:
                    self.put(sheet, row, left + place, cell, styles[place], "wrapped")
                    sheet.set_row(row, _LINE_HEIGHT * math.ceil(max(len(str(text)) for text in cells) / _WIDEST))
                else:
                    self.put(sheet, row, left + place, cell, styles[place], look)
        return top + 1 + len(table.rows)

    def _drawn(self, chart: SeriesChart, sheet: str, left: int) -> Any:
        bars, last = isinstance(chart, Bars), 1 + len(chart.labels)
        stacked = {"subtype": "stacked"} if isinstance(chart, Bars) and chart.stacked else {}
        drawn = self.book.add_chart({"type": "column" if bars else "line", **stacked})
        for place in range(len(chart.series)):
            paint = {"color": colour(place)}
            drawn.add_series(
                {
                    "name": [sheet, 1, left + place + 1],
                    "categories": [sheet, 2, left, last, left],
                    "values": [sheet, 2, left + place + 1, last, left + place + 1],
                    **({"fill": paint, "gap": 40} if bars else {"line": paint}),
                }
            )
        axis = NUMERIC.get(Format.PESOS if chart.format is Format.MONEY else chart.format)
        grid = {"visible": True, "line": {"color": "#e7ebf0"}}
        drawn.set_y_axis({"num_format": axis.excel if axis else "General", "major_gridlines": grid})
        drawn.set_x_axis({"label_position": "low"})
        # A title that starts with = or names a cell would be taken for a reference, so it is given as one.
        drawn.set_title({"name": [sheet, 0, left], "name_font": {"size": 12, "color": LEVEL}})
        drawn.set_legend({"position": "bottom"})
        drawn.set_size({"width": 624, "height": 324})
        return drawn

    def _format(self, style: Format, look: str, further: int = 0) -> Any:
        if (style, look, further) not in self._formats:
            other = "dd/mm/yyyy" if style is Format.DATE else "General"
            number = excel_format(style, further) if style in NUMERIC else other
            settings = {"num_format": number, "align": "right" if is_numeric(style) else "left", "valign": "top"}
            self._formats[style, look, further] = self.book.add_format({**settings, "indent": 1, **_LOOKS[look]})
        return self._formats[style, look, further]


def _is_named(table: Table) -> bool:
    return any(column.name for column in table.columns)


def _is_ordinary(number: float, limit: float | None) -> bool:
    """Whether its column's format shows it well, as it does most of a long sheet."""
    return math.isfinite(number) and (limit is None or abs(number - limit) > 0.01)


def _names(title: str) -> Iterator[str]:
    clean = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title).split()) or "Hoja"
    yield clean[:_NAME_LENGTH].rstrip()
    for number in range(2, 1000):
        yield f"{clean[: _NAME_LENGTH - 4].rstrip()} {number}"


def _widths(table: Table) -> list[float]:
    full = [row for place, row in enumerate(table.rows[:_MEASURED_ROWS]) if not table.is_heading(place)]
    widths = []
    for place, column in enumerate(table.columns):
        cells = [len(written(row[place], column.format)) for row in full if place < len(row)]
        # A header may take two lines, and leaves room for a filter's button.
        header = max([len(column.label) // 2, len(column.name) * 0.85, *map(len, column.label.split())]) + 2
        widths.append(min(_WIDEST, max([8, header, *cells])) * 1.08 + 4)
    return widths


def _tabulated(chart: Chart) -> Table:
    if isinstance(chart, Waterfall):
        steps = chart.steps
        totals = [place for place, step in enumerate(steps) if step.total]
        columns = [Column("Concepto"), Column("Valor", chart.format)]
        return Table(chart.title, columns, [(step.label, step.value) for step in steps], totals)
    if isinstance(chart, HeatMap):
        columns = [Column(chart.row_axis), *(Column(label, chart.format) for label in chart.columns)]
        return Table(chart.title, columns, [(label, *row) for label, row in zip(chart.rows, chart.values, strict=True)])
    assert isinstance(chart, SeriesChart)
    columns = [Column(chart.axis), *(Column(name, chart.format) for name in chart.series)]
    return Table(chart.title, columns, list(zip(chart.labels, *chart.series.values(), strict=True)))

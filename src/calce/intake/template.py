"""The Excel template of a feed: a sheet a table, with help and drop-down lists made from the contracts."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from calce.core.language import language
from calce.core.messages import Message
from calce.core.names import shown
from calce.data_contracts import Column, Contract, contract, contracts
from calce.intake.dictionary import allowed, if_blank, kind
from calce.intake.folder import HELP_SHEET

_LAST_ROW = 1_048_575
_NUMBER_FORMATS = {"VARCHAR": "@", "DATE": "yyyy-mm-dd", "mes": "yyyy-mm", "pesos": "#,##0.00"}
_HEADER = {"bold": True, "text_wrap": False, "bottom": 1}
_REQUIRED = {"bg_color": "#1F3A5F", "font_color": "#FFFFFF"}
_OPTIONAL = {"bg_color": "#DDE5EE"}
_HEADINGS = (
    Message("plantilla.columna"),
    Message("plantilla.tipo"),
    Message("plantilla.si_esta_vacia"),
    Message("plantilla.valores_admitidos"),
    Message("plantilla.significado"),
)


def write_workbook(tipo: str, path: Path, tables: Mapping[str, pd.DataFrame] | None = None) -> None:
    """A sheet for each of `tables`, with its rows. Without `tables`, an empty sheet for each table of `tipo`."""
    if tables is None:
        names = [terms.name for terms in contracts(tipo) if terms.feed and not terms.named_in_settings]
        tables = {name: pd.DataFrame() for name in names}
    every = [contract(tipo, name) for name in tables]
    with path.open("wb") as file:
        book = xlsxwriter.Workbook(file, {"strings_to_formulas": False, "strings_to_urls": False})
        _write_help(book, every)
        for terms in every:
            _write_table(book, terms, tables[terms.name])
        book.close()


def _write_help(book: Any, every: list[Contract]) -> None:
    sheet = book.add_worksheet(HELP_SHEET.capitalize())
    wrapped, title = book.add_format({"text_wrap": True, "valign": "top"}), book.add_format(_HEADER | _REQUIRED)
    for place, width in enumerate((26, 12, 18, 32, 80)):
        sheet.set_column(place, place, width, wrapped)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    plain, bold = book.add_format(), book.add_format({"bold": True, "font_size": 13})
    sheet.write(0, 0, Message("plantilla.instrucciones").text(), plain)
    row = 2
    for terms in every:
        sheet.write(row, 0, terms.name, bold)
        sheet.write(row + 1, 0, terms.description_in(language()), plain)
        sheet.write_row(row + 2, 0, [heading.text() for heading in _HEADINGS], title)
        for offset, column in enumerate(terms.columns, 3):
            about = [words.text() for words in (kind(column), if_blank(column), allowed(column))]
            sheet.write_row(row + offset, 0, (column.name, *about, column.description_in(language())))
        row += len(terms.columns) + 4


def _write_table(book: Any, terms: Contract, rows: pd.DataFrame) -> None:
    if unknown := set(rows.columns) - {"_archivo", "_fila", *(column.name for column in terms.columns)}:
        raise ValueError(f"{terms.name} has no columns {sorted(unknown)}")
    sheet = book.add_worksheet(terms.name)
    sheet.freeze_panes(1, 1)
    for place, column in enumerate(terms.columns):
        form = _NUMBER_FORMATS.get(column.unit or "") or _NUMBER_FORMATS.get(column.type, "General")
        style = book.add_format({"num_format": form})
        sheet.set_column(place, place, max(len(column.name) + 3, 17 if column.unit == "pesos" else 13), style)
        sheet.write(0, place, column.name, book.add_format(_HEADER | (_REQUIRED if column.required else _OPTIONAL)))
        sheet.data_validation(1, place, _LAST_ROW, place, _validation(column))
        for row, value in enumerate(rows[column.name].tolist() if column.name in rows else (), 1):
            if not pd.isna(value) and value != "":
                sheet.write(row, place, _cell(column, value), style)


def _cell(column: Column, value: Any) -> object:
    if isinstance(value, bool):
        return "si" if value else "no"
    if column.type == "DATE":
        day = pd.Timestamp(value)
        # Excel has no days before March 1900.
        return day.date() if day.year > 1900 else day.date().isoformat()
    return str(value) if column.type in ("VARCHAR", "BOOLEAN") else float(value)


def _validation(column: Column) -> dict[str, object]:
    """Excel shows the message when a cell of the column is selected, and allows it 255 characters."""
    text = shown(column.description_in(language()), 255)
    rule: dict[str, object] = {"validate": "any", "input_title": column.name[:32], "input_message": text}
    if choices := (["si", "no"] if column.type == "BOOLEAN" else list(column.values)):
        return rule | {"validate": "list", "source": choices}
    if isinstance(column.minimum, int | float) and isinstance(column.maximum, int | float):
        limits = {"criteria": "between", "minimum": column.minimum, "maximum": column.maximum}
        check = "decimal" if column.type == "DOUBLE" else "integer"
        error = Message("plantilla.fuera_de_rango", rango=allowed(column))
        return rule | limits | {"validate": check, "error_message": error.text()}
    return rule

"""Synthetic workbooks in the formats that XlsxWriter does not write.

saved/ has `shown()` as LibreOffice saves it and, by hand, as Excel 2003's XML; and formulas as xlwt leaves them.
"""

import io
import struct
import zipfile
from datetime import date
from pathlib import Path

import xlsxwriter

SAVED = Path(__file__).with_name("saved")
HEADER = ["instrumento", "monto", "tasa", "plazo_dias", "valuacion", "fecha_vencimiento", "cupones_12m", "otra"]


def shown():
    """A sheet with all that a format can hide, beside a hidden one of notes. It counts its days from 1904."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"date_1904": True, "in_memory": True}) as book:
        sheet = book.add_worksheet("Datos")

        def put(cell, value, code):
            sheet.write(cell, value, book.add_format({"num_format": code}))

        sheet.write_row("A1", HEADER)
        put("A2", 123, "00000000")
        put("A3", 4567, '"B-"000\\-000')
        sheet.write("A4", "Año 1")
        put("B2", 1234567.5, "#,##0,")
        sheet.write_formula("B3", "=D3*2", None, 360)
        put("B4", 10, '"$"#,##0.00')
        put("C2", 5.625, '0.00"%"')
        put("C3", 0.4, "0.00\\%")
        put("C4", 0.035, "0.00%")
        sheet.write_column("D2", [90, 180, 270])
        sheet.merge_range("E2:E3", "mercado")
        sheet.write("E4", "vencimiento")
        put("F2", date(2030, 1, 15), "dd/mm/yyyy")
        sheet.write("F3", (date(2031, 2, 20) - date(1904, 1, 1)).days)
        sheet.write_formula("G2", "=D2-90", None, 0)
        sheet.write_formula("H2", "=1/0", None, "#DIV/0!")
        sheet.write_comment("A4", "una nota")
        sheet.set_row(2, options={"hidden": True})
        notes = book.add_worksheet("Notas")
        notes.write("A1", "Datos sintéticos")
        notes.hide()
    return file.getvalue()


def package(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def unpacked(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def ods(rows):
    return package({"content.xml": f'<office:body><table:table table:name="A">{rows}</table:table></office:body>'})


def xml(rows):
    return f'<Workbook><Worksheet ss:Name="A"><Table>{rows}</Table></Worksheet></Workbook>'


def _record(code, data=b""):
    def packed(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + packed(number >> 7)

    return packed(code) + packed(len(data)) + data


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(rows, hidden=(), merged=(), calculated=True):
    """`rows` are by number. A cell is a value, (number, format), or [result] for a formula; bytes are an error."""
    texts, codes, cells = {}, {"General": 0}, []
    for number, row in rows.items():
        cells.append(_record(0, struct.pack("<IIHBBBI", number, 0, 300, 0, 16 * (number in hidden), 0, 0)))
        for column, cell in enumerate(row):
            value, code = cell if isinstance(cell, tuple) else (cell, "General")
            place = struct.pack("<II", column, codes.setdefault(code, len(codes)))
            if isinstance(value, list):
                cells.append(_record(9, place + struct.pack("<dHIBHI", value[0], 0, 3, 0x1E, 0, 0)))
            elif isinstance(value, str):
                cells.append(_record(7, place + struct.pack("<I", texts.setdefault(value, len(texts)))))
            elif isinstance(value, int):
                cells.append(_record(2, place + struct.pack("<i", value << 2 | 2)))
            elif value is not None:
                cells.append(
                    _record(3, place + value)
                    if isinstance(value, bytes)
                    else _record(5, place + struct.pack("<d", value))
                )
    merges = [_record(176, struct.pack("<4I", *span)) for span in merged]
    sheet = [_record(129), _record(148, bytes(16)), _record(145), *cells, _record(146), *merges, _record(130)]
    styles = [_record(278), _record(615, struct.pack("<I", len(codes)))]
    styles += [_record(44, struct.pack("<H", 164 + n) + _wide(code)) for code, n in codes.items()]
    styles += [_record(616), _record(626, b"\1\0\0\0"), _record(47, bytes(16)), _record(627)]
    styles += [_record(617, struct.pack("<I", len(codes)))]
    styles += [_record(47, struct.pack("<HH12x", 0, 164 + n)) for n in codes.values()] + [_record(618), _record(279)]
    shared = [_record(159, struct.pack("<II", len(texts), len(texts)))]
    shared += [_record(19, b"\0" + _wide(text)) for text in texts] + [_record(160)]
    index = [_record(131), _record(153, b"\1" + bytes(11)), _record(143)]
    index += [_record(156, struct.pack("<II", 0, 1) + _wide("rId1") + _wide("Datos")), _record(144), _record(132)]
    link = """<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="rId1" Target="{}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}"/>
</Relationships>"""
    parts = {"workbook": index, "worksheets/sheet1": sheet, "styles": styles, "sharedStrings": shared}
    return package(
        {f"xl/{name}.bin": b"".join(records) for name, records in parts.items()}
        | {"_rels/.rels": link.format("xl/workbook.bin", "officeDocument")}
        | {"xl/_rels/workbook.bin.rels": link.format("worksheets/sheet1.bin", "worksheet")}
        | ({"xl/calcChain.bin": b""} if calculated else {})
    )


def shown_xlsb():
    rows = [
        HEADER,
        [
            (123, "00000000"),
            (1234567.5, "#,##0,"),
            (5.625, '0.00"%"'),
            90,
            "mercado",
            (46036, "dd/mm/yyyy"),
            [0],
            b"\7",
        ],
        [(4567, '"B-"000\\-000'), [360], (0.4, "0.00\\%"), 180, None, 46437],
        ["Año 1", 10, (0.035, "0.00%"), 270, "vencimiento"],
    ]
    return xlsb(dict(enumerate(rows)), hidden=[2], merged=[(1, 2, 4, 4)])


PAGE = r"""<html><head><title>monto</title><style>.id {mso-number-format:"00000000"}</style>
<script>var a = "<td>1</td>"</script></head><body><h1>Cartera</h1>
<table><tr><td><table>
<tr><td colspan="5">Datos sint&eacute;ticos
<tr><th>instrumento<th>monto<th>tasa<th>plazo<br>días<th>valuacion<th>fecha_vencimiento<th>cupones_12m<th>otra
<tr><td class=id>123<td x:num="1234567.5">1,235<td>5.625%<td>90<td rowspan=2>mercado<td>15/01/2030<td>0<td>#DIV/0!
<tr style="display: none"><td>B-004-567<td>360<td>0.40%<td>180<td>2031-02-20<td>&nbsp;
<tr><td><b>A&ntilde;o</b>
    1</td><td>$10.00</td><td>0.035</td><td>270</td><td>vencimiento</td></tr>
</table></td></tr></table></body></html>"""


def every_format():
    """The sheet of `shown()`, by the name of a file that holds it."""
    saved = {path.name: path.read_bytes() for path in sorted(SAVED.glob("shown.*"))}
    return saved | {"shown.xlsb": shown_xlsb(), "shown.html": PAGE.encode("cp1252")}

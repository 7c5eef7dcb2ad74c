"""Encodings, separators, quotes, and files that are no table."""

import pytest

from intake.feeds import BODY, CLEAN, HOLDINGS, ROWS, load, read, record, split


@pytest.mark.parametrize(
    ("saved", "inferred"),
    [
        ("utf-8", "utf-8"),
        ("utf-8-sig", "utf-8"),
        ("utf-16", "utf-16"),
        ("utf-16-le", "utf-16-le"),
        ("utf-16-be", "utf-16-be"),
        ("cp1252", "windows-1252"),
    ],
)
def test_encodings(tmp_path, saved, inferred):
    loaded = load(tmp_path, inversiones=CLEAN.encode(saved))
    assert read(loaded) == ROWS
    assert record(loaded)["encoding"] == inferred


def test_another_code_page_is_suspected_and_can_be_named(tmp_path):
    assert "odd characters (¤)" in load(tmp_path, inversiones=CLEAN.encode("cp850")).warned
    assert read(load(tmp_path, "lectura: {codificacion: cp850}", inversiones=CLEAN.encode("cp850"))) == ROWS


def test_an_accent_far_down_the_file_decides_the_encoding(tmp_path):
    text = HOLDINGS + "".join(f"B{n},1,0,90,mercado\n" for n in range(60_000)) + BODY
    assert read(load(tmp_path, inversiones=text.encode("cp1252")))[-2:] == ROWS


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"])
@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("Peñón Zoë".encode("cp1252"), "Peñón Zoë"),
        ("Peñ".encode() + b"\xf3n", "Peñón"),
        (b"PE\xd1A JOS\xc9\xa0", "PEÑA JOSÉ"),
    ],
)
def test_a_line_in_another_encoding_is_read_and_named(tmp_path, mark, line, name):
    loaded = load(
        tmp_path, inversiones=mark + CLEAN.encode() + "—é,1,0,9,mercado\n".encode() + line + b",1,0,9,mercado\n"
    )
    assert [row[0] for row in read(loaded)] == ["Año 1", "B2", "—é", name]
    assert "row 5 differs from the rest" in loaded.warned


@pytest.mark.parametrize("stray", [b"\xff", b"\x81", b"\xc3", b"\xe2\x80"])
@pytest.mark.parametrize(("stated", "cause"), [("", "mixes UTF-8"), ("lectura: {codificacion: utf-8}", "not text in")])
def test_a_byte_of_uncertain_meaning_is_refused_by_its_row(tmp_path, stray, stated, cause):
    ((row, _, said),) = load(tmp_path, stated, inversiones=CLEAN.encode() + stray + b",1,0,9,mercado\n").rejects
    assert row == 4 and cause in said


@pytest.mark.parametrize(
    "text",
    [
        *(CLEAN.replace(",", separator) for separator in ";\t|"),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n")),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.strip(),
        CLEAN + "\x1a",
        CLEAN.replace(",", " , "),
        "\n".join(", ".join(f'"{cell}"' for cell in row) for row in split(CLEAN)),
        HOLDINGS + BODY.replace("\n", ",\n"),
        "\n".join(f",{','.join(row[:2])},,{','.join(row[2:])}" for row in split(CLEAN)),
        "\n".join(",".join(reversed(row)) for row in split(CLEAN)),
        "INSTRUMENTO, Importe ($) ,Tasa real,Plazo (días),VALUACIÓN\n" + BODY,
    ],
)
def test_forms_that_need_no_warning(tmp_path, text):
    loaded = load(tmp_path, inversiones=text)
    assert read(loaded) == ROWS
    assert not loaded.warned


def test_a_cell_may_span_lines_but_may_not_swallow_rows(tmp_path):
    header = HOLDINGS.strip() + ",nota\n"
    spanning = load(tmp_path, inversiones=header + 'A,1,0,9,mercado,"una\nnota"\nB,1,0,9,mercado,\n')
    assert spanning.column("inversiones", "_fila") == [2, 3]
    swallowing = load(tmp_path, inversiones=header + 'A,1,0,9,mercado,"una\nB,1,0,9,mercado,otra"\nC,1,0,9,mercado,\n')
    assert [(row, "quote" in cause) for row, _, cause in swallowing.rejects] == [(2, True)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (HOLDINGS, "a header and no rows"),
        (BODY, "no row has the table's headers"),
        (b"\xd0\xcf\x11\xe0 cut off", "damaged"),
        (b"%PDF-1.4", "a format that calce does not read"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"PAR1 cut off", "damaged"),
        (b"\x89PNG\0\0\0\0\0\0", "not a text table"),
    ],
)
def test_files_that_hold_no_table(tmp_path, content, cause):
    ((_, _, said),) = load(tmp_path, inversiones=content).rejects
    assert cause in said

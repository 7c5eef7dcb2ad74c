"""A feed saved in any combination of forms gives the tables of the clean one; a damaged one gives a refusal."""

import csv
import io
import os
import random
import zipfile
from datetime import date, datetime
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from calce.core.errors import InputRefused
from calce.data_contracts import contract
from calce.intake import rejects, validation
from calce.kinds import feed_header
from helpers import INSURER_2008
from intake.feeds import SETTINGS, feed, load, workbook

# CALCE_FUZZ=100 makes a long run.
SCALE = int(os.environ.get("CALCE_FUZZ", "1"))
FILES = {path.stem: path for path in sorted((INSURER_2008 / "2008Q1").glob("*.csv"))}
MONTHS = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
DATES = [
    date.isoformat,
    lambda day: f"{day:%d/%m/%Y}",
    lambda day: f"{day.day}-{day.month}-{day.year}",
    lambda day: f"{day:%Y%m%d}",
    lambda day: f"{day:%d/%m/%Y} 00:00",
    lambda day: f"{day.day}-{MONTHS.split()[day.month - 1][:3]}-{day.year}",
    lambda day: f"{day.day} de {MONTHS.split()[day.month - 1]} de {day.year}",
    lambda day: str((day - date(1899, 12, 30)).days),
    lambda day: f"{day:%Y%m%d}.0",
    lambda day: f"{day.day}{day:%m%Y}",
    lambda day: f"{day:%d%b%Y}:00:00:00".upper(),
    lambda day: f"{day}-00.00.00.000000",
]
NO_DATES = [None, None, "9999-12-31", "31.12.4712", "0001-01-01", "01JAN1753", "S/D", "—", "(en blanco)"]
WIDE = str.maketrans("0123456789", "０１２３４５６７８９")
TRUTHS = [("si", "no"), ("Sí", "No"), ("S", "N"), ("1", "0"), ("TRUE", "FALSE"), ("VERDADERO", "FALSO"), ("-1", "0")]


def plain_rows(name):
    """The clean file's cells as Python values, read without the code under test."""
    readers = {
        "DATE": lambda text: date.fromisoformat(text if len(text) > 7 else f"{text}-01"),
        "BOOLEAN": lambda text: text == "si",
        "DOUBLE": Decimal,
        "INTEGER": int,
        "VARCHAR": str,
    }
    header, *rows = csv.reader(FILES[name].read_text().splitlines())
    columns = [contract("aseguradora", name).column(cell) for cell in header]
    return [(c, [readers[c.type](row[at]) if row[at] else None for row in rows]) for at, c in enumerate(columns)]


def written(column, values, dice, comma, native):
    """One way of writing a column."""
    if native and column.type != "VARCHAR" and dice.random() < 0.7:
        return [float(value) if isinstance(value, Decimal) else value for value in values]
    if column.type == "DATE":
        write, nothing = dice.choice(DATES), dice.choice(NO_DATES)
        return [nothing if value is None else write(value) for value in values]
    if column.type == "BOOLEAN":
        yes, no = dice.choice(TRUTHS)
        write = {True: yes, False: no}.get
    elif column.type == "DOUBLE":
        forms = ["{:f}", "{:,.2f}", "$ {:,.2f}"] if column.unit == "pesos" else ["{:.8f}", "{:.6%}"]
        form, marks = dice.choice(forms), str.maketrans(",.", ".,") if comma else {}
        return [None if value is None else form.format(value).translate(marks) for value in values]
    elif column.unit == "sexo":
        write = dict(zip("HM", dice.choice(["HM", "MF", "hm", ("Hombre", "Mujer"), ("M", "Fem")]), strict=True)).get
    elif column.values:
        write = {value: dice.choice([value, value.upper(), *others]) for value, others in column.values.items()}.get
    else:
        write = str
    return [None if value is None else write(value) for value in values]


def saved(name, dice, kind):
    comma, columns = dice.random() < 0.5, {}
    plain = plain_rows(name)
    dice.shuffle(plain)
    amounts = []
    for column, values in plain:
        header = dice.choice([column.name, column.name.replace("_", " ").replace("on", "ón"), *column.aliases])
        if column.unit == "pesos" and dice.random() < 0.3:
            header, values = f"{header} {dice.choice(['(miles)', 'en miles de pesos'])}", [v / 1000 for v in values]
            cells = [f"{value:.6f}".replace(".", "," if comma else ".") for value in values]
        else:
            cells = written(column, values, dice, comma, kind != "csv")
        if kind != "csv" and dice.random() < 0.2:
            cells = [cell.translate(WIDE) if isinstance(cell, str) else cell for cell in cells]
        columns[dice.choice([str.upper, str.title, str])(header)] = cells
        amounts.append(values if column.unit == "pesos" else None)
    if kind == "parquet":
        file = io.BytesIO()
        pq.write_table(pa.table(columns), file)
        return file.getvalue()
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    if dice.random() < 0.5:
        rows = [[label, *row] for label, row in zip(["Área", *["Niño, añejo"] * len(rows)], rows, strict=False)]
        cut = dice.randrange(1, len(rows) - 1)
        subtotal = [str(sum(own[:cut])) if own else None for own in amounts]
        group = [["Subtotal", *subtotal], ["Región 2 Norte"]] * dice.randrange(2)
        rows[cut + 1 : cut + 1] = group + [["Hoja 2 de 2"], rows[0]] * dice.randrange(2)
        rows += [["Total general", *(str(sum(own)) if own else None for own in amounts)]] * dice.randrange(2)
    rows[1:1] = [["-" * 8] * len(rows[0])] * dice.randrange(2)
    rows.insert(dice.randrange(1, len(rows)), [])
    rows = [["Compañía, S.A."], []] * dice.randrange(2) + rows + [[], ["Fuente: sistema"]] * dice.randrange(2)
    if dice.random() < 0.3:
        rows = [[None, *row] if row else row for row in rows]
    if kind == "xlsx":
        return workbook(Hoja1=rows)
    text, separator = io.StringIO(newline=""), dice.choice(",;\t|")
    text.write(f"sep={separator}\n" * dice.randrange(2))
    quoting, end = dice.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), dice.choice(["\n", "\r\n", "\r"])
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=end).writerows(rows)
    return text.getvalue().encode(dice.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return load(tmp_path_factory.mktemp("clean"), **{name: path.read_bytes() for name, path in FILES.items()})


def test_the_clean_files_give_what_a_plain_reader_gives(clean):
    for name in FILES:
        for column, values in plain_rows(name):
            plain = [column.default if v is None else float(v) if isinstance(v, Decimal) else v for v in values]
            found = clean.column(name, column.name)
            assert ([day.replace(day=1) for day in found] if column.unit == "mes" else found) == plain


@pytest.mark.parametrize("seed", range(8 * SCALE))
def test_any_combination_of_forms_gives_the_same_tables(tmp_path, clean, seed):
    dice = random.Random(seed)
    loaded = load(
        tmp_path, **{name: saved(name, dice, dice.choice(["csv", "csv", "xlsx", "parquet"])) for name in FILES}
    )
    assert not loaded.rejects
    for name in FILES:
        assert loaded.rows(name) == clean.rows(name)
        (record,) = loaded.intake.records[name]
        assert record["rows_in"] == record["rows_loaded"] + sum(record["rows_skipped"].values())


SCRAPS = [
    *(b'"', b",", b";", b"\n", b"\r", b"\0", b"\xff", b"\xc3", b"%", b"(", b"-", b":", b"[", b"&a ", b"*a ", b"!!"),
    *(b"9" * 30, b"e999", b"Total", b"#N/A", b"nan", b"\\ud800", "٣²".encode(), b"<", b"31/12/9999", b"ZZZ"),
]


def damaged(content, dice):
    data = bytearray(content)
    for _ in range(dice.choice([1, 1, 3, 20])):
        at = dice.randrange(len(data) + 1)
        reach = dice.choice([0, 0, 1, 1, 8, 8, 200, len(data)])
        data[at : at + reach] = dice.choice([dice.choice(SCRAPS), dice.randbytes(1), data[: dice.randrange(80)], b""])
    return bytes(data)


def damaged_inside(content, dice):
    """Damage a part of a workbook, and pack it again so that the checksums hold."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as target:
        victim = dice.choice([*["xl/worksheets/sheet1.xml"] * 5, *source.namelist()])
        for name in source.namelist():
            target.writestr(name, damaged(source.read(name), dice) if name == victim else source.read(name))
    return file.getvalue()


@pytest.mark.parametrize("kind", ["csv", "xlsx", "parquet"])
def test_a_damaged_table_ends_in_rows_or_a_refusal(tmp_path, kind):
    for seed in range(15 * SCALE):
        dice = random.Random(seed)
        name = dice.choice(list(FILES))
        damage = damaged_inside if kind == "xlsx" and seed % 4 else damaged
        loaded = load(tmp_path, **{name: damage(saved(name, dice, kind), dice)})
        audit = validation.Audit(loaded.con, "aseguradora")
        audit.add_unmet(audit.suite(audit.tables[name]))
        assert rejects.refusal_of(loaded.con, loaded.root / "rechazos.csv") or loaded.rows(name), seed
        loaded.con.close()


def test_damaged_settings_end_in_settings_or_a_refusal(tmp_path):
    text = SETTINGS + 'columnas: &x\n  polizas: {poliza: "Contrato"}\nlectura: {codificacion: cp850}\ndia: 2025-02-28\n'
    folder, outcomes = feed(tmp_path, {}).root / "feed", set()
    for seed in range(300 * SCALE):
        (folder / "cierre.yaml").write_bytes(damaged(text.encode(), random.Random(seed)))
        try:
            outcomes.add(bool(feed_header(folder).period))
        except InputRefused as refusal:
            outcomes.add(not str(refusal).encode())
    assert outcomes == {True, False}


def test_parquet_keeps_its_own_types(tmp_path):
    table = {
        "poliza": pa.array([7, 8]),
        "seguro": pa.array(["IV", "RT"]).dictionary_encode(),
        "fecha_emision": pa.array([datetime(2010, 1, 2, 3)] * 2, pa.timestamp("us", "America/Mexico_City")),
        "cuantia_basica": pa.array([Decimal("1.234"), Decimal("2.500")]),
        "pmg": pa.array([0.1, 2], pa.float32()),
        "tasa_tecnica": pa.array([float("nan"), 0.03]),
        "etiquetas": pa.array([[1], None]),
    }
    pq.write_table(pa.table(table), tmp_path / "p.parquet")
    loaded = load(tmp_path, polizas=(tmp_path / "p.parquet").read_bytes())
    # Three in the morning in UTC is the evening before in Mexico City.
    assert loaded.rows("polizas")[0][:8] == ("7", "IV", date(2010, 1, 1), 1.234, 0.1, None, 1, 0.035)
    assert loaded.column("polizas", "_fila") == [1, 2]

import subprocess
import sys
from typing import Literal

import pytest
from pydantic import BaseModel, ConfigDict

from calce.core.errors import InputRefused
from calce.files.documents import read_document
from calce.intake.settings import Amount, Rate
from calce.kinds import feed_header
from intake.feeds import SETTINGS


class Step(BaseModel):
    model_config = ConfigDict(extra="forbid")
    tasa: Rate = 0
    monto: Amount = 0
    edad: int = 0


class Plan(Step):
    libre: dict = {}
    pago: Literal["renta_vitalicia", "unico"] = "unico"
    montos: list[Amount] = []
    nombre: str = ""
    escalas: dict[str, list[Step]] | None = None


def read(tmp_path, text):
    (tmp_path / "plan.yaml").write_text(text, encoding="utf-8")
    return read_document(tmp_path / "plan.yaml", Plan, "plan.yaml")


def header(tmp_path, content):
    (tmp_path / "cierre.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return feed_header(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encodings(tmp_path, encoding):
    text = "tipo: Patrón\r\nentidad: Compañía\r\nperiodo: 2025\r\nsintetico: sí\r\notra_clave: 1\r\n"
    settings = header(tmp_path, text.encode(encoding))
    assert (settings.tipo, settings.entidad, settings.periodo, settings.sintetico) == (
        "patron",
        "Compañía",
        "2025",
        True,
    )


def test_the_period_is_normalised_and_an_insurers_is_a_quarter(tmp_path):
    assert header(tmp_path, SETTINGS.replace("2025Q1", "2025-t1")).periodo == "2025Q1"
    with pytest.raises(InputRefused, match="row 3, periodo: aseguradora closes a quarter"):
        header(tmp_path, SETTINGS.replace("2025Q1", "2025"))


def test_a_misspelt_common_key_gets_its_suggestion(tmp_path):
    with pytest.raises(InputRefused, match="Did you mean periodo"):
        header(tmp_path, SETTINGS.replace("periodo", "Período"))


def test_a_folder_that_is_no_feed(tmp_path):
    with pytest.raises(InputRefused, match="no such folder"):
        feed_header(tmp_path / "absent")
    (tmp_path / "2025Q1").mkdir()
    header(tmp_path / "2025Q1", SETTINGS)
    with pytest.raises(InputRefused, match=r"has no cierre\.yaml.*2025Q1"):
        feed_header(tmp_path)


@pytest.mark.parametrize(
    ("text", "key", "value"),
    [
        ("tasa: 5.625%", "tasa", 0.05625),
        ("tasa: 3,5 %", "tasa", 0.035),
        ("tasa: 1e-5", "tasa", 0.00001),
        ("tasa: 150%", "tasa", 1.5),
        ("monto: $7,600,000.50", "monto", 7600000.5),
        ("monto: 7.600.000,50", "monto", 7600000.5),
        ("monto: (1,200)", "monto", -1200),
        ("edad: 060", "edad", 60),
        ("pago: Renta Vitalicia.", "pago", "renta_vitalicia"),
        ("```yaml\nedad: 60\n```", "edad", 60),
        ("montos:\n– 5\n- –5", "montos", [5, -5]),
        ("nombre: 2 * a – b", "nombre", "2 * a - b"),
        ("nombre: Norte – 2", "nombre", "Norte – 2"),
        ("escalas:\n  a:\n  - edad: 1\n\ttasa: 1%", "escalas", {"a": [Step(tasa=0.01, edad=1)]}),
        ("{monto: 1,234,567.50, edad: 1}", "monto", 1234567.5),
        ("{edad: 1,monto: $45,000,tasa: 0}", "monto", 45000),
        ("{monto: (1,200)}", "monto", -1200),
        ("{monto: 7.600.000,50}", "monto", 7600000.5),
        ("{tasa: 3,5%}", "tasa", 0.035),
        ("montos: [45,000, $1,250.50, 7]", "montos", [45000, 1250.5, 7]),
        ("montos: [55,60,100]", "montos", [55, 60, 100]),
        ("monto：１，２３４．５０", "monto", 1234.5),
        ("｛tasa：\u3000'３．５％'，edad：６０｝", "tasa", 0.035),
        ("nombre: 'Ａ：１'", "nombre", "Ａ：１"),
        ("escalas:\n\ta:\n\t\t- tasa:\t1%\n\t\t  edad: 5", "escalas", {"a": [Step(tasa=0.01, edad=5)]}),
        ("escalas:\n\ta:\n\t-\ttasa: 1%\n\t\tedad: 5", "escalas", {"a": [Step(tasa=0.01, edad=5)]}),
    ],
)
def test_values_as_people_write_them(tmp_path, text, key, value):
    assert getattr(read(tmp_path, text), key) == value


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("tasa: 3.5", r"row 1, tasa: a rate is a decimal or carries %"),
        ("tasa: .nan", "a rate is written like"),
        ("monto: .inf", "an amount is written like"),
        ("pago: Renta", "should be 'renta_vitalicia' or 'unico' .found 'Renta'"),
        ("monto: si", "an amount is written like"),
        ("monto:", "the key has no value"),
        ("edad: 1:30", "edad: the value should be a valid integer"),
        ("edad: 1\nedad: 2", "row 2, edad: the key is given twice"),
        ("escalas:\n  a:\n    - tasa: 0\n    - mnto: 1", r"row 4, escalas\.a\.1\.mnto: .* Did you mean monto"),
        ("edad: 1\n\ttasa: 0", "row 2: this is not valid YAML: there is a colon where no key can be"),
        ("edad: 1\ntasa: @", "row 2: this is not valid YAML: a key or value starts with a sign"),
        ("libre:\n  a:\n\tb: []", "row 3: the file is indented with both tabs and spaces"),
        ("{edad: 1,000}", "edad: the value should be a valid integer.*1,000"),
        ("edad: 1\nmontos: [1,234,567.50]", "row 2: between brackets.*1,234,567.50"),
        ("montos: [100,000,200,000]", "one number or several"),
        ("montos: [1,500, 2,500]", "one number or several"),
        ("montos: [3,5%, 4,5%]", "one number or several"),
        ("edad: a: b", "a colon where no key can be"),
        ("edad: 1\ntasa\nmonto: 1", "lacks its colon"),
        ("edad: 'a", "a quote opens"),
        ("edad: [1\ntasa: 0", "does not close"),
        ("escalas:\n    a: []\n  b: []", "does not line up"),
        ('edad: "C:\\datos"', "backslash"),
        ("edad: *a", "names no anchor"),
        ("edad: 1\n---\nedad: 2", "a second document"),
        ("edad: ]", "cannot be understood"),
        ("- 1", "holds no settings"),
        ("", "holds no settings"),
        ("a: &a [*a]", "refers to the block that holds it"),
        ("? [1]\n: 2", "a key must be a plain name"),
    ],
)
def test_refusals_name_the_line_and_the_key(tmp_path, text, said):
    with pytest.raises(InputRefused, match=said):
        read(tmp_path, text)


def test_the_old_criterion_parts_a_list_at_every_comma(tmp_path):
    (tmp_path / "plan.yaml").write_text("montos: [90,180,360]")
    assert read_document(tmp_path / "plan.yaml", Plan, as_before=True).montos == [90, 180, 360]


def test_anchors_and_merges_work(tmp_path):
    plan = read(tmp_path, "escalas:\n  a: [&x {tasa: 1%, edad: 5}]\n  b: [{<<: *x, edad: 6}]")
    assert plan.escalas["b"] == [Step(tasa=0.01, edad=6)]


def test_reading_a_header_imports_nothing_heavy():
    code = "import sys; from calce.intake.settings import read_header; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "pyarrow", "duckdb", "dagster", "great_expectations"} & set(modules)

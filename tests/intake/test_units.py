"""A unit that a file states is applied, or refused, and never passed over."""

import pytest

from calce.data_contracts import contract
from calce.intake import units
from intake.feeds import HOLDINGS, feed, load, record

MONTO, TASA = (contract("aseguradora", "inversiones").column(name) for name in ("monto", "tasa"))


def holdings(root, title="", settings="", amount="484.96822", rate="0.0445", below="", **headers):
    header = ",".join(headers.get(name, name) for name in HOLDINGS.strip().split(","))
    return load(root, settings, inversiones=f"{title}\n{header}\nB1,{amount},{rate},90,mercado\n{below}")


@pytest.mark.parametrize(
    ("header", "exponent"),
    [
        *((f"Monto {unit}", 3) for unit in ("(miles)", "en miles de pesos", "(000s)", "($000)", "('000)", "x 1,000")),
        *((f"monto_{unit}", 6) for unit in ("mdp", "millones", "(MM$)", "(mill. de pesos)")),
        ("Monto (miles de millones)", 9),
        ("Monto ($)", 0),
        *((f"Tasa {unit}", -2) for unit in ("%", "(en porcentaje)", "(% anual)", "por ciento", "pct")),
        *((f"Tasa {unit}", -3) for unit in ("(‰)", "por millar", "al millar", "por mil", "x 1000", "(0/00)")),
        ("Tasa (pb)", -4),
    ],
)
def test_the_spellings_of_a_unit(header, exponent):
    column = MONTO if header.lower().startswith("monto") else TASA
    unit = units.of_column(column, header, [])
    assert (unit.exponent, unit.sure) == (exponent, True)
    assert column.name in units.bare_names(header)


@pytest.mark.parametrize(
    "title",
    [
        "Miles Seguros, S.A.",
        "Tasa técnica de 3.5%",
        "Cartera de 2.5 millones de pesos",
        "UDIBONOS",
        "Total $1,000",
        "General Mills",
        "Bonos en pesos y UDIS",
    ],
)
def test_a_title_that_declares_no_unit(title):
    assert units.in_title(title) == []


@pytest.mark.parametrize(
    "file",
    [
        {"title": "Cifras en miles de pesos"},
        {"title": "Cartera al 31 de marzo (miles)"},
        {"title": "Unidad:,miles"},
        {"title": "Montos en MDP y tasas en %", "amount": "0.48496822", "rate": "4.45"},
        {"below": "Total,484.97\nNota: cifras en miles de pesos"},
        {"monto": "Importe (000s)", "tasa": "Tasa (‰)", "rate": "44.5"},
        {"valuacion": "valuacion\n,miles de $,%,días,", "rate": "4.45"},
        {
            "title": "Cifras en millones",
            "monto": "Monto (pesos)",
            "amount": "484968.22",
            "tasa": "Tasa %",
            "rate": "4.45%",
        },
    ],
)
def test_a_sure_unit_gives_the_very_figures_of_the_plain_file(tmp_path, file):
    loaded = holdings(tmp_path, **file)
    assert (loaded.rejects, loaded.rows("inversiones")[0][1:3]) == ([], (484968.22, 0.0445))


def test_a_unit_is_named_in_the_warnings_and_the_record(tmp_path):
    loaded = holdings(tmp_path, "Cifras en miles de pesos")
    assert "monto: the figures are multiplied by 1,000" in loaded.warned
    assert record(loaded)["columns"]["monto"]["times"] == "1000"
    before = holdings(tmp_path, "Cifras en miles de pesos", "lectura: {criterio: anterior}")
    assert before.column("inversiones", "monto") == [484.96822]


@pytest.mark.parametrize(
    ("file", "column"),
    [
        *(
            ({"title": title}, "monto")
            for title in ("Cifras en UDIS", "Cartera UDIS", "Grupo Miles", "En miles de títulos")
        ),
        ({"monto": "Monto (miles de dólares)"}, "monto"),
        ({"monto": "Monto (M$)"}, "monto"),
        ({"monto": "Monto (%)"}, "monto"),
        ({"title": "En miles de pesos excepto los bonos"}, "monto"),
        ({"title": "Cifras en miles\nCifras en millones"}, "monto"),
        ({"tasa": "Tasa (%)"}, "tasa"),
        ({"tasa": "Tasa (% mensual)", "rate": "0.9"}, "tasa"),
        ({"valuacion": "valuacion\n,,,años,"}, "plazo_dias"),
    ],
)
def test_a_doubtful_unit_is_refused_with_its_setting(tmp_path, file, column):
    loaded = holdings(tmp_path, **file)
    assert [name for _, name, _ in loaded.rejects] == [column]
    assert f"columnas: {{inversiones: {{{column}: {{escala: " in loaded.said


def test_an_optional_column_with_a_unit_does_not_fall_back_on_its_default(tmp_path):
    loaded = load(tmp_path, inversiones=f"{HOLDINGS.strip()},Cupones 12m (miles)\nB1,1,0,90,mercado,2.5\n")
    assert loaded.column("inversiones", "cupones_12m")[0] == 2500


def test_a_title_that_names_some_columns_leaves_the_others_in_doubt(tmp_path):
    loaded = feed(tmp_path, {"movimientos.csv": "Aportaciones en miles\naportaciones,activos\n1,900\n"}, tipo="patron")
    loaded.intake.load("movimientos")
    assert loaded.column("movimientos", "aportaciones") == [1000]
    assert [name for _, name, _ in loaded.rejects] == ["activos"]


def test_a_title_reaches_the_columns_of_a_wide_row(tmp_path):
    group = "{parentesco: {fijo: titular}, sexo: S, fecha_nacimiento: N, invalido: I, ayuda_asistencial: A}"
    text = "Cifras en %\npoliza,S,N,I,A\n1,H,1955-01-15,si,16\n"
    loaded = load(tmp_path, f"columnas: {{integrantes: {{grupos: [{group}]}}}}", integrantes=text)
    assert loaded.column("integrantes", "ayuda_asistencial") == [0.16]

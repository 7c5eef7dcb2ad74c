"""One close under cusf whose portfolio comes as titles, a vendor's vector and its own flows. All of it is made up."""

import csv
import shutil
from datetime import date

import pytest
from pytest import approx

from helpers import CASES, INSURER_2008, Calce, copy_feed

CLOSE, UDI, UDI_A_YEAR_BEFORE = date(2008, 3, 31), 3.987338, 3.834470
CUSF = """reglas: cusf
parametros: {horizonte: 30, tasa_descalce: 3.5%, tasa_activo_virtual: 2%, tasa_liquida: 1%, rc_a: 1000}"""
HOLDINGS = """\
instrumento,tipo_valor,emisora,serie,titulos,monto,tasa,plazo_dias,valuacion,grupo_credito,moneda,tipo_emisor,afecto
,S,UDIBONO,351122,40000,,,,mercado,I,,federal,
,M,BONOS,241205,30000,,,,vencimiento,I,,federal,
,91,CORPA,08U,10000,,,,vencimiento,II,,otro,
Carretera,,CARR,,,800000,,,vencimiento,II,UDI,otro,
Pagaré,,BANCO,,,12000000,0.01,700,vencimiento,I,UDI,banco,
Prenda,,,,,5000,0.01,30,vencimiento,I,MXN,,no
"""
FLOWS = "instrumento,fecha,monto\nCarretera,2009-03-31,100000\nCarretera,2010-03-31,120000\n"
IN_UDI, IN_PESOS = "[UDI] Unidades de Inversion (MXN)", "[MPS] Peso Mexicano (MXN)"
VECTOR = [
    ("S", "UDIBONO", "351122", 440.5, "22/11/2035", IN_UDI, "Cada 182 dia(s)", 4.5),
    ("SP", "SEGUDI", "351122", 110.0, "22/11/2035", IN_UDI, "NA", 4.5),
    ("M", "BONOS", "241205", 120.25, "05/12/2024", IN_PESOS, "Cada 182 dia(s)", 10),
    ("91", "CORPA", "08U", 401.0, "15/01/2018", IN_UDI, "Cada 91 dia(s)", 5.2),
    ("1", "ACCION", "*", 33.0, "", IN_PESOS, "NA", 0),
]


def write_vector(path):
    """With every header of the vendor's."""
    headers = (CASES / "bonds" / "vector_columns.csv").read_text(encoding="utf-8").splitlines()[1:]
    given = [
        "TIPO VALOR",
        "EMISORA",
        "SERIE",
        "PRECIO SUCIO",
        "FECHA VCTO",
        "MONEDA EMISION",
        "FREC. CPN",
        "TASA CUPON",
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, headers, restval="0")
        writer.writeheader()
        shared = {"FECHA": "20080331", "VALOR NOMINAL": 100, "SECTOR": "Industria"}
        writer.writerows(shared | dict(zip(given, row, strict=True)) for row in VECTOR)


@pytest.fixture(scope="module")
def closed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bonds")
    feed = copy_feed(INSURER_2008 / "2008Q1", folder / "feed", cierre=("reglas: cmg_2009", CUSF))
    (feed / "inversiones.csv").write_text(HOLDINGS, encoding="utf-8")
    (feed / "flujos.csv").write_text(FLOWS, encoding="utf-8")
    write_vector(feed / "vector.csv")
    calce = Calce(folder / "home")
    (line,) = calce.ok("close", feed, "--json").lines
    return calce, line, feed


def flows_of(calce, name):
    rows = calce.sql(f"SELECT fecha, monto FROM flujos_activo WHERE instrumento = '{name}' ORDER BY fecha")
    return [((date.fromisoformat(row["fecha"]) - CLOSE).days, row["monto"]) for row in rows]


def coupons(maturity, period, titles, rate):
    """By day, in the holding's currency."""
    days = range((maturity - CLOSE).days, 0, -period)
    return {day: titles * 100 * (rate * period / 360 + (day == days[0])) for day in reversed(days)}


def test_flows_are_real_and_worth_the_price_at_the_published_yield(closed):
    calce, inflation = closed[0], UDI / UDI_A_YEAR_BEFORE
    pesos = coupons(date(2024, 12, 5), 182, 30000, 0.10)
    expected = {
        "S_UDIBONO_351122": {day: UDI * due for day, due in coupons(date(2035, 11, 22), 182, 40000, 0.045).items()},
        "91_CORPA_08U": {day: UDI * due for day, due in coupons(date(2018, 1, 15), 91, 10000, 0.052).items()},
        "M_BONOS_241205": {day: due / inflation ** (day / 365) for day, due in pesos.items()},
        "Carretera": {365: 100000 * UDI, 730: 120000 * UDI},
        "Pagaré": {700: 12e6 * 1.01 ** (700 / 365)},
    }
    held = {row["instrumento"]: row for row in calce.sql("FROM valuacion_activo")}
    assert {name: row["monto"] for name, row in held.items()} == dict(
        zip(expected, [40000 * 440.5, 10000 * 401, 30000 * 120.25, 8e5, 12e6], strict=True)
    )
    for name, due in expected.items():
        assert dict(flows_of(calce, name)) == approx(due, abs=0.006)
        worth = sum(amount / (1 + held[name]["tasa"]) ** (day / 365) for day, amount in due.items())
        assert worth == approx(held[name]["monto"], abs=0.001)
    first = sum(amount for due in expected.values() for day, amount in due.items() if day <= 365)
    assert calce.sql("SELECT activos FROM calce_flujos WHERE k = 1")[0]["activos"] == approx(first, abs=0.05)
    assert held["S_UDIBONO_351122"]["cupones_12m"] == approx(2 * 40000 * 4.5 * 182 / 360 * UDI, abs=0.006)


def test_limits_and_cover_are_published_and_warned_of(closed):
    calce, line, _ = closed
    results, rows = line["resultados"], calce.sql("FROM limites")
    assert {(row["limite"], row["clave"]) for row in rows if row["estado"] == "excede"} == {
        ("banco_o_estatal", "BANCO"),
        ("emisor", "CORPA"),
    }
    unchecked = {row["limite"] for row in rows if row["estado"] == "no_verificado"}
    assert unchecked == {"sector", "grupo", "vinculado", "extranjero"}
    counted = 40000 * 440.5 + 30000 * 120.25 + 8e5 + 0.20 * results["base_inversion"]
    assert results["faltante_cobertura"] == approx(results["base_inversion"] - counted, abs=0.02)
    codes = {warning["codigo"] for warning in line["avisos"]}
    assert {"cartera.limite_excedido", "cartera.limites_sin_verificar", "aseguradora.faltante_de_cobertura"} <= codes


def test_durations_are_explained_and_reported(closed):
    calce = closed[0]
    assert "duracion_instrumento[Carretera]" in calce.ok("explain", "2008Q1", "duracion_activo").out
    assert "tasa_pasivo" in calce.ok("explain", "2008Q1", "convexidad_pasivo").out
    page = next((calce.home / "informes").glob("aseguradora*.html")).read_text(encoding="utf-8")
    uncounted = page.split("Instrumentos que no cuentan")[1].split("</table>")[0]
    assert "M_BONOS_241205" in uncounted and "Prenda" in uncounted and "UDIBONO" not in uncounted
    (late,) = calce.sql("SELECT sum(valor_presente) AS v FROM descalce WHERE k BETWEEN 26 AND 30")
    assert late["v"] > 0 and f"${late['v']:,.2f}" in page
    assert "Cobros contra pagos" in page


def test_the_cheapest_purchase_buys_federal_titles_of_a_vector(closed, tmp_path):
    calce = Calce(shutil.copytree(closed[0].home, tmp_path / "home"))
    calce.ok("stress", "--compra-minima", "--pago", "cartera", "--instrumentos", closed[2] / "vector.csv")
    bought = {row["instrumento"]: row for row in calce.sql("FROM estres_compra")}
    assert set(bought) == {"S_UDIBONO_351122", "SP_SEGUDI_351122", "M_BONOS_241205"}
    strip = bought["SP_SEGUDI_351122"]
    assert strip["titulos"] == round(strip["titulos"]) > 0 and strip["monto"] == 110 * strip["titulos"]
    worst = calce.sql("SELECT escenario, max(descalce) AS v FROM estres_descalce GROUP BY ALL ORDER BY ALL")
    assert worst[0]["v"] > 1e5 and worst[1]["v"] == 0

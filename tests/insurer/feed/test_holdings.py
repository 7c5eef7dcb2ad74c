"""Titles, a vector and flows, from their files to a portfolio or to what is wrong with them."""

import csv
import shutil
from datetime import date

import numpy as np
import pytest
from pytest import approx

from calce.core.errors import InputRefused
from calce.insurer.feed.holdings import Market, build_portfolio, yield_doubts
from calce.insurer.feed.offers import offered
from calce.insurer.feed.portfolio_files import read_portfolio_and_weights
from calce.intake.feed import Intake
from calce.intake.validation import validate
from calce.rules.parameters import resolve
from calce.rules.udi import Udi, published_udi
from calce.store.database import connect
from calce.store.frames import to_frame
from helpers import CASES
from insurer_helpers import table

DAY, UDI = date(2025, 3, 31), published_udi().on(date(2025, 3, 31))
MARKET = Market(DAY, published_udi(), resolve("cmg_2009", DAY, {"inflacion": "4%"}))
# At par on a coupon date, so that its quoted yield is its coupon.
BOND = {
    "tipo_valor": "S",
    "emisora": "UDIBONO",
    "serie": "X",
    "titulos": 1000,
    "valor_nominal": 100,
    "tasa_cupon": 0.04,
    "precio_sucio": 100 * UDI,
    "plazo_dias": 3640,
    "valuacion": "mercado",
    "grupo_credito": "I",
}
VECTOR = "FECHA,TIPO VALOR,EMISORA,SERIE,PRECIO SUCIO,VALOR NOMINAL,TASA CUPON,FREC. CPN,VALOR NOMINAL ACTUALIZADO\n"
FLOWS = "instrumento,fecha,monto\n"


def text(**changes):
    row = {name: value for name, value in (BOND | changes).items() if value is not None}
    return f"{','.join(row)}\n{','.join(map(str, row.values()))}\n"


def vector(fecha="20250331", coupon="4", period="Cada 182 dia(s)", owed=100):
    return f"{VECTOR}{fecha},S,UDIBONO,X,{100 * UDI},100,{coupon},{period},{owed}\n"


def read(folder, files, **changes):
    (feed := folder / "feed").mkdir()
    for name, content in {"inversiones": text(**changes), **files}.items():
        (feed / f"{name}.csv").write_text(content, encoding="utf-8")
    return loaded(feed, "periodo: 2025Q1", MARKET)


def loaded(feed, settings, market):
    """The portfolio and its warnings, as a close would have them."""
    (feed / "cierre.yaml").write_text(f"tipo: aseguradora\nentidad: Ejemplo\n{settings}", encoding="utf-8")
    with connect(threads=1) as con:
        intake = Intake(con, "aseguradora", feed, feed.parent / "archive")
        intake.fills_with("aseguradora/vector_units", "aseguradora/fill_holdings")
        for name in ("inversiones", "vector", "flujos"):
            intake.load(name, required=False)
        intake.expose(cierre=market.day)
        intake.finish()
        outcome = validate(con, "aseguradora", feed.parent / "rechazos.csv", listings_only=True)
        if outcome.refusal:
            raise outcome.refusal
        holdings, flows = (con.table(name).to_arrow_table() for name in ("inversiones", "flujos"))
    portfolio = build_portfolio(holdings, market, flows)
    return portfolio, [*outcome.warnings, *yield_doubts(portfolio, to_frame(holdings))]


def places(problems):
    return [
        (problem.file, problem.row, problem.column, problem.codigo.removeprefix("cartera.")) for problem in problems
    ]


BLANK = dict.fromkeys(("valor_nominal", "tasa_cupon", "precio_sucio"))


@pytest.mark.parametrize(
    ("files", "changes"),
    [
        ({}, {}),
        ({}, {"tasa": 0.04}),
        ({}, {"tasa": 0.041}),
        ({"vector": vector()}, BLANK),
        ({"vector": vector(coupon="4%", period="182")}, BLANK),
        ({"vector": vector(coupon="9", period="Cada 28 dia(s)")}, {"dias_cupon": 182}),
    ],
    ids=["plain", "quoted control", "effective control", "vector", "vector in decimals", "own terms first"],
)
def test_titles_give_every_default(tmp_path, files, changes):
    held, warnings = read(tmp_path, files, **changes)
    assert (list(held.name), list(held.indexed), warnings) == (["S_UDIBONO_X"], [True], [])
    assert (held.amount[0], held.coupons[0]) == approx((1e5 * UDI, 2 * 4000 * 182 / 360 * UDI), abs=0.006)
    assert held.rate[0] == approx((1 + 0.04 * 182 / 360) ** (365 / 182) - 1, abs=1e-8)


@pytest.mark.parametrize(("terms", "pesos"), [({"moneda": "MXN"}, 1), ({"moneda": "USD", "tipo_cambio": 20}, 20)])
def test_other_currencies_lose_the_inflation(tmp_path, terms, pesos):
    held, _ = read(tmp_path, {}, tipo_valor="91", precio_sucio=100 * pesos, **terms)
    assert 1.04 * (1 + held.rate[0]) == approx((1 + 0.04 * 182 / 360) ** (365 / 182))
    assert (held.quoted[0], held.indexed[0]) == (approx(0.04), False)


def own_flows(*rows):
    return {"flujos": FLOWS + "".join(f"S_UDIBONO_X,{row}\n" for row in rows)}


@pytest.mark.parametrize(
    ("files", "changes", "expected"),
    [
        ({}, {"tasa": 0.045}, ("inversiones.csv", 2, "tasa", "tasa_no_coincide")),
        ({}, {"monto": 1.002e5 * UDI}, ("inversiones.csv", 2, "monto", "monto_no_coincide")),
        ({}, {"precio_sucio": 40 * UDI}, ("inversiones.csv", 2, "monto", "tasa_inusual")),
        ({}, {"tasa_cupon": None}, ("inversiones.csv", 2, "tasa_cupon", "cupon_en_blanco")),
        ({}, {"valor_nominal": None, "tasa": 0.04}, ("inversiones.csv", 2, "valor_nominal", "titulos_sin_uso")),
        ({}, {"titulos": None, "tasa": 0.04, "monto": 5}, ("inversiones.csv", 2, "titulos", "cupon_sin_titulos")),
        ({"vector": vector(owed=60)}, {}, ("inversiones.csv", 2, "valor_nominal", "nominal_amortizado")),
        (own_flows("2026-03-31,104000"), {}, ("inversiones.csv", 2, "fecha_vencimiento", "ultimo_flujo_en_otra_fecha")),
        (
            own_flows("2025-03-31,9", "2026-03-31,104000"),
            {"plazo_dias": None},
            ("flujos.csv", 2, "fecha", "flujo_ya_cobrado"),
        ),
        ({"vector": vector("20250328")}, {}, ("vector.csv", 2, "fecha", "vector_de_dias_antes")),
        ({"vector": vector("20250228")}, {}, ("vector.csv", 2, "fecha", "vector_de_otra_fecha")),
        ({"vector": vector("")}, {}, ("vector.csv", 2, "fecha", "vector_sin_fecha")),
    ],
    ids=lambda value: value[-1] if isinstance(value, tuple) else "",
)
def test_what_is_doubtful_is_warned_of(tmp_path, files, changes, expected):
    _, warnings = read(tmp_path, files, **changes)
    assert places(warnings) == [expected]
    assert expected[0] != "inversiones.csv" or "S_UDIBONO_X" in warnings[0].texto


@pytest.mark.parametrize(
    ("files", "changes", "expected"),
    [
        ({}, {"titulos": None, "monto": 5}, ("inversiones.csv", 2, "tasa", "sin_tasa")),
        ({}, {"valor_nominal": None}, ("inversiones.csv", 2, "valor_nominal", "sin_valor_nominal")),
        ({"vector": vector()}, BLANK | {"serie": "Y"}, ("inversiones.csv", 2, "precio_sucio", "sin_precio")),
        ({}, {"tipo_valor": "91"}, ("inversiones.csv", 2, "moneda", "sin_moneda")),
        ({}, {"moneda": "USD"}, ("inversiones.csv", 2, "tipo_cambio", "sin_tipo_de_cambio")),
        ({}, {"tipo_valor": "SP"}, ("inversiones.csv", 2, "tasa_cupon", "cupon_de_cupon_cero")),
        ({}, {"precio_sucio": 10}, ("inversiones.csv", 2, "monto", "tasa_imposible")),
        ({}, {"precio_sucio": 0}, ("inversiones.csv", 2, "monto", "tasa_imposible")),
        ({}, {"serie": None}, ("inversiones.csv", 1, "instrumento", "lectura.falta_columna")),
        ({"vector": vector(period="Cada 6 mes(es)")}, {}, ("inversiones.csv", 2, "dias_cupon", "frecuencia_ilegible")),
        ({"flujos": FLOWS + "Otro,2030-01-01,5\n"}, {}, ("flujos.csv", 2, "instrumento", "flujo_sin_instrumento")),
        (own_flows("2025-03-31,9"), {}, ("flujos.csv", 2, "fecha", "sin_flujos_por_cobrar")),
    ],
    ids=lambda value: value[-1] if isinstance(value, tuple) else "",
)
def test_what_cannot_be_valued_is_refused_with_a_cure(tmp_path, files, changes, expected):
    with pytest.raises(InputRefused) as refused:
        read(tmp_path, files, **changes)
    assert expected in places(refused.value.problems)
    assert all(problem.remedy() for problem in refused.value.problems)


def test_a_loose_portfolio_takes_titles_once_it_has_a_date(tmp_path):
    (path := tmp_path / "cartera.csv").write_text(text(), encoding="utf-8")
    weights = CASES / "descalce" / "ponderadores.csv"
    assert read_portfolio_and_weights(path, weights, DAY, list)[0].quoted == approx([0.04])
    with pytest.raises(InputRefused, match="--fecha"):
        read_portfolio_and_weights(path, weights, None, list)


def test_the_closes_vector_fills_an_offer_or_stands_in_for_one(tmp_path):
    row = {"tipo_valor": "S", "emisora": "UDIBONO", "serie": "X", "precio_sucio": 800.0, "valor_nominal": 100.0}
    own = table("vector", [row | {"tasa_cupon": 0.04, "fecha": DAY, "fecha_vencimiento": date(2035, 3, 19)}])
    (path := tmp_path / "oferta.csv").write_text(text(**BLANK), encoding="utf-8")
    assert offered(lambda reading: reading(path, list), own, MARKET, 1e6, list).amount == [1000 * 800]
    assert np.array_equal(offered(None, own, MARKET, 1e6, list).titles, [1e6 / 800])


MAPPING = """periodo: 2026Q2
columnas:
  inversiones:
    monto: VALOR_LIBROS
    tasa: {de: TASA_RENDIMIENTO, escala: "%"}
    tasa_cupon: {de: TASA_CUPON, escala: "%"}
    valuacion: CLASIFICACION
    grupo_credito: {de: CALIFICACION, valores: {GUB: I, mxAAA: II}}
    tipo_emisor: {de: CALIFICACION, valores: {GUB: federal, mxAAA: otro}}
"""


def test_a_companys_export_loads_by_mapping_and_gives_back_its_quoted_yields(tmp_path):
    (feed := tmp_path / "feed").mkdir()
    with shutil.copyfile(CASES / "insurer-export" / "export" / "cartera.csv", feed / "cartera.csv").open() as file:
        rows = list(csv.DictReader(file))
    # The synthetic file was priced on a UDI of its own, which its principal strip gives away.
    day, strip = date(2026, 6, 30), next(row for row in rows if row["TV"] == "SP")
    udi = float(strip["PRECIO_SUCIO"]) / 100 * (1 + 0.043 * 182 / 360) ** ((date(2050, 11, 3) - day).days / 182)
    series = Udi(np.array([day], dtype="datetime64[D]"), np.array([udi]))
    held, warnings = loaded(feed, MAPPING, Market(day, series, MARKET.settings))
    assert (warnings, held.name[0]) == ([], "S_UDIBONO_261203")
    # It prices its CETE as if it were a bond, so that yield is worked out here at simple interest.
    cete = (10 / float(rows[-1]["PRECIO_SUCIO"]) - 1) * 360 / 177
    assert held.quoted == approx([*(float(row["TASA_RENDIMIENTO"]) / 100 for row in rows[:-1]), cete], abs=1e-6)

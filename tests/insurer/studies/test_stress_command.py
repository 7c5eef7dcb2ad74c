"""`calce stress` on published closes."""

import shutil

import pytest

from calce import Home as PublicHome
from calce import InputRefused
from calce.store.home import Home
from english import english_words
from helpers import INSURER_2008, Calce, copy_feed
from insurer_helpers import CUSF

OFFER = """\
instrumento,monto,tasa,plazo_dias,valuacion,grupo_credito,moneda,indizado
UDI30,90000000,4%,10950,vencimiento,I,UDI,si
CETE,90000000,1%,91,vencimiento,I,MXN,no
"""
SCENARIOS = """\
instrumentos: oferta.csv
escenarios:
  nada: {mortalidad: 0%, tasa_tecnica: 0}
  "<b>larga</b>": {mortalidad: -10%, mejora: 0.5%}
  cambio: {ventas: {B01: 50%, B02: 100000}, compras: {UDI30: 1000000}, degradacion: {B03: 2}}
  transitorio: {parametros: {metodo_dac: transitorio, tasa_reinversion: 2%}}
inverso: [mortalidad]
compra_minima: {pago: aportacion}
"""


def copied(home, folder):
    return Calce(shutil.copytree(home, folder / "home"))


@pytest.fixture(scope="module")
def study(home_2008, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stress")
    calce = copied(home_2008, folder)
    (folder / "oferta.csv").write_text(OFFER)
    (folder / "mios.yaml").write_text(SCENARIOS)
    return calce, calce.ok("stress", "--escenarios", folder / "mios.yaml", "--json").lines


def by_scenario(lines):
    return {line["escenario"]: line["resultados"] for line in lines if "escenario" in line}


def test_a_zero_shock_gives_the_published_results(study):
    calce, lines = study
    published = Home(calce.home).latest("aseguradora", "2008Q4").results()
    for name in ("base", "nada"):
        assert published.items() <= by_scenario(lines)[name].items()


def test_trades_and_searches_are_reported(study):
    calce, lines = study
    results = by_scenario(lines)
    assert results["cambio"]["compra_con_capital"] == pytest.approx(1_000_000 - 100_000 - 978_828.49 / 2, abs=0.011)
    assert results["transitorio"]["dac"] < results["base"]["dac"]
    assert results["compra_minima"]["dac_maximo_acumulado"] == 0
    assert lines[-2]["estado"] == "ya_agotado"
    assert sum(lines[-1]["compra_minima"].values()) >= 43_368_692.05 - 38_020_301.50
    worst = calce.sql("SELECT max(descalce) AS d FROM estres_descalce WHERE escenario = 'compra_minima'")
    assert worst == [{"d": 0}]


def test_it_is_stored_with_its_lineage_and_adds_no_row_to_a_close(study, home_2008):
    calce, _ = study
    home = Home(calce.home)
    version = home.latest("estres", "2008Q4")
    assert version.manifest.prior == home.latest("aseguradora", "2008Q4").link
    assert (version.inputs / "escenarios.yaml").read_text() == SCENARIOS
    assert (version.inputs / "oferta.csv").read_text() == OFFER
    for table in ("resultados", "descalce", "trazas"):
        count = f"SELECT count(*) AS n FROM historial.{table}"
        assert calce.sql(count) == Calce(home_2008).sql(count)
    assert "estres" in calce.ok("history").out
    calce.ok("verify")
    assert "perdida" in calce.ok("explain", "2008Q4", "cambio.capital_garantia", "--tipo", "estres").out


def test_the_report_charts_it_and_keeps_names_as_text(study):
    page = (study[0].home / "informes" / "estres-2008Q4-v1.html").read_text(encoding="utf-8")
    assert page.count("<svg") >= 3 and "UDI30" in page
    assert "&lt;b&gt;larga" in page and "<b>larga" not in page


def test_another_question_needs_no_reason_and_a_restatement_makes_it_stale(study, tmp_path):
    calce = copied(study[0].home, tmp_path)
    first, again = calce.ok("stress", "--json"), calce.ok("stress")
    assert "illustrative" in first.err and first.lines[0]["version"] == 2
    assert "stress 2 of aseguradora 2008Q4 v1" in again.out
    home = Home(calce.home)
    assert not home.is_stale(home.latest("estres", "2008Q4"))
    feed = copy_feed(INSURER_2008 / "2008Q4", tmp_path / "feed", cierre=("7631487.13", "9000000"))
    calce.ok("close", feed, "--reason", "capital")
    assert home.is_stale(home.latest("estres", "2008Q4"))


def test_one_book_under_both_rule_sets_equals_a_close_under_each(home_2008, tmp_path):
    options = [text for name, value in CUSF.items() for text in ("--parametro", f"{name}={value}")]
    calce = copied(home_2008, tmp_path)
    shown = by_scenario(calce.ok("stress", "2008Q1", "--reglas", "cusf", *options, "--json").lines)
    edit = ("reglas: cmg_2009", "reglas: cusf\n" + f"parametros: {CUSF}")
    other = Calce(tmp_path / "other")
    (close,) = other.ok("close", copy_feed(INSURER_2008 / "2008Q1", tmp_path / "feed", cierre=edit), "--json").lines
    real, base, both = close["resultados"], shown["base"], shown["consulta"]
    loss = sum(real[name] - base[name] for name in ("base_inversion", "fondo_especial"))
    charged = {name: real[name] - loss for name in ("capital_garantia", "margen_solvencia")}
    assert {name: both[name] for name in real} == pytest.approx(real | charged, abs=0.011)

    refused = other("stress", "--reglas", "cmg_2009", "--parametro", "base_sector=9")
    assert refused.code == 2 and "Give ponderadores" in refused.err
    back = by_scenario(other.ok("stress", "--reglas", "cmg_2009", "--json").lines)["consulta"]
    assert (back["rmp"], back["rme"], back["contingencia"]) == (base["rmp"], base["rme"], base["contingencia"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--mortalidad", "0.9"], "--mortalidad: this is a change and not a new level"),
        (["--tasa-mercado", "mucho"], "--tasa-mercado: a rate is written like"),
        (["--venta", "B1=5"], "--venta: there is no such instrument"),
        (["--venta", "B01=200%"], "--venta B01: only 978,828.49 is held"),
        (["--venta", "B01"], "NAME=VALUE"),
        (["--compra-minima"], "a purchase needs instrumentos"),
        (["--reglas", "cusf"], "--parametro horizonte: is required by cusf"),
        (["--inverso", "suerte"], "--inverso: the value should be"),
        (["--escenarios", "falta.yaml"], "falta.yaml: there is no such file"),
        (["--escenarios", "a.yaml", "--mejora", "1%"], "cannot be combined"),
        (["2009Q1"], "2009Q1 is not published"),
    ],
)
def test_a_bad_question_is_refused_and_nothing_is_stored(study, options, message):
    calce, _ = study
    result = calce("stress", *options)
    assert (result.code, len(Home(calce.home).versions("estres"))) == (2, 1)
    assert message in result.err


def test_a_bad_instrument_is_named_by_its_file_and_row(study, tmp_path):
    (tmp_path / "lista.csv").write_text(OFFER.replace("1%", "alto"))
    result = study[0]("stress", "--compra-minima", "--instrumentos", tmp_path / "lista.csv")
    assert result.code == 2 and "lista.csv" in result.err and "row 3" in result.err and "trabajo" not in result.err


def test_from_python_numbers_are_changes_and_ask_what_the_flags_ask(study, tmp_path):
    calce = copied(study[0].home, tmp_path)
    asked = {"mortalidad": -0.1, "tasa_tecnica": 0.01, "ventas": {"B01": "50%"}}
    found = PublicHome(calce.home).stress("2008Q4", **asked)
    shown = calce.ok("stress", "--mortalidad", "-10%", "--tasa-tecnica", "+1%", "--venta", "B01=50%", "--lang", "es")
    assert len(Home(calce.home).versions("estres")) == found.version == 2
    base, shocked = (found.resultados[name]["margen_solvencia"] for name in found.escenarios["escenario"])
    assert base != shocked and f"cambio en el margen {shocked - base:+,.2f}" in shown.out
    assert english_words(shown.out + shown.err) == []
    assert found.informe.is_file() and found.compra_minima is None and found.inverso.empty


@pytest.mark.parametrize(
    ("asked", "named"),
    [({"mortalidad": 10}, "mortalidad"), ({"ventas": {"B01": "200%"}}, "ventas.B01"), ({"pago": "cartera"}, "pago")],
)
def test_from_python_a_refusal_names_the_argument(study, asked, named):
    with pytest.raises(InputRefused) as refused:
        PublicHome(study[0].home).stress(**asked)
    assert [(each.file, each.column) for each in refused.value.problems] == [(None, named)]

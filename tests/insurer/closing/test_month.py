"""The close of a month: its ledgers are the quarter's, and it stays out of the quarters' way."""

import shutil
from datetime import date

import pytest

import calce
from calce.insurer.tables.close_rows import contributions, ledgers
from calce.pipelines import inbox, restatement
from calce.pipelines.settings import Operation
from calce.store.home import Home
from helpers import INSURER_2008, Calce, copy_feed
from insurer_helpers import closed, holding, member, monthly_udi, policy, quarter_of
from store.tampering import reseal

COVER = [{"tipo": "vida", "monto": 1e4}]
BOOK = [
    policy(member("titular", date(1950, 8, 1)), member("conyuge", date(1955, 1, 1), "M"), benefits=COVER),
    policy(member("titular", date(1940, 1, 1), fecha_baja=date(2026, 8, 10)), seguro="RCV"),
    policy(member("titular", date(1960, 1, 1)), seguro="RCV", fecha_emision=date(2005, 7, 20)),
    policy(member("conyuge", date(1970, 1, 1), "M"), fecha_emision=date(2026, 8, 5)),
]
MONTHS = [
    {"pagos": 3000, "rendimiento": 9000, "tasa_mercado": 0.005, "disposicion_contingencia": 400},
    {"pagos": 3100, "rendimiento": 500, "prima_riesgo": 2e5, "tasa_mercado": 0.001},
    {"pagos": 2900, "rendimiento": 7000, "tasa_mercado": 0.004},
]
# rfi_adicional is far above its cap, which falls on a quarter's end alone.
BALANCES = {"rme": 5000, "rfi_basica": 900, "rfi_adicional": 1e6, "requerimiento": 3e4}


def published(periodo, reglas, count, **opening):
    options = {"holdings": [holding(2e6)], "udi": monthly_udi(0.003), "months": MONTHS[:count], **opening}
    result = closed(quarter_of(BOOK, periodo, reglas, **options), reglas)
    figures = result.closing.figures
    fund = contributions(result.rules.fund(result.quarter, figures)[0])
    return result, ledgers(result.rules, figures, result.quarter.period), fund


@pytest.mark.parametrize("reglas", ["cmg_2009", "cusf"])
@pytest.mark.parametrize("first_close", [True, False])
def test_july_and_august_are_those_months_of_the_quarter(reglas, first_close):
    opening = {"balances": BALANCES}
    if not first_close:
        opening = {"opening": published("2026Q2", reglas, 3, **opening)[0].opening}
    _, *whole = published("2026Q3", reglas, 3, **opening)
    for periodo, count, end in (("2026-07", 1, date(2026, 7, 31)), ("2026-08", 2, date(2026, 8, 31))):
        _, *month = published(periodo, reglas, count, **opening)
        for own, quarters in zip(month, whole, strict=True):
            assert own["mes"].nunique() == count
            assert own.to_dict("records") == quarters[quarters["mes"] <= end].to_dict("records")


def august(folder, **edits):
    return copy_feed(INSURER_2008 / "2008Q3", folder, cierre=("2008Q3", "2008-08"), **edits)


@pytest.fixture(scope="module")
def both(home_2008, tmp_path_factory):
    """The four quarters of 2008, and August from the third one's own feed."""
    folder = tmp_path_factory.mktemp("month")
    cli = Calce(shutil.copytree(home_2008, folder / "home"))
    (line,) = cli.ok("close", august(folder / "feed"), "--json").lines
    assert (line["tipo"], line["periodo"]) == ("mensual", "2008-08")
    assert "mensual.mes_posterior" in [warning["codigo"] for warning in line["avisos"]]
    return cli


@pytest.fixture
def own(both, tmp_path):
    return Calce(shutil.copytree(both.home, tmp_path / "home"))


def page(cli, periodo):
    cli.ok("report", periodo)
    return max((cli.home / "informes").glob(f"*-{periodo}-v*.html")).read_text(encoding="utf-8")


@pytest.mark.parametrize("table", ["reservas_mes", "fondo_especial", "valuacion_mes"])
def test_a_month_publishes_the_quarters_rows_apart_from_the_default_views(both, home_2008, table):
    rows = "SELECT * EXCLUDE (periodo) FROM {} WHERE month(mes) IN (7, 8) ORDER BY ALL"
    assert both.sql(rows.format(f"mensual.{table}")) == both.sql(rows.format(table)) != []
    for view in (table, f"historial.{table}"):
        assert both.sql(f"SELECT count(*) FROM {view}") == Calce(home_2008).sql(f"SELECT count(*) FROM {view}")
    home = calce.Home(both.home)
    assert "2008-08" not in set(home.table(table)["periodo"])
    assert home.table(table, "2008-08").equals(home.table(table, tipo="mensual"))
    assert len(home.table(table, "2008-08")) == len(home.sql(f"FROM historial_mensual.{table}"))


def test_commands_take_a_month_by_its_name_and_a_quarter_by_default(both, own):
    assert [line["periodo"] for line in both.ok("history", "--json").lines][-2:] == ["2008Q4", "2008-08"]
    for named in ([], ["--tipo", "aseguradora"], ["--tipo", "mensual"]):
        assert both.ok("explain", "2008-08", "rmp", *named, "--json").lines[0]["tipo"] == "mensual"
    assert "mensual 2008-08 v1" in both.ok("explain", "2008-08", "--poliza", "0000001").out
    assert both.ok("diff", "2008-08", "--json").lines[0]["antes"]["periodo"] == "2008Q2"
    assert "a study is made on a quarter" in both("stress", "2008-08", "--mortalidad", "-10%").err
    for later in ("2008Q3", "2008Q4"):
        (own.home / "cierres" / "aseguradora" / later).rename(own.home / later)
    own.ok("repair", "--reason", "prueba")
    assert own.ok("explain", "rmp", "--json").lines[0]["periodo"] == "2008Q2"


def test_a_month_explains_its_change_and_recomputes(both):
    lines = {row["concepto"]: row["valor"] for row in both.sql("FROM mensual.analisis_cambio")}
    whole = {row["concepto"]: row["valor"] for row in both.sql("FROM analisis_cambio WHERE periodo = '2008Q3'")}
    assert abs(lines["no_explicado"]) <= abs(whole["no_explicado"])
    assert lines["intereses"] == pytest.approx(whole["intereses"] * 2 / 3, rel=0.01)
    assert "identical" in both.ok("verify", "2008-08", "--recompute", "--json").out


def test_replacing_a_month_needs_leave_and_the_quarter_shows_what_then_differs(own, tmp_path):
    assert "del 1 de julio de 2008 al 31 de agosto de 2008" in page(own, "2008-08")
    assert "2008-08 v1 publicó los mismos saldos" in page(own, "2008Q3")
    feed = august(tmp_path / "feed", movimientos=("2008-08,0,0,176732.41", "2008-08,0,0,177732.41"))
    assert "--reason" in own("close", feed).err
    own.ok("sign", "2008-08", "--role", "preparer")
    assert "--restate" in own("close", feed, "--reason", "Pagos").err
    own.ok("close", feed, "--reason", "Pagos", "--restate")
    assert {line["estado"] for line in own.ok("history", "--tipo", "aseguradora", "--json").lines} == {"current"}
    report = page(own, "2008Q3")
    assert "2008-08 v2 publicó otras cifras" in report
    assert "resultado_tecnico" in report.partition("Diferencias con los cierres mensuales")[2].partition("</table>")[0]


def test_a_month_goes_stale_with_its_opening_and_is_closed_again_after_the_quarters(own):
    home = Home(own.home)
    assert not restatement.stale(home, "aseguradora")
    shutil.copytree(home.folder("aseguradora", "2008Q2", 1), second := home.folder("aseguradora", "2008Q2", 2))
    reseal(second, lambda manifest: manifest.update(version=2))
    own.ok("repair", "--reason", "prueba")
    assert [version.periodo for version in restatement.stale(home, "aseguradora")] == ["2008Q3", "2008Q4", "2008-08"]


def test_the_inbox_closes_a_month_once_and_not_while_a_quarter_is_closing(own):
    home, memory = Home(own.home), inbox.Memory()
    august(home.inbox / "agosto")
    copy_feed(INSURER_2008 / "2008Q4", home.inbox / "octubre", cierre=("2008Q4", "2008-10"))

    def look(now, busy=""):
        found = inbox.look(home, Operation(), memory, now, lambda tipo: tipo == busy)
        return [(close.tipo, close.periodo) for close in found.closes]

    assert [look(0), look(100, "aseguradora"), look(101, "mensual")] == [[], [], []]
    assert [look(102), look(103)] == [[("mensual", "2008-10")], []]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (("2008Q3", "2008-09"), "close the quarter, 2008Q3"),
        (("2008Q3", "2009-04"), "2009Q1 is not closed"),
        (("2008Q3", "2008-10"), "the month is missing"),
        (
            ("aseguradora\nentidad: Ejemplo Pensiones\nperiodo: 2008Q3", "patron\nentidad: E\nperiodo: 2008-07"),
            "no monthly",
        ),
    ],
)
def test_months_that_cannot_be_closed(own, tmp_path, edit, cause):
    result = own("check", copy_feed(INSURER_2008 / "2008Q3", tmp_path / "feed", cierre=edit))
    assert result.code == 2
    assert cause in result.err

"""Insurer feeds other than the 2008 case, through the command line."""

import shutil
from datetime import date
from itertools import pairwise

import pandas as pd
import pytest

from calce.insurer.examples import cmg_2009
from calce.insurer.valuation.assumptions import ISSSTE_PARAMETERS
from calce.rules.parameters import parameters
from calce.rules.udi import published_udi
from calce.store.home import Home
from helpers import INSURER_2008, Calce, copy_feed, run
from insurer.valuation import enumeration
from insurer_helpers import CUSF

Q1 = INSURER_2008 / "2008Q1"
AS_CUSF = "reglas: cusf\nparametros: {" + ", ".join(f"{key}: {value}" for key, value in CUSF.items()) + "%s}"


def rejects(calce):
    (path,) = (calce.home / "rechazos").iterdir()
    return path.read_text(encoding="utf-8-sig")


def test_one_pass_names_every_fault_across_tables_and_publishes_nothing(cli, tmp_path):
    feed = copy_feed(
        Q1,
        tmp_path / "feed",
        polizas=("0000001,IV,2000-08-09", "0000001,IV,1994-08-09"),
        integrantes=("0000003,3,hijo", "0000003,3,titular"),
        beneficios_adicionales=("0000006,,incremento,0.05\n0000008,1,vida", "0000006,,incremento,5\n0000008,9,dotal"),
        inversiones=("0.0745,90,mercado,I", "0.0745,,mercado,"),
        ponderadores=("7,0.244\n", ""),
        movimientos=("2008-02,0,0", "2008-05,0,7"),
    )
    with (feed / "integrantes.csv").open("a") as file:
        file.write("0000099,1,titular,H,1950-01-01,no,0,,\n0000009,2,hijo,H,2009-01-01,no,0,,\n")
        file.write(
            "0000009,3,hijo,H,2001-01-01,no,0,2000-01-01,\n0000009,4,hijo,H,2001-01-01,no,0,2003-01-01,2002-01-01\n"
        )
    result = cli("close", feed)
    assert result.code == 2
    for cause in (
        "the UDI of that date is not known",
        "another titular in force",
        "an incremento is a fraction",
        "no such member",
        "a dotal needs",
        "has no maturity",
        "a close needs this column",
        "the year before it has no weight",
        "the month is missing",
        "the month is not in the quarter",
        "a part of prima_riesgo",
        "the member has no policy",
        "born after the closing date",
        "joins before being born",
        "leaves before joining",
    ):
        assert cause in rejects(cli)
    assert "integrantes.csv" in result.err
    assert "Traceback" not in result.err
    assert not Home(cli.home).versions()
    assert not any((cli.home / "trabajo").iterdir())


def test_what_cusf_needs_of_policies_is_refused_by_name(cli, tmp_path):
    feed = copy_feed(Q1, tmp_path / "feed", cierre=("reglas: cmg_2009", AS_CUSF % ""))
    policies = pd.read_csv(feed / "polizas.csv", dtype=str)
    policies.loc[0, "esquema"], policies.loc[1, "instituto"], policies.loc[2, "base_oferta"] = "nuevo", "ISSSTE", "otra"
    policies.to_csv(feed / "polizas.csv", index=False)
    (feed / "movimientos_poliza.csv").write_text("poliza,mes,prima_riesgo,pagos\n0000001,2008-01,0,5\nx,2008-07,0,0\n")
    assert cli("check", feed).code == 2
    for cause in ("needs base_capital", "issste_pension_viudez", "no biometric basis", "adds up to", "has no policy"):
        assert cause in rejects(cli)


@pytest.mark.parametrize(
    ("quarter", "edit", "message"),
    [
        ("2008Q4", ("2008Q4", "2009Q2"), "2009Q1 is not closed"),
        ("2008Q4", ("Ejemplo", "Otra"), "this home holds the history of 'Ejemplo Pensiones'"),
        ("2008Q4", ("reglas", "saldos_iniciales: {rme: 1}\nreglas"), "the opening balances are given twice"),
        ("2008Q1", ("reglas: cmg_2009", ""), "reglas"),
        ("2008Q1", ("reglas", "parametros: {fracionamiento: anual}\nreglas"), "Did you mean fraccionamiento?"),
        ("2008Q1", ("reglas", "parametros: {tasa_reinversion: 3}\nreglas"), "write 3.5% or 0.035"),
        ("2008Q1", ("  rme:", "  rendimiento: 5\n  rme:"), "these are missing: rme_diciembre"),
        ("2008Q1", ("reglas", "dias_inhabiles: [2008-03-20, 21 de marzo]\nreglas"), "dias_inhabiles"),
        ("2008Q1", ("cmg_2009", "cusf"), "parametros.horizonte: is required"),
    ],
)
def test_settings_that_do_not_fit_the_home_or_the_rules(home_2008, tmp_path, quarter, edit, message):
    calce = Calce(shutil.copytree(home_2008, tmp_path / "home"))
    result = calce("check", copy_feed(INSURER_2008 / quarter, tmp_path / "feed", cierre=edit))
    assert result.code == 2
    assert message in result.err


def test_the_markets_yield_is_asked_for_only_where_it_is_used(cli, tmp_path):
    ledger = pd.read_csv(Q1 / "movimientos.csv", dtype=str)
    feed = copy_feed(Q1, tmp_path / "old")
    ledger.drop(columns="tasa_mercado").to_csv(feed / "movimientos.csv", index=False)
    result = cli("check", feed)
    assert result.code == 2
    assert all(text in result.err for text in ("movimientos.csv", "tasa_mercado", "the rules of 2009 need it"))
    cli.ok("check", copy_feed(feed, tmp_path / "new", cierre=("reglas: cmg_2009", AS_CUSF % "")))
    ledger.assign(tasa_mercado=ledger["tasa_mercado"].where(ledger["mes"] != "2008-02")).to_csv(
        feed / "movimientos.csv", index=False
    )
    assert cli("check", feed).code == 2
    (row,) = rejects(cli).splitlines()[1:]
    assert f"{ledger.index[ledger['mes'] == '2008-02'][0] + 2},tasa_mercado" in row


def test_14_2_5_an_offer_on_emssa09_is_questioned_from_the_day_that_emssa15_took_over(cli, tmp_path):
    basis = "\nbases_biometricas: {b09: {no_invalidos: emssa09, invalidos: emssi97}}"
    feed = copy_feed(
        Q1, tmp_path / "feed", cierre=("reglas: cmg_2009", AS_CUSF % ", inicio_emssa15: 1998-01-02" + basis)
    )
    policies = pd.read_csv(feed / "polizas.csv", dtype=str)
    policies.loc[:1, ["esquema", "base_oferta", "base_capital"]] = "nuevo", "b09", "b09"
    policies.loc[:1, "fecha_prospectacion"] = ["1998-01-01", "1998-01-02"]
    policies.to_csv(feed / "polizas.csv", index=False)
    warnings = cli.ok("check", feed, "--json").lines[0]["avisos"]
    (text,) = (each for each in warnings if "EMSSA-15" in each)
    assert "0000002" in text and "0000001" not in text


def test_check_stores_nothing(cli):
    assert cli.ok("check", Q1, "--json").lines[0]["valido"]
    assert not cli.home.exists()


def test_a_users_own_tables_mixed_rates_and_supply_weights(cli, tmp_path):
    files = "no_invalidos: t/a.csv, invalidos: t/i.csv, desercion: t/d.csv, mejora: t/m.csv, anio_base: 2000"
    basis = f"bases_biometricas:\n  propia: {{{files}}}"
    feed = copy_feed(Q1, tmp_path / "feed", cierre=("reglas", f"parametros: {{base_sector: 1000}}\n{basis}\nreglas"))
    (feed / "t").mkdir()
    rates = {age: round(0.0004 * 1.07**age, 6) for age in range(105)} | {105: 1}
    women, disabled = ({age: round(q * factor, 6) for age, q in rates.items()} | {105: 1} for factor in (0.7, 1.4))
    dropout, gain = dict.fromkeys(range(16, 25), 0.1), dict.fromkeys(range(106), 0.01)
    for name, columns in {
        "a": {"qx_hombres": rates, "qx_mujeres": women},
        "i": {"qx": disabled},
        "d": {"qx": dropout},
        "m": {"tm_hombres": gain, "tm_mujeres": dict.fromkeys(gain, 0.02)},
    }.items():
        pd.DataFrame(columns).to_csv(feed / "t" / f"{name}.csv", index_label="edad")
    policies = pd.read_csv(feed / "polizas.csv", dtype={"poliza": str})
    policies.assign(base_biometrica="propia", tasa_tecnica=0.02 + policies.index % 3 / 100).to_csv(
        feed / "polizas.csv", index=False
    )
    (feed / "ponderadores.csv").unlink()
    (feed / "oferta.csv").write_text("k,monto,bursatilidad\n1,200,0.5\n3,400,0.25\n")
    cli.ok("close", feed)

    plain = {
        "no_invalidos": {"H": rates, "M": women},
        "invalidos": {"H": disabled, "M": disabled},
        "mejora": {"H": gain, "M": dict.fromkeys(gain, 0.02)},
        "desercion": dropout,
        "anio_base": 2000,
    }
    members, day, udi = pd.read_csv(feed / "integrantes.csv", dtype={"poliza": str}), date(2008, 3, 31), published_udi()
    found = {row["poliza"]: row for row in cli.sql("FROM reserva_poliza")}
    for p in pd.read_csv(feed / "polizas.csv", dtype={"poliza": str}).to_dict("records")[:14]:
        p.update(
            fecha_emision=date.fromisoformat(p["fecha_emision"]),
            orfandad_sencilla=p["orfandad_sencilla"] == "si",
            benefits=[],
            prestaciones="simplificadas",
        )
        p["members"] = [
            m
            | {
                "fecha_nacimiento": date.fromisoformat(m["fecha_nacimiento"]),
                "invalido": m["invalido"] == "si",
                "fecha_alta": None,
                "fecha_baja": None,
            }
            for m in members[members["poliza"] == p["poliza"]].to_dict("records")
        ]
        legs = enumeration.value(p, day, udi.on(day) / udi.on(p["fecha_emision"]), plain, "woolhouse", "acumulada")
        expected = [enumeration.reserves(leg, p["tasa_tecnica"])[0] for leg in legs[:2]]
        assert [found[p["poliza"]][leg] for leg in ("rmp_titular", "rmp_sobrevivencia")] == pytest.approx(
            expected, abs=0.01
        )
    weights = cli.sql("SELECT ponderador FROM descalce WHERE metodo = 'exacto' AND k > 0 ORDER BY k")
    assert [row["ponderador"] for row in weights] == [0.2, 0.1, 0.1]
    assert Home(cli.home).current()[0].manifest.tables["tablas_biometricas"].upstream == [
        f"entradas/t/{n}.csv" for n in "adim"
    ]


def test_a_home_changes_rule_set_and_back_with_the_change_on_its_own_line(home_2008, tmp_path):
    calce = Calce(shutil.copytree(home_2008, tmp_path / "home"))
    old = {row["periodo"]: row["valor"] for row in calce.sql("FROM resultados WHERE concepto = 'rmp'")}
    as_cusf = copy_feed(INSURER_2008 / "2008Q3", tmp_path / "q3", cierre=("reglas: cmg_2009", AS_CUSF % ""))
    third, fourth = calce.ok("close", as_cusf, INSURER_2008 / "2008Q4", "--reason", "CUSF", "--json").lines
    assert {"rc_spt", "rc_spd", "rcs_pensiones", "rfi", "rme", "fondo_especial", "margen_solvencia"} < set(
        third["resultados"]
    )
    assert fourth["resultados"]["rmp"] == old["2008Q4"]
    lines = {(row["periodo"], row["concepto"]): row["valor"] for row in calce.sql("FROM analisis_cambio")}
    # A policy issued in the quarter knew no earlier rules, so all of its reserve is new business.
    seasoned = "SELECT sum(rmp) AS rmp FROM historial.reserva_poliza WHERE periodo = '2008Q3' AND poliza <> '0000038'"
    was, now = (row["rmp"] for row in calce.sql(f"{seasoned} GROUP BY version ORDER BY version"))
    assert lines["2008Q3", "cambio_reglas"] == pytest.approx(now - was, abs=0.001)
    assert lines["2008Q3", "cambio_reglas"] < 0 < lines["2008Q4", "cambio_reglas"]
    unexplained = calce.sql("SELECT valor FROM puente_margen WHERE concepto = 'no_explicado'")
    assert [row["valor"] for row in unexplained] == [0, 0, 0]
    assert lines["2008Q3", "supuestos"] == lines["2008Q4", "supuestos"] == 0


def test_an_old_scheme_book_has_one_rmp_under_both_rule_sets_when_the_anniversary_month_agrees(
    cli, home_2008, tmp_path
):
    cli.ok("close", copy_feed(Q1, tmp_path / "feed", cierre=("reglas: cmg_2009", AS_CUSF % ", mes_aniversario: 0")))
    query = "SELECT poliza, rmp FROM reserva_poliza WHERE periodo = '2008Q1'"
    assert cli.sql(query) == Calce(home_2008).sql(query)


def test_a_feed_that_loses_optional_columns_or_tables_is_warned_of(home_2008, tmp_path):
    feed = copy_feed(INSURER_2008 / "2008Q2", tmp_path / "feed")
    for name in ("beneficios_adicionales", "pagos_pendientes"):
        (feed / f"{name}.csv").unlink()
    for name, column in (("polizas", "factor_incremento"), ("integrantes", "ayuda_asistencial")):
        pd.read_csv(feed / f"{name}.csv", dtype=str).drop(columns=column).to_csv(feed / f"{name}.csv", index=False)
    pd.read_csv(feed / "movimientos.csv").assign(tasa_mercado=0.045).to_csv(feed / "movimientos.csv", index=False)
    warnings = Calce(home_2008).ok("check", feed).err
    for text in (
        "factor_incremento: it has changed",
        "ayuda_asistencial",
        "benefit of the last close is gone",
        "was pending",
        "a yearly one",
    ):
        assert text in warnings


def test_correcting_a_policys_institute_releases_nothing_to_either_fund(home_2008, tmp_path):
    calce, imss = Calce(shutil.copytree(home_2008, tmp_path / "home")), parameters("pensiones")
    same = "".join(f", {name}: {imss[name.removeprefix('issste_')].on(date.max)[1]}" for name in ISSSTE_PARAMETERS)
    feed = copy_feed(INSURER_2008 / "2008Q4", tmp_path / "feed", cierre=("reglas: cmg_2009", AS_CUSF % same))
    policies = pd.read_csv(feed / "polizas.csv", dtype=str)
    policies.assign(instituto="ISSSTE").to_csv(feed / "polizas.csv", index=False)
    result = calce.ok("close", feed, "--reason", "test", "--json")
    assert "instituto: it has changed" in result.err
    assert (
        result.lines[0]["resultados"]["fondo_especial_imss"]
        == 0
        < result.lines[0]["resultados"]["fondo_especial_issste"]
    )


def test_a_policy_that_vanishes_is_a_correction_and_a_book_may_run_out(home_2008, tmp_path):
    calce = Calce(shutil.copytree(home_2008, tmp_path / "home"))
    feed = copy_feed(INSURER_2008 / "2008Q4", tmp_path / "feed")
    (feed / "beneficios_adicionales.csv").unlink()
    for name, change in (("polizas", {}), ("integrantes", {"fecha_baja": "2008-12-01"})):
        rows = pd.read_csv(feed / f"{name}.csv", dtype=str)
        rows[rows["poliza"] != "0000002"].assign(**change).to_csv(feed / f"{name}.csv", index=False)
    result = calce.ok("close", feed, "--reason", "test", "--json")
    assert result.lines[0]["resultados"]["rmp"] == 0
    assert "no policy has anybody in force" in result.err
    (gone,) = calce.sql("FROM analisis_cambio_poliza WHERE periodo = '2008Q4' AND poliza = '0000002'")
    assert -gone["correcciones"] == gone["apertura"] > 0


def test_the_demo_is_a_solvent_synthetic_insurer_whose_movement_is_explained(cli):
    result = cli.ok("demo", "--json")
    assert "synthetic" in result.err
    assert "warning" not in result.err
    assert [line["periodo"] for line in result.lines] == ["2025Q1", "2025Q2", "2025Q3", "2025Q4"]
    assert all(line["resultados"]["margen_solvencia"] > 0 < line["resultados"]["dac"] for line in result.lines)
    bridge = pd.DataFrame(cli.sql("FROM analisis_cambio")).pivot(index="periodo", columns="concepto", values="valor")
    assert (bridge["no_explicado"].abs() < 1e-4 * bridge["apertura"]).all()
    assert (bridge["nuevas"] > 0).all()
    (deaths,) = cli.sql("SELECT sum(reales) AS actual, sum(esperadas) AS expected FROM muertes")
    assert abs(deaths["actual"] - deaths["expected"]) < 4 * deaths["expected"] ** 0.5
    assert cli.sql("SELECT count(*) AS n FROM polizas WHERE periodo = '2025Q4'") == [{"n": 10_000}]


def test_the_cusf_example_closes_alike_from_csv_and_from_its_workbook(tmp_path):
    results = []
    for name, flags in (("csv", []), ("excel", ["--excel"])):
        assert run("init", tmp_path / name, "--example", "cusf", *flags).code == 0
        results.append(Calce(tmp_path / f"home-{name}").ok("close", tmp_path / name, "--json").lines)
    assert results[0] == results[1]
    assert results[0][0]["resultados"]["margen_solvencia"] > 0
    assert not list((tmp_path / "excel" / "2025Q1").glob("*.csv"))
    assert "illustrative" in (tmp_path / "csv" / "2025Q1" / "cierre.yaml").read_text(encoding="utf-8")
    assert run("init", tmp_path / "csv").code == 2


def test_the_rme_is_carried_policy_by_policy_between_published_quarters(cli, tmp_path):
    cli.ok("close", *cmg_2009.write(tmp_path / "feeds", 60, cmg_2009.QUARTERS[:2]))
    rows = pd.DataFrame(cli.sql("SELECT periodo, poliza, rme FROM rme_poliza"))
    shares = rows.pivot(index="poliza", columns="periodo", values="rme").fillna(0)
    rmp = (
        pd.DataFrame(cli.sql("FROM valuacion_mes")).pivot(index="poliza", columns="mes", values="rmp").loc[shares.index]
    )
    days, expected, udi = list(rmp.columns[-4:]), shares["2025Q1"], published_udi()
    for before, after in pairwise(days):
        growth = udi.on(date.fromisoformat(after)) / udi.on(date.fromisoformat(before)) * 1.035 ** (1 / 12)
        expected = expected * (rmp[after].fillna(0) / rmp[before]).clip(upper=growth).fillna(0)
    assert shares["2025Q2"].tolist() == pytest.approx(expected.tolist(), abs=0.006)
    assert shares["2025Q2"].sum() > 0

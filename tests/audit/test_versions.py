"""history, diff and sign."""

import pytest

from calce.store.record import REGISTER

PREPARER, REVIEWER = ("--role", "preparer", "--name", "Firma A"), ("--role", "reviewer", "--name", "Firma B")


def test_history_shows_who_why_and_status(restated):
    lines = restated.ok("history", "--json").lines
    assert [(line["periodo"], line["version"], line["estado"]) for line in lines] == [
        ("2008Q1", 1, "current"),
        ("2008Q2", 1, "replaced"),
        ("2008Q2", 2, "current"),
        ("2008Q3", 1, "stale"),
        ("2008Q4", 1, "stale"),
    ]
    assert [signature["nombre"] for signature in lines[1]["firmas"]] == ["Firma A"]
    assert (lines[2]["motivo"], lines[2]["reexpresion"], lines[2]["firmas"]) == ("cuantía corregida", True, [])
    text = restated.ok("history", "2008Q2").out
    assert "restatement: cuantía corregida" in text and "2008Q3" not in text


@pytest.mark.parametrize("command", ["history", "explain", "lineage", "diff", "verify", "report"])
def test_an_empty_home_is_an_error_and_is_not_created(cli, command):
    result = cli(command)
    assert (result.code, "Nothing is published" in result.err, cli.home.exists()) == (1, True, False)


def test_diff_of_a_restatement_finds_exactly_what_was_edited(restated):
    (found,) = restated.ok("diff", "2008Q2", "--json").lines
    assert (found["antes"]["version"], found["despues"]["version"]) == (1, 2)
    assert found["parametros"] == {"cargo_reservas": {"antes": 0.04, "despues": 0.05}}
    assert found["lineas"] == {
        "cierre.yaml": [
            "+parametros: {prestaciones: simplificadas, cargo_reservas: 0.05}",
            "-parametros: {prestaciones: simplificadas}",
        ]
    }
    assert set(found["archivos"]) == {"cierre.yaml", "integrantes.csv", "polizas.csv"}
    assert set(found["tablas"]) == {"integrantes", "polizas"}
    assert found["tablas"]["polizas"]["filas"] == [
        {"clave": {"poliza": "0000003"}, "antes": {"cuantia_basica": 2857.38}, "despues": {"cuantia_basica": 2957.38}}
    ]
    members = found["tablas"]["integrantes"]
    assert (members["altas"], members["bajas"], members["modificadas"]) == (1, 0, 0)
    assert members["filas"][0]["clave"] == {"poliza": "0000001", "integrante": "9"}
    assert found["resultados"]["rmp"]["despues"] > found["resultados"]["rmp"]["antes"]
    assert "ropc" not in found["resultados"]


def test_diff_the_other_way_round_shows_the_member_going(restated):
    text = restated.ok("diff", "2008Q2v2", "2008Q2v1").out
    assert "integrantes: 0 added, 1 removed, 0 changed" in text
    assert "~ poliza 0000003: cuantia_basica 2957.38 → 2857.38" in text


def test_diff_of_an_output_names_the_policies_that_moved(restated):
    (found,) = restated.ok("diff", "2008Q2", "--table", "reserva_poliza", "--json").lines
    assert [row["clave"]["poliza"] for row in found["tablas"]["reserva_poliza"]["filas"]] == ["0000001", "0000003"]


def test_diff_of_quarters_counts_every_row_though_it_lists_few(restated):
    (found,) = restated.ok("diff", "2008Q3", "2008Q4", "--rows", "1", "--json").lines
    pending = "SELECT * EXCLUDE (periodo, version) FROM pagos_pendientes WHERE periodo = "
    came = restated.sql(f"{pending}'2008Q4' EXCEPT ALL {pending}'2008Q3'")
    assert found["tablas"]["pagos_pendientes"]["altas"] == len(came) > 1
    assert (found["tablas"]["inversiones"]["modificadas"], len(found["tablas"]["inversiones"]["filas"])) == (14, 1)
    assert "ponderadores" not in found["tablas"]


def test_a_version_does_not_differ_from_itself_and_a_first_close_needs_another(restated):
    assert "No figure changed" in restated.ok("diff", "2008Q1", "2008Q1").out
    assert restated("diff", "2008Q1").code == 2


def test_signatures_are_appended_bound_to_the_manifest_and_shown_in_the_report(closed):
    before = (closed.home / REGISTER).read_bytes()
    closed.ok("sign", "2008Q4", *PREPARER, "--note", "Con salvedad")
    (signed,) = closed.ok("sign", "2008Q4", *REVIEWER, "--json").lines
    assert (closed.home / "cierres/aseguradora/2008Q4/v1/manifest.sha256").read_text().startswith(signed["sha256"])
    after = (closed.home / REGISTER).read_bytes()
    assert after.startswith(before) and after.count(b"\n") == before.count(b"\n") + 2
    page = (closed.home / "informes/aseguradora-2008Q4-v1.html").read_text(encoding="utf-8")
    assert "Elaboró: Firma A" in page and "Con salvedad" in page and "Revisó: Firma B" in page
    closed.ok("sign", "2008Q4", *REVIEWER)
    assert (closed.home / REGISTER).read_bytes() == after
    closed.ok("verify")


def test_the_reviewer_comes_second_and_is_someone_else(closed):
    assert "no preparer has signed" in closed("sign", "2008Q1", *REVIEWER).err
    closed.ok("sign", "2008Q1", *PREPARER)
    refused = closed("sign", "2008Q1", "--role", "reviewer", "--name", " firma  a")
    assert (refused.code, "someone else" in refused.err) == (2, True)


@pytest.mark.parametrize(("reference", "cause"), [("2008Q2v1", "was replaced"), ("2008Q4", "is stale")])
def test_only_a_current_version_is_signed(restated, reference, cause):
    refused = restated("sign", reference, *PREPARER)
    assert (refused.code, cause in refused.err) == (2, True)


def test_a_version_on_a_damaged_chain_is_not_signed(closed):
    (closed.home / "cierres/aseguradora/2008Q1/v1/saldos.parquet").unlink()
    refused = closed("sign", "2008Q3", *PREPARER)
    assert (refused.code, "saldos.parquet: is missing" in refused.err) == (1, True)


def test_the_report_says_that_a_version_is_replaced_restated_or_stale(restated, tmp_path):
    def page(reference):
        (files,) = restated.ok("report", reference, "--out", tmp_path, "--json").lines
        return (tmp_path / files["html"]).read_text(encoding="utf-8")

    assert "fue sustituida por la versión 2" in page("2008Q2v1")
    assert all(text in page("2008Q2") for text in ("Reexpresión", "cuantía corregida", "cargo_reservas"))
    assert "Desactualizada" in page("2008Q4")
    assert "Desactualizada" not in page("2008Q1")

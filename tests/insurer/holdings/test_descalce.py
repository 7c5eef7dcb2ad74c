import pandas as pd
import pytest

import calce
from english import english_words
from helpers import CASES, copy_feed, run

CASE = CASES / "descalce"


def descalce(folder=CASE, pasivo="2211530443.03", *extra):
    files = folder / "inversiones.csv", "--ponderadores", folder / "ponderadores.csv"
    return run("descalce", *files, "--pasivo", pasivo, *extra)


def test_the_published_example_with_all_its_projections():
    (found,) = descalce(CASE, "2211530443.03", "--json").lines
    assert found["dac"] == 3_550_706.22
    printed = pd.read_csv(CASE / "expected_instruments.csv", dtype={"instrumento": str})
    both = printed.merge(pd.DataFrame(found["proyeccion_activo"]), on=["instrumento", "k"])
    assert len(both) == 1200
    assert (both["valor_x"] - both["valor_y"]).abs().round(6).max() <= 0.02
    totals = pd.read_csv(CASES / "descalce" / "expected_totals.csv")
    assert (pd.DataFrame(found["descalce"])[totals.columns] - totals).abs().round(4).max().max() <= 0.02


def test_the_table_for_people():
    out = descalce(CASE, "$2,211,530,443.03", "--detalle").out
    assert "DAC: 3,550,706.22" in out
    assert "58,348,230.61" in out


@pytest.mark.parametrize(
    ("edits", "pasivo", "message"),
    [
        ({}, "-5", "--pasivo"),
        ({}, "nan", "--pasivo"),
        ({"ponderadores": ("2,0.06\n", "")}, "1", "row 3, k: the year before it has no weight"),
        ({"inversiones": ("0.05,2999", "5,2999")}, "1", "row 2"),
        ({"inversiones": ("0.05,2999", "0.05,")}, "1", "row 2, fecha_vencimiento: the holding has no maturity"),
    ],
)
def test_bad_input_is_refused(tmp_path, edits, pasivo, message):
    result = descalce(copy_feed(CASE, tmp_path / "case", **edits), pasivo)
    assert result.code == 2
    assert message in result.err


def test_maturity_dates_need_a_valuation_date(tmp_path):
    (tmp_path / "inversiones.csv").write_text(
        "instrumento,monto,tasa,fecha_vencimiento,valuacion\nA,100,5%,2009-12-31,vencimiento\n"
    )
    (tmp_path / "ponderadores.csv").write_text("k,ponderador\n1,1\n2,0.5\n")
    assert "--fecha" in descalce(tmp_path, "100").err
    (found,) = descalce(tmp_path, "100", "--fecha", "2008-12-31", "--json").lines
    assert found["dac"] == pytest.approx(0.5 * (100 - 105 / 1.035**2), abs=0.005)


def test_from_python():
    files = {"inversiones": str(CASE / "inversiones.csv"), "ponderadores": CASE / "ponderadores.csv"}
    found = calce.descalce(**files, pasivo=2_211_530_443.03)
    assert (found.dac, found.avisos) == (3_550_706.22, [])
    assert set(found.proyeccion_activo["instrumento"]) == set(
        pd.read_csv(files["inversiones"], dtype=str)["instrumento"]
    )
    with pytest.raises(calce.InputRefused, match=r"^fecha: must be a date"):
        calce.descalce(**files, pasivo=1, fecha="ayer")


def test_spanish_has_no_english():
    for result in (descalce(CASE, pasivo, "--lang", "es") for pasivo in ("1", "-5")):
        assert result.out + result.err and english_words(result.out + result.err) == []

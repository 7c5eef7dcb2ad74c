"""Life tables as they are printed. The survivors are synthetic, and chosen so that their rates are exact."""

import pytest

from intake.feeds import feed

BY_SEX = [(108, 0.5, 0.25, None), (109, 0.75, 0.5, None), (110, 1, 1, None)]
MEN, WOMEN = "108,0.5\n109,0.75\n110,1\n", "108,0.25\n109,0.5\n110,1\n"


def table(root, text, settings=""):
    loaded = feed(root, {"tabla.csv": text}, settings)
    loaded.intake.load("mortalidad", path="tabla.csv")
    return loaded


@pytest.mark.parametrize(
    "text",
    [
        "edad,hombres,mujeres\n108,0.5,0.25\n109,0.75,0.5\n110+,1,1\n",
        "Edad,Hombres,,Mujeres,\n,lx,qx,lx,qx\n108,8,0.5,8,0.25\n109,4,0.75,6,0.5\n110 y más,1,1,3,1\n",
        "edad,lx hombres,lx_m\n108,800,800\n109,400,600\n110+,100,300\n",
        "Sobrevivientes\nedad,hombres,mujeres\n108,800,800\n109,400,600\n110,100,300\n",
        "Edad,Hombres,,Mujeres,\n,Lx,lx,Lx,lx\n108,6,8,7,8\n109,2,4,4,6\n110,1,1,1,3\n",
        "Hombres,,,Mujeres,\nedad,qx,,edad,qx\n108,0.5,,108,0.25\n109,0.75,,109,0.5\n110,1,,110,1\n",
        "Tasas por millar\n,Mujeres,,Hombres\nx,qx,x,qx\n108,250,108,500\n109,500,109,750\n110,1000,110,1000\n",
        f"Hombres\nedad,qx\n{MEN}\nMujeres\nedad,qx\n{WOMEN}Fuente: estudio propio\n",
        f"edad,qx\nMUJERES\n{WOMEN}HOMBRES\n{MEN}",
        f"edad,qx hombres\n{MEN}edad,qx mujeres\n{WOMEN}",
        "sexo,edad,qx\nM,108,0.5\nM,109,0.75\nM,110,1\nF,108,0.25\nF,109,0.5\nF,110,1\n",
    ],
)
def test_each_layout_gives_the_same_rates(tmp_path, text):
    loaded = table(tmp_path, text)
    assert (loaded.rejects, loaded.rows("mortalidad")) == ([], BY_SEX)
    (record,) = loaded.intake.records["mortalidad"]
    assert record["rows_in"] == record["rows_loaded"] + sum(record["rows_skipped"].values())


def test_the_scale_of_blocks_may_be_given(tmp_path):
    text = "Hombres\nedad,qx (%)\n15,0.05\nMujeres\nedad,qx (%)\n15,0.02\n"
    assert "escala" in table(tmp_path, text).said
    settled = table(tmp_path, text, 'columnas: {mortalidad: {qx: {escala: "%"}}}')
    assert settled.rows("mortalidad") == [(15, 0.0005, 0.0002, None)]


def test_survivors_that_stop_early_do_not_say_that_the_rest_die(tmp_path):
    loaded = table(tmp_path, "edad,lx\n60,1000\n61,990\n62,891\n")
    assert loaded.rows("mortalidad") == [(60, None, None, 0.01), (61, None, None, 0.1)]
    assert "end at age 62" in loaded.warned


@pytest.mark.parametrize(
    ("text", "row"),
    [
        (f"Hombres\nedad,qx\n{MEN}Mujeres\nedad,qx\n{WOMEN.replace('0.5', 'x')}", 9),
        (f"Hombres\nedad,qx\n{MEN}Mujeres\nedad,qx\n{WOMEN.replace('0.5', '5')}", 9),
        (f"Hombres\nedad,qx\n{MEN}Mujeres\nedad,qx\n{WOMEN}110,1\n", 11),
        ("edad,lx\n108,800\n109,900\n110,0\n", 2),
        ("edad,qx\n108+,0.5\n109,1\n", 2),
        ("edad,qx (‰)\n110,1\n", 2),
    ],
)
def test_a_fault_is_named_by_its_own_row(tmp_path, text, row):
    assert [found for found, *_ in table(tmp_path, text).rejects] == [row]

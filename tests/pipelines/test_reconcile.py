import shutil
from datetime import date

import pytest

import calce
from calce.rules.udi import published_udi
from helpers import INSURER_2008, Calce
from insurer.valuation import enumeration

DAY = date(2008, 3, 31)


@pytest.fixture(scope="module")
def reconciled(home_2008, tmp_path_factory):
    """The twin pays yearly, has one policy too many, lacks one, and has raised another by 11%."""
    folder, udi = tmp_path_factory.mktemp("reconciled"), published_udi()
    cli, lines = Calce(shutil.copytree(home_2008, folder / "home")), ["No. de póliza;Saldo", "<b>X</b>;10,50"]
    held = {row["poliza"] for row in cli.sql("SELECT poliza FROM reserva_poliza WHERE periodo = '2008Q1'")}
    policies = [p for p in enumeration.read_policies(INSURER_2008 / "2008Q1") if p["poliza"] in held]
    for place, p in enumerate(policies[1:25]):
        indexation = udi.on(DAY) / udi.on(p.get("fecha_cuantia") or p["fecha_emision"])
        legs = enumeration.value(
            p | {"prestaciones": "simplificadas"}, DAY, indexation, enumeration.emssa97(), "anual", "acumulada"
        )
        rmp = sum(enumeration.reserves(leg, p["tasa_tecnica"])[0] for leg in legs[:2]) * (1 if place else 1.11)
        lines.append(f"{p['poliza']};{rmp:.2f}".replace(".", ","))
    (folder / "antes.csv").write_text("\n".join(lines), encoding="cp1252")
    (folder / "antes.yaml").write_text("archivo: antes.csv\ncolumnas: {rmp: Saldo}\n")
    (answer,) = cli.ok("reconcile", "2008Q1", folder / "antes.yaml", "--json").lines
    return cli, answer, len(policies)


def test_it_prints_the_method_and_the_causes(reconciled):
    _, answer, size = reconciled
    assert answer["parametros"] == {
        "fraccionamiento": "anual",
        "desercion": "acumulada",
        "mes_aniversario": 0,
        "prestaciones": "simplificadas",
        "edad": "cumplida",
    }
    compared = min(24, size - 1)
    assert answer["causas"] == {"metodo": compared - 1, "factor": 1, "solo_externa": 1, "solo_calce": size - compared}


def test_it_is_stored_reported_and_recomputed(reconciled):
    cli = reconciled[0]
    (row,) = cli.sql("SELECT * FROM conciliacion_poliza WHERE causa = 'solo_externa'")
    assert (row["poliza"], row["externa"], row["calce"], row["diferencia"]) == ("<b>X</b>", 10.5, None, -10.5)
    page = (cli.home / "informes" / "conciliacion-2008Q1-v1.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;X" in page and "multiplicada por 1.11" in page
    cli.ok("verify", "2008Q1", "--tipo", "conciliacion", "--recompute")


@pytest.mark.parametrize(
    ("text", "flags", "said"),
    [
        ("poliza,rmp\nA,1\nA,2\n", [], "otro.csv, row 3"),
        ("poliza,rmp\nA,1\n", [], "none of its numbers is in"),
        ("poliza,rmp\nA,1\n", ["--tolerancia", "mucho"], "--tolerancia"),
    ],
)
def test_a_bad_file_is_refused(reconciled, tmp_path, text, flags, said):
    (tmp_path / "otro.csv").write_text(text)
    result = reconciled[0]("reconcile", "2008Q1", tmp_path / "otro.csv", *flags)
    assert result.code == 2 and said in result.err
    assert len(calce.Home(reconciled[0].home).history(tipo="conciliacion")) == 1

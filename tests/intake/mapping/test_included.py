"""A mapping written once, for the feeds of every period."""

import pytest

from calce.assets import arrival
from calce.core.errors import InputRefused
from calce.intake.feed import Intake
from calce.intake.settings import FeedSettings
from calce.store.database import connect
from calce.store.files import files_under
from calce.store.included import original
from intake.feeds import HOLDINGS, feed

MAP = """lectura: {decimal: punto, tablas: {inversiones: {archivo: libro.csv}}}
columnas: {inversiones: {tasa: {escala: "%"}, monto: {de: monto, escala: miles}}}
"""
BOOK = {"libro.csv": HOLDINGS + "A,2,4.5,90,mercado\n"}


@pytest.mark.parametrize(
    ("path", "kept"),
    [
        ("mapa.yaml", "mapa.yaml"),
        ("../mapa.yaml", "_superior/mapa.yaml"),
        ("..\\comun\\m.yml", "_superior/comun/m.yml"),
    ],
)
def test_an_included_file_is_archived_and_the_archive_reads_alone(tmp_path, path, kept):
    written = path.replace("\\", "/")
    own = f"incluir: {path}\ncolumnas: {{inversiones: {{monto: {{escala: millones}}}}}}\nlectura: {{fechas: mes_dia}}"
    loaded = feed(tmp_path, BOOK | {written: MAP}, own)
    loaded.intake.load("inversiones")
    assert [row[1:3] for row in loaded.rows("inversiones")] == [(2_000_000, 0.045)]
    settings = loaded.intake.settings(FeedSettings)
    assert (settings.lectura.decimal, settings.lectura.fechas) == ("punto", "mes_dia")
    assert original(loaded.root / "feed", kept).read_text() == MAP

    archive = (loaded.root / "archive").rename(tmp_path / "entradas")
    again = Intake(connect(), "aseguradora", archive, tmp_path / "again")
    again.load("inversiones")
    assert again.records == loaded.intake.records
    assert set(files_under(tmp_path / "again")) == set(files_under(archive)) == {"cierre.yaml", "libro.csv", kept}
    assert original(archive, kept) == archive / kept


@pytest.mark.parametrize(
    ("path", "files", "said"),
    [
        ("../../mapa.yaml", {}, "may only name a YAML file under"),
        ("../libro.csv", {"../libro.csv": MAP}, "may only name a YAML file under"),
        ("../enlace.yaml", {}, "is not under the folder"),
        ("{root}/mapa.yaml", {}, "leaves the feed"),
        ("../otro.yaml", {}, "is not under the folder"),
        ("../m.yaml", {"../m.yaml": MAP, "_superior/m.yaml": "columnas: {}"}, "the two differ"),
        ("../m.yaml", {"../m.yaml": MAP + "incluir: m.yaml"}, r"\.\./m.yaml, row 3, incluir"),
        ("../m.yaml", {"../m.yaml": "columnas: {inversion: {a: b}}"}, r"\.\./m.yaml, columnas: .*inversiones"),
    ],
)
def test_what_may_not_be_included_is_refused(tmp_path, path, files, said):
    (tmp_path / "mapa.yaml").write_text(MAP)
    loaded = feed(tmp_path, BOOK | files, f"incluir: {path.format(root=tmp_path)}")
    (loaded.root / "enlace.yaml").symlink_to(tmp_path / "mapa.yaml")
    with pytest.raises(InputRefused, match=said):
        loaded.intake.header()


def test_the_inbox_waits_for_the_included_file_and_sees_it_change(tmp_path):
    root = feed(tmp_path, {}, "incluir: ../mapa.yaml").root
    folder, header = (
        root / "feed",
        FeedSettings(tipo="aseguradora", entidad="E", periodo="2025Q1", incluir="../mapa.yaml"),
    )

    def awaited():
        return [dict(doubt.values)["nombre"] for doubt in arrival.doubts(folder, header, ["inversiones"])]

    assert awaited() == ["../mapa.yaml"]
    (root / "mapa.yaml").write_text(MAP)
    assert awaited() == ["libro.csv"]
    (folder / "libro.csv").write_text(BOOK["libro.csv"])
    assert awaited() == []
    before = arrival.content_hash(folder)
    (root / "mapa.yaml").write_text(MAP.replace("miles", "pesos"))
    assert arrival.content_hash(folder) != before
    assert set(files_under(folder)) == {"cierre.yaml", "libro.csv"}

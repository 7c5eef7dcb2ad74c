"""Whatever a mapping says, a feed loads or is refused in words."""

import json
import random
from collections import Counter
from datetime import date

import pyarrow as pa

from calce.core.errors import InputRefused
from calce.reports.controls import _how_read
from intake.feeds import feed

HEADER = "poliza,seguro,fecha_emision,cuantia_basica,pmg,T,B1_PAR,B1_SEXO,B1_NAC,B2_PAR,B2_SEXO,B2_NAC"
ROWS = [
    "1,IV,2010-01-15,100.5,50,3.5,1,1,16/02/1955,3,2,17/03/05",
    "2,RT,2011-01-15,1e300,,4%,1,M,NULL,,,",
    "2,RT,x,1,1,,,,,,,",
    "3,IV,2010-01-15",
    "Total,,,101.5,,,,,,,,",
]
ODD = ["", " ", "{n}", "{n}{n}", 'a"b', "'; DROP TABLE polizas; --", "{column}", "$tabla", "\x01", "ñ" * 300, "%", "<"]
HEADERS = [*HEADER.split(","), "B{n}_PAR", "B{n}_SEXO", "B{n}_NAC"]
VALUES = ["titular", "H", "si", "IV", "2020-01-01", "", 0, 1, -1, 0.5, 1e99, 10**30, True]
COLUMNS = {
    "polizas": ["poliza", "seguro", "fecha_cuantia", "cuantia_basica", "tasa_tecnica", "orfandad_sencilla", "rme"],
    "integrantes": ["poliza", "integrante", "parentesco", "sexo", "fecha_nacimiento", "invalido", "ayuda_asistencial"],
}
FAMILY = {"parentesco": {"fijo": "hijo"}, "sexo": "B{n}_SEXO", "fecha_nacimiento": "B{n}_NAC", "invalido": {"fijo": 0}}
NUMERIC = {"cuantia_basica": ["udis", "miles"], "rme": ["udis"], "tasa_tecnica": ["%"], "ayuda_asistencial": ["‰", 1]}


def mapping(draw):
    def mostly(usual):
        return draw.choice(usual) if draw.random() < 0.96 else draw.choice([*ODD, None, [], {}, [[1]], {"de": {}}])

    def rule(name, grouped):
        def header():
            return mostly(HEADERS if grouped else HEADERS[:-3])

        scaled = {"de": header(), "escala": mostly(NUMERIC.get(name, ["%"]))}
        codes = {draw.choice(["1", "01", "3", "M", "IV", *ODD]): mostly(VALUES) for _ in range(3)}
        shapes = [header(), {"fijo": mostly(VALUES)}, {"de": header(), "valores": codes}]
        return draw.choice([*shapes, scaled if name in NUMERIC else {"de": [header(), header()]}])

    def block(table, grouped=False):
        return {name: rule(name, grouped) for name in draw.sample(COLUMNS[table], draw.randint(1, 2))}

    groups = [FAMILY | block("integrantes", True), block("integrantes", True)][: draw.randint(1, 2)]
    members = block("integrantes") | ({"grupos": groups} if draw.random() < 0.8 else {})
    policies = block("polizas") | ({"grupos": [block("polizas", True)]} if draw.random() < 0.15 else {})
    return {"polizas": policies, "integrantes": members}


def test_no_mapping_ends_in_a_traceback(tmp_path):
    draw, ends = random.Random(20260331), Counter()
    shared = "lectura: {tablas: {polizas: {archivo: p.csv}, integrantes: {archivo: p.csv}}}\n"
    for _ in range(40):
        text = "\n".join([HEADER, *(row for row in ROWS if draw.random() < 0.6)])
        loaded = feed(tmp_path, {"p.csv": text}, f"{shared}columnas: {json.dumps(mapping(draw))}")
        try:
            for table in COLUMNS:
                loaded.intake.load(table)
        except InputRefused as refused:
            assert all(problem.file == "cierre.yaml" and problem.text("es") for problem in refused.problems)
            ends["settings"] += 1
            continue
        loaded.intake.declare("udi")
        loaded.intake.expose(apertura=date(2024, 12, 31), cierre=date(2025, 3, 31))
        loaded.intake.expose_table("_udi_publicada", pa.table({"fecha": [date(2010, 1, 15)], "udi": [4.0]}))
        loaded.intake.finish()
        assert "42949" not in loaded.said + loaded.warned
        for record in (record for records in loaded.intake.records.values() for record in records):
            assert record["rows_in"] == record["rows_loaded"] + sum(record["rows_skipped"].values())
            assert _how_read(json.loads(json.dumps(record)))
        ends["members" if loaded.rows("integrantes") else "file"] += 1
    assert min(ends[end] for end in ("settings", "file", "members")) >= 3

"""Time the load and validation of a synthetic census, clean, as a Spanish Excel saves it, and as one wide, coded file.

    python benchmarks/intake.py [--policies 1000000] [--xlsx]

The target is that the Windows-1252, day-first form, and the wide one, load in at most twice the time of the clean one.
The wide file has a place for as many members as the largest family has, and most of its cells are empty.
Each form is loaded in a process of its own, so that its peak memory is its own. A load is the best of three.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TABLES = ("polizas", "integrantes")
SEED = 20250331
TARGET = 2.0
TURNS = 3
SETTINGS = "tipo: aseguradora\nentidad: Sintética\nperiodo: 2025Q1\nsintetico: true\n"
MAPPING = """
lectura: {tablas: {polizas: {archivo: padron.csv}, integrantes: {archivo: padron.csv}}}
columnas:
  poliza: NUM_POLIZA
  polizas:
    seguro: {de: RAMO, valores: {1: IV, 2: RT, 3: RCV}}
    tasa_tecnica: {de: TASA, escala: "%"}
  integrantes:
    grupos:
      - parentesco: {de: "B{n}_PAR", valores: {0: titular, 1: conyuge, 3: hijo}}
        sexo: {de: "B{n}_SEXO", valores: {1: H, 2: M}}
        fecha_nacimiento: "B{n}_NAC"
        invalido: {de: "B{n}_INV", valores: {1: si, 2: no}}
"""


def census(policies):
    import numpy as np
    import pandas as pd

    random = np.random.default_rng(SEED)

    def days(first, span, count):
        return np.datetime64(first) + random.integers(0, span, count).astype("timedelta64[D]")

    numbers = np.char.zfill(np.arange(1, policies + 1).astype(str), 8)
    sizes = 1 + random.poisson(1.7, policies)
    members = int(sizes.sum())
    order = np.arange(members) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    polizas = {
        "poliza": numbers,
        "seguro": random.choice(["IV", "RT", "RCV"], policies),
        "fecha_emision": days("1997-07-01", 10_000, policies),
        "cuantia_basica": random.lognormal(8.5, 0.6, policies).round(2),
        "pmg": random.uniform(1000, 9000, policies).round(2),
        "tasa_tecnica": random.choice([0.035, 0.03, 0.0275], policies),
    }
    integrantes = {
        "poliza": np.repeat(numbers, sizes),
        "integrante": order + 1,
        "parentesco": np.array(["titular", "conyuge", "hijo"])[np.minimum(order, 2)],
        "sexo": random.choice(["H", "M"], members),
        "fecha_nacimiento": days("1930-01-01", 24_000, members),
        "invalido": np.where(order == 0, "si", "no"),
    }
    return {"polizas": pd.DataFrame(polizas), "integrantes": pd.DataFrame(integrantes)}


def wide(polizas, integrantes):
    rows = polizas.rename(columns={"poliza": "NUM_POLIZA", "seguro": "RAMO", "tasa_tecnica": "TASA"})
    rows = rows.assign(RAMO=rows["RAMO"].map({"IV": 1, "RT": 2, "RCV": 3}), TASA=(100 * rows["TASA"]).round(2))
    rows = rows.set_index("NUM_POLIZA")
    for number, members in integrantes.set_index("poliza").groupby("integrante"):
        rows[f"B{number}_PAR"] = members["parentesco"].map({"titular": "0", "conyuge": "1", "hijo": "3"})
        rows[f"B{number}_SEXO"] = members["sexo"].map({"H": "1", "M": "2"})
        rows[f"B{number}_NAC"] = members["fecha_nacimiento"]
        rows[f"B{number}_INV"] = members["invalido"].map({"si": "1", "no": "2"})
    return rows


def write(root, policies, xlsx):
    forms = ["clean", "windows", "parquet", "wide", *(["xlsx"] if xlsx else [])]
    for form in forms:
        (root / form).mkdir()
        (root / form / "cierre.yaml").write_text(SETTINGS, encoding="utf-8")
    tables = census(policies)
    (root / "wide" / "cierre.yaml").write_text(SETTINGS + MAPPING, encoding="utf-8")
    wide(**tables).to_csv(root / "wide" / "padron.csv")
    for name, rows in tables.items():
        rows.to_csv(root / "clean" / f"{name}.csv", index=False)
        rows.to_parquet(root / "parquet" / f"{name}.parquet")
        if xlsx:
            rows.to_excel(root / "xlsx" / f"{name}.xlsx", index=False, engine="xlsxwriter")
        spanish = rows.replace({"parentesco": {"conyuge": "Cónyuge"}, "invalido": {"si": "Sí"}})
        spanish.rename(columns={"poliza": "No. de Póliza", "fecha_nacimiento": "F. Nacimiento"}).to_csv(
            root / "windows" / f"{name}.csv",
            index=False,
            encoding="windows-1252",
            sep=";",
            decimal=",",
            date_format="%d/%m/%Y",
            lineterminator="\r\n",
        )


def measure(feed, load_only):
    from calce.intake import validation
    from calce.intake.feed import Intake
    from calce.store.database import connect

    with tempfile.TemporaryDirectory() as scratch, connect(Path(scratch) / "cierre.duckdb") as con:
        started = time.perf_counter()
        intake = Intake(con, "aseguradora", feed, Path(scratch) / "entradas")
        for name in TABLES:
            intake.load(name)
        loaded = time.perf_counter()
        if load_only:
            return {"load": loaded - started}
        outcome = validation.validate(con, "aseguradora", Path(scratch) / "rechazos.csv")
        validated = time.perf_counter()
        if outcome.refusal:
            raise outcome.refusal
        digest = "SELECT count(*), bit_xor(hash(t)) FROM (SELECT * EXCLUDE (_archivo, _fila) FROM {}) AS t"
        return {
            "load": loaded - started,
            "validate": validated - loaded,
            "gigabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20,
            "content": [con.execute(digest.format(name)).fetchone() for name in TABLES],
        }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--policies", type=int, default=1_000_000)
    parser.add_argument("--xlsx", action="store_true", help="also as workbooks, which hold about 380,000 policies")
    parser.add_argument("--write", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--load-only", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.write:
        return write(options.write, options.policies, options.xlsx)
    if options.measure:
        return print(json.dumps(measure(options.measure, options.load_only)))
    results = {}
    with tempfile.TemporaryDirectory() as root:
        subprocess.run([sys.executable, *sys.argv, "--write", root], check=True)
        for turn in range(TURNS):
            for feed in sorted(Path(root).iterdir()):
                command = [sys.executable, __file__, "--measure", feed, *["--load-only"] * bool(turn)]
                result = json.loads(subprocess.check_output(command))
                best = results.setdefault(feed.name, result)
                best["load"] = min(best["load"], result["load"])
    clean = results["clean"]
    print(f"{clean['content'][0][0]:,} policies, {clean['content'][1][0]:,} members (synthetic)")
    for form, result in results.items():
        print(
            f"{form:8} load {result['load']:5.1f} s ({result['load'] / clean['load']:.2f}x clean)"
            f"  validate {result['validate']:5.1f} s  peak {result['gigabytes']:.2f} GB"
            f"  {'same' if result['content'] == clean['content'] else 'DIFFERENT'} rows"
        )
    same = all(result["content"] == clean["content"] for result in results.values())
    return int(not same or max(results[form]["load"] for form in ("windows", "wide")) > TARGET * clean["load"])


if __name__ == "__main__":
    sys.exit(main())

"""Extract a synthetic census from a PostgreSQL that this script starts on loopback.

    python benchmarks/extract.py [--rows 1000000]

The target is a peak of under 0.5 GB for the whole `calce extract` process.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psycopg

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from database_helpers import VARIABLE, postgres_binaries, postgres_server, write_sources

TARGET_GIGABYTES = 0.5
CENSUS = """
CREATE UNLOGGED TABLE polizas AS
SELECT lpad(n::text, 8, '0') AS poliza, (ARRAY['IV', 'RT', 'RCV'])[1 + mod(n, 3)] AS seguro,
       DATE '1997-07-01' + mod(n, 10000) AS fecha_emision,
       (500 + mod(n * 7919::bigint, 2000000) / 100.0)::numeric(12, 2) AS cuantia_basica,
       (1000 + mod(n * 104729::bigint, 800000) / 100.0)::numeric(12, 2) AS pmg,
       0.035::float8 AS tasa_tecnica, mod(n, 7) = 0 AS orfandad_sencilla, nullif(mod(n, 5), 0) AS sucursal,
       md5(n::text) AS referencia, TIMESTAMPTZ '2025-01-01 00:00+00' + n * INTERVAL '1 second' AS modificada
FROM generate_series(1, {rows}) AS n
"""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    rows = parser.parse_args().rows
    if not postgres_binaries():
        return print("skipped: PostgreSQL is not installed")
    with postgres_server() as address, tempfile.TemporaryDirectory() as name:
        with psycopg.connect(address) as con:
            con.execute(CENSUS.format(rows=rows))
        folder, query = Path(name), "SELECT * FROM polizas WHERE fecha_emision <= :fin"
        sources = write_sources(folder, {"polizas": query}, zona_horaria="America/Mexico_City")
        command = [sys.executable, "-m", "calce", "extract", sources, "2025Q1", "--out", folder / "2025Q1", "--json"]
        started = time.perf_counter()
        with subprocess.Popen(command, env=os.environ | {VARIABLE: address}, stdout=subprocess.PIPE) as process:
            output = process.stdout.read()
            *_, usage = os.wait4(process.pid, 0)
        seconds, gigabytes = time.perf_counter() - started, usage.ru_maxrss / 2**20
        extracted = json.loads(output)["filas"]["polizas"]
    print(
        f"{extracted:,} rows of 10 columns (synthetic)  {seconds:.1f} s"
        f" ({usage.ru_utime + usage.ru_stime:.1f} s of CPU)  peak {gigabytes:.2f} GB"
    )
    return int(extracted != rows or gigabytes >= TARGET_GIGABYTES)


if __name__ == "__main__":
    sys.exit(main())

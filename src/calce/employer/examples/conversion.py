"""Company XYZ converts its pension plan, under the three scenarios of Escalante Chong (UNAM thesis, 2003).

The plans, assumptions and decrement rates in `xyz/` are the thesis's. Its census was never published: this one
is synthetic, with the head count and mean pay of each cell of the thesis's age-by-service matrix. As in the
thesis, integrated pay is base pay, and everyone retires under Ley 73.
"""

from datetime import date
from importlib.resources import files
from pathlib import Path

import numpy as np
import pandas as pd

from calce.employer.examples.staff import days_before

SEED = 2003
DAY = date(2003, 12, 31)
_BAND = 5
_FIRST_JOB = 15

# By age band and then by service band: people, and their mean monthly base pay.
MATRIX = {
    20: {0: (35, 10705), 5: (1, 9920)},
    25: {0: (163, 14007), 5: (18, 15222), 10: (2, 16215)},
    30: {0: (93, 21651), 5: (39, 28691), 10: (12, 19409)},
    35: {0: (36, 25304), 5: (30, 23947), 10: (21, 22488), 15: (5, 14130)},
    40: {0: (16, 34194), 5: (15, 26991), 10: (21, 29510), 15: (11, 16755), 20: (6, 17243)},
    45: {0: (3, 40937), 5: (7, 22021), 10: (4, 28618), 15: (2, 10520), 20: (5, 11540), 25: (3, 34790), 30: (1, 11460)},
    50: {5: (1, 8830), 10: (1, 10500), 15: (1, 13280), 25: (2, 10790), 30: (2, 22730), 35: (1, 13350)},
    55: {5: (2, 27985), 20: (2, 10875), 30: (1, 5870), 35: (6, 11947), 40: (1, 10870)},
    60: {20: (1, 8640), 25: (1, 13600), 30: (1, 13980), 40: (1, 6450)},
    65: {25: (2, 16970)},
}


def write(folder: Path) -> list[Path]:
    feed = folder / str(DAY.year)
    feed.mkdir(parents=True)
    for source in (files("calce.employer.examples") / "xyz").iterdir():
        (feed / source.name).write_bytes(source.read_bytes())
    census().to_csv(feed / "empleados.csv", index=False, lineterminator="\n")
    return [feed]


def census() -> pd.DataFrame:
    random = np.random.default_rng(SEED)
    cells = [(age, service, *cell) for age, row in MATRIX.items() for service, cell in row.items()]
    cell = np.repeat(np.arange(len(cells)), [count for _, _, count, _ in cells])
    youngest, shortest, counts, means = np.array(cells, dtype=np.float64)[cell].T
    size = len(cell)
    # The margins keep everyone inside their bands, and those of the last band at the retirement age.
    service = shortest + random.uniform(0.05, np.minimum(_BAND - 0.05, youngest + _BAND - 0.1 - _FIRST_JOB - shortest))
    oldest = np.where(youngest == max(MATRIX), youngest + 0.45, youngest + _BAND - 0.05)
    age = random.uniform(np.maximum(youngest + 0.05, service + _FIRST_JOB), oldest)
    spread = random.lognormal(0, 0.5, size)
    pay = (means * spread * counts / np.bincount(cell, spread)[cell]).round(2)
    insured = np.maximum(service, age - random.uniform(19, 25, size))
    return pd.DataFrame(
        {
            "empleado": [f"X{number:03d}" for number in range(1, size + 1)],
            "sexo": np.where(random.random(size) < 0.65, "H", "M"),
            "fecha_nacimiento": days_before(DAY, age),
            "fecha_ingreso": days_before(DAY, service),
            "salario_mensual": pay,
            "salario_integrado_mensual": pay,
            "fecha_alta_imss": days_before(DAY, insured),
            "semanas_imss": (52 * (service + 0.85 * (insured - service))).astype(np.int64),
            "saldo_afore": (0.065 * 12 * np.minimum(pay, 25_000) * np.minimum(insured, 6.5)).round(2),
            "tasa_ahorro": random.choice([0.03, 0.04, 0.05, 0.06], size, p=[0.1, 0.1, 0.2, 0.6]),
        }
    )

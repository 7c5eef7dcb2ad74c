"""A synthetic insurer under today's rules, with policies of both schemes.

The official tables of the new scheme do not ship with calce. The bases here are the 1997 tables with a made-up,
flat improvement, and their names say that they are illustrative.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from calce.insurer.examples.book import synthetic_book
from calce.insurer.examples.cmg_2009 import NOTICE, QUARTERS, SEED, YEAR, write_feeds
from calce.insurer.valuation.assumptions import Basis, built_in_basis

_IMPROVEMENTS = {"ilustrativa_reserva": 0.005, "ilustrativa_oferta": 0.004, "ilustrativa_capital": 0.007}
_BASE_YEAR = 2009
_AGES = np.arange(111)
_NOTICE = """\
# The bases are illustrative, not official: the 1997 tables with a made-up improvement. Bring CNSF's own.
# The values under parametros are made up too. CNSF publishes the real ones.
"""


def write(folder: Path) -> list[Path]:
    book = synthetic_book(1_000, YEAR, SEED)
    policies = book.policies
    new = policies["fecha_emision"] >= pd.Timestamp(_BASE_YEAR + 1, 1, 1)
    reserve, offer, capital = _IMPROVEMENTS
    policies = policies.assign(
        tasa_tecnica=np.where(new, np.random.default_rng(SEED).choice([0.028, 0.031, 0.034, 0.037], len(new)), 0.035),
        esquema=np.where(new, "nuevo", "anterior"),
        instituto="IMSS",
        base_biometrica=np.where(new, reserve, "emssa97"),
        base_oferta=pd.Series(offer, policies.index).where(new),
        base_capital=pd.Series(capital, policies.index).where(new),
    )
    head = {
        "entidad": "Pensiones Sintéticas CUSF de Ejemplo",
        "reglas": "cusf",
        "parametros": {
            "horizonte": 40,
            "tasa_descalce": 0.035,
            "tasa_activo_virtual": 0.03,
            "tasa_liquida": 0.02,
            "rc_a": 25_000_000,
        },
        "bases_biometricas": {
            name: {"no_invalidos": "emssa97", "invalidos": "emssi97", "mejora": _file(name), "anio_base": _BASE_YEAR}
            for name in _IMPROVEMENTS
        },
    }
    feeds = write_feeds(
        folder,
        replace(book, policies=policies),
        QUARTERS[:1],
        head,
        {"rme": 0.003, "rfi": 0.004, "requerimiento_anterior": 0.04},
        weights=False,
        capital=0.14,
        own_bases=tuple(_improved(name, rate) for name, rate in _IMPROVEMENTS.items()),
        notice=NOTICE + _NOTICE,
    )
    (feeds[0] / "tablas").mkdir(exist_ok=True)
    for name, rate in _IMPROVEMENTS.items():
        table = pd.DataFrame({"edad": _AGES, "tm_hombres": rate, "tm_mujeres": rate})
        table.to_csv(feeds[0] / _file(name), index=False, lineterminator="\n")
    return feeds


def _file(name: str) -> str:
    return f"tablas/mejora_{name}.csv"


def _improved(name: str, rate: float) -> Basis:
    tables = [table.improved(np.full(len(_AGES), rate), _BASE_YEAR) for table in built_in_basis().tables]
    return Basis(name, (tables[0], tables[1]), (tables[2], tables[3]))

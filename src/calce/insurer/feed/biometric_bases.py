"""Biometric bases, to and from the table `tablas_biometricas`."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np
import pandas as pd

from calce.actuarial.tables import LifeTable, by_age
from calce.insurer.feed.settings import BasisFiles
from calce.insurer.valuation.assumptions import BUILT_IN, KINDS, Basis
from calce.rules.parameters import Settings
from calce.rules.tables import IMPROVEMENTS, published_rates

Staged = Callable[[str, str], pd.DataFrame]


def biometric_rows(own: Mapping[str, BasisFiles], staged: Staged, settings: Settings) -> pd.DataFrame:
    """`staged(table, path)` gives the rates of one of the user's files: edad, hombres, mujeres."""
    bases = {BUILT_IN: BasisFiles(no_invalidos="emssa97", invalidos="emssi97"), **own}
    frames = [
        rates.assign(base=name, tabla=table, anio_base=_base_year(files) if table.startswith("mejora") else None)
        for name, files in bases.items()
        for table, rates in _tables(files, staged, settings)
    ]
    return pd.concat([frame.astype({"anio_base": "Int64"}) for frame in frames], ignore_index=True)


def bases_from(rows: pd.DataFrame) -> tuple[Basis, ...]:
    return tuple(
        _basis(str(name), {str(table): rates for table, rates in tables.groupby("tabla")})
        for name, tables in rows.groupby("base")
    )


def _base_year(files: BasisFiles) -> int:
    return files.anio_base or IMPROVEMENTS[str(files.mejora)]


def _tables(files: BasisFiles, staged: Staged, settings: Settings) -> Iterator[tuple[str, pd.DataFrame]]:
    def rates(table: str, path: str) -> pd.DataFrame:
        if (table, path) in files.own_files:
            return staged(table, path)
        ages, men, women = published_rates(path, settings.edition)
        return pd.DataFrame({"edad": ages.astype(np.int64), "hombres": men, "mujeres": women})

    all_improve = files.mejora_invalidos
    if all_improve is None:
        all_improve = "tablas_con_mejora" not in settings or settings["tablas_con_mejora"] == "todas"
    for table, path in files.life_tables.items():
        yield table, rates("mortalidad", path)
        if files.mejora and (table == "no_invalidos" or all_improve):
            yield f"mejora_{table}", rates("mejora", files.mejora)
    if files.desercion:
        yield "desercion", rates("desercion", files.desercion)


def _basis(name: str, tables: Mapping[str, pd.DataFrame]) -> Basis:
    def life_table(table: str, sex: str) -> LifeTable:
        life = LifeTable.from_rates(tables[table]["edad"], tables[table][sex])
        improvement = tables.get(f"mejora_{table}")
        if improvement is None:
            return life
        return life.improved(by_age(improvement["edad"], improvement[sex]), int(improvement["anio_base"].iloc[0]))

    able, disabled, *incapacitated = (
        (life_table(table, "hombres"), life_table(table, "mujeres")) for table in KINDS if table in tables
    )
    dropout = tables.get("desercion")
    school = None if dropout is None else by_age(dropout["edad"], dropout["hombres"])
    return Basis(name, able, disabled, school, *incapacitated)

"""Biometric bases, to and from the table `tablas_biometricas`."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np
import pandas as pd

from calce.actuarial.tables import LifeTable, by_age
from calce.insurer.feed.settings import BasisFiles
from calce.insurer.valuation.assumptions import BUILT_IN, Basis
from calce.rules.edition import Edition
from calce.rules.tables import PUBLISHED, published_table

Staged = Callable[[str, str], pd.DataFrame]

_LIFE_TABLES = ("no_invalidos", "invalidos")


def biometric_rows(own: Mapping[str, BasisFiles], staged: Staged, edition: Edition) -> pd.DataFrame:
    """`staged(table, path)` gives the rates of one of the user's files: edad, hombres, mujeres."""
    bases = {BUILT_IN: BasisFiles(no_invalidos="emssa97", invalidos="emssi97"), **own}
    frames = [
        rates.assign(base=name, tabla=table, anio_base=files.anio_base if table.startswith("mejora") else None)
        for name, files in bases.items()
        for table, rates in _tables(files, staged, edition)
    ]
    return pd.concat([frame.astype({"anio_base": "Int64"}) for frame in frames], ignore_index=True)


def bases_from(rows: pd.DataFrame) -> tuple[Basis, ...]:
    return tuple(
        _basis(str(name), {str(table): rates for table, rates in tables.groupby("tabla")})
        for name, tables in rows.groupby("base")
    )


def _tables(files: BasisFiles, staged: Staged, edition: Edition) -> Iterator[tuple[str, pd.DataFrame]]:
    for table, path in zip(_LIFE_TABLES, (files.no_invalidos, files.invalidos), strict=True):
        if path in PUBLISHED:
            men, women = published_table(path, edition)
            ages = np.flatnonzero(men.q)
            yield table, pd.DataFrame({"edad": ages, "hombres": men.q[ages], "mujeres": women.q[ages]})
        else:
            yield table, staged("mortalidad", path)
        if files.mejora and (table == "no_invalidos" or files.mejora_invalidos):
            yield f"mejora_{table}", staged("mejora", files.mejora)
    if files.desercion:
        yield "desercion", staged("desercion", files.desercion)


def _basis(name: str, tables: Mapping[str, pd.DataFrame]) -> Basis:
    def life_table(table: str, sex: str) -> LifeTable:
        life = LifeTable.from_rates(tables[table]["edad"], tables[table][sex])
        improvement = tables.get(f"mejora_{table}")
        if improvement is None:
            return life
        return life.improved(by_age(improvement["edad"], improvement[sex]), int(improvement["anio_base"].iloc[0]))

    able, disabled = ((life_table(table, "hombres"), life_table(table, "mujeres")) for table in _LIFE_TABLES)
    dropout = tables.get("desercion")
    return Basis(name, able, disabled, None if dropout is None else by_age(dropout["edad"], dropout["hombres"]))

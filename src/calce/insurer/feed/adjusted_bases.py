"""A study's adjusted tables as the files of a feed."""

import re

import pandas as pd
import yaml

from calce.insurer.valuation.assumptions import KINDS
from calce.store.home import Version

_FOLDER = "tablas"


def feed_files(study: Version) -> dict[str, str]:
    """By path: the tables of each basis that had anyone exposed, and the key of cierre.yaml that names them."""
    tables, exposed = study.read("experiencia_tablas"), set(study.read("experiencia_factores")["base"])
    files, bases = dict[str, str](), {}
    for place, (key, rows) in enumerate(tables[tables["base"].isin(exposed)].groupby("base"), 1):
        name = str(key)
        # A basis may have any name, and a file may not.
        stem = name if re.fullmatch(r"[a-z][a-z0-9_-]{0,60}", name) else f"{place}_base"
        bases[f"{name}_ajustada"] = _basis(f"{_FOLDER}/{stem}_ajustada", rows, files)
    head = f"# De {study}. No es una tabla oficial. Copie esta clave a cierre.yaml, y {_FOLDER}/ a la entrega.\n"
    text = yaml.safe_dump({"bases_biometricas": bases}, allow_unicode=True, sort_keys=False)
    return files | {"bases_biometricas.yaml": head + text}


def _basis(stem: str, rows: pd.DataFrame, files: dict[str, str]) -> dict[str, object]:
    own, entry = {str(name): rates for name, rates in rows.groupby("tabla")}, dict[str, object]()

    def add(key: str, table: str, **columns: str) -> None:
        entry[key] = path = f"{stem}_{key}.csv"
        rates = own[table][["edad", *columns]].rename(columns=columns)
        files[path] = rates.to_csv(index=False, lineterminator="\n", float_format="%.12f")

    for kind in filter(own.__contains__, KINDS):
        add(kind, kind, hombres="qx_hombres", mujeres="qx_mujeres")
    if "desercion" in own:
        add("desercion", "desercion", hombres="qx")
    if (improvement := "mejora_no_invalidos") in own:
        add("mejora", improvement, hombres="tm_hombres", mujeres="tm_mujeres")
        entry |= {
            "anio_base": int(own[improvement]["anio_base"].iloc[0]),
            "mejora_invalidos": "mejora_invalidos" in own,
        }
    return entry

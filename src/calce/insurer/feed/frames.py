"""A census given as DataFrames, written out as a feed so that it is read and judged like any other."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from calce.core.errors import Problem, refusal
from calce.core.messages import Message
from calce.files.grid import TYPED
from calce.insurer.valuation.assumptions import KINDS
from calce.intake.settings import SETTINGS_FILE
from calce.rules.tables import IMPROVEMENTS, PUBLISHED

_BASIS_TABLES = (*KINDS, "desercion", "mejora")
_ARROW_TAKES = ("string", "integer", "floating", "decimal", "boolean", "empty")


@dataclass
class FrameFeed:
    """`names` has the argument that each file of `folder` stands for."""

    folder: Path
    names: dict[str, str] = field(default_factory=dict)

    def add(self, name: str, frame: object, file: str | None = None) -> str:
        """Write the argument `name`, and return its path within the feed."""
        if not isinstance(frame, pd.DataFrame):
            raise refusal(Message("consulta.no_es_dataframe"), file=name, value=type(frame).__name__)
        file = file or f"{name}.parquet"
        (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
        pq.write_table(_arrow(frame), self.folder / file)
        self.names[file] = name
        return file

    def add_bases(self, bases: object) -> object:
        """`bases_biometricas` for cierre.yaml, with paths for its frames. A wrong shape is left to be refused there."""
        if not isinstance(bases, Mapping):
            return bases
        return {
            str(name): {key: self._entry(name, key, value) for key, value in basis.items()}
            if isinstance(basis, Mapping)
            else type(basis).__name__
            for name, basis in bases.items()
        }

    def named(self, problem: Problem) -> Problem:
        """`problem`, naming the argument in place of the file that stood for it."""
        if problem.file == SETTINGS_FILE:
            return replace(problem, file=None, row=None, column="on" if problem.column == "periodo" else problem.column)
        return replace(problem, file=self.names.get(problem.file or "", problem.file))

    def _entry(self, basis: object, key: str, value: object) -> object:
        built_in = list(PUBLISHED if key in KINDS else IMPROVEMENTS if key == "mejora" else ())
        if key not in _BASIS_TABLES or value is None or (isinstance(value, str) and value in built_in):
            return value
        name = f"bases_biometricas.{basis}.{key}"
        if built_in and isinstance(value, str):
            raise refusal(Message("consulta.tabla_no_incluida", tablas=built_in), file=name, value=value)
        return self.add(name, value, f"bases/{len(self.names)}.parquet")


def _arrow(frame: pd.DataFrame) -> pa.Table:
    """A named index, such as `set_index("poliza")` leaves, counts as columns."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    columns = [_column(frame.iloc[:, place]) for place in range(frame.shape[1])]
    return pa.table(columns, names=[str(name) for name in frame.columns])


def _column(values: pd.Series) -> pa.Array:
    """Arrow would force mixed cells to one type, and store a period as a count. Those go cell by cell."""
    if values.dtype.kind in "biufM" or pd.api.types.infer_dtype(values) in _ARROW_TAKES:
        with suppress(pa.ArrowException, OverflowError):
            return pa.array(values, from_pandas=True)
    blanks = values.isna()
    return pa.array([None if blank else _cell(value) for value, blank in zip(values, blanks, strict=True)], pa.string())


def _cell(value: object) -> str:
    if isinstance(value, float | np.floating | Decimal):
        return f"{TYPED}{value}"
    return str(value.date() if isinstance(value, datetime) else value)

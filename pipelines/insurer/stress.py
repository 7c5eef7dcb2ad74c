"""Asking "what if" of a published close. `Home.stress` documents the arguments."""

import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import Any, get_args

import pandas as pd

from calce.core.errors import InputRefused, refusal
from calce.core.messages import Message
from calce.insurer.feed.scenario_settings import SCENARIOS_FILE, Factor
from calce.intake.folder import Source
from calce.pipelines.studies import Head, Request, Study, in_order, run_study, study_period, write_arguments
from calce.store.home import Home, Version

_NAME = "consulta"


@dataclass(frozen=True, eq=False)
class Stress(Study):
    """A stored study of the close `cierre`. `informe` is its HTML report.

    `escenarios` has the main figures, a row for each scenario with the base first; `resultados` has every figure, by
    scenario and concept. `inverso` has the shock that spends the margin, by factor. `compra_minima` is the pesos to buy
    of each instrument: empty if none is needed, and None if it was not asked for or no purchase is enough.
    """

    escenarios: pd.DataFrame
    resultados: dict[str, dict[str, float]]
    inverso: pd.DataFrame
    compra: pd.DataFrame

    @property
    def compra_minima(self) -> dict[str, float] | None:
        if self.compra.empty or self.compra["monto"].isna().any():
            return None
        return {row["instrumento"]: row["monto"] for row in self.compra.to_dict("records") if row["monto"]}


def stress(
    home: Home,
    periodo: str | None,
    scenario: Mapping[str, Any],
    *,
    escenarios: Path | None,
    inverso: Sequence[str] | str | None,
    compra_minima: bool,
    instrumentos: Path | None,
    ponderadores: Path | None,
    request: Request,
) -> Stress:
    """`scenario` has the keys of one scenario of a file, with None for those not given."""
    pago, buys = scenario["pago"], scenario["compras"] is not None
    shocks = {key: _change(value) if key in get_args(Factor) else value for key, value in scenario.items()}
    shocks = _given(**shocks | {"pago": pago if buys else None})
    asked = _given(escenarios={_NAME: shocks} if shocks else None, inverso=inverso or None)
    asked |= {"compra_minima": _given(pago=pago)} if compra_minima else {}
    files = _given(instrumentos=instrumentos, ponderadores=ponderadores)
    if escenarios and (asked or files):
        raise refusal(Message("consulta.archivo_y_choques"), column="escenarios")
    if pago and not (buys or compra_minima):
        raise refusal(Message("consulta.pago_sin_compra"), column="pago")
    period = study_period(home, "estres", periodo, Message("consulta.archivo_tras_escenarios"))
    with tempfile.TemporaryDirectory(prefix="calce-") as scratch:
        source = _written(Path(scratch), asked, files) if asked or files else escenarios
        try:
            version, head = run_study(home, "estres", period, source, request)
        except InputRefused as refused:
            raise _as_arguments(refused) if asked or files else refused from None
    return _answer(version, head)


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _change(value: object) -> object:
    """A number as the signed percentage that a file asks for. One over 1 is doubtful, and left to be refused."""
    if isinstance(value, Real) and not isinstance(value, bool) and abs(float(value)) <= 1:
        return f"{(Decimal(str(float(value))) * 100).normalize():+f}%"
    return value


def _written(folder: Path, asked: dict[str, Any], files: Mapping[str, Path]) -> Path:
    """The arguments as a file of scenarios, so that they are stored and checked like any other."""
    names = {}
    for key, path in files.items():
        source = Source.parse(str(path))
        if not Path(source.file).is_file():
            raise refusal(Message("comun.sistema_no_existe"), file=source.file)
        (folder / key).mkdir()
        shutil.copyfile(source.file, folder / key / Path(source.file).name)
        names[key] = f"{key}/{path.name}"
    write_arguments(folder / SCENARIOS_FILE, asked | names)
    return folder


def _as_arguments(refused: InputRefused) -> InputRefused:
    """The same problems, naming the arguments in place of the file that stood for them."""
    if any(problem.file not in (SCENARIOS_FILE, None) for problem in refused.problems):
        return refused
    problems = []
    for problem in refused.problems:
        key, _, rest = (problem.column or "").removeprefix(f"escenarios.{_NAME}").strip(".").partition(".")
        name = f"{key}.{rest}" if rest and key != "inverso" else key
        problems.append(replace(problem, file=None, row=None, column=name or None))
    return InputRefused(problems)


def _answer(version: Version, head: Head) -> Stress:
    scenarios, results, reverse, purchase = (
        in_order(version, f"estres_{name}") for name in ("escenarios", "resultados", "inverso", "compra")
    )
    figures: dict[str, dict[str, float]] = {name: {} for name in scenarios["escenario"]}
    for row in results.to_dict("records"):
        figures[row["escenario"]][row["concepto"]] = row["valor"]
    return Stress(**head, escenarios=scenarios, resultados=figures, inverso=reverse, compra=purchase)

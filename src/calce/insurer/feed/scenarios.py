"""A file of scenarios, checked against the close that it stresses and turned into the records of the calculation."""

import shutil
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from calce.core.arrays import Floats
from calce.core.errors import InputRefused, Problem, refusal
from calce.core.messages import Message
from calce.core.names import did_you_mean, listed, shown
from calce.files.documents import read_document
from calce.insurer.closing.quarter import Quarter
from calce.insurer.feed import offers
from calce.insurer.feed.holdings import Market
from calce.insurer.feed.portfolio_files import Warn, weight_gaps
from calce.insurer.feed.scenario_settings import SCENARIOS_FILE, ScenarioSettings, StressSettings
from calce.insurer.holdings.portfolio import Portfolio
from calce.insurer.studies.stress.descriptions import downgrade_words, purchase_words, shock_words
from calce.insurer.studies.stress.holdings import ordered
from calce.insurer.studies.stress.scenario import PURCHASE, REVERSE, Base, Regime, Scenario, Shock, Trades
from calce.intake.folder import Folder, Source
from calce.intake.loose import read_tables
from calce.rules.parameters import first_effective, parameters, resolve

STANDARD = Path(__file__).with_name("standard_scenarios.yaml")


@dataclass(frozen=True, eq=False)
class Study:
    settings: StressSettings
    scenarios: list[Scenario]
    offered: Portfolio | None


def keep_files(source: Path, archive: Path) -> StressSettings:
    """Copy the scenarios at `source`, and the files that they name, to `archive`."""
    path = source / SCENARIOS_FILE if source.is_dir() else source
    settings = read_document(path, StressSettings, path.name)
    archive.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(path, archive / SCENARIOS_FILE)
    for name in filter(None, (settings.instrumentos, settings.ponderadores)):
        Folder(path.parent, archive).keep(Source.parse(name).file)
    return settings


def read_study(archive: Path, base: Base, vector: pa.Table, warn: Warn) -> Study:
    """`vector` is that of the close."""
    reglas, quarter = base.reglas, base.quarter
    settings = read_document(archive / SCENARIOS_FILE, StressSettings, SCENARIOS_FILE)
    buys = settings.instrumentos or settings.compra_minima or any(each.compras for each in settings.escenarios.values())
    offered = _offered(archive, settings.instrumentos, base, vector, warn) if buys else None
    weights = _weights(archive, settings.ponderadores, warn) if settings.ponderadores else quarter.weights
    scenarios, problems = [], []
    for name, asked in settings.escenarios.items():
        try:
            scenarios.append(_scenario(name, asked, reglas, quarter, offered, weights))
        except InputRefused as refused:
            for problem in refused.problems:
                place = ".".join(filter(None, ("escenarios", name, problem.column)))
                problems.append(replace(problem, file=None, column=place))
    if problems:
        raise InputRefused(problems)
    if settings.ponderadores and not any(each.regime and "metodo_dac" in each.regime.settings for each in scenarios):
        warn([Problem(Message("estres.ponderadores_sin_uso"))])
    return Study(settings, scenarios, offered)


def found_scenarios(study: Study, breaking: pa.Table, purchase: pd.DataFrame) -> list[Scenario]:
    """The scenarios that the searches arrived at, from their tables `estres_inverso` and `estres_compra`."""
    found = []
    for row in breaking.to_pylist():
        if row["choque"] is not None:
            shock = Shock(**{row["factor"]: row["choque"]})
            found.append(Scenario(REVERSE + row["factor"], "; ".join(shock_words(shock)), shock))
    amounts = purchase.set_index("instrumento")["monto"].dropna()
    if len(amounts) and study.offered is not None and study.settings.compra_minima is not None:
        bought = ordered(study.offered, amounts.loc[list(study.offered.name)].to_numpy())
        payer = study.settings.compra_minima.pago
        found.append(Scenario(PURCHASE, purchase_words(bought, payer), trades=Trades(None, bought, payer)))
    return found


def _scenario(
    name: str, asked: ScenarioSettings, reglas: str, quarter: Quarter, offered: Portfolio | None, weights: Floats
) -> Scenario:
    held, shock = quarter.portfolio, Shock(**asked.model_dump(include={factor.name for factor in fields(Shock)}))
    regime = _regime(asked, reglas, quarter, weights) if asked.reglas or asked.parametros else None
    words = [asked.reglas] if asked.reglas else []
    words += [f"{key} = {shown(value)}" for key, value in asked.parametros.items()] + shock_words(shock)
    downgrade = sold = bought = None
    if isinstance(asked.degradacion, dict):
        downgrade = _by_holding(held, asked.degradacion, "degradacion").astype(np.int64)
        words.append(downgrade_words(asked.degradacion))
    elif asked.degradacion:
        downgrade = np.full(len(held.amount), asked.degradacion)
        words.append(downgrade_words(asked.degradacion))
    if asked.ventas:
        sold = _sold(held, asked)
        words.append(f"venta de {sold @ held.amount:,.2f}")
    if asked.compras and offered is not None:
        amounts = _by_holding(offered, asked.compras, "compras")
        _require_within(offered, amounts, "compras")
        bought = ordered(offered, amounts)
        words.append(purchase_words(bought, asked.pago))
    return Scenario(name, "; ".join(words) or "sin choque", shock, downgrade, Trades(sold, bought, asked.pago), regime)


def _sold(held: Portfolio, asked: ScenarioSettings) -> Floats:
    quantity = _by_holding(held, {name: sale.quantity for name, sale in asked.ventas.items()}, "ventas")
    is_share = _by_holding(held, {name: sale.is_share for name, sale in asked.ventas.items()}, "ventas") > 0
    amounts = np.where(is_share, quantity * held.amount, quantity)
    _require_within(held, amounts, "ventas")
    shares: Floats = np.divide(amounts, held.amount, out=np.zeros_like(amounts), where=held.amount > 0)
    return shares


def _by_holding(portfolio: Portfolio, values: Mapping[str, float], key: str) -> Floats:
    known = [str(name) for name in portfolio.name]
    for name in sorted(set(values) - set(known)):
        cure = did_you_mean(name, known) or Message("estres.instrumentos_afectos", nombres=listed(known))
        raise refusal(Message("estres.instrumento_desconocido"), column=key, value=shown(name), cure=cure)
    return np.array([values.get(name, 0) for name in known], dtype=np.float64)


def _require_within(portfolio: Portfolio, amounts: Floats, key: str) -> None:
    for index in np.flatnonzero(amounts > portfolio.amount):
        most = portfolio.amount[index]
        cause = (
            Message("estres.compra_excesiva", monto=most)
            if key == "compras"
            else Message("estres.venta_excesiva", monto=most)
        )
        raise refusal(cause, column=f"{key}.{shown(portfolio.name[index])}", value=f"{amounts[index]:.2f}")


def _regime(asked: ScenarioSettings, published: str, quarter: Quarter, weights: Floats) -> Regime:
    """The close's own overrides stay, less those of a rule set that is left behind."""
    reglas, policies = asked.reglas or published, quarter.book.policies
    lasting = parameters(reglas if reglas == published else "pensiones")
    own = {name: each.value for name, each in quarter.settings.by_name.items() if each.overridden and name in lasting}
    edition = quarter.settings.edition
    settings = resolve(
        reglas, max(quarter.period.end, first_effective(reglas, edition)), own | asked.parametros, edition
    )
    if "base_sector" in asked.parametros:
        raise refusal(Message("estres.ponderadores_ya_calculados"), column="parametros.base_sector")
    if "inflacion" in asked.parametros:
        raise refusal(Message("estres.inflacion_ya_aplicada"), column="parametros.inflacion")
    if "metodo_dac" in settings and not len(weights):
        raise refusal(Message("estres.cierre_sin_ponderadores", reglas=reglas), column="reglas")
    if "base_anterior" in settings and settings["base_anterior"] not in (names := quarter.assumptions.names):
        cure = Message("aseguradora.use_una_base", bases=listed(names))
        raise refusal(Message("estres.base_desconocida"), column="parametros.base_anterior", cure=cure)
    if "exceso_capital" in settings and (policies.new_scheme & (policies.capital_basis < 0)).any():
        raise refusal(Message("estres.cierre_sin_base_capital", reglas=reglas), column="reglas")
    return Regime(reglas, settings, weights)


def _offered(archive: Path, name: str | None, base: Base, vector: pa.Table, warn: Warn) -> Portfolio:
    quarter, read = base.quarter, None if name is None else partial(_archived, archive, name, warn)
    market = Market(quarter.period.end, quarter.udi, quarter.settings)
    return offers.offered(read, vector, market, base.figures["base_inversion"].value, warn)


def _weights(archive: Path, name: str, warn: Warn) -> Floats:
    def reading(path: Path, told: Warn) -> pd.DataFrame:
        return read_tables("aseguradora", {"ponderadores": path}, told)["ponderadores"]

    rows = _archived(archive, name, warn, reading).sort_values("k")
    if gaps := list(weight_gaps(rows)):
        raise InputRefused(gaps)
    return rows["ponderador"].to_numpy()


def _archived(archive: Path, name: str, warn: Warn, reading: offers.Reading) -> pd.DataFrame:
    """Read from the archived copy. Messages name the user's file."""
    source = Source.parse(name)
    copy = str(Source(str(Folder(archive, archive).keep(source.file)), source.sheet))

    def renamed(warnings: list[Problem]) -> None:
        warn([warning if warning.file == "vector" else replace(warning, file=name) for warning in warnings])

    try:
        return reading(Path(copy), renamed).assign(_archivo=name)
    except InputRefused as refused:
        problems = [replace(problem, file=name) for problem in refused.problems]
        raise InputRefused(problems, [replace(line, file=name) for line in refused.summary]) from None

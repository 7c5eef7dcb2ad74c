"""An employer's typed tables, from an open close or a published one, as the records that the calculations take."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from calce.actuarial.curves import ZeroCurve
from calce.actuarial.decrements import BOTH, MEN, WOMEN, RateTable
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.employer.feed.history import lineage
from calce.employer.feed.loading import FROM_CENSUS, GIVEN
from calce.employer.feed.settings import EmployerSettings
from calce.employer.ledger.plan_period import Balances, Flow, Layer, Movements, years_left
from calce.employer.ledger.settings import Event
from calce.employer.plans.plan import Plan
from calce.employer.plans.vocabulary import RULES
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.assumptions import Assumptions
from calce.employer.valuation.census import Census, from_frame, group_key, valued_rows
from calce.employer.valuation.exits import POINTS
from calce.employer.valuation.inactive import people_by_plan
from calce.employer.valuation.measurement import amended
from calce.employer.valuation.plan_projection import Scheme
from calce.rules.edition import Edition
from calce.rules.parameters import Settings, restore
from calce.rules.udi import published_udi
from calce.store import manifest
from calce.store.home import Version

Tables = Callable[[str], pd.DataFrame]


@dataclass(frozen=True, eq=False)
class Company:
    """`bases` has every plan, `plans` those with a definition, and `schemes` those valued on the `census`."""

    settings: EmployerSettings
    rules: Settings
    names: dict[str, str]
    plans: dict[str, Plan]
    bases: dict[str, Basis]
    census: Census
    schemes: dict[str, Scheme]


def build_company(tables: Tables, basis: manifest.Basis, edition: Edition) -> Company:
    settings = EmployerSettings.model_validate(basis.settings)
    rules, rows = _rules(basis, edition), tables("planes").set_index("plan").loc[list(settings.planes)]
    plans, bases = _plans(rows), _bases(tables, settings, rules)
    census = from_frame(
        valued_rows(tables("empleados"), settings.period.end), settings.period.end, rules, settings.hipotesis
    )
    valued = {name: plan for name, plan in plans.items() if rows.loc[name, "origen"] == FROM_CENSUS}
    file = next((record["file"] for record in basis.intake.get("empleados", ())), "empleados")
    for name, plan in valued.items():
        if plan.grupos and not set(map(group_key, plan.grupos)) & set(census.grupo):
            cause = Message("patron.grupos_sin_empleados", plan=name)
            raise refusal(cause, file=file, value=", ".join(plan.grupos))
    people = people_by_plan(valued, census, file) if valued else {}
    schemes = {
        name: Scheme(name, plan, people[name], bases[name], str(rows.loc[name, "archivo"]))
        for name, plan in valued.items()
    }
    return Company(
        settings, rules, {name: str(rows.loc[name, "nombre"]) for name in bases}, plans, bases, census, schemes
    )


def published_company(version: Version) -> Company:
    """What `version` was calculated from."""
    return build_company(version.read, version.manifest, version.edition)


def published_terms(version: Version) -> tuple[dict[str, Plan], dict[str, Basis]]:
    """The plans and assumptions of `version`, without a pass over its census."""
    settings = EmployerSettings.model_validate(version.manifest.settings)
    rules = _rules(version.manifest, version.edition)
    return _plans(version.read("planes").set_index("plan")), _bases(version.read, settings, rules)


@dataclass(frozen=True, eq=False)
class LastValuation:
    """`awaiting` is what later quarters booked as amendments while the plan file stayed as it was."""

    plan: Plan
    basis: Basis
    rate: float
    awaiting: float = 0.0


def last_valuation(prior: Version | None, name: str) -> LastValuation | None:
    """The plan's last valuation, if that was made on a census.

    The plan is that of a later quarter, if that quarter has already booked its change.
    """
    rolled: list[tuple[Plan | None, Settings, tuple[Event, ...]]] = []
    for version in lineage(prior):
        rows, rates = version.read("planes").set_index("plan"), version.read("valuacion_plan").set_index("plan")
        if name not in rows.index or rows.loc[name, "origen"] == GIVEN:
            return None
        settings = EmployerSettings.model_validate(version.manifest.settings)
        plan, rules = _plans(rows).get(name), _rules(version.manifest, version.edition)
        if plan and name in rates.index:
            plan, rules, awaiting = _as_booked(plan, rules, reversed(rolled))
            basis = _bases(version.read, settings, rules)[name]
            return LastValuation(plan, basis, float(rates["tasa_descuento"][name]), awaiting)
        rolled.append((plan, rules, settings.planes[name].eventos))
    return None


def _as_booked(
    plan: Plan, rules: Settings, quarters: Iterable[tuple[Plan | None, Settings, tuple[Event, ...]]]
) -> tuple[Plan, Settings, float]:
    """The last terms that came with their event, and the amendments booked since then."""
    awaiting = 0.0
    for later, law, events in quarters:
        if later and any(event.tipo != "liquidacion" for event in events) and amended(plan, rules, later, law):
            plan, rules, awaiting = later, law, 0.0
        else:
            awaiting += sum(event.monto or 0 for event in events if event.tipo == "modificacion")
    return plan, rules, awaiting


def carried_balances(saldos: pd.DataFrame, partidas: pd.DataFrame) -> dict[str, Balances]:
    known = {each.name for each in fields(Balances)}
    found = {}
    for name, rows in saldos.groupby("plan"):
        layers = tuple(
            Layer(row["tipo"], row["origen"], row["saldo"], tuple(json.loads(row["perfil"])), row["transcurrido"])
            for row in partidas[partidas["plan"] == name].to_dict("records")
        )
        values = {key: float(value) for key, value in zip(rows["concepto"], rows["valor"], strict=True) if key in known}
        found[str(name)] = Balances(**values, layers=layers)
    return found


def movements(rows: pd.DataFrame, settings: EmployerSettings, name: str) -> Movements | None:
    """The plan's rows of `movimientos`, summed; None if it has none."""
    rows, period = rows[rows["plan"].fillna(name).str.lower() == name], settings.period
    if rows.empty:
        return None
    undated = period.months / 12 * (1 - POINTS[settings.contabilidad.momento_flujos] / 2)
    left = np.array([undated if pd.isna(day) else years_left(day.date(), period) for day in rows["fecha"]])

    def flow(column: str) -> Flow:
        return Flow(float(rows[column].sum()), float((rows[column] * left).sum()))

    closing = rows["activos"][rows["fecha"].isna() | (rows["fecha"] == pd.Timestamp(period.end))].dropna()
    fund = float(closing.iloc[0]) if len(closing) else None
    return Movements(
        flow("aportaciones"), flow("pagos_fondo"), flow("pagos_empresa"), fund, flow("aportaciones_empleados")
    )


def _rules(basis: manifest.Basis, edition: Edition) -> Settings:
    return restore(RULES, basis.period.end, basis.values, edition)


def _plans(rows: pd.DataFrame) -> dict[str, Plan]:
    return {str(name): Plan.model_validate_json(text) for name, text in rows["definicion"].dropna().items()}


def _bases(tables: Tables, settings: EmployerSettings, rules: Settings) -> dict[str, Basis]:
    rates, curve, udi = tables("tasas"), tables("curva").sort_values("plazo"), tables("udi")
    texts = tables("planes").set_index("plan")["hipotesis"]
    bases = {}
    for name, entry in settings.planes.items():
        own = {str(concept): rows for concept, rows in rates[rates["plan"] == name].groupby("concepto")}
        bases[name] = Basis(
            day=settings.period.end,
            terms=Assumptions.model_validate_json(texts[name]),
            rules=rules,
            files={concept: _rate_table(rows) for concept, rows in own.items()},
            file_names={concept: rows["archivo"].iloc[0] for concept, rows in own.items()},
            curve=ZeroCurve(curve["plazo"].to_numpy(), curve["tasa"].to_numpy()) if len(curve) else None,
            udi=published_udi(rules.edition).extended(
                udi["fecha"].to_numpy().astype("datetime64[D]"), udi["udi"].to_numpy()
            ),
            place=f"planes.{name}.hipotesis" if entry.hipotesis else "hipotesis",
        )
    return bases


def _rate_table(rows: pd.DataFrame) -> RateTable:
    sex = rows["sexo"].map({"H": MEN, "M": WOMEN, "ambos": BOTH})
    return RateTable.from_rows(sex, rows["edad"], rows["antiguedad"], rows["valor"])

"""An employer's typed tables, from an open close or a published one, as the records that the calculations take."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import pandas as pd

from calce.actuarial.curves import ZeroCurve
from calce.actuarial.decrements import BOTH, MEN, WOMEN, RateTable
from calce.core.arrays import alike
from calce.core.errors import refusal
from calce.core.messages import Message
from calce.employer.feed.former_assumptions import completed
from calce.employer.feed.loading import COMMITTED, FORMER, FROM_CENSUS
from calce.employer.feed.members import aged, brought_forward, by_subsidiary, uninsured
from calce.employer.feed.settings import EmployerSettings
from calce.employer.ledger.plan_period import Balances, Layer
from calce.employer.plans.plan import Category, Plan
from calce.employer.plans.vocabulary import RULES
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.assumptions import Assumptions
from calce.employer.valuation.census import Census, from_frame, group_key, valued_rows
from calce.employer.valuation.inactive import people_by_plan
from calce.employer.valuation.plan_projection import Scheme
from calce.rules.edition import Edition
from calce.rules.parameters import Settings, restore
from calce.rules.udi import published_udi
from calce.store import manifest
from calce.store.home import Version

Tables = Callable[[str], pd.DataFrame]


@dataclass(frozen=True, eq=False)
class Company:
    """`bases` has every plan, `plans` those with a definition, and `schemes` those valued on the `census`.

    `staff` is the part of the census from which each of those takes its members. The `committed` plans are
    termination benefits that are not accrued. `former` has the `hipotesis_anteriores`, made whole.
    """

    settings: EmployerSettings
    rules: Settings
    names: dict[str, str]
    plans: dict[str, Plan]
    bases: dict[str, Basis]
    census: Census
    schemes: dict[str, Scheme]
    staff: dict[str, Census]
    categories: dict[str, Category]
    committed: frozenset[str]
    former: dict[str, Basis]


def build_company(tables: Tables, basis: manifest.Basis, edition: Edition) -> Company:
    settings = EmployerSettings.model_validate(basis.settings)
    rules, rows = stored_rules(basis, edition), tables("planes").set_index("plan").loc[list(settings.planes)]
    plans, bases = stored_plans(rows), stored_bases(tables, settings, rules)
    frame = aged(valued_rows(tables("empleados"), settings.measured_on), settings)
    census = from_frame(frame, settings.measured_on, rules, settings.hipotesis)
    valued = {name: plan for name, plan in plans.items() if rows.loc[name, "origen"] == FROM_CENSUS}
    file = next((record["file"] for record in basis.intake.get("empleados", ())), "empleados")
    schemes, staff = {}, {}
    for group, chosen in by_subsidiary(settings, frame, file).items():
        own = {name: plan for name, plan in valued.items() if settings.planes[name].subsidiaria == group}
        whole = census if chosen is None else census.take(chosen)
        for name, plan in own.items():
            if plan.grupos and not set(map(group_key, plan.grupos)) & set(whole.grupo):
                cause = Message("patron.grupos_sin_empleados", plan=name)
                raise refusal(cause, file=file, value=", ".join(plan.grupos))
        for name, people in people_by_plan(own, whole, file).items() if own else ():
            members = brought_forward(uninsured(people, settings, name), settings, bases[name])
            schemes[name] = Scheme(name, own[name], members, bases[name], str(rows.loc[name, "archivo"]))
            staff[name] = brought_forward(whole, settings, bases[name])
    categories = dict(rows.get("categoria", {}))
    return Company(
        settings,
        rules,
        {name: str(rows.loc[name, "nombre"]) for name in bases},
        plans,
        bases,
        brought_forward(census, settings, bases[next(iter(valued))]) if valued else census,
        {name: schemes[name] for name in valued},
        staff,
        {name: categories.get(name, "post_empleo") for name in bases},
        frozenset(rows.index[rows["origen"] == COMMITTED]),
        _former(tables, rows, bases),
    )


def _former(tables: Tables, rows: pd.DataFrame, bases: Mapping[str, Basis]) -> dict[str, Basis]:
    found = {}
    for name, text in rows["hipotesis_anteriores"].dropna().items() if "hipotesis_anteriores" in rows else ():
        terms, now = Assumptions.model_validate_json(text), bases[str(name)]
        given = replace(now, terms=terms, place="hipotesis_anteriores", **_files(tables("tasas"), f"{name}{FORMER}"))
        found[str(name)] = completed(given, terms.model_fields_set, now)
    return found


def published_company(version: Version) -> Company:
    """What `version` was calculated from."""
    return build_company(version.read, version.manifest, version.edition)


def published_terms(version: Version) -> tuple[dict[str, Plan], dict[str, Basis]]:
    """The plans and assumptions of `version`, without a pass over its census."""
    settings = EmployerSettings.model_validate(version.manifest.settings)
    rules = stored_rules(version.manifest, version.edition)
    return stored_plans(version.read("planes").set_index("plan")), stored_bases(version.read, settings, rules)


def published_former(version: Version, bases: Mapping[str, Basis]) -> dict[str, Basis]:
    """The `hipotesis_anteriores` of `version`, made whole with its own `bases`."""
    return _former(version.read, version.read("planes").set_index("plan"), bases)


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


def stored_rules(basis: manifest.Basis, edition: Edition) -> Settings:
    return restore(RULES, basis.period.end, basis.values, edition)


def stored_plans(rows: pd.DataFrame) -> dict[str, Plan]:
    return {str(name): Plan.model_validate_json(text) for name, text in rows["definicion"].dropna().items()}


def stored_bases(tables: Tables, settings: EmployerSettings, rules: Settings) -> dict[str, Basis]:
    rates, curve, udi = tables("tasas"), tables("curva").sort_values("plazo"), tables("udi")
    texts = tables("planes").set_index("plan")["hipotesis"]
    day, bases = settings.measured_on, dict[str, Basis]()
    zero = ZeroCurve(curve["plazo"].to_numpy(), curve["tasa"].to_numpy()) if len(curve) else None
    index = published_udi(rules.edition).extended(
        udi["fecha"].to_numpy().astype("datetime64[D]"), udi["udi"].to_numpy()
    )
    for name, entry in settings.planes.items():
        place = f"planes.{name}.hipotesis" if entry.hipotesis else "hipotesis"
        terms = Assumptions.model_validate_json(texts[name])
        own = Basis(day, terms, rules, **_files(rates, name), curve=zero, udi=index, place=place)
        # Plans on the same assumptions get one basis, and so share what is worked out from it.
        bases[name] = next((other for other in bases.values() if _same(own, other)), own)
    return bases


def _same(one: Basis, other: Basis) -> bool:
    return (one.terms, one.place, one.file_names) == (other.terms, other.place, other.file_names) and all(
        alike(table, other.files[name]) for name, table in one.files.items()
    )


def _files(rates: pd.DataFrame, plan: str) -> dict[str, Any]:
    """The `files` and `file_names` of a basis."""
    own = {str(concept): rows for concept, rows in rates[rates["plan"] == plan].groupby("concepto")}
    return {
        "files": {concept: _rate_table(rows) for concept, rows in own.items()},
        "file_names": {concept: rows["archivo"].iloc[0] for concept, rows in own.items()},
    }


def _rate_table(rows: pd.DataFrame) -> RateTable:
    sex = rows["sexo"].map({"H": MEN, "M": WOMEN, "ambos": BOTH})
    return RateTable.from_rows(sex, rows["edad"], rows["antiguedad"], rows["valor"])

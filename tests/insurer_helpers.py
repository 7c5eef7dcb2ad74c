"""Small insurer quarters built in memory, for testing the calculations without the asset graph."""

from dataclasses import fields, replace
from datetime import date

import numpy as np
import pandas as pd

from calce.core.periods import Period
from calce.insurer.closing.in_memory import close, value_months
from calce.insurer.closing.ledger import dated, reserves_of
from calce.insurer.closing.quarter import Movement, Opening, Pending, Quarter
from calce.insurer.feed.census import build_book
from calce.insurer.feed.holdings import Market, build_portfolio
from calce.insurer.rule_sets import rule_set
from calce.insurer.valuation.assumptions import Assumptions, built_in_basis
from calce.intake.typed import typed
from calce.rules.parameters import first_effective, resolve
from calce.rules.udi import Udi

_DAYS = np.arange("1990-01-01", "2040-01-01", dtype="datetime64[D]")
FLAT_UDI = Udi(_DAYS, np.ones(len(_DAYS)))
H = 1.035 ** (1 / 12)
CUSF = {"horizonte": 3, "tasa_descalce": 0.02, "tasa_activo_virtual": 0.01, "tasa_liquida": 0.005, "rc_a": 1000}


def monthly_udi(growth):
    """A made-up UDI that is 1 through 2007 and then grows by `growth` a month."""
    months = _DAYS.astype("datetime64[M]") - np.datetime64("2007-12")
    return Udi(_DAYS, (1 + growth) ** np.maximum(0, months.astype(int)))


def member(role, born, sex="H", **extra):
    return {"parentesco": role, "fecha_nacimiento": born, "sexo": sex, "invalido": False, **extra}


def policy(*members, benefits=(), **terms):
    defaults = {"seguro": "IV", "fecha_emision": date(2005, 3, 10), "cuantia_basica": 1000.0, "pmg": 0.0}
    return {**defaults, **terms, "members": list(members), "benefits": list(benefits)}


ISSSTE_POLICY = policy(member("titular", date(1960, 1, 1)), seguro="RCV", instituto="ISSSTE")


def holding(monto, **terms):
    defaults = {"tasa": 0.035, "plazo_dias": 36500, "valuacion": "vencimiento", "grupo_credito": "I"}
    return {"monto": float(monto), **defaults, "moneda": "UDI", "indizado": True, **terms}


def table(name, rows):
    return typed("aseguradora", name, pd.DataFrame(rows))


def book_of(policies, assumptions, udi, day):
    """A benefit's `integrante` is the member's place in the policy, from 0."""
    ids = [f"{index:07}" for index in range(len(policies))]
    pairs = list(zip(ids, policies, strict=True))
    members = [{"poliza": id_, "integrante": str(n), **m} for id_, p in pairs for n, m in enumerate(p["members"])]
    benefits = [
        {**b, "poliza": id_, "integrante": str(b["integrante"]) if "integrante" in b else None}
        for id_, p in pairs
        for b in p["benefits"]
    ]
    tables = table("polizas", [{"poliza": id_, **p} for id_, p in pairs]), table("integrantes", members)
    return build_book(*tables, table("beneficios_adicionales", benefits), assumptions.names, udi, day)


def bond(titulos, monto, plazo_dias, tasa_cupon=0.04, **terms):
    return holding(
        monto,
        tasa=None,
        titulos=titulos,
        plazo_dias=plazo_dias,
        tasa_cupon=tasa_cupon,
        **{"valor_nominal": 100, **terms},
    )


def portfolio_of(holdings, day=None, udi=FLAT_UDI, settings=None):
    rows = table("inversiones", [{"instrumento": str(n), **h} for n, h in enumerate(holdings)])
    return build_portfolio(rows, day and Market(day, udi, settings or resolve("cmg_2009", day)))


def quarter_of(
    policies,
    periodo="2008Q1",
    reglas="cmg_2009",
    *,
    parametros=None,
    bases=(),
    udi=FLAT_UDI,
    holdings=(),
    months=({}, {}, {}),
    balances=None,
    **changes,
):
    period = Period.parse(periodo)
    overrides = {**(CUSF if reglas == "cusf" else {}), **(parametros or {})}
    settings = resolve(reglas, max(period.end, first_effective(reglas)), overrides)
    assumptions = Assumptions.of(settings, (built_in_basis(), *bases))
    zeros = {field.name: 0.0 for field in fields(Movement)[1:11]}
    nothing = np.array([], dtype="datetime64[D]")
    quarter = Quarter(
        period=period,
        settings=settings,
        assumptions=assumptions,
        udi=udi,
        book=book_of(policies, assumptions, udi, period.end),
        portfolio=portfolio_of(holdings, period.end, udi, settings),
        weights=np.full(3, 0.5),
        movements=tuple(Movement(day, **(zeros | month)) for day, month in zip(period.month_ends, months, strict=True)),
        policy_flows=None,
        pending=Pending(nothing, nothing, np.array([])),
        refunds={},
        capital_garantia=0.0,
        opening=Opening("test", balances or {}),
    )
    return replace(quarter, **changes)


def closed(quarter, reglas="cmg_2009", titular=None, survivors=None, rrc=None):
    """Close in memory. `titular`, `survivors` and `rrc` replace the valuation: by policy, for each valued date."""
    rules = rule_set(reglas)
    valuations = value_months(rules, quarter)
    if titular is not None:
        shape = (len(valuations), len(quarter.book))
        legs = (np.broadcast_to(np.array(leg or 0, dtype=float), shape) for leg in (titular, survivors, rrc))
        valuations = [
            replace(valuation, titular=a, survivors=b, additional=c)
            for valuation, a, b, c in zip(valuations, *legs, strict=True)
        ]
    return Closed(rules, quarter, valuations)


class Closed:
    def __init__(self, rules, quarter, valuations):
        self.rules, self.quarter, self.valuations = rules, quarter, valuations
        self.closing = close(rules, quarter, valuations)
        self.warnings = " ".join(warning.text("en") for warning in self.closing.warnings)

    def __getitem__(self, name):
        return self.closing[name]

    def months(self, name):
        return [self[dated(name, day)] for day in self.quarter.period.month_ends]

    @property
    def shares(self):
        return self.rules.reserves(self.quarter, self.valuations).rme_shares

    @property
    def opening(self):
        """What the next quarter opens from."""
        balances = {name: self[dated(name, self.quarter.period.end)] for name in self.rules.carried}
        return Opening("test", balances, reserves_of(self.valuations[-1]), self.shares)

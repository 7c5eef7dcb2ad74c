"""A synthetic census of pensioners' families, with one year of deaths, births and new business."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from calce.core.arrays import Dates, Flags, Floats, Ints
from calce.insurer.feed.census import build_book
from calce.insurer.valuation.assumptions import Assumptions, built_in_basis
from calce.insurer.valuation.book import NEVER, Book, Role, completed_years
from calce.intake.typed import typed
from calce.rules.udi import published_udi

_FIRST_ISSUE = np.datetime64("1998-01-01")
_YEAR = 365.25


@dataclass(frozen=True, eq=False)
class SyntheticBook:
    """Everything that will have happened by the end of the year. Members are sorted by policy."""

    policies: pd.DataFrame
    members: pd.DataFrame
    benefits: pd.DataFrame

    def known_at(self, day: date) -> "SyntheticBook":
        """The census as the insurer would have it on `day`."""
        today = pd.Timestamp(day)
        policies = self.policies[self.policies["fecha_emision"] <= today]
        issued = self.members["poliza"].isin(policies["poliza"])
        members = self.members[issued & ~(self.members["fecha_alta"] > today)].copy()
        members.loc[members["fecha_baja"] > today, ["fecha_baja", "causa_baja"]] = None
        return SyntheticBook(policies, members, self.benefits[self.benefits["poliza"].isin(policies["poliza"])])

    def arrays(self, assumptions: Assumptions, closing: date) -> Book:
        frames = {"polizas": self.policies, "integrantes": self.members, "beneficios_adicionales": self.benefits}
        policies, members, benefits = (typed("aseguradora", name, frame) for name, frame in frames.items())
        return build_book(policies, members, benefits, assumptions.names, published_udi(), closing)


def synthetic_book(size: int, year: int, seed: int, selling_days: int = 365) -> SyntheticBook:
    """New policies are issued in the first `selling_days` of `year`."""
    rng, start = np.random.default_rng(seed), np.datetime64(f"{year}-01-01")
    ids = pd.Series(np.arange(1, size + 1)).astype(str).str.zfill(8)
    branch = rng.choice(["IV", "RT", "RCV"], size, p=[0.62, 0.23, 0.15])
    new = rng.random(size) < 0.05
    issue = np.where(
        new,
        start + rng.integers(0, selling_days, size),
        start - rng.integers(1, (start - _FIRST_ISSUE).astype(int), size),
    )
    udi = published_udi().at(issue)
    policies = pd.DataFrame(
        {
            "poliza": ids,
            "seguro": branch,
            "fecha_emision": issue,
            "cuantia_basica": (udi * rng.lognormal(6.6, 0.55, size)).round(2),
            "pmg": (udi * 430).round(2),
            "porcentaje_incapacidad": np.where(branch == "RT", rng.choice([0.55, 0.7, 0.85, 1.0], size), 1.0),
            "tasa_tecnica": 0.035,
            "factor_incremento": rng.choice([1.0, 1.11], size, p=[0.6, 0.4]),
            "orfandad_sencilla": np.where(rng.random(size) < 0.3, "si", "no"),
        }
    )
    members = _members(rng, branch, issue, start)
    members.insert(0, "poliza", ids.take(members.pop("policy").to_numpy()).reset_index(drop=True))
    return SyntheticBook(policies, members, _benefits(rng, ids, udi))


def _members(rng: np.random.Generator, branch: np.ndarray, issue: Dates, start: np.datetime64) -> pd.DataFrame:
    size, retired = len(branch), branch == "RCV"
    elapsed = (start - issue).astype(np.int64) / _YEAR
    age = elapsed + np.where(retired, rng.uniform(60, 66, size), rng.uniform(24, 58, size))
    titular, spouse = rng.random(size) < np.where(retired, 0.8, 0.55), rng.random(size) < 0.72
    children = rng.poisson(np.clip((68 - age) / 16, 0, 2.2))
    ascendants = np.where(~spouse & (children == 0) & (age < 60), rng.integers(0, 3, size), 0)
    spouse |= ~titular & (children + ascendants == 0)

    counts = np.stack([titular, spouse, children, ascendants], axis=1).astype(np.int64)
    policy = np.repeat(np.arange(size), counts.sum(axis=1))
    role = np.repeat(np.tile(np.arange(len(Role)), size), counts.ravel())
    people, head_is_woman = len(policy), (rng.random(size) < 0.22)[policy]
    child = role == Role.hijo
    offset = np.choose(role, [0, rng.normal(-3, 3, people), 0, rng.uniform(18, 30, people)])
    # A policy's first member is born already, so that no census finds the policy empty.
    place = np.arange(people) - np.searchsorted(policy, policy) + 1
    years = np.where(child, rng.uniform(np.where(place == 1, 0.1, -0.3), 24.9), np.maximum(18, age[policy] + offset))
    birth = start - (years * _YEAR).astype(np.int64)
    woman = np.choose(role, [head_is_woman, ~head_is_woman, *(rng.random((2, people)) < 0.5)])
    disabled = np.where(child, rng.random(people) < 0.02, (role == Role.titular) & ~retired[policy])

    joined = np.maximum(birth, issue[policy])
    death = start + rng.integers(0, 365, people)
    dies = (rng.random(people) < _death_rates(birth, start, woman, disabled)) & (death > joined)
    death = np.where(dies, death, NEVER)
    grown = np.where(child & ~disabled, np.maximum(birth + int(25 * _YEAR), joined), NEVER)
    leaves = np.minimum(death, grown)
    assisted = (role <= Role.conyuge) & (rng.random(people) < 0.15)
    frame = pd.DataFrame(
        {
            "policy": policy,
            "integrante": pd.Series(place).astype(str),
            "parentesco": pd.array(list(Role.__members__), dtype="str").take(role),
            "sexo": np.where(woman, "M", "H"),
            "fecha_nacimiento": birth,
            "invalido": np.where(disabled, "si", "no"),
            "ayuda_asistencial": np.where(assisted, rng.choice([0.16, 0.2], people), 0),
            "fecha_alta": np.where(birth > issue[policy], birth, np.datetime64("NaT")),
            "fecha_baja": np.where(leaves == NEVER, np.datetime64("NaT"), leaves),
            "causa_baja": np.where(death < grown, "muerte", "edad"),
        }
    )
    frame.loc[leaves == NEVER, "causa_baja"] = None
    return frame


def _death_rates(birth: Dates, start: np.datetime64, woman: Flags, disabled: Flags) -> Floats:
    ages: Ints = np.clip(completed_years(birth, np.full(len(birth), start)), 0, 120)
    rates = np.stack([table.rates(np.arange(121), 1)[:, 0] for table in built_in_basis().tables])
    return rates[2 * disabled + woman, ages]


def _benefits(rng: np.random.Generator, ids: pd.Series, udi: Floats) -> pd.DataFrame:
    offers = [("incremento", 0.2, np.full(len(ids), 0.05)), ("renta", 0.05, 300 * udi), ("vida", 0.15, 4000 * udi)]
    frames = [
        pd.DataFrame(
            {"poliza": ids, "tipo": kind, "monto": amount.round(2), "integrante": None if kind == "incremento" else "1"}
        )[rng.random(len(ids)) < share]
        for kind, share, amount in offers
    ]
    return pd.concat(frames).sort_values(["poliza", "tipo"])

"""Building an employer's valuation from the same text that a feed holds."""

import json
import re
from datetime import date

import numpy as np
import pandas as pd
import yaml

from calce.employer.plans.plan import Plan
from calce.employer.plans.ready_made import READY_MADE, ready_made
from calce.employer.plans.vocabulary import RULES
from calce.employer.valuation.assumption_arrays import Basis
from calce.employer.valuation.assumptions import Assumptions
from calce.employer.valuation.census import from_frame
from calce.employer.valuation.inactive import people_by_plan
from calce.employer.valuation.plan_projection import Scheme
from calce.rules.parameters import resolve
from english import english_words
from helpers import CASES
from report_helpers import Page, sheets

DAY = date(2024, 12, 31)


def case(name):
    return json.loads((CASES / "employer" / f"{name}.json").read_text(encoding="utf-8"))


def plan_of(text, rules=None):
    return (
        ready_made(text, rules or resolve(RULES, DAY))
        if text in READY_MADE
        else Plan.model_validate(yaml.safe_load(text))
    )


def scheme_of(plan, assumptions, day=DAY, parametros=None, **columns):
    """`columns` are those of the census, each a value or a list."""
    frame = pd.DataFrame({name: np.atleast_1d(values) for name, values in _spread({"sexo": "H"} | columns).items()})
    frame.insert(0, "empleado", [f"E{row}" for row in range(len(frame))])
    rules = resolve(RULES, day, parametros)
    terms = Assumptions.model_validate(yaml.safe_load(assumptions) if isinstance(assumptions, str) else assumptions)
    plan = plan_of(plan, rules)
    people = people_by_plan({"plan": plan}, from_frame(frame, day, rules, terms))["plan"]
    return Scheme("plan", plan, people, Basis(day, terms, rules), "plan.yaml")


def _spread(columns):
    return dict(zip(columns, np.broadcast_arrays(*map(np.atleast_1d, columns.values())), strict=True))


def english_in(home):
    """The English in a home's pages and workbooks, and in its traces once they are put into Spanish."""
    texts = {text for path in home.reports.rglob("*.html") for text in Page(path.read_text(encoding="utf-8")).texts}
    for path in home.reports.rglob("*.xlsx"):
        texts |= {cell for rows in sheets(path).values() for row in rows for cell in row if isinstance(cell, str)}
    assert "Nota de revelación" in texts
    for version in home.versions():
        traces, sentences = version.read("trazas"), version.manifest.sentences
        stored = {*traces["formula"].dropna(), *traces["fundamento"]}
        stored -= {parameter.source for parameter in version.manifest.parameters.values()}
        texts |= {sentences[text].text("es") if text in sentences else text for text in stored}
    return sorted(text for text in texts if english_words(re.sub("[0-9a-f]{12,}", "", text)))

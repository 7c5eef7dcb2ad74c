"""The censuses of a chain of closes, for an experience study, and its adjusted rates as the files of a feed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import pandas as pd
import yaml

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.employer.feed.company import Company, published_company
from calce.employer.studies.experience.leavers import Snapshot
from calce.employer.valuation.assumptions import DEMOGRAPHIC, MORTALITY
from calce.employer.valuation.census import ACTIVE
from calce.employer.valuation.plan_projection import Scheme
from calce.intake.window import Window
from calce.store.home import Version

_FOLDER = "tablas"


class Asked(Window):
    plan: str | None = None


@dataclass(frozen=True, eq=False)
class History:
    """A snapshot for each of `closes`. `schemes` are the plans of the last that share the assumptions of `plan`."""

    closes: list[Version]
    snapshots: list[Snapshot]
    plan: str
    schemes: list[Scheme]
    others: list[str]

    def between(self, desde: date, hasta: date) -> list[Snapshot]:
        """A census is of the end of its day, so it can open a window that starts on that day or on the next."""
        found = [each for each in self.snapshots if desde <= each.day + timedelta(1) and each.day <= hasta]
        if len(found) < 2:
            raise refusal(Message("experiencia.faltan_censos", fechas=[each.day for each in self.snapshots]))
        return found


def history(chain: Sequence[Version], plan: str | None) -> History:
    """With no `plan`, the one that has the most people in service."""
    closes = [close for close in chain if close.manifest.tables["valuacion_plan"].rows]
    companies = [(close, company) for close in closes if (company := published_company(close)).schemes]
    if not companies:
        raise refusal(Message("experiencia.sin_censos"))
    today = companies[-1][1]
    if plan is not None and plan not in today.schemes:
        raise refusal(Message("experiencia.plan_desconocido", planes=list(today.schemes)), column="plan", value=plan)
    plan = plan or _largest(today)
    schemes = _sharing(today, plan)
    return History(
        closes=[close for close, _ in companies],
        snapshots=[_snapshot(close, company, plan) for close, company in companies],
        plan=plan,
        schemes=schemes,
        others=[name for name, scheme in today.schemes.items() if scheme not in schemes],
    )


def feed_files(study: Version) -> dict[str, str]:
    """By path: a table for each assumption, and the keys of cierre.yaml that name them."""
    files, keys = {}, {}
    for name, rows in study.read("experiencia_patron_tasas").groupby("concepto"):
        if name in MORTALITY:
            rates = rows.pivot(index="edad", columns="sexo", values="valor").reset_index()
            rates = rates.rename(columns={"H": "qx_hombres", "M": "qx_mujeres"})
        else:
            rates = rows[["edad", "sexo", "antiguedad", "valor"]].rename(columns={"valor": "qx"})
        keys[name] = path = f"{_FOLDER}/{name}_ajustada.csv"
        files[path] = rates.to_csv(index=False, lineterminator="\n", float_format="%.10f")
    head = f"# De {study}. Ponga estas claves en lugar de las de cierre.yaml, y copie {_FOLDER}/ a la entrega.\n"
    return files | {"hipotesis.yaml": head + yaml.safe_dump({"hipotesis": keys})}


def _largest(company: Company) -> str:
    return max(company.schemes, key=lambda name: int((company.schemes[name].people.estatus == ACTIVE).sum()))


def _sharing(company: Company, plan: str) -> list[Scheme]:
    def assumed(scheme: Scheme) -> object:
        return scheme.basis.terms.model_dump(include={*DEMOGRAPHIC, "decrementos"})

    return [scheme for scheme in company.schemes.values() if assumed(scheme) == assumed(company.schemes[plan])]


def _snapshot(close: Version, company: Company, plan: str) -> Snapshot:
    plan, census = plan if plan in company.schemes else _largest(company), company.census
    valued = {name for scheme in _sharing(company, plan) for name in scheme.people.empleado}
    people, basis = census.take(pd.Index(census.empleado).isin(valued)), company.schemes[plan].basis
    return Snapshot(basis.day, close.read("empleados"), census, people, basis)

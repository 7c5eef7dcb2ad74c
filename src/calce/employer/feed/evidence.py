"""An open close's tables, and those of the closes before it, as what its controls look at."""

import numpy as np
import pandas as pd

from calce.core.messages import Message
from calce.employer.controls.evidence import Evidence, History, LastCensus, Outgo, usual_payment
from calce.employer.feed import open_close
from calce.employer.feed.company import Company, stored_rules
from calce.employer.feed.history import former_key, lineage
from calce.employer.feed.last_valuation import expected_payments
from calce.employer.feed.movements import rows_of
from calce.employer.feed.settings import EmployerSettings
from calce.employer.valuation.census import ACTIVE, from_frame, valued_rows
from calce.employer.valuation.measurement import discount_rate
from calce.store.home import Version
from calce.store.workspace import Workspace


def closing(work: Workspace) -> Evidence:
    firm, rates = open_close.company(work), {name: each.rate for name, each in open_close.valuations(work).items()}
    if work.prior is None:
        return _evidence(firm, rates, Message("controles.primer_cierre"))
    balances = work.read_prior("saldos")
    stored = balances[balances["concepto"] == "tasa_descuento"].set_index("plan")["valor"]
    keys = {name: former_key(firm.settings, name, stored.index) for name in firm.bases}
    before = {name: float(stored[key]) for name, key in keys.items() if key and stored[key]}
    outgo = _outgo(firm, work.prior, work.read("movimientos"))
    return _evidence(firm, rates, History(_last_census(firm, work.prior), before, outgo))


def checking(work: Workspace) -> Evidence:
    """A feed that is only checked is judged by itself."""
    firm = open_close.company(work)
    why = Message("controles.solo_al_cerrar") if work.basis.prior else Message("controles.primer_cierre")
    return _evidence(firm, {name: discount_rate(each) for name, each in firm.schemes.items()}, why)


def _evidence(firm: Company, valued: dict[str, float], history: History | Message) -> Evidence:
    given = {name: rate for name, each in firm.bases.items() if (rate := each.terms.tasa_descuento) is not None}
    return Evidence(firm.settings.measured_on, firm.census, firm.bases, firm.schemes, given | valued, history)


def _last_census(firm: Company, prior: Version) -> LastCensus | None:
    for version in lineage(prior) if len(firm.census) else ():
        if len(frame := version.read("empleados")):
            settings = EmployerSettings.model_validate(version.manifest.settings)
            day, rules = settings.measured_on, stored_rules(version.manifest, version.edition)
            people = from_frame(valued_rows(frame, day), day, rules, settings.hipotesis)
            years = (firm.settings.measured_on - (settings.fecha_censo or day)).days / 365.25
            serving = people.estatus == ACTIVE
            return LastCensus(people.take(serving), years) if serving.any() else None
    return None


def _outgo(firm: Company, prior: Version, moved: pd.DataFrame) -> dict[str, Outgo]:
    found = {}
    for name in firm.bases:
        rows = rows_of(moved, name)
        if len(rows) and (last := expected_payments(prior, firm, name)):
            version, key, yearly = last
            people = version.read("valuacion_empleado")
            people = people[people["plan"] == key]
            usual = usual_payment(*(np.nan_to_num(people[each].to_numpy(float)) for each in ("obp", "salario_anual")))
            paid = float(rows["pagos_fondo"].sum() + rows["pagos_empresa"].sum())
            found[name] = Outgo(paid, yearly * firm.settings.period.months / 12, usual)
    return found

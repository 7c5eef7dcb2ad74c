"""Loading the proposed plans of a conversion, and checking the names that it and the replacement rates use."""

from collections.abc import Callable, Iterator, Mapping

import pyarrow as pa

from calce.core.errors import InputRefused, Problem
from calce.core.messages import Message
from calce.core.names import did_you_mean
from calce.employer.feed.settings import EmployerSettings
from calce.employer.plans.plan import Plan
from calce.intake.feed import Intake
from calce.intake.settings import SETTINGS_FILE

_PROPOSALS = pa.schema(dict.fromkeys(("escenario", "definicion"), pa.string()))


def load_proposals(intake: Intake, settings: EmployerSettings, read_plan: Callable[[Intake, str, str], Plan]) -> None:
    """Leave each scenario's plan, as JSON, in the table `_propuestas`."""
    plans: dict[str, Plan] = {}
    if terms := settings.conversion:
        files = dict.fromkeys(map(terms.file, terms.escenarios))
        by_file = {file: read_plan(intake, file, "conversion.propuesto") for file in files}
        plans = {name: by_file[terms.file(name)] for name in terms.escenarios}
    if problems := list(_unknown_names(settings, plans)):
        raise InputRefused(problems)
    rows = [
        {"escenario": name, "definicion": plan.model_dump_json(exclude_defaults=True)} for name, plan in plans.items()
    ]
    intake.expose_table("_propuestas", pa.Table.from_pylist(rows, _PROPOSALS))


def _unknown_names(settings: EmployerSettings, plans: Mapping[str, Plan]) -> Iterator[Problem]:
    terms, replacement = settings.conversion, settings.reemplazo
    named = [("conversion.plan", terms.plan)] if terms else []
    if replacement:
        named += [("reemplazo.planes", name) for name in replacement.planes or ()]
    for place, name in named:
        if name not in settings.planes:
            cause = Message("patron.plan_desconocido")
            yield Problem(cause, SETTINGS_FILE, column=place, value=name, cure=did_you_mean(name, settings.planes))
        elif settings.planes[name].valuacion:
            cause = Message("patron.plan_con_valuacion_externa")
            yield Problem(cause, SETTINGS_FILE, column=place, value=name)
    for name, scenario in terms.escenarios.items() if terms else ():
        if scenario.interes_adicional and not plans[name].cuentas:
            place = f"conversion.escenarios.{name}.interes_adicional"
            yield Problem(Message("patron.interes_sin_cuenta"), SETTINGS_FILE, column=place)
        if scenario.cuenta and scenario.cuenta not in plans[name].cuentas:
            cause = Message("patron.cuenta_desconocida")
            place, cure = f"conversion.escenarios.{name}.cuenta", did_you_mean(scenario.cuenta, plans[name].cuentas)
            yield Problem(cause, SETTINGS_FILE, column=place, value=scenario.cuenta, cure=cure)

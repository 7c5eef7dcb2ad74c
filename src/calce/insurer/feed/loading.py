"""Loading an insurer's feed: which tables it has, and what the cross-table rules need to know."""

from datetime import date

import pyarrow as pa

from calce.core.errors import Problem
from calce.core.messages import Message
from calce.insurer.feed.pensions import PENSIONS, settle_pensions
from calce.insurer.feed.settings import InsurerSettings
from calce.insurer.valuation.assumptions import BUILT_IN, missing_for_issste
from calce.intake.feed import Intake
from calce.intake.settings import SETTINGS_FILE
from calce.intake.udi_from_inpc import extend_udi
from calce.rules.edition import Edition
from calce.rules.inpc import priced_on
from calce.rules.parameters import Settings, first_effective, resolve
from calce.rules.udi import Udi, published_udi
from calce.store.home import Version

REQUIRED = ("polizas", "integrantes", "inversiones", "movimientos")
OPTIONAL = (
    "beneficios_adicionales",
    "ponderadores",
    "oferta",
    "movimientos_poliza",
    "pagos_pendientes",
    "udi",
    "inpc",
    "vector",
    "flujos",
)
CENSUS = ("polizas", "integrantes", "beneficios_adicionales", "udi", "inpc")
USER_TABLES = ("mortalidad", "desercion", "mejora")


def rule_parameters(settings: InsurerSettings, edition: Edition) -> Settings:
    """A period earlier than the rule set takes the rule set's first values."""
    day = max(settings.period.end, first_effective(settings.reglas, edition))
    return resolve(settings.reglas, day, settings.parametros, edition)


def load_insurer(
    intake: Intake, prior: Version | None, edition: Edition, valued_on: date | None = None, udi: Udi | None = None
) -> tuple[InsurerSettings, Settings]:
    """With `valued_on`, only what the reserves of that one month-end rest on is loaded and required.

    `udi` stands for the published series.
    """
    tables = CENSUS if valued_on else (*REQUIRED, *OPTIONAL)
    intake.fills_with("aseguradora/pensions/to_solve")
    intake.fills_with("aseguradora/pensions/set_aside", given=PENSIONS)
    if not valued_on:
        intake.fills_with("aseguradora/vector_units", "aseguradora/fill_holdings")
    settings = intake.settings(InsurerSettings)
    parameters = rule_parameters(settings, edition)
    present = {name for name in tables if intake.load(name, required=name in REQUIRED)}
    _load_bases(intake, settings)
    bases = [BUILT_IN, *settings.bases_biometricas]
    for table, problem in _faults(settings, parameters, present, bases, prior):
        if table in tables:
            intake.reject(table, problem)

    intake.expose(
        apertura=valued_on or settings.period.opening,
        cierre=valued_on or settings.period.end,
        pesos_vigentes=priced_on(valued_on or settings.period.end),
        primer_cierre=prior is None,
        reglas=settings.reglas,
        bases=bases,
        requiere_tasa_mercado="aportacion_rfi_basica" in parameters,
        bases_de_capital=[name for name, files in settings.bases_biometricas.items() if files.for_capital],
        base_anterior=str(parameters["base_anterior"]) if "base_anterior" in parameters else "",
        inicio_emssa15=parameters.day("inicio_emssa15") if "inicio_emssa15" in parameters else date.max,
        bases_emssa09=[name for name, files in settings.bases_biometricas.items() if files.no_invalidos == "emssa09"],
        requiere_base_capital="exceso_capital" in parameters and not valued_on,
        issste_faltantes=", ".join(missing_for_issste(parameters)),
        base_sector=parameters.number("base_sector") if "base_sector" in parameters else 0.0,
    )
    udi = udi or published_udi(edition)
    intake.expose_table("_udi_publicada", pa.table({"fecha": udi.dates, "udi": udi.values}))
    if prior is not None:
        for table in ("polizas", "integrantes", "beneficios_adicionales", "pagos_pendientes"):
            intake.expose_file(f"_anterior_{table}", prior.file(table))
    days = [valued_on] if valued_on else [settings.period.opening, *settings.period.month_ends]
    # Both come before amounts in UDIS are turned into pesos.
    extend_udi(intake, edition)
    if intake.gives(*PENSIONS):
        intake.run("aseguradora/pensions/date_in_payment", vigente=priced_on(days[-1]))
    intake.finish()
    settle_pensions(intake, parameters, days)
    return settings, parameters


def _load_bases(intake: Intake, settings: InsurerSettings) -> None:
    for table in USER_TABLES:
        intake.declare(table)
    for files in settings.bases_biometricas.values():
        for table, path in files.own_files:
            intake.load(table, path=path)


def _faults(
    settings: InsurerSettings, parameters: Settings, present: set[str], bases: list[str], prior: Version | None
) -> list[tuple[str, Problem]]:
    faults = []

    def add(table: str, key: str | None, cause: Message, cure: Message | None = None) -> None:
        faults.append((table, Problem(cause, SETTINGS_FILE if key else table, column=key, cure=cure)))

    if prior is not None and settings.saldos_iniciales is not None:
        add("movimientos", "saldos_iniciales", Message("aseguradora.saldos_por_duplicado", periodo=prior.periodo))
    if "metodo_dac" in parameters:
        if not present & {"ponderadores", "oferta"}:
            add("ponderadores", None, Message("aseguradora.faltan_ponderadores"))
        elif {"ponderadores", "oferta"} <= present:
            add("oferta", None, Message("aseguradora.ponderadores_y_oferta"))
        elif "oferta" in present and "base_sector" not in parameters:
            add("oferta", "parametros.base_sector", Message("aseguradora.oferta_sin_base_sector"))
    if "base_anterior" in parameters and parameters["base_anterior"] not in bases:
        cure = Message("aseguradora.use_una_base", bases=bases)
        add("polizas", "parametros.base_anterior", Message("aseguradora.base_desconocida"), cure)
    return faults

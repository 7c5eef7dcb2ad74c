"""An insurer's cierre.yaml."""

from datetime import date
from typing import Annotated, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator, model_validator

from calce.core.errors import Invalid
from calce.core.messages import Message
from calce.core.names import did_you_mean, listed
from calce.insurer.closing import accounts
from calce.insurer.controls.catalogue import InsurerControls
from calce.insurer.rule_sets import NAMES
from calce.insurer.valuation.assumptions import BUILT_IN, KINDS
from calce.intake.settings import Amount, FeedSettings
from calce.rules.tables import FOR_CAPITAL, IMPROVEMENTS, PUBLISHED


def _day(written: object) -> date:
    try:
        return date.fromisoformat(str(written))
    except ValueError:
        raise Invalid(Message("reglas.no_es_fecha")) from None


def _account_key(key: object) -> object:
    if key not in accounts.KEYS:
        advice = did_you_mean(str(key), accounts.KEYS, 0.6)
        advice = advice or Message("ajustes.claves_admitidas", claves=listed(accounts.NAMES, 30))
        raise Invalid(Message("mensual.cuenta_desconocida", consejo=advice))
    return key


def _account_number(written: object) -> str:
    """Unquoted, 2101.10 has already been read as 2101.1."""
    if type(written) not in (str, int) or not str(written).strip():
        raise Invalid(Message("mensual.cuenta_mal_escrita"))
    return str(written).strip()


AccountKey = Annotated[str, BeforeValidator(_account_key)]
AccountNumber = Annotated[str, BeforeValidator(_account_number)]
Day = Annotated[date, BeforeValidator(_day)]
Balance = Annotated[Amount, Field(ge=0)]

YEAR_TO_DATE = (
    "rme_diciembre",
    "siniestralidad_esperada",
    "siniestralidad_real",
    "rendimiento",
    "rendimiento_minimo",
    "aportacion_rfi",
)
_IN_THE_LEDGER = {
    "rendimiento": "rendimiento_acumulado",
    "rendimiento_minimo": "rendimiento_minimo_acumulado",
    "aportacion_rfi": "aportacion_rfi_acumulada",
    "requerimiento_anterior": "requerimiento",
}


class OpeningBalances(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    rmp: Balance | None = None
    rmp_sobrevivencia: Balance | None = None
    rrc: Balance | None = None
    rme: Balance | None = None
    rfi_basica: Balance | None = None
    rfi_basica_adicionales: Balance | None = None
    rfi_adicional: Balance | None = None
    rfi: Balance | None = None
    requerimiento_anterior: Balance | None = None
    contingencia_dispuesta: Balance | None = None
    rme_diciembre: Balance | None = None
    siniestralidad_esperada: Amount | None = None
    siniestralidad_real: Balance | None = None
    rendimiento: Amount | None = None
    rendimiento_minimo: Amount | None = None
    aportacion_rfi: Amount | None = None
    resultado_tecnico: Amount | None = None

    @property
    def given(self) -> dict[str, float]:
        return self.model_dump(exclude_none=True)

    @property
    def by_ledger_name(self) -> dict[str, float]:
        return {_IN_THE_LEDGER.get(name, name): value for name, value in self.given.items()}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        missing = [name for name in YEAR_TO_DATE if name not in self.given]
        if 0 < len(missing) < len(YEAR_TO_DATE):
            raise Invalid(Message("aseguradora.acumulados_incompletos", nombres=missing))
        if self.rfi is not None and any(name.startswith("rfi_") for name in self.given):
            raise Invalid(Message("aseguradora.rfi_por_duplicado"))
        if self.rmp is not None and (self.rmp_sobrevivencia or 0) > self.rmp:
            raise Invalid(Message("aseguradora.sobrevivencia_mayor_que_rmp"))
        return self


class BasisFiles(BaseModel):
    """Paths within the feed, or the names of built-in tables. The rule set settles a blank `mejora_invalidos`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    no_invalidos: str
    invalidos: str
    incapacitados: str | None = None
    desercion: str | None = None
    mejora: str | None = None
    anio_base: Annotated[int, Field(ge=1900, le=2100)] | None = None
    mejora_invalidos: bool | None = None

    @property
    def life_tables(self) -> dict[str, str]:
        return {kind: path for kind in KINDS if (path := getattr(self, kind)) is not None}

    @property
    def own_files(self) -> list[tuple[str, str]]:
        """The contract and the path of each table that is not built in."""
        files = [("mortalidad", path) for path in self.life_tables.values() if path not in PUBLISHED]
        if self.desercion is not None:
            files.append(("desercion", self.desercion))
        if self.mejora is not None and self.mejora not in IMPROVEMENTS:
            files.append(("mejora", self.mejora))
        return files

    @property
    def for_capital(self) -> bool:
        return any(path in FOR_CAPITAL for path in self.life_tables.values())

    @model_validator(mode="after")
    def _dated_improvement(self) -> Self:
        if self.mejora not in IMPROVEMENTS and (self.mejora is None) != (self.anio_base is None):
            raise Invalid(Message("aseguradora.mejora_sin_anio_base"))
        return self


class InsurerSettings(FeedSettings):
    reglas: str
    capital_garantia: Amount
    cuentas: dict[AccountKey, AccountNumber] = Field(default_factory=dict)
    dias_inhabiles: tuple[Day, ...] = ()
    salvedades: tuple[Annotated[str, Field(min_length=1, max_length=2000)], ...] = ()
    saldos_iniciales: OpeningBalances | None = None
    parametros: dict[str, object] = Field(default_factory=dict)
    bases_biometricas: dict[str, BasisFiles] = Field(default_factory=dict)
    controles: Annotated[InsurerControls, Field(exclude_if=lambda terms: terms.is_default)] = InsurerControls()

    @field_validator("reglas")
    @classmethod
    def _known_rules(cls, name: str) -> str:
        if name.strip().lower() not in NAMES:
            raise Invalid(Message("reglas.opcion_desconocida", opciones=NAMES))
        return name.strip().lower()

    @field_validator("parametros", "bases_biometricas", "cuentas", "controles", mode="before")
    @classmethod
    def _empty_section(cls, section: object) -> object:
        return {} if section is None else section

    @field_validator("bases_biometricas")
    @classmethod
    def _own_names(cls, bases: dict[str, BasisFiles]) -> dict[str, BasisFiles]:
        if BUILT_IN in bases:
            raise Invalid(Message("aseguradora.nombre_de_base_reservado", base=BUILT_IN))
        return bases

"""The keys of cierre.yaml that every `tipo` shares, and the types of value that people write in YAML."""

import io
import re
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, field_validator

from calce.core.errors import Invalid, refusal, system_cause
from calce.core.messages import Message
from calce.core.names import fold
from calce.core.periods import MONTHLY, Period
from calce.files import limits
from calce.files.documents import read_document
from calce.intake.column_rules import Columns

SETTINGS_FILE = "cierre.yaml"
_SETTINGS_NAMES = ("cierreyaml", "cierreyml")


def _rate(value: object) -> float:
    written = re.fullmatch(r"([-+]?[0-9]*[.,]?[0-9]+(?:e[-+]?[0-9]+)?) *(%?)", str(value).strip())
    if not written or ("e" in written[1] and written[2]):
        raise Invalid(Message("ajustes.tasa_mal_escrita"))
    rate = float(written[1].replace(",", ".") + ("e-2" if written[2] else ""))
    if abs(rate) > 1 and not written[2]:
        raise Invalid(Message("ajustes.tasa_sin_porcentaje", cifra=written[1]))
    return rate


def _amount(value: object) -> object:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    text = re.sub(r"[$\s]", "", str(value))
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    if re.fullmatch(r"[-+]?([1-9][0-9]{0,2}(,[0-9]{3})+|[0-9]+)(\.[0-9]+)?", text):
        return float(text.replace(",", ""))
    if re.fullmatch(r"[-+]?([1-9][0-9]{0,2}(\.[0-9]{3})+|[0-9]+)(,[0-9]+)?", text):
        return float(text.replace(".", "").replace(",", "."))
    raise Invalid(Message("ajustes.monto_mal_escrito"))


Rate = Annotated[float, BeforeValidator(_rate), Field(allow_inf_nan=False)]
Amount = Annotated[float, BeforeValidator(_amount), Field(allow_inf_nan=False, ge=-1e14, le=1e14)]


class Reading(BaseModel):
    """What settles an ambiguous file. Whatever is left out is inferred."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    codificacion: str | None = None
    separador: Literal[",", ";", "|", "tab"] | None = None
    decimal: Literal["punto", "coma"] | None = None
    fechas: Literal["dia_mes", "mes_dia", "anio_mes_dia"] | None = None
    sexo: Literal["HM", "MF"] | None = None
    siglo_nacimiento: Literal[1900, 2000] | None = None
    fechas_reales: tuple[date, ...] | None = None
    fechas_de_relleno: tuple[date, ...] | None = None
    anio_solo: Literal["mitad"] | None = None
    bajas_previas: bool | None = None
    criterio: Literal["actual", "anterior"] | None = None

    @property
    def as_before(self) -> bool:
        """Whether to read as the releases that wrote format 1 did, misreadings included."""
        return self.criterio == "anterior"

    @field_validator("codificacion")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            io.TextIOWrapper(io.BytesIO(), encoding=name or "utf-8")
        except LookupError:
            raise Invalid(Message("ajustes.codificacion_desconocida")) from None
        return name


class TableReading(Reading):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    archivo: str | None = None
    hoja: str | None = None
    fila_encabezado: Annotated[int, Field(ge=1, le=limits.HEADER_ROWS)] | None = None
    filas_de_datos: tuple[int, ...] | None = None


class FeedReading(Reading):
    tablas: dict[str, TableReading] = {}

    def of(self, table: str, path: str | None = None) -> TableReading:
        """The feed's settings, under those of the table, under those of one of its files."""
        merged = self.model_dump(exclude={"tablas"})
        for key in (table, path):
            if key in self.tablas:
                merged |= self.tablas[key].model_dump(exclude_none=True)
        return TableReading(**merged)


def _block(block: object) -> object:
    return {} if block is None else block


class FeedMapping(BaseModel):
    """What the file that `incluir` names may hold."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    columnas: Annotated[Columns, BeforeValidator(_block)] = {}
    lectura: Annotated[FeedReading, BeforeValidator(_block)] = FeedReading()


class FeedSettings(BaseModel):
    """Each `tipo` adds its own keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    tipo: str
    entidad: Annotated[str, Field(min_length=1, max_length=200)]
    periodo: str
    sintetico: bool = False
    columnas: Annotated[Columns, BeforeValidator(_block)] = {}
    lectura: Annotated[FeedReading, BeforeValidator(_block)] = FeedReading()
    incluir: Annotated[str | None, Field(exclude_if=lambda path: path is None)] = None

    @property
    def period(self) -> Period:
        return Period.parse(self.periodo)

    @property
    def stored_as(self) -> str:
        """The `tipo` of the version that the feed closes to."""
        return MONTHLY if self.period.month else self.tipo

    @field_validator("tipo", mode="before")
    @classmethod
    def _known_tipo(cls, text: object, info: ValidationInfo) -> str:
        tipo = fold(str(text))
        if info.context and tipo not in info.context:
            raise Invalid(Message("ajustes.debe_ser_opcion", opciones=map(repr, info.context)))
        return tipo

    @field_validator("entidad", mode="before")
    @classmethod
    def _tidy_entidad(cls, name: object) -> object:
        return " ".join(name.split()) if isinstance(name, str) else name

    @field_validator("periodo", mode="before")
    @classmethod
    def _normalise_periodo(cls, text: object, info: ValidationInfo) -> str:
        period = Period.parse(text)
        if period.quarter is None and not (info.context or {}).get(info.data.get("tipo"), True):
            raise Invalid(Message("ajustes.cierre_trimestral", tipo=info.data["tipo"], anio=period.year))
        return str(period)


def listing(folder: Path) -> tuple[list[str], list[str], list[str]]:
    """The names in `folder`, those that are its cierre.yaml and, if it has none, the feeds inside it."""
    try:
        if not folder.is_dir():
            cause = Message("lectura.no_es_carpeta") if folder.exists() else Message("lectura.carpeta_no_existe")
            raise refusal(cause, file=str(folder))
        names = sorted(path.name for path in folder.iterdir() if not path.name.startswith((".", "~", "#")))
        found = [name for name in names if fold(name) in _SETTINGS_NAMES and not name.endswith("~")]
        inner = [name for name in names if not found and (folder / name / SETTINGS_FILE).is_file()]
    except OSError as error:
        raise refusal(Message("lectura.carpeta_ilegible", causa=system_cause(error)), file=str(folder)) from None
    return names, found, inner


def feeds_in(folder: Path) -> list[Path]:
    """A folder of feeds, such as `calce init` writes, stands for the feeds in it. Any other stands for itself."""
    _, _, inner = listing(folder)
    return [folder / name for name in inner] or [folder]


def settings_name(folder: Path) -> str:
    """The name that cierre.yaml has in `folder`."""
    names, found, inner = listing(folder)
    if len(found) > 1:
        raise refusal(Message("lectura.ajustes_repetidos", nombres=found[:2]), file=str(folder))
    if found:
        return found[0]
    cure = None
    if inner:
        cure = Message("lectura.indique_entrega_interior", carpeta=folder / inner[0])
    elif f"{SETTINGS_FILE}.txt" in names:
        cure = Message("lectura.quite_extension_txt")
    raise refusal(Message("lectura.sin_ajustes"), file=str(folder), cure=cure)


def read_header(folder: Path, yearly: Mapping[str, bool]) -> FeedSettings:
    """The common keys of a feed's cierre.yaml. `yearly` has each `tipo` allowed, and whether it may close a year."""
    return read_document(folder / settings_name(folder), FeedSettings, only=FeedSettings.model_fields, context=yearly)

"""FUENTES.yaml: the variable that holds the address, a query for each table, and where the rest of the feed is."""

import re
from dataclasses import dataclass, replace
from datetime import timedelta
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Annotated, Self
from zoneinfo import ZoneInfo

import sqlalchemy as sa
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationInfo, model_validator

from calce.core.errors import InputRefused, Invalid, system_cause
from calce.core.messages import Message
from calce.core.periods import Period
from calce.files import encoding
from calce.files.documents import read_document

_PERIOD = "{periodo}"


def parameters(period: Period) -> dict[str, object]:
    """What a query may name, as `:fin`."""
    day = timedelta(1)
    return {
        "periodo": str(period),
        "anio": period.year,
        "trimestre": period.quarter or 4,
        "apertura": period.opening,
        "inicio": period.opening + day,
        "fin": period.end,
        "siguiente": period.end + day,
    }


def named_in(sql: str) -> list[str]:
    return list(sa.text(sql).compile().params)


@dataclass(frozen=True)
class _Asked:
    folder: Path
    period: Period


def _asked(info: ValidationInfo) -> _Asked:
    assert isinstance(info.context, _Asked)
    return info.context


def _variable(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII):
        raise Invalid(Message("extraccion.no_es_variable"))
    return name


def _table(name: str) -> str:
    if not re.fullmatch(r"\w[\w -]{0,99}", name):
        raise Invalid(Message("extraccion.nombre_de_tabla"))
    return name


def _file(name: str, info: ValidationInfo) -> str:
    if not (_asked(info).folder / name).is_file():
        raise Invalid(Message("extraccion.sin_archivo"))
    return name


def _query(text: str, info: ValidationInfo) -> str:
    if "\n" not in (text := text.strip()) and text.lower().endswith(".sql"):
        path = _asked(info).folder / _file(text, info)
        try:
            text = "".join(encoding.decoded(path, text, encoding.detect(path, text)))
        except OSError as fault:
            raise Invalid(Message("extraccion.archivo_ilegible", causa=system_cause(fault))) from None
    text = text.replace("\r\n", "\n").strip().rstrip("; \n")
    if not text:
        raise Invalid(Message("extraccion.consulta_vacia"))
    known = list(parameters(_asked(info).period))
    if unknown := [name for name in named_in(text) if name not in known]:
        raise Invalid(Message("extraccion.parametro_desconocido", nombre=unknown[0], conocidos=known))
    return text


def _copied(name: str, info: ValidationInfo) -> str:
    path = PurePosixPath(name.replace("\\", "/"))
    if not path.parts or ".." in path.parts or PureWindowsPath(name).anchor:
        raise Invalid(Message("extraccion.ruta_ajena"))
    if not (_asked(info).folder / path).exists():
        raise Invalid(Message("extraccion.sin_archivo"))
    return str(path)


def _of_the_period(pattern: str, info: ValidationInfo) -> str:
    if _PERIOD not in pattern:
        raise Invalid(Message("extraccion.carpeta_sin_periodo", marca=_PERIOD))
    name = pattern.replace(_PERIOD, str(_asked(info).period))
    if not (_asked(info).folder / name).is_dir():
        raise Invalid(Message("extraccion.sin_carpeta_del_periodo", ruta=name))
    return name


def _zone(name: str) -> str:
    try:
        return ZoneInfo(name).key
    except (KeyError, ValueError, OSError):
        raise Invalid(Message("extraccion.zona_desconocida")) from None


Query = Annotated[str, AfterValidator(_query)]


class SettingsSources(BaseModel):
    """`constantes` are the keys of `plantilla` that hold for every period."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    plantilla: Annotated[str, AfterValidator(_file)] | None = None
    constantes: list[str] = []
    consulta: Query | None = None


class Sources(BaseModel):
    """Once read, a query is its text and `por_periodo` is the period's own folder."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    conexion: Annotated[str, AfterValidator(_variable)]
    tablas: Annotated[dict[Annotated[str, AfterValidator(_table)], Query], Field(min_length=1)]
    cierre: SettingsSources | None = None
    archivos: list[Annotated[str, AfterValidator(_copied)]] = []
    por_periodo: Annotated[str, AfterValidator(_of_the_period)] | None = None
    zona_horaria: Annotated[str, AfterValidator(_zone)] | None = None
    aislamiento: str | None = None

    @model_validator(mode="after")
    def _one_file_a_table(self) -> Self:
        if len({name.casefold() for name in self.tablas}) < len(self.tablas):
            raise Invalid(Message("extraccion.tabla_repetida"))
        return self


def read_sources(path: Path, period: Period) -> Sources:
    try:
        return read_document(path, Sources, context=_Asked(path.parent, period))
    except InputRefused as fault:
        problems = fault.problems
    # Someone will write the address itself in the file. Raised out here, the error has no link to one that quotes it.
    raise InputRefused(
        [
            replace(each, value=None) if each.column == "conexion" or "://" in (each.value or "") else each
            for each in problems
        ]
    )

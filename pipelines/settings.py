"""`<home>/operacion.yaml`: how the home is run unattended. Every key is optional, and so is the file."""

import os
import re
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from calce.core.errors import InputRefused
from calce.files.documents import read_document
from calce.store.home import Home

SETTINGS_FILE = "operacion.yaml"
WEBHOOK_VARIABLE = "CALCE_WEBHOOK"
EXTRACTION_HOUR = 6
_WEBHOOK_LINE = re.compile(r"""^webhook: +["']?(https?://[^\s"']+)""", re.MULTILINE)

Seconds = Annotated[float, Field(ge=0, le=30 * 86_400)]


class ScheduledExtraction(BaseModel):
    """A period is due once `dias` whole days have passed since its end."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    fuentes: Annotated[str, Field(min_length=1)]
    cada: Literal["trimestre", "anio"] = "trimestre"
    dias: Annotated[int, Field(ge=0, le=366)] = 5
    hora: Annotated[int, Field(ge=0, le=23)] = EXTRACTION_HOUR


class Operation(BaseModel):
    """`plazo_dias` is the company's own deadline; it is not a legal one."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    espera_segundos: Seconds = 60
    espera_incompleto_segundos: Seconds = 3600
    exigir_sumas: bool = False
    recerrar_posteriores: bool = False
    plazo_dias: Annotated[int, Field(ge=0, le=36_500)] = 20
    extraccion: ScheduledExtraction | None = None
    webhook: Annotated[str, Field(pattern=r"^https?://[^\s/]\S*$")] | None = None


def operation(home: Home) -> Operation:
    path = home.root / SETTINGS_FILE
    settings = read_document(path, Operation) if path.exists() else Operation()
    return settings.model_copy(update={"webhook": os.environ.get(WEBHOOK_VARIABLE) or settings.webhook})


def webhook_address(home: Home) -> str | None:
    """Even when the rest of the file is wrong, since that is a fault to report."""
    try:
        return operation(home).webhook
    except InputRefused:
        if address := os.environ.get(WEBHOOK_VARIABLE):
            return address
        if line := _WEBHOOK_LINE.search((home.root / SETTINGS_FILE).read_text("utf-8-sig", errors="replace")):
            return line[1]
        raise

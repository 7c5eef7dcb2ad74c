"""The terms of a pricing: its folder's cotizacion.yaml, under the arguments of the call."""

from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.files.documents import read_document
from calce.insurer.studies.price.capital import Terms
from calce.intake.settings import Rate

TERMS_FILE = "cotizacion.yaml"

Share = Annotated[Rate, Field(ge=0, le=0.5)]


class PriceSettings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    rendimiento: Annotated[Rate, Field(ge=-0.05, le=0.2)] | None = None
    retorno: Annotated[Rate, Field(ge=-0.05, le=0.5)] | None = None
    gastos_prima: Share = 0.0
    gastos_reservas: Annotated[Rate, Field(ge=0, le=0.05)] = 0.0
    otro_capital: Share = 0.0
    impuestos: Annotated[Rate, Field(ge=0, le=0.9)] = 0.0
    recargo: Share = Terms.recargo

    @property
    def terms(self) -> Terms:
        return Terms(**self.model_dump(include=set(PriceSettings.model_fields)))


class Call(PriceSettings):
    """The arguments of one call, with the folder of its prospects."""

    carpeta: str


def read_terms(feed: Path) -> tuple[Path, PriceSettings]:
    """The folder of prospects, and its terms. `feed` is that folder, or a file with a `Call`."""
    call = read_document(feed, Call, feed.name) if feed.is_file() else Call(carpeta=str(feed))
    folder = Path(call.carpeta)
    own = read_document(folder / TERMS_FILE, PriceSettings, TERMS_FILE) if (folder / TERMS_FILE).is_file() else None
    settings = (own or PriceSettings()).model_copy(update=call.model_dump(exclude_unset=True, exclude={"carpeta"}))
    if settings.retorno is not None and settings.rendimiento is None:
        raise refusal(Message("cotizacion.retorno_sin_rendimiento"), column="retorno")
    return folder, settings

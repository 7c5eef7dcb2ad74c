"""The days that an experience study covers, as its file of arguments gives them."""

from datetime import date
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ConfigDict

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.files.documents import read_document

WINDOW_FILE = "experiencia.yaml"


class Window(BaseModel):
    """Both days count."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    desde: date | None = None
    hasta: date | None = None

    def within(self, first: date, last: date) -> tuple[date, date]:
        """By default from `first` to `last`, the day of the close, after which nothing is known."""
        desde, hasta = self.desde or first, self.hasta or last
        for name, day in (("hasta", hasta), ("desde", desde)):
            if day > last:
                raise refusal(Message("experiencia.tras_el_cierre", fecha=last), column=name, value=day)
        if desde > hasta:
            raise refusal(Message("experiencia.ventana_al_reves", desde=desde), column="hasta", value=hasta)
        return desde, hasta


Asked = TypeVar("Asked", bound=Window)


def read_window(feed: Path | None, model: type[Asked]) -> Asked:
    """`feed` is the file or its folder. With none, everything takes its default."""
    if feed is None:
        return model()
    path = feed / WINDOW_FILE if feed.is_dir() else feed
    return read_document(path, model, path.name)

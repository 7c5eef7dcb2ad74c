"""What the commands that study a close print alike."""

from typing import TYPE_CHECKING, Any

from calce.core.messages import Message
from calce.pipelines.cli import shell

if TYPE_CHECKING:
    import pandas as pd

    from calce.pipelines.studies import Study


def head(study: "Study") -> dict[str, Any]:
    return {"tipo": study.tipo, "periodo": study.periodo, "version": study.version}


def warnings(study: "Study") -> list[dict[str, str]]:
    return [{"codigo": each.codigo, "texto": each.texto} for each in study.avisos]


def entity(study: "Study") -> Message | str:
    return Message("consola.estres_sintetico", entidad=study.entidad) if study.sintetico else study.entidad


def plain(rows: "pd.DataFrame") -> list[dict[str, Any]]:
    """With None for a blank, and days for timestamps."""
    rows = rows.assign(**{str(name): rows[name].dt.date for name in rows.select_dtypes("datetime")})
    records = rows.astype(object).where(rows.notna(), None).to_dict("records")
    return [{str(name): value for name, value in row.items()} for row in records]


def finish(study: "Study", as_json: bool) -> None:
    (shell.note if as_json else shell.say)(Message("consola.estres_informe", ruta=study.informe))
    shell.warn(study.avisos)

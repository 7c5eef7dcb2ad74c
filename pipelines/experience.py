"""An experience study of the closes up to one. `Home.experience` documents the arguments."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from calce.core.errors import refusal
from calce.core.messages import Message
from calce.kinds import KINDS
from calce.pipelines.coercion import as_date
from calce.pipelines.studies import Request, Study, figures_of, in_order, run_on_arguments, study_period, study_tipo
from calce.store.files import replace_text
from calce.store.home import Home

_TURNOVER, _PAY = "_rotacion", "experiencia_patron_salarios"


@dataclass(frozen=True, eq=False)
class Experience(Study):
    """A stored study of the closes up to `cierre`, from `desde` to `hasta`. `informe` is its HTML report.

    `reales`, `esperadas`, `razon` and its 95% `intervalo` are of an insurer's reported deaths, or of an employer's
    turnover. `resultados` has every figure, `resumen` the ratios by group, `factores` the adjustment and, for an
    employer, `salarios` the pay rises. The adjusted tables are in the folder `tablas`, with the keys that name them.
    """

    desde: date
    hasta: date
    reales: int
    esperadas: float
    razon: float | None
    intervalo: tuple[float, float] | None
    resultados: dict[str, float]
    resumen: pd.DataFrame
    factores: pd.DataFrame
    salarios: pd.DataFrame | None
    tablas: Path


def experience(
    home: Home,
    periodo: str | None,
    window: Mapping[str, date | str | None],
    plan: str | None,
    out: Path | None,
    tipo: str | None,
    request: Request,
) -> Experience:
    days = {name: as_date(name, day) for name, day in window.items() if day is not None}
    if out is not None and out.resolve().is_relative_to(home.closes):
        raise refusal(Message("auditoria.destino_publicado", ruta=out))
    tipo = study_tipo(home, "experience", tipo)
    if plan is not None and not KINDS[tipo].yearly:
        raise refusal(Message("experiencia.plan_de_patron"), column="plan", value=plan)
    version, head = run_on_arguments(home, tipo, study_period(home, tipo, periodo), days | {"plan": plan}, request)
    folder = out or head["informe"].with_suffix("")
    for name, text in KINDS[tipo].feed_files(version).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        replace_text(folder / name, text)
    found, of = figures_of(version), _TURNOVER if version.has(_PAY) else ""
    return Experience(
        **head,
        desde=date.fromisoformat(version.manifest.settings["desde"]),
        hasta=date.fromisoformat(version.manifest.settings["hasta"]),
        reales=int(found.get(f"reales{of}", 0)),
        esperadas=found.get(f"esperadas{of}", 0.0),
        razon=found.get(f"razon{of}"),
        intervalo=(found[f"inferior{of}"], found[f"superior{of}"]) if f"razon{of}" in found else None,
        resultados=found,
        resumen=in_order(version, f"{tipo}_resumen"),
        factores=version.read(f"{tipo}_factores"),
        salarios=in_order(version, _PAY) if version.has(_PAY) else None,
        tablas=folder,
    )

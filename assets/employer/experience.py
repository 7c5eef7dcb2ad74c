"""An employer's experience study, step by step."""

from datetime import timedelta

from calce.assets.employer import close as employer
from calce.assets.session import Session
from calce.assets.study import Study, open_on, studied
from calce.assets.study_tables import keep_settings, write_results
from calce.audit.lookup import chain
from calce.core.messages import Message
from calce.employer.feed.censuses import Asked, History, history
from calce.employer.report.experience import content
from calce.employer.studies.experience import findings
from calce.employer.studies.experience.adjustment import adjusted_rates
from calce.employer.studies.experience.leavers import last_word
from calce.employer.tables import experience_rows
from calce.intake.window import WINDOW_FILE, read_window
from calce.store.home import Version
from calce.store.workspace import Workspace

GRAPH = Study("experiencia_patron", "patron", employer.GRAPH.periods, "Estudio de experiencia")

_READ = ("empleados", "planes", "tasas")


@GRAPH.opening()
def ventana(work: Workspace, session: Session, close: Version) -> None:
    """The censuses and the plan to study: those that the run's feed names, or else every census up to this close."""
    asked = read_window(session.feed, Asked)
    past = work.remember("history", lambda: history(chain(work.home, close), asked.plan))
    first, *_, last = past.between(*asked.within(past.snapshots[0].day, close.period.end))
    found = Asked(desde=first.day + timedelta(1), hasta=last.day, plan=past.plan)
    open_on(work, close, keep_settings(work, WINDOW_FILE, found), past.snapshots[-1].basis.rules)


@GRAPH.step(
    after=[ventana],
    tables=["experiencia_patron", "experiencia_patron_salidas", "experiencia_patron_salarios"],
    prior=_READ,
)
def exposicion(work: Workspace, _: Session) -> None:
    """Who left from each census to the next and what the others were raised, beside what was assumed."""
    past, asked = _history(work), Asked.model_validate(work.basis.settings)
    assert asked.desde is not None and asked.hasta is not None
    snapshots = past.between(asked.desde, asked.hasta)
    exits = findings.exits_between(snapshots, last_word(past.snapshots), past.snapshots[-1].basis)
    work.write("experiencia_patron", exits.cells)
    work.write("experiencia_patron_salidas", exits.leavers)
    if (rises := findings.pay_rises(snapshots)).empty:
        work.write_empty("experiencia_patron_salarios")
    else:
        work.write("experiencia_patron_salarios", rises)
    work.warn(*experience_rows.warnings(past, exits.leavers, rises))


@GRAPH.step(
    after=[exposicion],
    tables=["experiencia_patron_resumen", "experiencia_patron_factores", "experiencia_patron_tasas"],
    prior=_READ[1:],
)
def ajuste(work: Workspace, _: Session) -> None:
    """Actual over expected by group, and today's rates moved toward it as far as it is credible."""
    cells = work.read("experiencia_patron")
    factors = findings.factors(cells)
    work.write("experiencia_patron_resumen", findings.summary(cells))
    work.write("experiencia_patron_factores", factors)
    by_cause = dict(zip(factors["causa"], factors["factor"], strict=True))
    work.write("experiencia_patron_tasas", adjusted_rates(_history(work).snapshots[-1].basis, by_cause))


@GRAPH.step(
    after=[exposicion, ajuste],
    tables=["experiencia_patron_efecto", "experiencia_patron_resultados", "experiencia_patron_trazas"],
    prior=[*_READ, "valuacion_plan"],
)
def efecto(work: Workspace, _: Session) -> None:
    """The last valuation on the adjusted rates, and the figures of the whole study."""
    plans = experience_rows.obligations(_history(work), work.read("experiencia_patron_tasas"))
    work.write("experiencia_patron_efecto", plans)
    summary, rises = (work.arrow(f"experiencia_patron_{name}").to_pylist() for name in ("resumen", "salarios"))
    write_results(work, experience_rows.figures(summary, rises, plans), experience_rows.LABELS)


@GRAPH.check(efecto)
def sin_ajuste(work: Workspace, _: Session) -> tuple[bool, Message]:
    """With every factor at 1, the same tables and valuation give the published obligations."""
    past = _history(work)
    return experience_rows.unadjusted_agree(
        experience_rows.obligations(past, adjusted_rates(past.snapshots[-1].basis, {}))
    )


GRAPH.end(after=[efecto], report=content)


def _history(work: Workspace) -> History:
    return work.remember("history", lambda: history(chain(work.home, studied(work)), work.basis.settings["plan"]))

"""Backing a home up, and repairing it."""

from pathlib import Path

from calce.audit import repair as repairing
from calce.audit.backup import back_up
from calce.core.errors import CalceError, InputRefused, Problem
from calce.core.messages import Message
from calce.pipelines.api.arguments import Progress
from calce.pipelines.api.records.base import VersionId
from calce.pipelines.api.records.custody import Backup, Repair
from calce.pipelines.api.versions import repaired
from calce.store.home import Home
from calce.store.lock import writing
from calce.store.record import REGISTER


def backup(home: Home, dest: Path, progress: Progress) -> Backup:
    copy = Home.at(dest)
    done = back_up(home, copy, progress)
    warnings = [Problem(Message("custodia.respaldo_recopiado", version=version)) for version in done.mended]
    return Backup(copy.root, len(done.versions), [VersionId(*each.place) for each in done.new], done.head, warnings)


def repair(home: Home, reason: str | None, progress: Progress) -> Repair | None:
    """With no reason it is refused, and the refusal lists what it would do."""
    if not home.folders() and not (home.root / REGISTER).exists():
        raise CalceError(Message("almacen.nada_publicado", ruta=home.root))
    with writing(home, progress):
        plan = repairing.plan(home)
        if not (steps := [Problem(step) for step in plan.steps(home)]):
            return None
        if not (reason := " ".join((reason or "").split())):
            raise InputRefused(
                [
                    Problem(Message("custodia.reparacion_sin_motivo")),
                    *steps,
                    Problem(Message("custodia.antes_de_reparar")),
                ]
            )
        return repaired(repairing.carry_out(home, plan, reason))

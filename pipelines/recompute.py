"""Closing a version again from its archived inputs, in a scratch place, to compare it with what was published."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from calce.assets.session import Session
from calce.audit.lookup import chain
from calce.audit.reproduction import Reproduction, reproduction
from calce.core.errors import CalceError
from calce.core.messages import Message
from calce.pipelines import run
from calce.store.home import Home, Version


@dataclass(frozen=True)
class _Scratch(Home):
    """An empty home that sees `earlier`, where they are, as its own history. They are only read."""

    earlier: tuple[Version, ...]

    def versions(self, tipo: str | None = None, periodo: str | None = None) -> list[Version]:
        lent = [item for item in self.earlier if tipo in (None, item.tipo) and periodo in (None, item.periodo)]
        return lent + super().versions(tipo, periodo)

    def folder(self, tipo: str, periodo: str, number: int) -> Path:
        lent = {(item.tipo, item.periodo, item.number): item.path for item in self.earlier}
        return lent.get((tipo, periodo, number)) or super().folder(tipo, periodo, number)


def recompute(home: Home, version: Version, threads: int | None, progress: Callable[[Message], None]) -> Reproduction:
    """The close opens from the very versions that `version` did, even if replaced since, and on its edition."""
    with tempfile.TemporaryDirectory(prefix="calce-") as folder:
        scratch = _Scratch(Path(folder), tuple(chain(home, version)[:-1]))
        session = Session(
            scratch,
            version.inputs,
            threads=threads,
            progress=progress,
            edition=version.edition,
            recomputing=True,
            read_as_before=version.manifest.format_version == 1,
        )
        try:
            again = run.close(session, version.tipo, version.period, logged=False).version
        except CalceError as fault:
            return Reproduction(identical=False, differences=[Message("orden.no_vuelve_a_cerrar", causa=fault)])
        return reproduction(version, again)

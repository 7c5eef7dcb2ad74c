"""A figure as a tree of formulas and inputs, read from the traces that the close stored as it calculated."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from calce.audit.lookup import prior_of, unknown
from calce.audit.results import Result, qualified, results, results_table, traces_table
from calce.audit.tree import Line, walk
from calce.core.messages import Message
from calce.store.home import Home, Version


@dataclass(frozen=True)
class Traced:
    """One figure of one version. `source` is the provision behind `formula` or, with none, where it was read."""

    version: Version
    name: str
    value: float
    formula: str | Message | None = None
    source: str | Message = ""
    inputs: tuple[str, ...] = ()


class Breakdown(Protocol):
    """Figures that a `tipo` works out in a table, so that no trace holds them. Their names start with `prefix`."""

    prefix: str

    def headline(self, version: Version) -> list[Result]: ...

    def figures(self, version: Version) -> Iterable[Traced]: ...

    def parts(self, figure: Traced) -> list[Traced]: ...


class Traces:
    """The figures of a version and of the closes before it, each version read once."""

    def __init__(self, home: Home, breakdown: Breakdown | None) -> None:
        self.home, self.breakdown = home, breakdown
        self._read: dict[Version, dict[str, Traced]] = {}

    def of(self, version: Version) -> dict[str, Traced]:
        if version not in self._read:
            figures = [
                *(Traced(version, item.name, item.value, source=results_table(version)) for item in results(version)),
                *_recorded(version),
                *(self.breakdown.figures(version) if self.breakdown else ()),
            ]
            self._read[version] = {figure.name: figure for figure in figures}
        return self._read[version]

    def named(self, version: Version, name: str) -> Traced:
        """A ledger's line may be given without its month, and a line of the breakdown without its prefix."""
        figures, prefix = self.of(version), self.breakdown.prefix if self.breakdown else ""
        for spelling in (name, name.lower()):
            for full in (spelling, f"{prefix}.{spelling}", f"{spelling}[{version.period.end:%Y-%m}]"):
                if full in figures:
                    return figures[full]
        raise unknown(
            Message("auditoria.sin_cifra", version=version, nombre=name, periodo=version.periodo), name, figures
        )

    def inputs(self, figure: Traced) -> list[Traced]:
        own = [self.of(figure.version)[name] for name in figure.inputs]
        return own or self._earlier(figure) or (self.breakdown.parts(figure) if self.breakdown else [])

    def _earlier(self, figure: Traced) -> list[Traced]:
        """An opening balance's source ends with the close that it came from, and may start with its name there."""
        link = figure.version.manifest.prior
        source = figure.source if isinstance(figure.source, str) else figure.source.text("en")
        if link is None or not source.endswith(f"{link.tipo} {link.periodo} v{link.version}"):
            return []
        prior = prior_of(self.home, figure.version)
        assert prior is not None
        figures = self.of(prior)
        names = (source.split()[0], figure.name, figure.name.rpartition(".")[2])
        candidates = [figures[name] for name in names if name in figures]
        return [earlier for earlier in candidates if abs(earlier.value - figure.value) < 0.005][:1]


def headline(version: Version, breakdown: Breakdown | None) -> list[Result]:
    """The figures to start from: the results, and the lines of the breakdown."""
    return [*results(version), *(breakdown.headline(version) if breakdown else ())]


def explain(
    home: Home, version: Version, name: str, depth: int | None, breakdown: Breakdown | None
) -> list[Line[Traced]]:
    traces = Traces(home, breakdown)
    # Another name for the same figure is no step of the calculation, so it does not count toward the depth.
    return walk(
        traces.named(version, name),
        traces.inputs,
        depth,
        free=lambda figure: figure.inputs == (figure.formula,),
    )


def _recorded(version: Version) -> Iterator[Traced]:
    manifest = version.manifest
    for row in version.arrow(traces_table(version)).to_pylist():
        stored = row["fundamento"] or ""
        source, formula = manifest.sentences.get(stored, stored), manifest.sentences.get(row["formula"], row["formula"])
        files = [str(record["file"]) for record in manifest.intake.get(stored.split(" ")[0], ())]
        if files and formula is None:
            source = Message("auditoria.leido_de", fuente=source, archivos=files)
        inputs = tuple(qualified(row, name) for name in row.get("insumos") or ())
        yield Traced(version, qualified(row, row["concepto"]), row["valor"], formula, source, inputs)

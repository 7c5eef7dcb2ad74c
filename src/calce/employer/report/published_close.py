"""A published close, as the parts of its report read it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import pandas as pd

from calce.employer.feed.company import published_terms
from calce.employer.feed.history import former_key, lineage
from calce.employer.feed.loading import COMMITTED, FROM_CENSUS, ROLLED
from calce.employer.feed.report_terms import Part, ReportTerms
from calce.employer.feed.settings import EmployerSettings
from calce.employer.ledger.settings import STANDARDS, Standard
from calce.employer.plans.plan import Plan
from calce.employer.report import words
from calce.employer.valuation.assumption_arrays import Basis
from calce.reports.model import Cell, Column, Format
from calce.reports.tables import records
from calce.rules.parameters import Settings
from calce.store.home import Version

Row = dict[str, Any]
_OF_MEMBERS = ["plan", "empleado", "estatus", "sexo", "edad", "antiguedad", "salario_anual", "obp"]


@dataclass(frozen=True)
class Close:
    version: Version

    @cached_property
    def earlier(self) -> "Close | None":
        """The close that it opened from."""
        prior = next(islice(lineage(self.version), 1, None), None)
        return Close(prior) if prior else None

    @property
    def is_rolled(self) -> bool:
        """Whether every plan that is accrued was carried forward with no valuation."""
        return {row["origen"] for row in self.rows.values()} - {COMMITTED} == {ROLLED}

    @property
    def last_valuation(self) -> "Close | None":
        """The latest of the closes before it that was not merely carried forward."""
        earlier = self.earlier
        return earlier.last_valuation if earlier and earlier.is_rolled else earlier

    def key_when_valued(self, plan: str) -> str | None:
        """The key that `plan` had in the `last_valuation`, if it was in it."""
        earlier = self.earlier
        key = former_key(self.settings, plan, earlier.rows) if earlier else None
        return earlier.key_when_valued(key) if earlier and key and earlier.is_rolled else key

    @property
    def opening_label(self) -> str:
        """What to call the close before, even when it was made elsewhere."""
        opening = self.version.period.opening
        return self.earlier.version.periodo if self.earlier else str(opening.year) if opening.month == 12 else "Inicio"

    @cached_property
    def settings(self) -> EmployerSettings:
        return EmployerSettings.model_validate(self.version.manifest.settings)

    @property
    def terms(self) -> ReportTerms:
        return self.settings.informe or ReportTerms()

    def shows(self, part: Part) -> bool:
        return self.terms.secciones is None or part in self.terms.secciones

    @property
    def standard(self) -> Standard:
        return STANDARDS[self.settings.norma]

    def worded(self, label: str) -> str:
        return words.under(self.settings.norma, label)

    @property
    def comparable(self) -> "Close | None":
        """The earlier close, if it is of a period as long. A quarter's flows are not set beside a year's."""
        same = self.earlier and self.earlier.version.period.months == self.version.period.months
        return self.earlier if same else None

    @cached_property
    def rows(self) -> dict[str, Row]:
        """Of the table `planes`, in the order of `cierre.yaml`."""
        rows = {row["plan"]: row for row in records(self.version, "planes")}
        return {plan: rows[plan] for plan in self.settings.planes}

    @cached_property
    def names(self) -> dict[str, str]:
        """No two are the same: one that repeats is told apart by its subsidiary, or else by its key."""
        names = {plan: words.title(plan) if row["nombre"] == plan else row["nombre"] for plan, row in self.rows.items()}
        for plan, entry in self.settings.planes.items():
            names[plan] += f", {self.subsidiaries[entry.subsidiaria]}" if entry.subsidiaria else ""
        times = Counter(names.values())
        return {plan: name if times[name] == 1 else f"{name} ({words.name(plan)})" for plan, name in names.items()}

    @cached_property
    def subsidiaries(self) -> dict[str, str]:
        return {key: each.nombre or words.title(key) for key, each in self.settings.subsidiarias.items()}

    def named(self, origin: str) -> list[str]:
        """The names of the plans whose obligation comes from `origin`."""
        return [name for plan, name in self.names.items() if self.rows[plan]["origen"] == origin]

    @cached_property
    def _terms(self) -> tuple[dict[str, Plan], dict[str, Basis]]:
        return published_terms(self.version)

    @property
    def plans(self) -> dict[str, Plan]:
        """Those that have a definition."""
        return self._terms[0]

    @property
    def bases(self) -> dict[str, Basis]:
        return self._terms[1]

    @property
    def rules(self) -> Settings:
        return next(iter(self.bases.values())).rules

    @cached_property
    def counted(self) -> dict[str, Plan]:
        """The plans that were valued on this close's census."""
        return {plan: self.plans[plan] for plan, row in self.rows.items() if row["origen"] == FROM_CENSUS}

    @cached_property
    def valued(self) -> dict[str, Row]:
        return {row["plan"]: row for row in records(self.version, "valuacion_plan")}

    @cached_property
    def members(self) -> pd.DataFrame:
        """A row for each person and plan."""
        return self.version.read("valuacion_empleado", _OF_MEMBERS)

    @cached_property
    def people(self) -> pd.DataFrame:
        """A row for each person who was valued."""
        return self.members.drop_duplicates("empleado").set_index("empleado")

    @cached_property
    def census(self) -> pd.DataFrame:
        return self.version.read("empleados").set_index("empleado")

    @cached_property
    def on_the_border(self) -> bool:
        return bool((self.census["zona"] == "frontera").any())

    @cached_property
    def lines(self) -> list[Row]:
        return records(self.version, "conciliaciones")

    @cached_property
    def figures(self) -> dict[str, float]:
        traces = self.version.arrow("trazas")
        return dict(zip(traces["concepto"].to_pylist(), traces["valor"].to_pylist(), strict=True))

    def by_plan(self, concept: str) -> dict[str, float]:
        """The plans that have the figure."""
        return {plan: self.figures[name] for plan in self.names if (name := f"{concept}.{plan}") in self.figures}

    def has_fund(self, plan: str) -> bool:
        return any(self.figures[f"{concept}.{plan}"] for concept in ("activos", "activos_inicial", "aportaciones"))

    @property
    def funded(self) -> bool:
        return any(map(self.has_fund, self.names))

    def statement(self, name: str, plan: str) -> dict[str, float]:
        return {
            row["concepto"]: float(row["valor"]) for row in self.lines if (row["cuadro"], row["plan"]) == (name, plan)
        }

    def columns(self, first: str, style: Format = Format.PESOS, total: bool = True) -> list[Column]:
        """A column for each plan and, when there are several, for their total."""
        labels = [*self.names.values(), *(["Total"] if total and len(self.names) > 1 else [])]
        return [Column(first), *(Column(label, style) for label in labels)]

    def across(self, label: str, by_plan: Mapping[str, float]) -> list[Cell]:
        amounts = [by_plan.get(plan, 0.0) for plan in self.names]
        return [self.worded(label), *amounts, *([round(sum(amounts), 2)] if len(amounts) > 1 else [])]

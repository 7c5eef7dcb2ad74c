"""`calce.Home`: a method for each command that has a home. Each imports what it needs when it is called."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, overload

from calce.audit.roles import Role
from calce.pipelines.api import arguments
from calce.pipelines.api.arguments import Progress, StrPath, flag, optional_path, optional_text, text, whole
from calce.pipelines.api.records.base import Listing
from calce.pipelines.api.records.closes import Check, Close
from calce.pipelines.api.records.comparisons import Comparison
from calce.pipelines.api.records.custody import Backup, Repair
from calce.pipelines.api.records.explanations import Figure, Lineage, Result, Working
from calce.pipelines.api.records.verifications import Verification
from calce.pipelines.api.records.versions import Export, Published, Report, Signed, Statements
from calce.reports.writing import SHEET_ROWS

if TYPE_CHECKING:
    import pandas as pd

    from calce.pipelines.api.server import Server
    from calce.pipelines.experience import Experience as Experience
    from calce.pipelines.insurer.forecast import Forecast as Forecast
    from calce.pipelines.insurer.price import Price as Price
    from calce.pipelines.insurer.stress import Stress as Stress
    from calce.pipelines.reconcile import Reconciliation as Reconciliation

Period = str | int
Change = float | str


class Home:
    """One company's history, in the folder `path`: by default that of CALCE_HOME, or else ./calce-home.

    Arguments are named after the command's flags. A `periodo` is `2025Q1` or `2025` for that period's latest version,
    `2025Q1v1` for that version, or None for the last close. `tipo` chooses when the home has more than one.
    `progress` is called with each message about the work under way; `print` will do.

    Bad input raises `InputRefused`, and any other fault that calce foresees `CalceError`.
    """

    def __init__(self, path: StrPath | None = None) -> None:
        from calce.store import home

        self._store = home.Home.at(None if path == "" else optional_path("path", path))

    @property
    def root(self) -> Path:
        """Its folder, which the first close creates."""
        return self._store.root

    def __repr__(self) -> str:
        return f"Home({str(self.root)!r})"

    def check(self, feed: StrPath, *, progress: Progress | None = None) -> Check:
        """Validate a feed against this history, and store nothing."""
        from calce.pipelines.api.closing import check

        return check(self._store, arguments.path("feed", feed), arguments.progress(progress))

    def close(
        self,
        *feeds: StrPath | Iterable[StrPath],
        reason: str | None = None,
        restate: bool = False,
        cascade: bool = False,
        threads: int | None = None,
        scheduler: str | None = None,
        progress: Progress | None = None,
    ) -> Close:
        """Close each feed, or each in a folder of feeds, in period order, and return the last close.

        Replacing a published version needs a `reason`, and a signed one `restate` too. `cascade` then closes the stale
        later periods again, from their published feeds. `scheduler` is the address of a Dask scheduler.
        """
        *_, last = self.close_all(
            *feeds,
            reason=reason,
            restate=restate,
            cascade=cascade,
            threads=threads,
            scheduler=scheduler,
            progress=progress,
        )
        return last

    def close_all(
        self,
        *feeds: StrPath | Iterable[StrPath],
        reason: str | None = None,
        restate: bool = False,
        cascade: bool = False,
        threads: int | None = None,
        scheduler: str | None = None,
        progress: Progress | None = None,
    ) -> Iterator[Close]:
        """As `close`, but yield each close as it is published. Nothing is closed until it is iterated."""
        from calce.pipelines.api.closing import close_all
        from calce.store.intent import Intent

        return close_all(
            self._store,
            arguments.paths("feeds", feeds),
            Intent(optional_text("reason", reason), flag("restate", restate)),
            arguments.progress(progress),
            flag("cascade", cascade),
            arguments.threads(threads),
            optional_text("scheduler", scheduler),
        )

    def demo(self, example: str = "aseguradora", *, progress: Progress | None = None) -> Close:
        """Close the feeds of a synthetic company, leave them in the inbox, and return the last close."""
        from calce.pipelines.api.examples import demo, example_feeds

        with example_feeds(text("example", example)) as feeds:
            *_, last = demo(self._store, feeds, arguments.progress(progress))
        return last

    def table(self, name: str, periodo: Period | None = None, *, tipo: str | None = None) -> "pd.DataFrame":
        """A published table: one version's or, with no `periodo`, that of every period's latest version.

        Months are left out unless one is named or `tipo` is "mensual". Money is float, and dates are datetime64.
        """
        from calce.pipelines.api.tables import table

        return table(self._store, text("name", name), optional_text("periodo", periodo), optional_text("tipo", tipo))

    def sql(self, query: str) -> "pd.DataFrame":
        """Run one read-only query on the published tables. Schema `historial` has every version, `mensual` months."""
        from calce.pipelines.api.query import frame

        return frame(self._store, text("query", query))

    def history(self, periodo: Period | None = None, *, tipo: str | None = None) -> Listing[Published]:
        """Every version, or one period's: who published it, when and why, its status and its signatures."""
        from calce.pipelines.api.versions import history

        return history(self._store, optional_text("periodo", periodo), optional_text("tipo", tipo))

    @overload
    def explain(self, periodo: Period | None = None, *, poliza: str, tipo: str | None = None) -> Working: ...
    @overload
    def explain(self, periodo: Period | None = None, *, empleado: str, tipo: str | None = None) -> Working: ...
    @overload
    def explain(
        self, periodo: Period | None, concepto: str, *, depth: int = 3, all: bool = False, tipo: str | None = None
    ) -> Listing[Figure]: ...
    @overload
    def explain(
        self,
        periodo: Period | None = None,
        concepto: str | None = None,
        *,
        poliza: str | None = None,
        empleado: str | None = None,
        depth: int = 3,
        all: bool = False,
        tipo: str | None = None,
    ) -> Listing[Result] | Listing[Figure] | Working: ...
    def explain(
        self,
        periodo: Period | None = None,
        concepto: str | None = None,
        *,
        poliza: str | None = None,
        empleado: str | None = None,
        depth: int = 3,
        all: bool = False,
        tipo: str | None = None,
    ) -> Listing[Result] | Listing[Figure] | Working:
        """Where a figure comes from: its formula, provision and inputs, `depth` levels deep or `all` the way.

        With `poliza` or `empleado`, that person's calculation. With none of the three, the results to start from.
        """
        from calce.pipelines.api.explanation import explain

        return explain(
            self._store,
            optional_text("periodo", periodo),
            optional_text("concepto", concepto),
            {"poliza": optional_text("poliza", poliza), "empleado": optional_text("empleado", empleado)},
            None if flag("all", all) else whole("depth", depth, 0),
            optional_text("tipo", tipo),
        )

    def lineage(
        self, periodo: Period | None = None, tabla: str | None = None, *, all: bool = False, tipo: str | None = None
    ) -> Lineage:
        """The tables, input files and closes that a table, or `table.column`, rests on, with their hashes.

        The table is `resultados` by default. `all` goes on through the tables of earlier closes.
        """
        from calce.pipelines.api.explanation import sources

        named = optional_text("periodo", periodo), optional_text("tabla", tabla)
        return sources(self._store, *named, flag("all", all), optional_text("tipo", tipo))

    def diff(
        self,
        periodo: Period | None = None,
        otro: Period | None = None,
        *,
        table: str | None = None,
        rows: int | None = None,
        tipo: str | None = None,
    ) -> Comparison:
        """Compare two versions. One alone is set against the version that it replaced, or else the close before it.

        Rows are compared in the feed's tables, or in `table`. All that changed are listed, or `rows` of each table.
        """
        from calce.pipelines.api.comparison import diff

        return diff(
            self._store,
            optional_text("periodo", periodo),
            optional_text("otro", otro),
            optional_text("table", table),
            None if rows is None else whole("rows", rows, 0),
            optional_text("tipo", tipo),
        )

    def verify(
        self,
        periodo: Period | None = None,
        *,
        recompute: bool = False,
        expect: str | None = None,
        trust: StrPath | Iterable[StrPath] | None = None,
        tipo: str | None = None,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Verification:
        """Check every hash, the chain between closes and the register. The answer is true if all is intact.

        `periodo` limits it to one version and its chain. `recompute` also closes again from the archived inputs, and
        compares. `expect` is a hash that the register must hold. `trust` has the certificates of the authorities
        that may issue a signer's.
        """
        from calce.pipelines.api.assurance import verify

        return verify(
            self._store,
            optional_text("periodo", periodo),
            flag("recompute", recompute),
            optional_text("expect", expect),
            optional_text("tipo", tipo),
            arguments.threads(threads),
            arguments.progress(progress),
            None if trust is None else arguments.paths("trust", [trust]),
        )

    def sign(
        self,
        periodo: Period,
        role: str,
        *,
        name: str | None = None,
        note: str | None = None,
        cert: StrPath | None = None,
        key: StrPath | None = None,
        password: str | Callable[[], str] | None = None,
        tipo: str | None = None,
        progress: Progress | None = None,
    ) -> Signed:
        """Record a signature, bound to the version's hash, and write its report again.

        `role` is `preparer`, `reviewer`, `actuary` or `auditor`. `cert` and `key` are the files of an e.firma. Its
        `password` may be left to CALCE_KEY_PASSWORD, or be a function to call when that is not set.
        """
        from calce.pipelines.api.assurance import sign, signer

        return sign(
            self._store,
            text("periodo", periodo),
            Role(arguments.choice("role", role, Role)),
            optional_text("name", name),
            optional_text("note", note),
            optional_text("tipo", tipo),
            arguments.progress(progress),
            signer(optional_path("cert", cert), optional_path("key", key), arguments.secret("password", password)),
        )

    def report(
        self,
        periodo: Period | None = None,
        *,
        out: StrPath | None = None,
        rows: int = SHEET_ROWS,
        tipo: str | None = None,
    ) -> Report:
        """Write the HTML report and the workbook, in `out` or the home. Sheets longer than `rows` are left out."""
        from calce.pipelines.api.assurance import report

        return report(
            self._store,
            optional_text("periodo", periodo),
            optional_path("out", out),
            whole("rows", rows, 0, arguments.MOST_SHEET_ROWS),
            optional_text("tipo", tipo),
        )

    def statements(
        self,
        periodo: Period | None = None,
        *,
        empleado: str | int | Iterable[str | int] | None = None,
        out: StrPath | None = None,
        tipo: str | None = None,
    ) -> Statements:
        """Write a statement of benefits for each employee of an employer's close, or for those in `empleado`."""
        from calce.pipelines.api.statements import statements

        people = None if empleado is None else arguments.texts("empleado", empleado)
        named = optional_text("periodo", periodo)
        return statements(self._store, named, people or (), optional_path("out", out), optional_text("tipo", tipo))

    def export(self, periodo: Period, *, out: StrPath | None = None, tipo: str | None = None) -> Export:
        """Copy a version and the closes that it rests on to a new folder or a .zip. It holds personal data."""
        from calce.pipelines.api.assurance import export

        return export(self._store, text("periodo", periodo), optional_path("out", out), optional_text("tipo", tipo))

    def backup(self, dest: StrPath, *, progress: Progress | None = None) -> Backup:
        """Copy the history to the folder `dest`, or bring an earlier backup up to date, and verify it."""
        from calce.pipelines.api.custody import backup

        return backup(self._store, arguments.path("dest", dest), arguments.progress(progress))

    def repair(self, reason: str | None = None, *, progress: Progress | None = None) -> Repair | None:
        """Make the register and the versions agree again, and record that for good. None if they already do.

        With no `reason` nothing is done, and the refusal lists what would be.
        """
        from calce.pipelines.api.custody import repair

        return repair(self._store, optional_text("reason", reason), arguments.progress(progress))

    def stress(
        self,
        periodo: Period | None = None,
        *,
        escenarios: StrPath | None = None,
        mortalidad: Change | None = None,
        mejora: Change | None = None,
        tasa_tecnica: Change | None = None,
        tasa_mercado: Change | None = None,
        tasa_reinversion: Change | None = None,
        inflacion: Change | None = None,
        degradacion: int | Mapping[str, int] | None = None,
        compras: Mapping[str, float | str] | None = None,
        ventas: Mapping[str, float | str] | None = None,
        pago: str | None = None,
        reglas: str | None = None,
        parametros: Mapping[str, object] | None = None,
        inverso: str | Sequence[str] | None = None,
        compra_minima: bool = False,
        instrumentos: StrPath | None = None,
        ponderadores: StrPath | None = None,
        reason: str | None = None,
        threads: int | None = None,
        scheduler: str | None = None,
        progress: Progress | None = None,
    ) -> "Stress":
        """Ask "what if" of an insurer's published quarter, and store the answer. With no shock, an illustrative set.

        The shocks make one scenario, `consulta`; `escenarios` is a file of several instead. A shock is a change and not
        a level: -0.1 is "-10%", and 0.01 is "+1%". `compras` and `ventas` are pesos by instrument, and a sale may be a
        share such as "50%". `inverso` names the factors in which to find the shock that spends the margin, and
        `compra_minima` finds the cheapest purchase from the file `instrumentos` that removes the descalce.
        """
        from calce.pipelines.insurer.stress import stress

        scenario = {
            "mortalidad": mortalidad,
            "mejora": mejora,
            "tasa_tecnica": tasa_tecnica,
            "tasa_mercado": tasa_mercado,
            "tasa_reinversion": tasa_reinversion,
            "inflacion": inflacion,
            "degradacion": degradacion,
            "compras": compras,
            "ventas": ventas,
            "pago": pago,
            "reglas": reglas,
            "parametros": parametros,
        }
        return stress(
            self._store,
            optional_text("periodo", periodo),
            scenario,
            escenarios=optional_path("escenarios", escenarios),
            inverso=inverso,
            compra_minima=flag("compra_minima", compra_minima),
            instrumentos=optional_path("instrumentos", instrumentos),
            ponderadores=optional_path("ponderadores", ponderadores),
            request=arguments.request(reason, threads, scheduler, progress),
        )

    def reconcile(
        self,
        periodo: Period | None,
        archivo: StrPath,
        *,
        tolerancia: float | str | None = None,
        tipo: str | None = None,
        reason: str | None = None,
        threads: int | None = None,
        scheduler: str | None = None,
        progress: Progress | None = None,
    ) -> "Reconciliation":
        """Compare a published close with another system's figures, explain the differences, and store the answer.

        `archivo` has `poliza, rmp, [rrc]` or, for an employer, `empleado, plan, obp`; or it is a YAML file that names
        such a table and says how to read it. `tolerancia` is a share of the other figure, by default "0.01%".
        """
        from calce.pipelines.reconcile import reconcile

        return reconcile(
            self._store,
            optional_text("periodo", periodo),
            arguments.path("archivo", archivo),
            tolerancia,
            optional_text("tipo", tipo),
            arguments.request(reason, threads, scheduler, progress),
        )

    def experience(
        self,
        periodo: Period | None = None,
        *,
        desde: date | str | None = None,
        hasta: date | str | None = None,
        plan: str | None = None,
        out: StrPath | None = None,
        tipo: str | None = None,
        reason: str | None = None,
        threads: int | None = None,
        scheduler: str | None = None,
        progress: Progress | None = None,
    ) -> "Experience":
        """Compare the deaths, or an employer's exits and pay rises, of the closes up to one with their assumptions.

        `desde` and `hasta` are the first and last days. `plan` is the employer's plan whose assumptions are studied.
        The adjusted tables are written to the folder `out`, or beside the report.
        """
        from calce.pipelines.experience import experience

        return experience(
            self._store,
            optional_text("periodo", periodo),
            {"desde": desde, "hasta": hasta},
            optional_text("plan", plan),
            optional_path("out", out),
            optional_text("tipo", tipo),
            arguments.request(reason, threads, scheduler, progress),
        )

    def forecast(
        self,
        plan: StrPath | Mapping[str, object] | None = None,
        *,
        periodo: Period | None = None,
        reason: str | None = None,
        threads: int | None = None,
        scheduler: str | None = None,
        progress: Progress | None = None,
    ) -> "Forecast":
        """Carry an insurer's published quarter forward by years, in each scenario of a plan, and store the answer.

        `plan` is a YAML file, or a mapping of its keys. With none, the book runs off and nothing is sold or spent.
        """
        from calce.pipelines.insurer.forecast import forecast

        return forecast(
            self._store,
            plan if isinstance(plan, Mapping) else optional_path("plan", plan),
            optional_text("periodo", periodo),
            arguments.request(reason, threads, scheduler, progress),
        )

    def price(
        self,
        folder: StrPath,
        periodo: Period | None = None,
        *,
        rendimiento: float | str | None = None,
        retorno: float | str | None = None,
        gastos_prima: float | str | None = None,
        gastos_reservas: float | str | None = None,
        otro_capital: float | str | None = None,
        impuestos: float | str | None = None,
        recargo: float | str | None = None,
        reason: str | None = None,
        threads: int | None = None,
        scheduler: str | None = None,
        progress: Progress | None = None,
    ) -> "Price":
        """Price the prospects in `folder` on an insurer's published quarter. No official technical note is behind it.

        A rate is 0.045 or "4.5%", and replaces that of the folder's cotizacion.yaml. The portfolio's real `rendimiento`
        gives each return, and with the target `retorno` it gives the highest rate to offer.
        """
        from calce.pipelines.insurer.price import price

        terms = {
            "rendimiento": rendimiento,
            "retorno": retorno,
            "gastos_prima": gastos_prima,
            "gastos_reservas": gastos_reservas,
            "otro_capital": otro_capital,
            "impuestos": impuestos,
            "recargo": recargo,
        }
        return price(
            self._store,
            arguments.path("folder", folder),
            optional_text("periodo", periodo),
            terms,
            arguments.request(reason, threads, scheduler, progress),
        )

    def ui(self, port: int = 3000, *, verbose: bool = False) -> "Server":
        """Start Dagster's web UI and its daemon on this machine only, and return at once. It has no login.

        Dagster's messages go to the server's `log` or, if `verbose`, to this process's own streams.
        """
        from calce.pipelines.api.server import Server

        return Server(self._store, whole("port", port, 1, arguments.MOST_PORT), flag("verbose", verbose))

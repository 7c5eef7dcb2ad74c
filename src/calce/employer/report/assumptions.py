"""The section on assumptions: each in full, beside that of the valuation before."""

from collections.abc import Callable, Iterator, Sequence

from calce.employer.report import words
from calce.employer.report.assumed import Assumed, assumed, former
from calce.employer.report.assumption_words import Stated, daily_values, demographic, financial
from calce.employer.report.conventions import conventions
from calce.employer.report.needs import Needs
from calce.employer.report.published_close import Close
from calce.employer.valuation.assumption_arrays import Basis
from calce.reports.formats import listed, long_date
from calce.reports.model import Block, Cell, Column, Table, Text

Labelled = dict[str, dict[str, str]]


def blocks(close: Close) -> Iterator[Block]:
    if close.is_rolled and close.last_valuation:
        rates = dict.fromkeys(map(words.percent, close.by_plan("tasa_descuento").values()))
        but = f", salvo la tasa de descuento, que al cierre es de {listed(list(rates))}" if rates else ""
        yield Text(f"No hay valuación nueva. Rigen las hipótesis de la de {close.last_valuation.version.periodo}{but}.")
        close = close.last_valuation
    years = [assumed(close), *filter(None, [former(close)])]
    annex = "Las tasas de cada edad están en el anexo de tablas." * close.shows("tablas")
    yield _compared("Hipótesis financieras", close, years, _financial)
    yield _compared("Hipótesis demográficas", close, years, _of(demographic), annex)
    yield _conventions(close, years)


def _of(stated: Callable[[Basis, Needs], Stated]) -> Callable[[Assumed, str], Stated]:
    return lambda year, plan: stated(year.bases[plan], year.needs[plan]) if plan in year.bases else iter(())


def _financial(year: Assumed, plan: str) -> Stated:
    if plan in year.bases:
        yield from financial(year.bases[plan], year.needs[plan], year.rates.get(plan))
        if plan not in year.elsewhere:
            yield from daily_values(year.bases[plan], year.needs[plan])
    elif plan in year.rates:
        yield "Tasa de descuento", words.percent(year.rates[plan])
    if plan in year.returns:
        yield "Rendimiento esperado de los activos", words.percent(year.returns[plan])


def _gathered(close: Close, year: Assumed, stated: Callable[[Assumed, str], Stated]) -> Labelled:
    """By label, and then by plan."""
    found: Labelled = {}
    for plan in close.names:
        for label, text in stated(year, plan):
            found.setdefault(label, {})[plan] = text
    return found


def _rows(close: Close, years: Sequence[Labelled]) -> Iterator[list[str]]:
    """Plans that agree share a row."""
    for label in dict.fromkeys(label for year in years for label in year):
        texts = [year.get(label, {}) for year in years]
        if all(len(set(each.values())) <= 1 for each in texts):
            yield [label, *(next(iter(each.values()), "") for each in texts)]
            continue
        groups: dict[tuple[str, ...], list[str]] = {}
        for plan, name in close.names.items():
            groups.setdefault(tuple(each.get(plan, "") for each in texts), []).append(name)
        yield from ([f"{label}: {listed(names)}", *own] for own, names in groups.items() if any(own))


def _compared(
    title: str, close: Close, years: Sequence[Assumed], stated: Callable[[Assumed, str], Stated], note: str = ""
) -> Table:
    found = {year.label: own for year in years if (own := _gathered(close, year, stated))}
    columns = [Column("Hipótesis"), *map(Column, found)]
    if len(found) > 1 and not years[-1].bases:
        note += f" De {years[-1].label} solo se recibió la tasa de descuento."
    elif len(found) > 1 and years[-1].elsewhere:
        note += f" La de {years[-1].label} es una valuación externa: lo que no se recibió de ella se supone igual."
    return Table(title, columns, list(_rows(close, list(found.values()))), note=note.strip(), prose=True)


def _conventions(close: Close, years: Sequence[Assumed]) -> Table:
    """They seldom change, so last year's are shown only where they did."""
    found = [own for year in years if not year.elsewhere and (own := _gathered(close, year, _of(conventions)))]
    rows: list[Sequence[Cell]] = []
    changed = False
    for label, now, *before in _rows(close, found):
        differs = bool(now and before and before[0] not in ("", now))
        rows += [(label, f"{now}. En {years[-1].label}: {before[0]}" if differs else now)] if now else []
        changed |= differs
    rows += _dates(close)
    note = f"Son las mismas de {years[-1].label}." if len(found) > 1 and not changed else ""
    columns = [Column("Materia"), Column("Convención")]
    return Table("Convenciones del cálculo", columns, rows, note=note, prose=True)


def _dates(close: Close) -> Iterator[tuple[str, str]]:
    settings = close.settings
    if settings.lag:
        yield (
            "Fecha de medición",
            f"La obligación y los activos se miden al {long_date(settings.measured_on)}. Lo que la empresa paga entre "
            "esa fecha y el cierre se resta del pasivo neto",
        )
    if (day := settings.fecha_censo) and day != settings.measured_on and close.counted:
        raised = ", y los salarios y las pensiones reciben un año de sus aumentos supuestos"
        yield (
            "Fecha del censo",
            f"Es del {long_date(day)}. Se supone que nadie entró ni salió desde entonces; la edad y el servicio corren "
            f"hasta la valuación{raised * (day.year < settings.measured_on.year)}",
        )

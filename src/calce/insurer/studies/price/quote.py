"""Each prospect's premium, its reserve and capital on day one, and its return."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import date

import numpy as np

from calce.core.arrays import Floats, Ints, rounded
from calce.core.mapper import Mapper
from calce.core.periods import month_end
from calce.insurer.closing.in_memory import value_to_publish
from calce.insurer.closing.quarter import Quarter
from calce.insurer.closing.rule_set import RuleSet
from calce.insurer.rule_sets import rule_set
from calce.insurer.studies.price.capital import Terms, freed_at_issue, held
from calce.insurer.studies.price.profit import Projection, Sale, at_issue, present_value, rate_of_return
from calce.insurer.valuation.book import Book
from calce.insurer.valuation.policy_reserves import Valuation, value_book

BATCH = 500
_PASSES = 2


@dataclass(frozen=True, eq=False)
class Batch:
    """The prospects at `places` of the file, which are issued in the month that ends on `day`."""

    places: Ints
    quarter: Quarter
    day: date


@dataclass(frozen=True, eq=False)
class Quote:
    """By policy, named as in the table `cotizacion`. `base` is a place among the bases."""

    prima_titular: Floats
    prima_sobrevivencia: Floats
    prima_neta: Floats
    recargo: Floats
    tasa_reserva: Floats
    base: Ints
    rmp: Floats
    rrc: Floats
    rc_spt: Floats
    reserva_inicial: Floats
    contingencia: Floats
    capital: Floats
    gastos: Floats
    fondo_especial: Floats
    desembolso: Floats
    retorno: Floats
    valor_presente: Floats
    tasa_maxima: Floats


@dataclass(frozen=True, eq=False)
class Priced:
    """`years` has the columns of `cotizacion_flujos`, summed over the policies, if they were projected.

    `gap` is the most by which a projection starts from another premium or strain than the kernel gave.
    """

    quote: Quote
    years: dict[str, Floats]
    gap: float


def batches(quarter: Quarter) -> list[Batch]:
    months, found = quarter.book.policies.issue_month, []
    for month in np.unique(months).tolist():
        day, same = month_end(date(1970 + month // 12, month % 12 + 1, 1)), np.flatnonzero(months == month)
        for places in np.split(same, range(BATCH, len(same), BATCH)):
            found.append(Batch(places, replace(quarter, book=quarter.book.of(places)), day))
    return found


def price(reglas: str, terms: Terms, mapper: Mapper, batch: Batch) -> Priced:
    rules, quarter, day = rule_set(reglas), batch.quarter, batch.day
    quote = _day_one(rules, quarter, day, terms, mapper)
    if terms.rendimiento is None:
        return Priced(quote, {}, 0.0)
    sale, offered = Sale.of(rules, quarter, day, terms), quarter.book.policies.rate
    found = sale.at(offered)
    quote = replace(quote, retorno=rate_of_return(found.cash))
    if terms.retorno is not None:
        worth = present_value(found.cash, np.full_like(offered, terms.retorno))
        quote = replace(quote, valor_presente=rounded(worth), tasa_maxima=_highest_rate(sale))
    apart = [found.premium - quote.prima_neta, found.cash[:, 0] + found.tax[:, 0] + quote.desembolso]
    return Priced(quote, _by_year(found), float(np.abs(apart).max()))


def joined(parts: Sequence[Batch], priced: Sequence[Priced]) -> Priced:
    """In the order of the file."""
    order = np.argsort(np.concatenate([batch.places for batch in parts]))
    columns = (np.concatenate([getattr(each.quote, field.name) for each in priced]) for field in fields(Quote))
    years = {name: np.sum([each.years[name] for each in priced], axis=0) for name in priced[0].years}
    return Priced(Quote(*(column[order] for column in columns)), years, max(each.gap for each in priced))


def _day_one(rules: RuleSet, quarter: Quarter, day: date, terms: Terms, mapper: Mapper) -> Quote:
    settings, fed, size = quarter.settings, quarter.book.policies, len(quarter.book)
    closed = value_to_publish(rules, quarter, day, mapper)
    booked, blank = closed.book.policies, np.full(size, np.nan)
    on_capital = blank if closed.on_capital is None else np.add(*closed.on_capital)

    def issued(book: Book, basis: Ints) -> Valuation:
        book = replace(book, policies=replace(book.policies, basis=basis))
        return value_book(book, quarter.assumptions, day, 1.0, mapper, mix=at_issue(size))

    offer, first = issued(quarter.book, fed.offer_basis), issued(closed.book, booked.basis)
    stressed = issued(closed.book, np.where(np.isnan(on_capital), booked.basis, fed.capital_basis))
    premium = offer.rmp
    first_on_capital = np.where(np.isnan(on_capital), np.nan, stressed.rmp + stressed.rrc)
    need = held(settings, terms, first.rmp, first.rrc, first_on_capital)
    surcharge, expenses = rounded(terms.recargo * premium), rounded(terms.gastos_prima * premium)
    reserve, contingency, capital = rounded(need.reserve), rounded(need.contingency), rounded(need.capital)
    fund = rounded(freed_at_issue(settings, premium, first.rmp))
    return Quote(
        prima_titular=rounded(offer.titular),
        prima_sobrevivencia=rounded(offer.survivors),
        prima_neta=premium,
        recargo=surcharge,
        tasa_reserva=booked.rate,
        base=booked.basis,
        rmp=closed.rmp,
        rrc=closed.rrc,
        rc_spt=rounded(held(settings, terms, closed.rmp, closed.rrc, on_capital).risk),
        reserva_inicial=reserve,
        contingencia=contingency,
        capital=capital,
        gastos=expenses,
        fondo_especial=fund,
        desembolso=rounded(reserve + contingency + capital + expenses + fund - premium - surcharge),
        retorno=blank,
        valor_presente=blank,
        tasa_maxima=blank,
    )


def _highest_rate(sale: Sale) -> Floats:
    """Additional benefits, and the greater of two bases, depend a little on the rate. Those are solved again."""
    rates, book = sale.highest_rate(), sale.quarter.book
    moving = np.isin(np.arange(len(book)), book.benefits.policy) | (book.policies.offer_basis != book.policies.basis)
    for _ in range(_PASSES):
        if len(places := np.flatnonzero(moving & ~np.isnan(rates))):
            some = book.of(places)
            quarter = replace(sale.quarter, book=some.with_terms(rate=rates[places], basis=some.policies.basis))
            rates[places] = Sale.of(sale.rules, quarter, sale.day, sale.terms).highest_rate()
    return np.floor(rates * 1e8) / 1e8


def _by_year(found: Projection) -> dict[str, Floats]:
    columns = {
        "reserva": found.held.reserve,
        "contingencia": found.held.contingency,
        "capital": found.held.capital,
        "rendimiento": found.income,
        "pagos": found.payments,
        "gastos": found.expenses,
        "fondo_especial": found.fund,
        "impuestos": found.tax,
        "flujo": found.cash,
    }
    return {name: values.sum(axis=0) for name, values in columns.items()}

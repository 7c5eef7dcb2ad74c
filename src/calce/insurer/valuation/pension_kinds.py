"""The kind of pension that a policy pays, which follows from who is in force."""

from datetime import date

import numpy as np

from calce.core.arrays import Ints
from calce.insurer.valuation.book import Book, Role

# A titular's come first, in the order of `Branch`.
PENSION_KINDS = {
    "invalidez": "Invalidez",
    "incapacidad": "Incapacidad",
    "retiro": "Retiro, cesantía o vejez",
    "viudez": "Viudez",
    "viudez_orfandad": "Viudez y orfandad",
    "orfandad": "Orfandad",
    "ascendencia": "Ascendencia",
}


def pension_kinds(book: Book, day: date) -> Ints:
    """By policy with somebody in force, its place in `PENSION_KINDS`."""
    return book.by_parts(lambda part: _kinds(part.book(), day))


def _kinds(book: Book, day: date) -> Ints:
    counted, place = book.members.in_force(day), list(PENSION_KINDS).index
    titular, spouse, children = (
        book.has_any(counted & (book.members.role == role)) for role in (Role.titular, Role.conyuge, Role.hijo)
    )
    return np.select(
        [titular, spouse & children, spouse, children],
        [book.policies.branch, place("viudez_orfandad"), place("viudez"), place("orfandad")],
        place("ascendencia"),
    )

"""The journal, on reserves that are given here so that each entry can be worked out by hand."""

from datetime import date
from decimal import Decimal

import numpy as np
import pytest
from pydantic import ValidationError

from calce.insurer.closing import journal_checks
from calce.insurer.closing.cautions import account_warnings
from calce.insurer.closing.journal import balances, journal
from calce.insurer.closing.quarter import Pending
from calce.insurer.feed.settings import InsurerSettings
from calce.insurer.tables import close_rows, journal_rows
from helpers import INSURER_2008, Calce, copy_feed
from insurer_helpers import ISSSTE_POLICY, H, closed, member, policy, quarter_of

BOOK = [policy(member("titular", date(1965, 1, 1)), seguro="RCV"), ISSSTE_POLICY]
RESERVES = [[1e6, 5e5], [99e4, 52e4], [99e4, 52e4], [98e4, 52e4]]
JANUARY = date(2026, 1, 31)


class Books:
    def __init__(self, reglas, periodo="2026Q1", after=None, numbers=None, **options):
        options |= {"opening": after.result.opening} if after else {"balances": {"rfi_basica": 70, "rfi_adicional": 30}}
        quarter = quarter_of(BOOK, periodo, reglas, **options)
        self.result = result = closed(quarter, reglas, titular=RESERVES[-1:] if after else RESERVES)
        figures = result.closing.figures
        self.closing = balances(result.rules, figures, quarter.period.end)
        self.journal = journal(result.rules, quarter, figures, after and after.closing)
        self.entries = journal_rows.entries(self.journal, numbers or {}, {}).replace({np.nan: None}).to_dict("records")
        self.trial = journal_rows.trial_balance(self.journal, numbers or {}).replace({np.nan: None}).to_dict("records")
        ledger = close_rows.ledgers(result.rules, figures, quarter.period).to_dict("records")
        self.ledger = [row | {"valor": Decimal(f"{row['valor']:.2f}")} for row in ledger]
        self.opening = [row for row in after.ledger if row["mes"] == quarter.period.opening] if after else []

    def lines(self, month):
        """Credits less debits."""
        return {
            (row["clave"], row["instituto"]): float(row["abono"] - row["cargo"])
            for row in self.entries
            if row["mes"] == month
        }

    def verdicts(self):
        rolled = journal_checks.rolls_forward(self.entries, self.trial, self.ledger, self.opening)
        return journal_checks.balanced(self.entries)[0], rolled[0]


def test_a_month_books_each_reserve_and_the_fund_by_institute_and_leaves_the_rest_unsplit():
    owed = Pending(*(np.array([day], "datetime64[D]") for day in ("2025-12-01", "2026-01-15")), np.array([45.0]))
    books = Books("cusf", pending=owed)
    released = 0.02 * (1e6 * H - 99e4)
    credits = {
        ("rmp", "IMSS"): -10_000,
        ("rmp", "ISSSTE"): 20_000,
        ("contingencia", "IMSS"): -200,
        ("contingencia", "ISSSTE"): 400,
        ("ropc", None): -45,
    }
    debits = {(f"variacion_{key}", institute): -amount for (key, institute), amount in credits.items()}
    fund = {("fondo_especial", "IMSS"): released, ("aportacion_fondo_especial", "IMSS"): -released}
    assert books.lines(JANUARY) == pytest.approx(credits | debits | fund, abs=0.01)
    assert books.verdicts() == (True, True)


def test_the_rules_of_2009_keep_nothing_by_institute():
    books = Books("cmg_2009")
    assert {row["instituto"] for row in books.entries} == {None}
    assert (books.lines(JANUARY)["rmp", None], books.lines(JANUARY)["contingencia", None]) == (10_000, 200)
    assert books.verdicts() == (True, True)


@pytest.mark.parametrize(("first", "second"), [("cmg_2009", "cusf"), ("cusf", "cmg_2009"), ("cusf", "cusf")])
def test_a_change_of_rules_moves_balances_to_their_new_accounts_outside_the_results(first, second):
    books = Books(second, "2026Q2", after=Books(first))
    assert books.verdicts() == (True, True)
    moved = {
        (row["clave"], row["instituto"]): row["abono"] - row["cargo"]
        for row in books.entries
        if "Traspaso" in row["descripcion"]
    }
    sign = (second == "cusf") - (first == "cusf")
    assert [moved.get(("rmp", name), 0) for name in (None, "IMSS", "ISSSTE")] == [
        -15e5 * sign,
        98e4 * sign,
        52e4 * sign,
    ]
    assert not [row for row in books.entries if row["clave"] in ("variacion_rmp", "variacion_contingencia")]


def nudge(rows, column, by="0.01", **where):
    next(row for row in rows if where.items() <= row.items())[column] += Decimal(by)


def both_sides(books, clave):
    number = next(row["asiento"] for row in books.entries if row["clave"] == clave)
    nudge(books.entries, "cargo", asiento=number, renglon=1)
    nudge(books.entries, "abono", asiento=number, renglon=2)


@pytest.mark.parametrize(
    ("spoil", "verdicts"),
    [
        (lambda books: nudge(books.entries, "cargo", clave="aportacion_fondo_especial"), (False, True)),
        (lambda books: both_sides(books, "fondo_especial"), (True, False)),
        (lambda books: nudge(books.trial, "saldo_final", clave="rmp"), (True, False)),
        (lambda books: nudge(books.opening, "valor", concepto="rfi"), (True, False)),
        (lambda books: nudge(books.ledger, "valor", concepto="rmp_issste", mes=date(2026, 5, 31)), (True, False)),
    ],
)
def test_a_centavo_astray_fails_a_check(spoil, verdicts):
    books = Books("cusf", "2026Q2", after=Books("cusf"))
    spoil(books)
    assert books.verdicts() == verdicts


def numbers(**cuentas):
    head = {"tipo": "aseguradora", "entidad": "E", "periodo": "2026Q1", "reglas": "cusf", "capital_garantia": 0}
    return InsurerSettings(**head, cuentas=cuentas).cuentas


def test_an_institutes_own_account_number_comes_before_the_reserves():
    own = numbers(rmp=2101, rmp_issste="2101.10")
    books = Books("cusf", numbers=own)
    shown = {(row["clave"], row["instituto"]): row["cuenta"] for row in books.entries}
    assert (shown["rmp", "IMSS"], shown["rmp", "ISSSTE"]) == ("2101", "2101.10")
    assert shown["contingencia", "IMSS"] == "Reserva de contingencia, IMSS"
    (warning,) = account_warnings(books.journal, own)
    assert "variacion_rmp" in warning.text("en")
    assert not list(account_warnings(books.journal, {}))
    with pytest.raises(ValidationError):
        numbers(rmp=2101.10)


def test_an_unknown_account_is_refused_with_the_nearest(cli, tmp_path):
    edit = ("reglas", "cuentas:\n  contingensia: 2103\nreglas")
    result = cli("check", copy_feed(INSURER_2008 / "2008Q1", tmp_path / "feed", cierre=edit))
    assert result.code == 2
    assert "cuentas.contingensia" in result.err and "Did you mean contingencia?" in result.err


def test_a_years_entries_take_the_first_opening_to_decembers_results(home_2008):
    cli = Calce(home_2008)
    held = {row["clave"]: row["saldo_inicial"] for row in cli.sql("FROM balanza WHERE periodo = '2008Q1'")}
    moved = {
        row["clave"]: row["n"] for row in cli.sql("SELECT clave, sum(abono - cargo) AS n FROM asientos GROUP BY 1")
    }
    results = {row["concepto"]: row["valor"] for row in cli.sql("FROM resultados WHERE periodo = '2008Q4'")}
    assert len(held) == 8
    assert {key: held[key] + moved.get(key, 0) for key in held} == pytest.approx(
        {key: results[key] for key in held}, abs=0.001
    )
    assert moved["fondo_especial"] == cli.sql("SELECT sum(aportacion) AS n FROM fondo_especial")[0]["n"]
    assert "Asientos contables" in (home_2008 / "informes" / "aseguradora-2008Q4-v1.html").read_text(encoding="utf-8")

"""A year's sums that start late, and splits by institute that were estimated, say so for as long as it is true."""

from datetime import date

import pytest

from calce.insurer.closing.caveats import Caveats, Closed
from insurer_helpers import ISSSTE_POLICY, closed, member, policy, quarter_of

IMSS = policy(member("titular", date(1965, 1, 1)), seguro="RCV")
YEAR_TO_DATE = ("rme_diciembre", "siniestralidad_esperada", "siniestralidad_real", "resultado_tecnico")


def history(*closes, book=(IMSS, ISSSTE_POLICY), balances=None):
    """Each close is its period, its rules, its first month's flows and whether they came by policy."""
    year, opening = [], {"balances": balances}
    for periodo, reglas, flows, by_policy in closes:
        result = closed(quarter_of(book, periodo, reglas, months=[flows, {}, {}], **opening), reglas)
        period, opening = result.quarter.period, {"opening": result.opening}
        now = Closed(period, result.closing.figures, [] if by_policy else ["prima_riesgo", "pagos"])
        year = [now, *(each for each in year if each.period.year == period.year)]
        yield result.rules, year


def caveats(*closes, **options):
    return [Caveats.of(rules, year) for rules, year in history(*closes, **options)]


@pytest.mark.parametrize("reglas", ["cmg_2009", "cusf"])
def test_a_history_that_starts_in_july_is_partial_until_january(reglas):
    closes = [(periodo, reglas, {}, True) for periodo in ("2025Q3", "2025Q4", "2026Q1", "2026Q2")]
    found = caveats(*closes)
    assert [each.since.get("resultado_tecnico") for each in found] == [date(2025, 7, 1)] * 2 + [None] * 2
    assert [len(each.warnings()) for each in found] == [1, 1, 0, 0]
    rules, _ = next(history(*closes))
    marked = found[1].on(rules)
    assert marked.results["resultado_tecnico"].endswith("del año (solo desde el 01/07/2025)")
    assert marked.results["rmp"] == rules.results["rmp"]


def test_the_balances_that_are_given_need_no_caveat():
    closes = [(periodo, "cmg_2009", {}, True) for periodo in ("2025Q2", "2025Q3")]
    last = caveats(*closes, balances=dict.fromkeys(YEAR_TO_DATE, 5))[-1]
    assert set(last.since) == {"rendimiento_acumulado", "rendimiento_minimo_acumulado"}


def test_a_change_of_rules_starts_only_the_sums_that_the_old_ones_lacked():
    last = caveats(("2025Q1", "cmg_2009", {}, True), ("2025Q2", "cusf", {}, True), ("2025Q3", "cusf", {}, True))[-1]
    assert "resultado_tecnico" not in last.since
    assert last.since["fondo_especial_anual"] == last.since["resultado_tecnico_imss"] == date(2025, 4, 1)


def test_an_estimated_split_marks_its_own_close_and_the_years_sums_after_it():
    flows = {"prima_riesgo": 900, "pagos": 50}
    closes = [("2025Q3", "cusf", flows, False), ("2025Q4", "cusf", flows, True), ("2026Q1", "cusf", flows, True)]
    first, second, next_year = (
        {name for name in each.estimated if name.endswith("_imss")} for each in caveats(*closes)
    )
    assert second == {"resultado_tecnico_imss", "fondo_especial_anual_imss"}
    assert first == second | {"fondo_especial_imss", "liberacion_imss"}
    assert not next_year
    rules, year = next(history(*closes))
    assert year[0].estimated()["fondo_especial"] == [date(2025, 7, 31)]
    assert Caveats.of(rules, year).on(rules).ledger["fondo_especial_issste"].endswith("ISSSTE (reparto estimado)")


def test_payments_do_not_make_the_fund_an_estimate_and_one_institute_makes_nothing_so():
    close = ("2025Q1", "cusf", {"pagos": 50}, False)
    assert caveats(close)[0].estimated == ["resultado_tecnico_imss", "resultado_tecnico_issste"]
    assert not caveats(close, book=[IMSS])[0].warnings()

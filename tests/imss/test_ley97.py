from datetime import date

import numpy as np
import pytest

from calce.imss import ley97
from calce.imss.entitlement import Motivo
from calce.rules.edition import TODAY, Edition
from calce.rules.parameters import resolve
from calce.rules.tables import published_table
from calce.rules.udi import published_udi
from helpers import run

RULES = resolve("imss", date(2025, 6, 30))
UDI = published_udi()


def days(*texts):
    return np.array(texts, dtype="datetime64[D]")


def contributions(pay, day, udi=1.0, rules=RULES):
    return ley97.contributions(np.array(pay), days(day), uma=100, salario_minimo=120, udi=udi, rules=rules)


def guaranteed(average, weeks, age, day="2031-06-30", february=date(2020, 2, 1), rules=RULES):
    prices = ley97.guarantee_prices(february, UDI, rules)
    return ley97.guaranteed_pension(np.array(average), np.array(weeks), age, days(day), prices, rules)


@pytest.mark.parametrize(
    ("last", "rates", "cuotas"),
    [
        (120.5, (3.150, 4.202), (10.75, 10)),
        (150.4, (4.202, 6.552), (10, 9.25)),
        (200.4, (6.552, 7.962), (9.25, 8.5)),
        (250.4, (7.962, 8.902), (8.5, 7.75)),
        (300.4, (8.902, 9.573), (7.75, 7)),
        (350.4, (9.573, 10.077), (7, 6.25)),
        (400.4, (10.077, 11.875), (6.25, 0)),
    ],
)
def test_both_sides_of_each_contribution_band(last, rates, cuotas):
    pay = [last, last + 0.1]
    found = contributions(pay, "2030-06-30", UDI.on(date(2020, 12, 16)))
    assert 100 * found.patronal / pay == pytest.approx(rates)
    assert found.cuota_social == pytest.approx(cuotas)


def test_both_sides_of_each_band_of_the_earlier_cuota_social():
    pay = 120 * np.array([1, 1.01, 4, 4.01, 7, 7.01, 10, 10.01, 15, 15.01])
    found = contributions(pay, "2010-06-30", 2 * UDI.on(date(2009, 5, 26)))
    expected = [3.87077, 3.70949, 3.70949, 3.5482, 3.5482, 3.38692, 3.38692, 3.22564, 3.22564, 0]
    assert found.cuota_social / 2 == pytest.approx(expected)


def test_the_employer_rate_changes_each_january_until_2030():
    rates = [3.15, 4.241, 5.331, 6.422, 7.513, 8.603, 9.694, 10.784, 11.875, 11.875]
    for year, rate in enumerate(rates, 2022):
        for day in (f"{year}-01-01", f"{year}-12-31"):
            assert contributions([1000.0], day).patronal == pytest.approx(10 * rate)


def test_the_state_contributes_until_2022():
    assert contributions([2000.0], "2022-12-31").total == pytest.approx(2000 * 0.065, abs=0.001)
    assert contributions([2000.0], "2023-01-01").total == pytest.approx(2000 * (0.02 + 0.04241 + 0.01125))


@pytest.mark.parametrize(
    ("day", "rate", "weeks"), [(date(2020, 12, 15), 3.15, 1250), (date(2020, 12, 16), 11.875, 1000)]
)
def test_a_valuation_before_the_reform_does_not_foresee_it(day, rate, weeks):
    rules = resolve("imss", day)
    assert contributions([1000.0], "2035-01-01", rules=rules).patronal == pytest.approx(10 * rate)
    assert ley97.required_weeks(days("2035-01-01"), rules) == weeks


def test_required_weeks_on_both_sides_of_each_new_year():
    for year, weeks in enumerate([1250, *range(750, 1001, 25), 1000], 2020):
        assert ley97.required_weeks(days(f"{year}-01-01", f"{year}-12-31"), RULES).tolist() == [weeks, weeks]


def test_guaranteed_pension_on_both_sides_of_each_edge():
    by_pay = guaranteed([1.99, 2, 2.99, 3, 3.99, 4, 4.99, 5], 1000, 60)
    assert by_pay == pytest.approx([2622, 3409, 3409, 4195, 4195, 4982, 4982, 5769])
    steps = [2622, 2716, 2809, 2903, 2997, 3090, 3184, 3278, 3371, 3465, 3559]
    assert guaranteed(1.5, np.arange(1000, 1251, 25), 60) == pytest.approx(steps)
    assert guaranteed(1.5, np.arange(1024, 1275, 25), 60) == pytest.approx(steps)
    assert guaranteed(9, 3000, np.array([60.9, 61, 64.9, 65, 70])) == pytest.approx([7829, 7911, 8159, 8241, 8241])


def test_guaranteed_pension_follows_the_table_from_2021():
    assert guaranteed(9, 1250, 65, "2021-01-01") == pytest.approx(8241)
    assert guaranteed(9, 1250, 65, "2020-12-31", date(1997, 2, 1)) == pytest.approx(26.45 * 365 / 12 * 1.11)


def test_guaranteed_pension_of_2025_as_the_press_reported_it():
    # The published amounts chain yearly raises that were rounded to a hundredth of a point.
    found = guaranteed([1, 6], [850, 1100], np.array([60, 65]), "2025-06-30", date(2025, 2, 1))
    assert found == pytest.approx([3414.56, 10732], rel=5e-5)
    assert found[0] == pytest.approx(2622 * 137.949 / 105.934)


def test_the_udi_gives_the_guaranteed_pension_of_earlier_releases():
    old = resolve("imss", date(2025, 6, 30), {"ley97_indice_garantizada": "udi"})
    expected = 2622 * UDI.on(date(2025, 2, 1)) / UDI.on(date(2020, 2, 1))
    assert guaranteed(1, 850, 60, "2025-06-30", date(2025, 2, 1), old) == pytest.approx(expected)


def test_past_the_published_inpc_the_udi_stands_for_it():
    text = TODAY.text("inpc.csv")
    short = resolve("imss", date(2025, 6, 30), edition=Edition({"inpc.csv": text[: text.index("2024-03")]}))
    assert ley97.guarantee_prices(date(2025, 6, 30), UDI, short) == pytest.approx(137.949, rel=2e-5)


@pytest.mark.parametrize("married", [False, True])
def test_annuity_against_a_monthly_sum(married):
    men, women = (table.survival(age, 60) for table, age in zip(published_table("emssa97"), (65, 62), strict=True))
    months = np.arange(60 * 12) / 12
    he, she = (np.interp(months, np.arange(61), alive) for alive in (men, women))
    expected = ((he + married * 0.9 * she * (1 - he)) * 1.035**-months).sum()
    assert ley97.annuity_factor(65, True, married, RULES) == pytest.approx(expected, rel=1e-3)


def test_who_has_a_pension():
    price, least = ley97.annuity_factor(55, True, False, RULES), 2622
    found = ley97.pension(
        np.array([1e6, 1e6, 0, 0, 1.299 * least * price, 1.301 * least * price]),
        np.array([999, 1000, 1000, 1000, 1000, 1000]),
        np.array([60, 60, 60, 59.9, 55, 55]),
        days("2031-06-30"),
        hombre=True,
        conyuge=False,
        promedio_uma=1.5,
        precios=105.934,
        rules=RULES,
    )
    assert found.motivo.tolist() == [Motivo.SEMANAS, 0, 0, Motivo.EDAD, Motivo.EDAD, 0]
    expected = [np.nan, 1e6 / found.factor_renta[1], least, np.nan, np.nan, 1.301 * least]
    assert found.pension_mensual == pytest.approx(expected, nan_ok=True)


def test_command_accumulates_the_account():
    worker = "--salario-diario 1000 --semanas 1500 --edad 63 --edad-retiro 65 --saldo 2000000 --fecha 2024-12-31"
    (found,) = run("imss", "ley97", *worker.split(), "--rendimiento", "5%", "--comision", "0.01", "--json").lines
    growth = 1.05 * 0.99
    balance = 2e6 * growth**2 + 365_000 * ((0.03125 + 0.06422) * growth**1.5 + (0.03125 + 0.07513) * growth**0.5)
    assert found["saldo_retiro"] == pytest.approx(balance, abs=0.01)
    assert (found["semanas_retiro"], found["semanas_requeridas"]) == (1604, 875)
    assert "Fondo de Pensiones para el Bienestar" in found["limites"][0]
    assert found["pension_mensual"] == pytest.approx(balance / found["factor_renta"], abs=0.01)


def test_command_gives_the_reason():
    result = run(*"imss ley97 --salario-diario 400 --semanas 849 --edad 65 --fecha 2025-06-30".split())  # noqa: SIM905
    assert "Too few weeks: 849 of 850" in result.out
    assert "pension_mensual" not in result.out
    assert "estimate" in result.err
    assert "leaves out the top-up of the Fondo de Pensiones para el Bienestar" in " ".join(result.out.split())


@pytest.mark.parametrize("fault", ["--edad-retiro 30", "--rendimiento 5", "--saldo nan", "--fecha 2059-01-01"])
def test_impossible_input_is_refused(fault):
    result = run(*f"imss ley97 --salario-diario 400 --semanas 900 --edad 50 {fault}".split())
    assert result.code == 2
    assert fault.split()[0] in result.err

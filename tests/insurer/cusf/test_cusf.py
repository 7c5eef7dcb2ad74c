"""Each provision of the CUSF on two or three policies, against figures worked out here."""

from datetime import date

import numpy as np
import pytest

from calce.actuarial.tables import LifeTable
from calce.core.errors import InputRefused
from calce.insurer.closing.cautions import calendar_warnings, parameter_warnings
from calce.insurer.closing.quarter import PolicyFlows
from calce.insurer.valuation.assumptions import ISSSTE_PARAMETERS, Basis, Scale
from calce.rules.parameters import resolve
from insurer_helpers import CUSF, H, closed, holding, member, monthly_udi, policy, quarter_of

G, G2 = H - 1, 1.02 ** (1 / 12) - 1
ANNUAL = {"fraccionamiento": "anual", "mes_aniversario": 0}
# Made-up percentages for the tests; ISSSTE's real ones are the user's to give.
ISSSTE = dict.fromkeys(ISSSTE_PARAMETERS, 0.5) | {"issste_tope_familiar": 1, "issste_meses_aguinaldo": 2}
AGED_60 = member("titular", date(1965, 1, 1))


def certain(name, last_age):
    """A made-up basis on which everybody is paid at every age up to `last_age`."""
    table = LifeTable.from_rates([last_age], [1.0])
    return Basis(name, (table, table), (table, table))


BASES = [certain("to61", 61), certain("to62", 62), certain("to63", 63)]
OLD = policy(AGED_60, seguro="RCV")


def new(basis="to61", rate=0.02, **terms):
    defaults = {"base_biometrica": basis, "base_capital": basis, "tasa_tecnica": rate, "esquema": "nuevo"}
    return policy(AGED_60, seguro="RCV", **(defaults | terms))


def annuity(payments, rate):
    return 13_000 * sum((1 + rate) ** -k for k in range(payments))


def near(expected):
    return pytest.approx(expected, abs=0.03)


def run(policies, periodo="2025Q1", titular=None, rrc=None, parametros=None, **options):
    quarter = quarter_of(policies, periodo, "cusf", parametros=ISSSTE | (parametros or {}), bases=BASES, **options)
    return closed(quarter, "cusf", titular=titular, rrc=rrc)


def test_5_8_3_the_old_scheme_is_at_three_and_a_half_percent_on_the_1997_tables():
    aged_109 = member("titular", date(1916, 1, 1))
    book = [policy(aged_109, seguro="RCV", tasa_tecnica=0.01, base_biometrica="to63"), new()]
    # EMSSA-97, men, age 109: 0.60677.
    assert run(book, parametros=ANNUAL).valuations[-1].rmp[0] == near(13_000 * (1 + (1 - 0.60677) / 1.035))


def test_5_8_4_the_new_scheme_takes_the_greater_basis_at_the_offered_rate_up_to_the_cap():
    book = [new("to61", 0.034, base_oferta="to63"), new("to62", 0.036, base_oferta="to61")]
    valuation = run(book, parametros=ANNUAL).valuations[-1]
    assert valuation.rmp == near([annuity(4, 0.034), annuity(3, 0.035)])
    assert valuation.run_off.flow[:5] == near([26_000, 26_000, 26_000, 13_000, 0])


def test_5_8_5_the_anniversary_month_counts_one_twelfth_and_the_month_before_it_twelve():
    book = [new("to62"), new("to62", fecha_emision=date(2005, 4, 10))]
    at_59, at_60, at_61 = (annuity(payments, 0.02) for payments in (4, 3, 2))
    result = run(book, parametros={"fraccionamiento": "anual"})
    assert result.valuations[-1].rmp == near([11 / 12 * at_60 + at_61 / 12, at_60])
    assert result.valuations[-2].rmp[1] == near(at_59 / 12 + 11 / 12 * at_60)


def test_5_8_6_and_5_10_5_each_policy_earns_its_own_rate_toward_the_technical_result():
    flows = PolicyFlows(np.array([[0, 4e4], [0, 0], [0, 0]]), np.array([[6000.0, 2000], [0, 0], [0, 0]]))
    months = [{"prima_riesgo": 4e4, "pagos": 8000}, {}, {}]
    reserves = [[1e6, 5e5], *[[99e4, 53e4]] * 3]
    result = run([OLD, new()], "2008Q1", reserves, months=months, policy_flows=flows, udi=monthly_udi(0.01))
    old_g, new_g = 1.01 * H - 1, 1.01 * (1 + G2) - 1
    minimum = (1e6 - 3000) * old_g + (5e5 + 19_000) * new_g
    assert result.months("rendimiento_minimo_rmp_imss")[0] == near(minimum)
    january = minimum + 15e5 + 4e4 - 152e4 - 8000
    assert result["resultado_tecnico"] == near(january + 2 * (99e4 * old_g + 53e4 * new_g))


def test_without_flows_by_policy_premiums_go_to_new_policies_and_payments_follow_expected_flow():
    book = [new(cuantia_basica=3000.0), new(instituto="ISSSTE", fecha_emision=date(2025, 1, 5))]
    result = run(book, months=[{"prima_riesgo": 900, "pagos": 5300}, {"prima_riesgo": 1}, {}], parametros=ANNUAL)
    assert (result.months("prima_riesgo_imss")[0], result.months("prima_riesgo_issste")[0]) == (0, 900)
    assert (result.months("pagos_imss")[0], result.months("pagos_issste")[0]) == (3900, 1400)
    assert "2025-02 has prima_riesgo and no new policy" in result.warnings


def test_5_8_12_additional_benefits_of_the_old_scheme_drop_to_one_percent_from_august_1999():
    aged_110 = member("titular", date(1915, 1, 1))
    cover = {"benefits": [{"tipo": "vida", "monto": 1e4}]}
    book = [policy(aged_110, fecha_prospectacion=day, **cover) for day in (date(1999, 7, 31), date(1999, 8, 1), None)]
    book.append(policy(aged_110, esquema="nuevo", tasa_tecnica=0.02, base_capital="emssa97", **cover))
    assert run(book).valuations[-1].rrc == near([1e4 / 1.035, 1e4 / 1.01, 1e4 / 1.01, 1e4 / 1.02])


def test_5_9_1_the_rme_only_runs_off_and_belongs_to_the_old_scheme():
    result = run([OLD, OLD, new()], "2008Q1", [[3e5, 1e5, 1e6], *[[15e4, 2e5, 1e6]] * 3], balances={"rme": 4000})
    assert result.shares == near([1500, 1000 * H, 0])
    assert result["rme"] == near(1500 + 1000 * H)


TWO_INSTITUTES = [OLD, new(instituto="ISSSTE")]


def test_5_10_2_contingency_is_kept_apart_by_institute():
    result = run(TWO_INSTITUTES, titular=[[1e6, 4e5]], rrc=[[5e4, 1e4]])
    assert (result["contingencia_imss"], result["contingencia_issste"], result["contingencia"]) == (
        21_000,
        8200,
        29_200,
    )


@pytest.mark.parametrize("suffers", [0, 1])
def test_5_10_7_a_surplus_at_one_institute_never_offsets_the_other(suffers):
    closing = [9e5, 9e5]
    closing[suffers] = 12e5
    result = run(TWO_INSTITUTES, titular=[[1e6, 1e6], closing, closing, closing])
    january = [result.months(f"fondo_especial_{name}")[0] for name in ("imss", "issste")]
    assert january[suffers] == 0
    assert january[1 - suffers] == result.months("fondo_especial")[0] == near(20_000 * (G2, G)[suffers] + 2000)


def test_5_10_7_the_release_takes_half_a_months_yield_on_premiums_and_sums_over_the_year():
    flows = PolicyFlows(np.array([[1e5, 0], [0, 0], [0, 0]]), np.zeros((3, 2)))
    reserves = [[1e6, 0], *[[105e4, 0]] * 3]
    first = run(
        TWO_INSTITUTES, titular=reserves, rrc=[[1e5, 0]], months=[{"prima_riesgo": 1e5}, {}, {}], policy_flows=flows
    )
    january = (20_000 + 1000) * G + 20_000 + 2000 - 21_000
    assert first["fondo_especial_imss"] == near(january + 2 * 21_000 * G)
    second = run(TWO_INSTITUTES, "2025Q2", reserves[-1:], opening=first.opening)
    assert second["fondo_especial_anual"] == near(january + 5 * 21_000 * G)
    assert run(TWO_INSTITUTES, "2026Q1", reserves[-1:], opening=second.opening)["fondo_especial_anual"] == near(
        3 * 21_000 * G
    )


def test_5_10_7_additional_benefits_release_to_the_fund_only_if_asked():
    result = run(TWO_INSTITUTES, titular=[[0, 0]], rrc=[[0, 1e6]], parametros={"base_liberacion": "todos"})
    assert result["fondo_especial_issste"] == near(3 * 20_000 * G2)


def test_5_10_9_a_drawing_is_repaid_by_its_own_institute_alone():
    result = run(TWO_INSTITUTES, titular=[[1e6, 1e6]], months=[{"disposicion_contingencia": 500}, {}, {}])
    assert result["contingencia_imss"] == near(19_500 + 3 * 20_000 * G)
    assert (result["fondo_especial_imss"], result["contingencia_issste"]) == (0, 20_000)
    assert result["fondo_especial_issste"] == near(3 * 20_000 * G2)


MINIMUM = 1.02 * (1e6 * G + 5e5 * G2)


def rfi(months, **options):
    return run([OLD, new()], titular=[[1e6, 5e5]], months=months, **options)


def test_5_11_2_the_rfi_takes_a_quarter_of_each_months_excess_and_its_own_yield():
    months = [{"rendimiento": MINIMUM + extra} for extra in (400, -1000, 800)]
    earlier = {"rfi_basica": 6000, "rfi_basica_adicionales": 1000, "rfi_adicional": 3000}
    result = rfi(months, balances=earlier, holdings=[holding(300, tasa=0.04), holding(100, tasa=0.08)])
    own = 1.05 ** (1 / 12)
    assert result.months("rfi") == near([1e4 * own + 100, (1e4 * own + 100) * own, (1e4 * own + 100) * own**2 + 200])
    assert rfi(months, parametros={"exceso_rfi": "acumulado"}).months("aportacion_rfi") == near([100, 0, 0])


def test_5_11_2_every_reserve_has_its_minimum_yield():
    result = run([OLD, new()], titular=[[1e6, 5e5]], rrc=[[1e5, 0]], balances={"rme": 7000})
    assert result.months("rendimiento_minimo")[0] == near(MINIMUM + 7000 * G + 102_000 * (1.01 ** (1 / 12) - 1))


def test_5_11_5_the_contribution_may_not_cause_a_net_loss():
    months = [{"rendimiento": MINIMUM + 400, "resultado_neto": net} for net in (101, 99, -5)]
    assert rfi(months).months("aportacion_rfi") == near([100, 99, 0])


@pytest.mark.parametrize(("requirement", "capped"), [(20_002, 10_000), (19_998, 9999)])
def test_5_11_6_the_rfi_is_at_most_half_the_last_requirement(requirement, capped):
    result = rfi([{}] * 3, balances={"rfi": 1e4, "requerimiento": requirement})
    assert result["rfi"] == capped
    assert "no cap" not in result.warnings


def test_5_11_6_with_no_published_requirement_there_is_no_cap_until_the_next_quarter():
    first = rfi([{}] * 3, balances={"rfi": 1e7})
    assert first["rfi"] == 1e7
    assert "the rfi has no cap" in first.warnings
    second = rfi([{}] * 3, periodo="2025Q2", opening=first.opening)
    assert second["rfi"] == near((first["rc_spt"] + first["rc_spd"] + 1000) / 2)


def test_6_5_3_technical_risk_is_four_percent_of_the_old_scheme_and_the_new_schemes_excess():
    old = policy(member("titular", date(1915, 1, 1)), seguro="RCV", benefits=[{"tipo": "renta", "monto": 2000.0}])
    longer, shorter = new("to61", base_capital="to63"), new("to62", base_capital="to61")
    two, three, four = (annuity(payments, 0.02) for payments in (2, 3, 4))
    assert run([old, longer, shorter], parametros=ANNUAL)["rc_spt"] == near(600 + four - three)
    assert run([old, shorter], parametros=ANNUAL)["rc_spt"] == 600
    by_policy = ANNUAL | {"exceso_capital": "por_poliza"}
    assert run([old, longer, shorter], parametros=by_policy)["rc_spt"] == near(600 + four - two)


def exact_shortfalls(assets):
    """R_0 to R_3 for two policies that are paid 13,000 at k = 0 and 1, at 2%, with only contingency beside them."""
    reserve = [1.02 * 2 * annuity(payments, 0.02) for payments in (2, 1, 0, 0)]
    paid = [0, 26_520 * 1.035, 26_520 * (1.035**2 + 1.035), 26_520 * (1.035**3 + 1.035**2)]
    return [max(0, owed - (held - out)) for owed, held, out in zip(reserve, assets, paid, strict=True)]


BASE = 1.02 * 2 * annuity(2, 0.02)


@pytest.mark.parametrize(
    ("holdings", "assets"),
    [
        ([holding(1e6, tasa=0.01)], [BASE * 1.01**k for k in range(4)]),
        ([holding(2e4, tasa=0.03)], [2e4 * 1.03**k + (BASE - 2e4) * 1.01**k for k in range(4)]),
        ([holding(1e6, tasa=0.0, plazo_dias=365)], [BASE, BASE, BASE * 1.005, BASE * 1.005**2]),
        ([holding(1e6, tasa=0.0, plazo_dias=365, indizado=False)], [BASE * 1.01**k for k in range(4)]),
        (
            [holding(1e6, tasa=0.0, plazo_dias=364, indizado=False)],
            [BASE, *(BASE * 1.005 ** (k - 364 / 365) for k in (1, 2, 3))],
        ),
        ([holding(1e6, tasa=0.08)], [BASE * 1.08**k for k in range(4)]),
    ],
    ids=["scaled down", "topped up", "matured", "long and not indexed", "short and not indexed", "no shortfall"],
)
def test_6_5_6_to_14_the_mismatch_requirement_when_holdings_compound(holdings, assets):
    result = run(
        [new(), new()],
        parametros=ANNUAL | {"proyeccion_activos": "acumulada"},
        holdings=holdings,
        months=[{"rendimiento": -1e6}] * 3,
    )
    shortfall = exact_shortfalls(assets)
    assert result.closing.mismatch.charges["exacto"].gap.shortfall == near(shortfall)
    assert result["rc_spd"] == near(sum(max(0, shortfall[k] - shortfall[k - 1] * 1.02) / 1.02**k for k in (1, 2, 3)))


@pytest.mark.parametrize("opening_rfi", [5000, 50_000])
def test_6_5_2_and_6_5_22_the_rcs_is_the_three_requirements_less_two_reserves_and_never_negative(opening_rfi):
    options = {"balances": {"rfi": opening_rfi}, "capital_garantia": 1e5, "holdings": [holding(1e7, tasa=0.1)]}
    result = run([OLD, OLD], titular=[[6e5, 4e5]], parametros={"rc_a": 7000}, **options)
    rcs = max(0, 40_000 + 7000 - opening_rfi * 1.1**0.25 - 20_000)
    assert (result["rc_a"], result["rc_spd"]) == (7000, 0)
    assert (result["rcs_pensiones"], result["margen_solvencia"]) == near((rcs, 1e5 - rcs))


@pytest.mark.parametrize(("inputs", "missing"), [({"rc_oc": 300, "rc_op": 40}, None), ({"rc_op": 0}, "rc_oc is")])
def test_6_2_1_counterparty_and_operational_risk_are_added_after_the_floor(inputs, missing):
    options = {"balances": {"rfi": 1e6}, "capital_garantia": 1e5, "parametros": inputs}
    result = run([OLD, OLD], titular=[[6e5, 4e5]], **options)
    assert (result["rcs_pensiones"], result["rcs"]) == (0, sum(inputs.values()))
    assert result["margen_solvencia"] == 1e5 - sum(inputs.values())
    said = [warning.text("en") for warning in parameter_warnings(result.quarter.settings)]
    assert [text.startswith(missing) and "margin overstated" in text for text in said] == [True] * bool(missing)


# Counted on a calendar. 2 February, 16 March, 1 May, 16 September and 1 January are rest days.
@pytest.mark.parametrize(
    ("month", "options", "due"),
    [
        (date(2026, 1, 31), {}, date(2026, 2, 23)),
        (date(2026, 2, 28), {}, date(2026, 3, 23)),
        (date(2026, 4, 30), {}, date(2026, 5, 22)),
        (date(2026, 7, 31), {}, date(2026, 8, 21)),
        (date(2026, 8, 31), {}, date(2026, 9, 22)),
        (date(2026, 12, 31), {}, date(2027, 1, 29)),
        (date(2026, 3, 31), {}, date(2026, 4, 21)),
        (date(2026, 3, 31), {"days_off": (date(2026, 4, 2), date(2026, 4, 3), date(2026, 4, 4))}, date(2026, 4, 23)),
        (date(2026, 7, 31), {"parametros": {"calendario_fondo": "naturales"}}, date(2026, 8, 20)),
        (date(2026, 12, 31), {"parametros": {"calendario_fondo": "naturales"}}, date(2027, 1, 30)),
    ],
)
def test_20_2_4_the_fund_is_due_in_business_days(month, options, due):
    result = run([OLD, OLD], f"2026Q{(month.month + 2) // 3}", **options)
    months, _ = result.rules.fund(result.quarter, result.closing.figures)
    assert {item.due for item in months if item.month == month} == {due}
    assert not list(calendar_warnings(result.quarter))


def test_20_2_4_calendar_days_that_a_feed_sets_are_not_dropped_in_silence():
    (warning,) = calendar_warnings(quarter_of([OLD], "2026Q1", "cusf", parametros={"dias_pago_fondo": 10}))
    assert "ignore dias_pago_fondo" in warning.text("en")


def test_the_markets_yield_is_needed_only_by_the_rules_of_2009():
    months = [{"tasa_mercado": None}] * 3
    assert run([OLD, OLD], months=months)["rcs"] == run([OLD, OLD])["rcs"]
    with pytest.raises(InputRefused, match="tasa_mercado"):
        closed(quarter_of([OLD], months=months))


@pytest.mark.parametrize("name", CUSF)
def test_a_figure_that_only_cnsf_publishes_is_refused_by_name_when_missing(name):
    with pytest.raises(InputRefused, match=f"(?s)parametros.{name}: is required.*(Anexos 6.5.7|6.5.22)"):
        resolve("cusf", date(2025, 3, 31), {key: value for key, value in CUSF.items() if key != name})


def test_issste_policies_are_paid_on_the_users_percentages():
    widows = [policy(member("conyuge", date(1965, 1, 1)), instituto=institute) for institute in ("IMSS", "ISSSTE")]
    assert len(ISSSTE) == len(Scale._fields) - len(Scale._field_defaults)
    assert run(widows, parametros=ANNUAL).valuations[-1].first_year == near([13 * 900, 14 * 500])


def test_going_back_to_the_2009_rules_keeps_the_single_rfi_as_the_basic_one():
    first = rfi([{}] * 3, balances={"rfi": 1000})
    second = closed(quarter_of([OLD, new()], "2025Q2", bases=BASES, opening=first.opening), titular=[[1e6, 5e5]])
    assert second["rfi_basica"] == near(1000 * H**3)
    assert "opens as rfi_basica" in second.warnings

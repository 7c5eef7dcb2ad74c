"""Cover, limits and liquidity (8.17), on a base of one million."""

from datetime import date

import numpy as np
import pytest

from calce.core.trace import given
from calce.insurer.cusf.cover import cover
from insurer_helpers import bond, holding, member, policy, quarter_of

RESERVES = {"base_inversion": 1e6, "rmp": 7e5, "rrc": 1e5, "rme": 4e4, "ropc": 300, "rfi": 2e4, "contingencia": 16e3}
FIGURES = {name: given(name, value, "") for name, value in RESERVES.items()}
REFUNDS = {date(2024 + (month < 4), month, 1): 100.0 for month in range(1, 13)}
BOOK = [policy(member("titular", date(1950, 1, 1)))]
# A year's payments and refunds, a tenth of the rme, ropc, 5% of rfi and 2% of contingencia.
LIQUIDITY = 78_800 + 1_200 + 4_000 + 300 + 1_000 + 320


def covered(holdings, **parameters):
    quarter = quarter_of(BOOK, "2025Q1", "cusf", holdings=holdings, refunds=REFUNDS, parametros=parameters)
    found = cover(quarter, FIGURES, np.array([78_800.0, 5.0]))
    return found, {figure.name: figure.value for figure in found.figures}


def private(monto, n, **terms):
    own = {"tipo_emisor": "otro", "emisora": f"E{n}", "sector": f"S{n}", "grupo": f"G{n}"}
    return holding(monto, **(own | {"vinculado": False, "extranjero": False} | terms))


def federal(monto, **terms):
    return holding(monto, tipo_emisor="federal", **terms)


LIMITS = [
    ("banco_o_estatal", 150_000, {"tipo_emisor": "banco", "emisora": "B"}),
    ("banco_o_estatal", 150_000, {"tipo_emisor": "estatal", "emisora": "B"}),
    ("emisor", 50_000, {"emisora": "X"}),
    ("sector", 250_000, {"sector": "Energía"}),
    ("grupo", 100_000, {"grupo": "G"}),
    ("vinculado", 50_000, {"vinculado": True}),
    ("extranjero", 200_000, {"extranjero": True}),
]


@pytest.mark.parametrize("over", [0, 0.01])
@pytest.mark.parametrize(("name", "cap", "shared"), LIMITS)
def test_each_limit_holds_at_its_cap_and_breaks_a_centavo_above(name, cap, shared, over):
    holdings = [private(cap / 10 + over * (n == 0), n, **shared) for n in range(10)]
    found, figures = covered([*holdings, private(1000, 99), federal(9e5 - cap - 1000)])
    assert [(limit.kind, limit.excess) for limit in found.limits if limit.excess] == [(name, over)] * bool(over)
    assert (figures["exceso_sobre_limites"], figures["faltante_cobertura"]) == (over, 1e5)
    assert [warning.code for warning in found.warnings] == ["cartera.limite_excedido"] * bool(over)


@pytest.mark.parametrize(("name", "cap", "shared"), LIMITS[2:])
def test_federal_paper_is_exempt(name, cap, shared):
    found, figures = covered([private(1e6, 0, **shared, tipo_emisor="federal")])
    assert (figures["faltante_cobertura"], found.warnings) == (0, [])


def test_an_issuer_is_one_however_it_is_spelt():
    assert (
        covered([private(3e4, 0, emisora="Cemex"), private(3e4, 1, emisora="CEMEX ")])[1]["exceso_sobre_limites"] == 1e4
    )


def test_a_peso_over_two_limits_is_left_out_once_unless_it_is_to_count():
    holdings = [private(8e4, 0, grupo="G"), private(4e4, 1, grupo="G"), private(7e4, 2, vinculado=True)]
    assert covered(holdings)[1]["faltante_cobertura"] == 1e6 - (5e4 + 4e4 + 5e4)
    assert covered(holdings, exceso_limites="computa")[1]["faltante_cobertura"] == 1e6 - 19e4
    assert covered(holdings, limite_emisor=0)[1]["faltante_cobertura"] == 1e6


@pytest.mark.parametrize(
    ("column", "limits"),
    [
        ("tipo_emisor", ["banco_o_estatal", "emisor"]),
        ("emisora", ["emisor"]),
        *((name, [name]) for name in ("sector", "grupo", "vinculado", "extranjero")),
    ],
)
def test_a_limit_whose_column_is_absent_is_not_checked(column, limits):
    found, _ = covered([{name: value for name, value in private(100, 0).items() if name != column}])
    assert [(limit.kind, limit.lacking) for limit in found.limits if limit.lacking] == [
        (name, column) for name in limits
    ]
    assert [warning.code for warning in found.warnings] == ["cartera.limites_sin_verificar"]


@pytest.mark.parametrize(
    ("held", "short_term"),
    [
        (private(5e4, 0, plazo_dias=365, cupones_12m=700), 5e4),
        (private(5e4, 0, plazo_dias=366, cupones_12m=700), 700),
        (private(5e4, 0, corto_plazo=True), 5e4),
        (private(5e4, 0, valuacion="mercado"), 0),
        (federal(5e4, valuacion="mercado"), 5e4),
        (federal(5e4), 0),
        (bond(360, 36_000, 3000), 2 * 4 * 182),
        (federal(LIQUIDITY, valuacion="mercado"), LIQUIDITY),
        (federal(LIQUIDITY - 1, valuacion="mercado"), LIQUIDITY - 1),
    ],
)
def test_liquidity_is_a_years_outgo_less_what_is_short_term(held, short_term):
    assert covered([held])[1]["faltante_liquidez"] == LIQUIDITY - short_term


def test_the_rme_share_may_leave_out_refunds_and_the_cover_may_be_left_out():
    assert covered([], liquidez_rme="pagos")[1]["faltante_liquidez"] == LIQUIDITY - 4e4 * 1_200 / 8e5
    assert covered([], cobertura_reservas="omitida")[1] == {}

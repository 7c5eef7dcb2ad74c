from datetime import date

import pytest

from calce.insurer.feed.biometric_bases import bases_from, biometric_rows
from calce.insurer.feed.settings import BasisFiles
from calce.rules.edition import TODAY, first_edition
from calce.rules.parameters import resolve
from insurer_helpers import CUSF


def basis(reglas="cusf", edition=TODAY, **files):
    settings = resolve(reglas, date(2026, 9, 30), CUSF if reglas == "cusf" else {}, edition)
    own = BasisFiles(**{"no_invalidos": "emssa09", "invalidos": "emssi97", "mejora": "mejora09", **files})
    assert not own.own_files
    return bases_from(biometric_rows({"nueva": own}, None, settings))[1]


def test_the_built_in_improvement_counts_from_2009():
    men, women = basis().able
    # CNSF's rates at age 0, and its factors for that age.
    assert men.rates(0, 1, 2011)[0] == pytest.approx(0.00138 * (1 - 0.03594) ** 2)
    assert women.rates(0, 1, 2009)[0] == 0.00092
    assert basis(anio_base=2015).able[0].rates(0, 1, 2015)[0] == 0.00138


def test_the_capital_table_serves_both_sexes():
    assert [table.q[0] for table in basis(invalidos="emssi_imss_rcs12").disabled] == [0.002487, 0.002487]


@pytest.mark.parametrize(
    ("options", "improved"),
    [
        ({}, False),
        ({"mejora_invalidos": True}, True),
        ({"edition": first_edition()}, True),
        ({"reglas": "cmg_2009"}, True),
        ({"reglas": "cmg_2009", "mejora_invalidos": False}, False),
    ],
)
def test_under_cusf_the_disabled_improve_only_if_the_feed_asks(options, improved):
    assert (basis(**options).disabled[0].improvement is not None) == improved


def test_the_incapacitados_have_a_table_only_if_the_basis_names_one():
    assert basis().incapacitated is None
    assert basis(incapacitados="emssi_imss_rcs12").incapacitated[1].q[0] == 0.002487

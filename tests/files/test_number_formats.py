import pytest

from calce.files.grid import EPOCH_1900, EPOCH_1904, TYPED
from calce.files.number_formats import from_serial, number_format


@pytest.mark.parametrize(
    ("code", "value", "text"),
    [
        ("00000", 12, "00012"),
        ("00000", 1234567, "1234567"),
        ("#0000_);[Red]\\(0\\)", 12, "0012"),
        ("00000", 12.5, "12.5"),
        ("000\\-00", 1234567, "12345-67"),
        ('"EMP"0000', 7, "EMP0007"),
        ("[$-80A]0000", 7, "0007"),
        ('"$"000', 7, "7"),
        ('00" años"', 7, "7"),
        ("#,##0", 1234.5, "1234.5"),
        ("0.0,,", 1234567, "1234567"),
        ('0.00"%"', 100, "100%"),
        ('General" %"', 0.00001, "0.00001%"),
        ("0.0\\‰", 2.5, "0.25%"),
        ("0.00%", 0.035, "3.5%"),
        ("0.00_%", 0.035, "0.035"),
        ("0.00E+00", 12, "12"),
    ],
)
def test_what_a_format_means(code, value, text):
    assert number_format(code).show(float(value)).removeprefix(TYPED) == text


@pytest.mark.parametrize(
    ("serial", "epoch", "text"),
    [
        (1, EPOCH_1900, "1900-01-01"),
        (39268.9, EPOCH_1900, "2007-07-05"),
        (37806, EPOCH_1904, "2007-07-05"),
        (0, EPOCH_1900, "00:00:00"),
        (19550115, EPOCH_1900, ""),
    ],
)
def test_serials(serial, epoch, text):
    assert (from_serial(serial, epoch) or "").removeprefix(TYPED) == text

"""Each argument is converted before anything is computed with it."""

from fractions import Fraction

import numpy as np
import pytest

import todd


class Long:
    """An integer with a length, as gmpy2's `mpz` has."""

    denominator = 1

    def __init__(self, value):
        self.numerator = value

    def __index__(self):
        return self.numerator

    def __len__(self):
        return self.numerator.bit_length()

    def __iter__(self):
        raise AssertionError("a number is no list")


def test_unsigned_numbers_do_not_wrap():
    x = todd.Polynomial("x")
    assert x - np.uint8(1) == todd.Polynomial("x - 1")
    assert np.uint8(1) - x == todd.Polynomial("1 - x")
    assert (todd.td("x", 1) - np.uint8(1)).part(0) == 0


def test_an_integer_with_a_length_is_a_number():
    assert todd.dedekind_sum(3, 7, index=(Long(2), Long(2))) == Fraction(289, 12348)
    assert todd.evaluate("s(p,7)", at={"p": Long(3)}).value == Fraction(-1, 14)
    assert list(todd.zeta(form=[Long(1), Long(8), Long(6)], at=[Long(-1)]).classes) == [(1, 8, 6)]


def test_an_ehrhart_polynomial_refuses_a_fraction():
    with pytest.raises(ValueError, match="integers only"):
        todd.ehrhart([(0, 0), (1, 0), (0, 1)])(Fraction(1, 2))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_file_is_read_in_any_encoding(tmp_path, encoding):
    (tmp_path / "triangle").write_bytes("3 3\n0 1 0\n0 0 1\n100 -3 -5\n".encode(encoding))
    assert todd.count(tmp_path / "triangle") == 364


def test_a_count_warns_of_the_reading_that_it_took():
    with pytest.warns(UserWarning, match="read as a list"):
        assert todd.count(where="0 <= i,j < 10 && -2 <= i - j <= 2") == 44

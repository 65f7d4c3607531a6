"""Values, against python-flint and against the definitions."""

import random
from fractions import Fraction
from math import cos, gcd, pi

import flint
import pytest
import sympy

import todd


def fraction(value):
    return Fraction(int(value.p), int(value.q))


def periodic(n, x):
    x -= x.floor()
    return 0 if n == 1 and x == 0 else flint.fmpq_poly.bernoulli_poly(n)(x)


def defining_sum(p, q, i, j):
    terms = (periodic(i, flint.fmpq(k, q)) * periodic(j, flint.fmpq(p * k, q)) for k in range(q))
    return fraction(sum(terms, flint.fmpq()))


@pytest.mark.parametrize("bits", [5, 31, 62, 63, 64, 65, 128, 4095, 4097, 100_000])
def test_the_classical_sum_is_flints(bits):
    generator = random.Random(bits)
    pairs = [(generator.randrange(-(2**bits), 2**bits), generator.randrange(1, 2**bits)) for _ in range(6)]
    expected = [fraction(flint.fmpq.dedekind_sum(p, q)) for p, q in pairs]
    assert [todd.dedekind_sum(p, q) for p, q in pairs] == expected
    assert todd.dedekind_sums(iter(pairs), threads=2) == expected


@pytest.mark.parametrize("method", ["auto", "closed", "literal", "definition"])
def test_generalized_sums_are_their_definition(method):
    for p, q in [(3, 7), (-10, 24), (5, 1)]:
        expected = {(i, 6 - i): defining_sum(p, q, i, 6 - i) for i in range(7)}
        assert todd.dedekind_weight(p, q, 6, method=method, check=True) == expected
        assert todd.dedekind_sum(p, q, 4, 2, method=method) == expected[4, 2]
    assert todd.dedekind_split(3, 7, 2, 2, method=method) == (Fraction(53, 45), Fraction(-13, 60))


def test_a_series_holds_the_sums():
    series = todd.series(5, 12, degree=6, check=True)
    assert series.t(4, 2) == 12**5 * defining_sum(5, 12, 4, 2) == 48 * series.coefficient(4, 2)
    assert "literal" in series.witness
    assert todd.series(rays=[(1, 0), (5, 12)], part=6).part(6) == series.part(6)
    normalized = todd.series(5, 12, 6, normalized=True)
    assert (normalized.degrees, normalized.coefficient(-1, -1)) == (range(-2, 5), Fraction(1, 12))
    assert normalized.t(4, 2) == series.t(4, 2)


def test_the_series_of_the_quadrant_is_a_product_in_sympy():
    x, y = sympy.symbols("x y")
    td = sympy.series(x / (1 - sympy.exp(-x)), x, 0, 5).removeO()
    product = sympy.Poly(td * td.subs(x, y), x, y)
    assert todd.series(0, 1).to_sympy() == sum(c * x**i * y**j for (i, j), c in product.terms() if i + j <= 4)


def test_a_cone_has_both_decompositions():
    cone = todd.cone(rays=((0, 1), (7, 3)), check=True)
    assert (cone.det, cone.normal_form, cone.quotients, cone.signs) == (-7, (3, 7), [2, 3], [1, -1, 1])
    assert cone.hirzebruch_jung_rays == [(0, 1), (1, 1), (2, 1), (7, 3)]
    long = todd.cone(1, 10**40)
    assert (long.hirzebruch_jung_runs, long.hirzebruch_jung_rays) == ([(2, 10**40 - 1)], None)


def test_zeta_values_add_up_to_siegels_divisor_sum():
    d = 60060
    divisors = sum(flint.fmpz((d - b * b) // 4).divisor_sigma(1) for b in range(-244, 245, 2))
    values = todd.partial_zeta(d, -1)
    assert (len(values), sum(values.values())) == (32, Fraction(int(divisors), 60))


def test_every_way_to_name_a_class_agrees():
    table = todd.zeta(field=3, unit=True, cycles=True, check=True)
    assert (table.discriminant, table.fundamental, table.unit_norm, table.unit) == (12, True, 1, (4, 1))
    assert table.cycles[1, 4, 1] == [((1, 2, -2), 2), ((-2, 2, 1), -1)]
    for one in [todd.zeta(form=(-1, 0, 3)), todd.zeta(12, ideal=(2, 6)), todd.zeta(matrix=(-1, 2, -3, 5))]:
        assert (one.classes, one.total) == ({(2, 6, 3): table.classes[2, 6, 3]}, None)


def test_identities_hold_or_give_a_counterexample():
    assert [result.name for result in todd.verify(max=2).results] == [law.name for law in todd.laws()]
    (point,) = todd.verify("dedekind", at={"p": 3, "q": 7}).results[0].points
    assert point == todd.Case({"p": 3, "q": 7}, Fraction(-1, 63), Fraction(-1, 63))
    wrong = todd.verify(equation="s(p,q) + s(q,p) = (p/q + q/p + 1/(p*q))/12 - 1/5")
    assert not wrong
    assert wrong.counterexample == todd.Case({"p": 1, "q": 1}, Fraction(0), Fraction(1, 20))
    assert not todd.verify(equation=todd.reciprocity().identities[0].equation, common_factors=True)


def test_the_distribution_is_that_of_flints_sums():
    pairs = [(p, q) for q in range(2, 41) for p in range(1, q) if gcd(p, q) == 1]
    heights = [12 * fraction(flint.fmpq.dedekind_sum(p, q)) % 1 for p, q in pairs]
    assert [point.y for point in todd.points(40)] == heights
    found = todd.distribution(40)
    assert found.pairs == len(pairs) == sum(map(sum, found.histogram))
    assert found.weyl[0, 1] == pytest.approx(sum(cos(2 * pi * y) for y in heights) / len(pairs), abs=1e-12)
    kloosterman = sum(cos(2 * pi * (p + pow(p, -1, 11)) / 11) for p in range(1, 11))
    assert todd.exponential_sums(11)[0, 1].value == pytest.approx(kloosterman)

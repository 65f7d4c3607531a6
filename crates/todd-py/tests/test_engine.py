"""Polynomials, series arithmetic, expressions and geometry."""

import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import pytest
import sympy

import todd

x, y = todd.symbols("x y")


def test_polynomials_agree_with_sympy():
    f, g = todd.Polynomial("x*y + 1/2 - a^2"), 3 - x / 2 + Fraction(1, 3) * y
    sx, sy = sympy.symbols("x y")
    expected = (f.to_sympy() ** 3 - f.to_sympy() * g.to_sympy()).subs({sx: sy, sy: sx + 1}, simultaneous=True)
    assert (f**3 - f * g).substitute(x=y, y="x + 1").to_sympy() == sympy.expand(expected)
    assert (f * g / g, (f * g).gcd(g * x), f.part(2, "x", "y"), f(x=1, y=2, a=1)) == (f, 3 * x - 2 * y - 18, x * y, 1.5)
    assert {todd.Polynomial("4/2"), pickle.loads(pickle.dumps(f))} == {2, f}
    with pytest.raises(ValueError, match="does not divide"):
        f / g


@pytest.mark.parametrize("quotients", [(2, 3), todd.symbols("a b")])
def test_the_cocycle_by_hand_is_the_series(quotients):
    a, b = quotients
    p, q = b, a * b + 1
    forms = [q * y, x + p * y]
    for quotient in quotients:
        forms.append(forms[-2] - quotient * forms[-1])
    terms = [(-1) ** k * todd.td(m) * todd.td(n) / (m * n) for k, (m, n) in enumerate(pairwise(forms))]
    assert (q * x * y * sum(terms)).to_polynomial() == todd.series(quotients=quotients).to_polynomial()
    assert pickle.loads(pickle.dumps(terms[0])) == terms[0]
    with pytest.raises(ValueError, match="a pole is left"):
        (q * x * y * terms[0]).to_polynomial()


def test_a_series_is_a_truncated_series():
    assert todd.series(0, 1) == todd.td(x) * todd.td(y)
    assert todd.series(3, 7).substitute(x=y, y=x) == todd.series(5, 7)
    assert todd.series(3, 7, normalized=True) * (7 * x * y) == todd.series(3, 7)
    with pytest.raises(ValueError, match="lower parts"):
        todd.series(3, 7, part=2) + 1


def test_a_family_pickles():
    family = todd.series(quotients=["a", 2], check=True)
    copy = pickle.loads(pickle.dumps(family))
    assert (copy.t(2, 2)(a=3), copy.to_json()) == (todd.series(2, 7).t(2, 2), family.to_json())


def test_expressions_have_values_and_tables():
    assert todd.evaluate("sum(k=1,6, cot(Pi*k/7)^2)") == 10
    assert todd.evaluate("2*sin(Pi/4)").value == "2*cos(Pi/4)"
    assert todd.evaluate("1/(n - 2)", {"n": range(1, 5)}, where="n < 4").rows == {(1,): -1, (2,): None, (3,): 1}
    assert todd.dedekind_sum(14, 57, digits=10) == Decimal("-0.8187134503")


def test_a_failed_claim_names_its_likelier_reading():
    found = todd.verify(equation="s(p,q) + s(q,p) = (p/q + q/p + 1/pq)/12 - 1/4")
    assert "1/(p*q)" in found.notes[0]
    assert "which holds" in str(found)


def test_geometry():
    point = todd.cone(singularity=(7, 5)).singularity
    assert (point.discrepancies, point.dual_chain) == ([Fraction(-k, 7) for k in (1, 2, 3)], [(4, 1), (2, 1)])
    assert list(todd.zeta(24, cycles=True).cusps.values()) == [[(6, 1), (2, 1)], [(4, 1), (2, 3)]]
    assert todd.zeta(matrix=[[2, 3], [1, 2]]).matrix == {"phi": 4, "psi": 1, "eta_exponent": 1}
    table = todd.zeta(5, 2, digits=12)
    assert (table.pi_multiples, table.decimals, table.total) == ({2: Fraction(2, 75)}, {2: "1.16167119562"}, {})

"""Polytopes as Python's users hold them."""

import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import todd

FILES = Path(__file__).parents[3] / "fixtures/polytopes"
POINTS = [(x, y) for x in range(34) for y in range(21) if 3 * x + 5 * y <= 100]
ROWS = [[100, -3, -5], [0, 1, 0], [0, 0, 1]]


def test_each_way_to_give_a_polytope():
    counts = [
        todd.count([(0, 0), (Fraction(100, 3), 0), (0, 20)]),
        todd.count(np.array(POINTS)),
        todd.count(inequalities=np.array(ROWS), method="dual", check=True),
        todd.count(where=["x >= 0", "y >= 0", "3*x + 5*y <= 100"]),
        todd.count(FILES / "triangle.vrep"),
        todd.count(str(FILES / "triangle.in")),
    ]
    assert counts == [len(POINTS)] * len(counts)


def test_a_sum_takes_a_polynomial():
    x1, x2 = todd.symbols("x1 x2")
    assert todd.count(inequalities=ROWS, sum=x1**2 * x2) == sum(x * x * y for x, y in POINTS)


def test_the_quasi_polynomial_is_called_and_pickled():
    found = pickle.loads(pickle.dumps(todd.ehrhart(inequalities=ROWS)))
    assert (found(1), found.period, found.volume) == (len(POINTS), 3, Fraction(1000, 3))
    assert found(10**9) == todd.count(inequalities=ROWS, dilate=10**9)


def test_bad_polytopes_are_refused():
    with pytest.raises(TypeError, match="give one of"):
        todd.count(POINTS, inequalities=ROWS)
    with pytest.raises(TypeError):
        todd.count(np.array([[0.5, 0.0], [1.0, 1.0]]))
    with pytest.raises(ValueError, match="unbounded"):
        todd.count(inequalities=ROWS[:2])

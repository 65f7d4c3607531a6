"""`todd.sage`, under passagemath."""

import pickle

import pytest
from passagemath_modules import QQ, ZZ, matrix
from passagemath_polyhedra import Cone, Polyhedron

import todd
import todd.sage


def test_numbers_are_those_of_sage():
    value = todd.sage.dedekind_sum(ZZ(3), ZZ(7))
    assert (value.parent(), value, 12 * value) == (QQ, ZZ(-1) / 14, ZZ(-6) / 7)
    assert todd.sage.partial_zeta(40, -1)[1, 8, 6].parent() is QQ
    assert next(todd.sage.points(3)).x == ZZ(1) / 2
    assert todd.sage.verify(equation="s(p,q) = 0").counterexample.left == ZZ(1) / 18


@pytest.mark.parametrize("copied", [lambda x: x, lambda x: pickle.loads(pickle.dumps(x))])
def test_results_give_such_numbers_too(copied):
    series = copied(todd.sage.series(rays=matrix(ZZ, [[1, 0], [3, 7]])))
    assert (series.det.parent(), series.t(2, 2), series.part(1)[1, 0]) == (ZZ, ZZ(289) / 36, ZZ(1) / 2)
    assert isinstance(series, todd.Series)
    assert series.to_json() == todd.series(3, 7).to_json()


def test_a_matrix_of_sage_goes_in():
    assert list(todd.sage.zeta(matrix=matrix(ZZ, [[2, 3], [1, 2]])).classes) == [(2, 6, 3)]


def test_polynomials_are_elements_of_its_rings():
    t = todd.sage.series(quotients="a,b").t(1, 1)
    assert (t.parent().base_ring(), t(a=2, b=3)) == (QQ, ZZ(5) / 4)
    assert todd.sage.series(3, 7).to_polynomial().degree() == 4
    assert todd.sage.cone(3, 7).singularity.k_squared.parent() is QQ
    assert todd.sage.evaluate("saw(x)", {"x": ZZ(1) / 3}).value == ZZ(-1) / 6


def test_a_polyhedron_of_sage_goes_in():

    triangle = Polyhedron([(0, 0, 1), (ZZ(7) / 2, 0, 1), (0, 3, 1)])
    assert todd.sage.count(triangle) == len(triangle.integral_points())
    assert todd.count(Polyhedron(ambient_dim=2)) == 0
    with pytest.raises(ValueError, match="unbounded"):
        todd.count(Polyhedron(rays=[(1, 0)]))


def test_a_saved_series_has_sage_numbers():
    found = todd.sage.Series.from_json(todd.sage.series(3, 7).to_json()).t(2, 2)
    assert str(found.parent()) == "Rational Field"


def test_the_rays_of_a_cone_are_no_vertices():
    with pytest.raises(ValueError, match="unbounded"):
        todd.count(Cone([(1, 0), (0, 1)]))

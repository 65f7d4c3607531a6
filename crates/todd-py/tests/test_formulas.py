"""Results with formulas, objects of SymPy and Sage as input, and the types that a user's script sees."""

import pickle
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy

import todd
from todd import _progress

CONIFOLD = [(1, 0, 0), (1, 1, 0), (1, 1, 1), (1, 0, 1)]
n, x, y = sympy.symbols("n x y")


@pytest.mark.parametrize(
    "keywords",
    [
        {"p": 3, "q": 7},
        {"singularity": (7, (1, 2, 4)), "coset": (Fraction(1, 2), 0, 0)},
        {"rays": CONIFOLD},
        {"rays": [(1, 0, 0), (0, 1, 0), (1, 1, n)]},
        {"quotients": "a,b"},
    ],
)
def test_every_series_has_parts_a_formula_and_a_repr_with_coefficients(keywords):
    series = todd.series(**keywords, degree=2, threads=1, check=True)
    assert series.part(-3 if keywords.get("rays") is CONIFOLD else 2)
    assert series.to_sympy().free_symbols
    assert "/" in repr(series)
    assert "frac" in series._latex_()
    assert pickle.loads(pickle.dumps(series)) == series == todd.Series.from_json(series.to_json())


def test_our_results_and_those_of_sympy_go_in():
    assert todd.series(todd.cone(3, 7)) == todd.series(3, 7)
    assert todd.series(todd.cone(rays=CONIFOLD), part=range(2)).degrees == range(-3, -1)
    assert todd.series(3, n, 2).to_sympy().subs(n, 7) == todd.series(3, 7, 2).to_sympy()
    assert todd.Polynomial(sympy.Poly(x**2 / 2 + y)) == todd.Polynomial("x^2/2 + y")
    assert todd.count(sympy.Polygon((0, 0), (7, 0), (2, 5)), sum=sympy.Integer(2)) == 50
    assert todd.count(where=(x >= 0) & (x <= 9) & sympy.Ne(sympy.Mod(x, 3), 0), sum=sympy.Abs(x - 4)) == 13
    with pytest.raises(ValueError, match="not rational|not a polynomial"):
        todd.Polynomial(sympy.E * x)


def test_a_formula_is_called_and_converted():
    formula = todd.count(where="x >= 0 && y >= 0 && 3x + 5y <= n", parameters="n", check=True)
    assert formula(100) == formula(n=100) == formula.to_sympy().subs(n, 100) == 364
    assert formula(-1) == formula.to_sympy().subs(n, -1) == 0
    assert todd.count(where="0 <= i <= n", at={"n": 4}) == 5
    assert todd.evaluate("sum(k=1,n,k)").to_sympy() == n * (n + 1) / 2
    assert sympy.cancel(todd.generating_function([(0,), (2,)]).to_sympy()) == sympy.sympify("1 + x1 + x1**2")
    assert todd.count([(0, 0), (2, 0), (0, 3)], integrate="x1*x2") == Fraction(3, 2)


def test_a_fan_has_its_class_and_its_euler_characteristic():
    fan = todd.fan(polytope=[(0, 0), (1, 0), (0, 1)], divisor=(n, 0, 0), check=True)
    assert fan.chi_to_sympy().subs(n, 3) == 10
    assert fan.to_svg().startswith("<")
    assert todd.fan(fan).to_sympy().subs({"D1": 0, "D2": 0, "D3": 6}) == 7


def test_cones_and_fans_of_sage_go_in():
    pytest.importorskip("passagemath_polyhedra")
    from passagemath_polyhedra import Cone, Fan, latex

    assert todd.series(Cone(CONIFOLD), degree=1) == todd.series(rays=CONIFOLD, degree=1)
    plane = Fan([(0, 1), (1, 2), (0, 2)], [(1, 0), (0, 1), (-2, -3)])
    assert todd.fan(plane).terms[1, 0, 1] == Fraction(11, 12)
    assert "Todd" in latex(todd.series(3, 7))


def test_progress_is_shown_to_a_watcher_alone(capsys, monkeypatch):
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    _progress.show(3, 0.5)
    assert capsys.readouterr().err == ""
    monkeypatch.setitem(sys.modules, "ipykernel", None)
    _progress.show(3, 0.5)
    assert "50%, 3 s" in capsys.readouterr().err


def test_a_script_of_a_user_has_types(tmp_path):
    calls = {
        "dedekind_sum(3, 7)": "Fraction",
        "dedekind_sum(3, 7, digits=5)": "Decimal",
        "series(3, 7, by_cone=True)": "todd.Series",
        "series(todd.cone(3, 7))": "todd.Series",
        "series(rays=[(1, 3), (2, 1)])": "todd.Series",
        "series(3, 'n')": "todd.Family",
        "series(rays=[(1, 0, 0)], ambient=True)": "todd.Series | todd.SpaceSeries | todd.AmbientSeries | todd.Family",
        "cone(3, 7)": "todd.Cone",
        "zeta(5)": "todd.ZetaTable",
        "zeta(5, modulus=4)": "todd.RayTable",
        "count([(0,), (1,)])": "int",
        "count([(0,), (1,)], sum='x1')": "int | Fraction",
        "count([(0,), (1,)], shard=(1, 2))": "str",
        "count(where='0 <= i <= n', parameters='n')": "todd.Piecewise",
    }
    imports = "import todd\nfrom decimal import Decimal\nfrom fractions import Fraction\n"
    lines = "".join(f"assert_type(todd.{call}, {kind})\n" for call, kind in calls.items())
    (tmp_path / "script.py").write_text(f"{imports}from typing_extensions import assert_type\n{lines}")
    command = [sys.executable, "-m", "mypy", "--strict", "script.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout

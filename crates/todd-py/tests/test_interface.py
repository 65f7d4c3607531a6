"""Conversions, errors, pickles, interrupts and notebooks."""

import doctest
import importlib
import json
import math
import multiprocessing
import pickle
import pkgutil
import signal
import threading
from fractions import Fraction
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import flint
import nbclient
import nbformat
import numpy as np
import pytest
import sympy

import todd

HERE = Path(__file__).parent


class Index:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


class Failing:
    calls = 0

    def __index__(self):
        self.calls += 1
        if self.calls == 1:
            raise ZeroDivisionError("first call")
        return 3


def test_keywords_are_the_options():
    assert todd.dedekind_sum(3, 7, index=(2, 2), check=1) == Fraction(289, 12348)
    assert todd.dedekind_sums([(3, 7)], index=(3, 1)) == [Fraction(6, 343)]
    assert todd.dedekind_split(3, 7, index=(2, 2)) == (Fraction(53, 45), Fraction(-13, 60))
    assert list(todd.zeta(ideal=(2, 8), disc=40).classes) == [(2, 8, 3)]
    assert todd.verify("cocycle", rays=[(1, 0), (-1, 2), (-1, -3)], weight=2).results[0].points[0].right == 1
    assert "literal" in todd.explain(3, 7, check=True).witness
    assert todd.exponential_sums(11, check=True) == todd.exponential_sums(11)


@pytest.mark.parametrize("kind", [list, np.array, sympy.Matrix, flint.fmpz_mat])
def test_matrices_go_in_by_rows(kind):
    assert list(todd.zeta(matrix=kind([[2, 3], [1, 2]])).classes) == [(2, 6, 3)]
    assert todd.series(rays=kind([[1, 0], [3, 7]])) == todd.series(3, 7)


def test_huge_results_are_shown_in_short():
    assert "det=<integer of about 5000 digits>" in repr(todd.cone(1, 10**5000))
    assert "about 5000 digits" in repr(todd.verify(equation="p = 1", at={"p": 10**5000}))
    shown = todd.series(3, 7, 100)._repr_latex_()
    assert len(shown) < 11_000
    assert "blocks are left out" in shown


@pytest.mark.parametrize("kind", [Index, flint.fmpz, sympy.Integer])
def test_anything_with_index_goes_in(kind):
    p, q = -(3**90), 10**50 + 1
    assert todd.dedekind_sum(kind(p), kind(q), kind(2), kind(2)) == todd.dedekind_sum(p, q, 2, 2)
    assert todd.series(kind(3), kind(7), kind(2)).t(kind(1), kind(1)) == Fraction(5, 4)
    assert todd.zeta(kind(5), kind(-1)).total == {-1: Fraction(1, 30)}


def test_long_fractions_come_out_with_no_decimal_text_and_no_second_gcd(monkeypatch):
    # Python refuses decimal text of more than 4300 digits.
    q = 10**20_000 + 1
    expected = Fraction((q - 1) * (q - 2), 12 * q)
    monkeypatch.setattr(math, "gcd", None)
    value = todd.dedekind_sum(1, q)
    monkeypatch.undo()
    assert (type(value), type(value.numerator), value, hash(value)) == (Fraction, int, expected, hash(expected))


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: todd.dedekind_sum(17, -9), ValueError, "give 17 9"),
        (lambda: todd.dedekind_sum(3.0, 7), TypeError, "float"),
        (lambda: todd.dedekind_sum("3", 7), TypeError, "str"),
        (lambda: todd.dedekind_sum(3, 7, -1), ValueError, "index -1 must not be negative"),
        (lambda: todd.dedekind_sum(3, 7, method="fast"), ValueError, "unknown method"),
        (lambda: todd.dedekind_sum(3, 10**30, method="definition"), todd.LimitError, "force=True"),
        (lambda: todd.dedekind_sums([(3, 7), (1, 0)]), ValueError, "the pair at index 1: q must be"),
        (lambda: todd.dedekind_sums([(3, 7, 9)]), ValueError, "length"),
        (lambda: todd.dedekind_split(2, 4), ValueError, "coprime"),
        (lambda: todd.series(2, 4), ValueError, r"primitive vector is \(1, 2\)"),
        (lambda: todd.series(3), TypeError, "both p and q"),
        (lambda: todd.series(3.5, 7), TypeError, "float"),
        (lambda: todd.series(3, 7, rays=[(1, 0), (0, 1)]), TypeError, "either"),
        (lambda: todd.series(3, 7, 10**9), todd.LimitError, "limit of 2000"),
        (lambda: todd.series(3, 7, 10**30), todd.LimitError, "the limit"),
        (lambda: todd.verify(equation="(" * 500 + "1"), todd.LimitError, "limit of 100"),
        (lambda: todd.dedekind_sum(3, 7, 2, 2, index=(1, 3)), TypeError, "either"),
        (lambda: todd.dedekind_sum(Failing(), 7), ZeroDivisionError, "first call"),
        (lambda: todd.Series.from_json('{"schema":"\\u001b[2J"}'), ValueError, r"has \\u\{1b\}"),
        (lambda: todd.zeta(matrix=[[7, 4, 12], [7]]), ValueError, "differ in length"),
        (lambda: todd.series(3, 7).t(5, 0), ValueError, "degree 5 is not known"),
        (lambda: todd.Series.from_json("{"), ValueError, "truncated"),
        (lambda: todd.verify(equation="s(p,q"), ValueError, "column 6"),
        (lambda: todd.verify(where="p < q"), TypeError, "need an equation"),
        (lambda: todd.verify("dedekind").render("csv"), ValueError, "no csv form"),
        (lambda: todd.partial_zeta(7, -1), ValueError, "field=7"),
        (lambda: todd.zeta(5, field=5), TypeError, "one of"),
        (lambda: todd.zeta(form=(1, 2)), ValueError, "3 integers"),
        (lambda: todd.zeta(5, threads=0), ValueError, "at least 1"),
        (lambda: todd.distribution(10, (1, 2)), ValueError, "even"),
        (lambda: todd.merge([todd.distribution(5), todd.distribution(9, min_q=7)]), ValueError, "gap"),
        (lambda: todd.merge(["{}"]), TypeError, "from_json"),
        (lambda: todd.explain(3, 7, kind="other"), ValueError, "hirzebruch-jung"),
    ],
)
def test_bad_input_raises_with_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_wrong_saved_series_fails_its_check():
    with pytest.raises(todd.CheckError, match=r"t\(1,1\) is 7/4"):
        todd.Series.from_json(todd.series(3, 7).to_json().replace("5/4", "7/4"), check=True)


@pytest.mark.parametrize(
    "call",
    [
        partial(todd.series, 3, 7, normalized=True, by_cone=True, check=True),
        partial(todd.cone, 3, 7, check=True),
        partial(todd.verify, equation="s(p,q) = 0"),
        partial(todd.reciprocity, 4),
        partial(todd.zeta, 60, cycles=True),
        partial(todd.distribution, 30, check=True),
    ],
)
def test_results_pickle_whole(call):
    result = call()
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, copy.to_json(), copy.witness, str(copy)) == (result, result.to_json(), result.witness, str(result))
    assert json.loads(copy.to_json())["schema"] == f"todd.{call.func.__name__}/1"


def test_a_pickle_does_not_follow_later_changes_to_the_arguments():
    rays = [[1, 0], [3, 7]]
    lesson = todd.explain(rays=rays, degree=Index(3))
    rays[1][0] = 2
    assert pickle.loads(pickle.dumps(lesson)).to_html() == lesson.to_html()


@pytest.mark.parametrize("start", multiprocessing.get_all_start_methods())
def test_a_sweep_runs_under_multiprocessing(start):
    whole = todd.distribution(200)
    with multiprocessing.get_context(start).Pool(2) as pool:
        shards = [pool.apply_async(todd.distribution, (low + 49,), {"min_q": low}) for low in range(1, 200, 50)]
        assert todd.merge(shard.get(60) for shard in shards) == whole
        with pytest.raises(todd.LimitError):
            pool.apply(todd.distribution, (10**9,))


def test_a_long_call_lets_other_threads_run_and_is_interrupted():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer needs the interpreter's lock to fire, and the sum would take years.
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        todd.dedekind_sum(3, 10**16 + 1, method="definition", force=True)


def test_the_docstrings_and_the_manual_are_true():
    names = [found.name for found in pkgutil.iter_modules(todd.__path__) if found.name != "sage"]
    modules = [todd, *(importlib.import_module(f"todd.{name}") for name in names)]
    results = [doctest.testmod(module, extraglobs=vars(todd)) for module in modules]
    manual = (HERE / "../../../docs/python.md").read_text(encoding="utf-8").replace("```", "")
    results.append(doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(manual, {}, "manual", None, 0)))
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 20


def test_the_notebook_shows_latex_a_figure_and_a_page():
    notebook = nbclient.execute(nbformat.read(HERE / "../examples/tour.ipynb", as_version=4), timeout=120)
    outputs = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = {kind: data for output in reversed(outputs) for kind, data in output.items()}
    assert r"\frac{5}{4} x y" in shown["text/latex"]
    assert ElementTree.fromstring(shown["image/svg+xml"])[0].text == "The cone from (1, 0) to (3, 7)"
    assert "Subtract cone 2 of 3" in shown["text/html"]

"""The lattice points of polytopes."""

import codecs
import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from operator import index
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias, TypedDict, overload

from ._arguments import Integers, integer, integers, ratio, ratio_rows, texts
from ._evaluation import evaluate
from ._polynomial import Polynomial
from ._result import Formula, Source
from ._symbolic import by_cases, is_foreign, notation, to_sympy

if TYPE_CHECKING:
    from typing_extensions import Unpack

CountMethod: TypeAlias = Literal["auto", "cones", "primal", "dual", "list", "search"]


def _decoded(data: bytes) -> str:
    """The text of a file in UTF-8 or UTF-16, with a byte-order mark or without."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8"
    return data.decode(encoding, errors="replace")


def polytope_keywords(polytope: Any, where: Any, inequalities: Any, equations: Any, vrep: bool) -> dict[str, Any]:
    """A polytope for the native module, which refuses two forms or none."""
    found = {
        "where": None if where is None else texts(where),
        "inequalities": ratio_rows(inequalities),
        "equations": ratio_rows(equations),
    }
    if isinstance(polytope, (str, os.PathLike)):
        text = _decoded(Path(polytope).read_bytes())
        return {**found, "file": (str(polytope), text), "vrep": vrep}
    if hasattr(polytope, "polyhedron") and not hasattr(polytope, "inequalities_list"):
        # A cone of Sage iterates over its rays, which are no vertices.
        polytope = polytope.polyhedron()
    if hasattr(polytope, "free_symbols") and hasattr(polytope, "vertices"):
        if not polytope.is_convex():
            raise ValueError("the polygon is not convex; cut it into convex ones")
        polytope = [vertex.args for vertex in polytope.vertices]
    if not hasattr(polytope, "inequalities_list"):
        return {**found, "vertices": ratio_rows(polytope)}
    if any(found.values()):
        raise TypeError("give a polyhedron alone, without further conditions")
    rows = polytope.inequalities_list() or [[1] + [0] * polytope.ambient_dim()]
    return {"inequalities": ratio_rows(rows), "equations": ratio_rows(polytope.equations_list())}


def _value_at(formula: str, point: Mapping[str, int]) -> Fraction:
    """Every variable is added as a multiple of 0, since a formula need not have them all."""
    value: Any = evaluate(" + 0*".join([f"({formula})", *point]), at=point).value
    return Fraction(value)


def _plain(value: Fraction) -> int | Fraction:
    return value.numerator if value.denominator == 1 else value


@dataclass(frozen=True, repr=False)
class Piecewise(Formula):
    """A count or a sum as a function of integer `parameters`. Call it for a value.

    `cases` gives a formula for each of some disjoint conditions. Elsewhere the value is 0, unless `infinite` holds.
    """

    parameters: tuple[str, ...]
    cases: dict[str, str]
    infinite: str | None

    def __call__(self, /, *values: SupportsIndex, **named: SupportsIndex) -> int | Fraction:
        """The value at the parameters, which are given in their order or by name."""
        names = [*self.parameters[: len(values)], *named]
        if sorted(names) != sorted(self.parameters) or len(values) > len(self.parameters):
            raise TypeError(f"give one value for each of {', '.join(self.parameters)}")
        point = dict(zip(names, map(index, [*values, *named.values()]), strict=True))
        if self.infinite is not None and _value_at(self.infinite, point):
            raise ValueError("the set is unbounded at these values of the parameters")
        formula = next((formula for where, formula in self.cases.items() if _value_at(where, point)), "0")
        return _plain(_value_at(formula, point))

    def to_sympy(self) -> Any:
        """The function as SymPy's `Piecewise`. This needs SymPy."""
        import sympy

        finite = [(where, to_sympy(formula)) for where, formula in self.cases.items()]
        infinite = [] if self.infinite is None else [(self.infinite, sympy.oo)]
        return by_cases([*finite, *infinite, ("1", 0)])

    def __hash__(self) -> int:
        return hash((self.parameters, *self.cases))


class Options(TypedDict, total=False):
    """The keywords of `count` that do not change the type of its result."""

    where: Any
    inequalities: Any
    equations: Any
    vrep: bool
    dilate: Any
    interior: bool
    method: CountMethod
    at: Mapping[str, SupportsIndex] | None
    check: bool
    threads: SupportsIndex | None
    force: bool


@overload
def count(polytope: Any = None, **options: "Unpack[Options]") -> int: ...
@overload
def count(polytope: Any = None, *, sum: Any, **options: "Unpack[Options]") -> int | Fraction: ...
@overload
def count(polytope: Any = None, *, integrate: Any, **options: "Unpack[Options]") -> int | Fraction: ...
@overload
def count(polytope: Any = None, *, shard: Integers, sum: Any = None, **options: "Unpack[Options]") -> str: ...
@overload
def count(
    polytope: Any = None, *, parameters: str | Iterable[Any], sum: Any = None, **options: "Unpack[Options]"
) -> Piecewise: ...
def count(
    polytope: Any = None,
    *,
    where: Any = None,
    inequalities: Any = None,
    equations: Any = None,
    vrep: bool = False,
    sum: Any = None,
    integrate: Any = None,
    parameters: str | Iterable[Any] = (),
    at: Mapping[str, SupportsIndex] | None = None,
    dilate: Any = 1,
    interior: bool = False,
    method: CountMethod = "auto",
    shard: Integers | None = None,
    check: bool = False,
    threads: SupportsIndex | None = None,
    force: bool = False,
) -> int | Fraction | str | Piecewise:
    """The number of lattice points of a set, the `sum` of a polynomial over them, or the integral of one.

    A polytope is its vertices, as lists or a NumPy array; a Sage polyhedron or a SymPy polygon; or the name of a file
    of LattE, cdd, Normaliz or PolyLib. Or it is given by `inequalities` and `equations`: rows (b, a1, ..., an) for
    b + a·x >= 0 and = 0. `where` takes conditions as the command line does, or those of SymPy or Sage.

    With `parameters`, or those of a file or a set of isl, the result is a `Piecewise`; `at` gives them values. With
    `shard=(k, n)` it is the JSON of part k of n, for `merge_counts`.

    >>> count([(0, 0), (7, 0), (2, 5)])
    25
    >>> count(where="x >= 0 && y >= 0 && 3*x + 5*y <= 100", sum="x/2")
    Fraction(4039, 2)
    >>> triangle = count(where="0 <= i <= j <= n", parameters="n")
    >>> triangle.cases, triangle(100)
    ({'n >= 0': '(n + 1)*(n + 2)/2'}, 5151)
    """
    source = Source(
        "count",
        **polytope_keywords(polytope, where, inequalities, equations, vrep),
        sum=None if sum is None else sum if isinstance(sum, str) else _weight(sum),
        integrate=None if integrate is None else Polynomial(integrate),
        parameters=[name.strip() for names in texts(parameters) for name in names.split(",")],
        at=[(str(name), index(value)) for name, value in (at or {}).items()],
        dilate=None if ratio(dilate) == (1, 1) else ratio(dilate),
        interior=interior,
        method=method,
        shard=integers(shard),
        check=check,
        threads=integer(threads),
        force=force,
    )
    for note in source.notes:
        warnings.warn(note, stacklevel=2)
    if shard is not None:
        return source.render("json")
    found = json.loads(source.render("json"))
    if "cases" in found:
        cases = {case["where"]: case["value"] for case in found["cases"]}
        return Piecewise(source, tuple(found["parameters"]), cases, found.get("infinite"))
    value: int | Fraction = source.values()["value"]
    return value


def _weight(value: Any) -> str:
    return notation(value) if is_foreign(value) else str(Polynomial(value))


@dataclass(frozen=True, eq=False, repr=False)
class GeneratingFunction(Formula):
    """The sum of x^m over the lattice points m of a set. A term (sign, m, edges) is sign * x^m / prod(1 - x^w)."""

    variables: tuple[str, ...]
    terms: list[tuple[int, tuple[int, ...], list[tuple[int, ...]]]]

    def to_sympy(self) -> Any:
        """The rational function in SymPy. This needs SymPy."""
        return to_sympy(" ".join(self.render().splitlines()))


def generating_function(
    polytope: Any = None,
    *,
    where: Any = None,
    inequalities: Any = None,
    equations: Any = None,
    vrep: bool = False,
    check: bool = False,
    force: bool = False,
) -> GeneratingFunction:
    """The short rational generating function of a set, which is given as for `count` and may be unbounded.

    >>> print(generating_function(where="y >= 0 && 2*y <= x"))
    1/((1 - x)*(1 - x^2*y))
    """
    given = polytope_keywords(polytope, where, inequalities, equations, vrep)
    source = Source("count", **given, generating=True, check=check, force=force)
    found = source.values()
    terms = [(t["sign"], tuple(t["numerator"][0]), list(map(tuple, t["denominator"]))) for t in found["terms"]]
    return GeneratingFunction(source, tuple(found["variables"]), terms)


def merge_counts(shards: Iterable[str]) -> int | Fraction:
    """The result of `count` from all its shards, in any order.

    >>> merge_counts(count([(0, 0), (7, 0), (2, 5)], shard=(k, 2)) for k in (1, 2))
    25
    """
    named = [(f"item {k}", text) for k, text in enumerate(shards)]
    value: int | Fraction = Source("merged count", shards=named).values()["value"]
    return value


@dataclass(frozen=True, repr=False)
class Ehrhart(Formula):
    """The number of lattice points of t times a polytope. Call it for a value.

    `constituents` holds the coefficients from t^0 up for t = 0, 1, ... modulo the `period`, and is None if there are
    more than 10,000. `h_star` is None unless the vertices are lattice points. `series` is the Ehrhart series, if it
    was asked for: the coefficients of its numerator from z^0 up, and the d of each factor 1 - z^d below.
    """

    formula: str
    period: int
    constituents: list[list[Fraction]] | None
    volume: Fraction
    h_star: list[int] | None
    series: tuple[list[int | Fraction], list[int]] | None = None

    def __call__(self, t: SupportsIndex) -> Any:
        """The value of the formula at an integer, which is an `int` unless a weight makes it a `Fraction`."""
        top, bottom = ratio(t)
        if bottom != 1:
            advice = f"count(..., dilate=Fraction({top}, {bottom})) counts there"
            raise ValueError(f"the formula holds for integers only; {advice}")
        return _plain(_value_at(self.formula, {"t": top}))

    def to_sympy(self) -> Any:
        """The formula in SymPy, in the symbol t. This needs SymPy."""
        return to_sympy(self.formula)

    def __hash__(self) -> int:
        return hash(self.formula)


def ehrhart(
    polytope: Any = None,
    *,
    where: Any = None,
    inequalities: Any = None,
    equations: Any = None,
    vrep: bool = False,
    sum: Any = None,
    series: bool = False,
    check: bool = False,
    threads: SupportsIndex | None = None,
    force: bool = False,
) -> Ehrhart:
    """The Ehrhart quasi-polynomial of a polytope, which is given as for `count`, or that of the `sum` of a polynomial.

    >>> found = ehrhart([(0, 0), (1, 0), (0, 1)], series=True)
    >>> found.formula, found(10), found.series
    ('t^2/2 + 3*t/2 + 1', 66, ([1], [1, 1, 1]))
    """
    given = polytope_keywords(polytope, where, inequalities, equations, vrep)
    wanted = {"sum": None if sum is None else Polynomial(sum), "series": series}
    source = Source("ehrhart", **given, **wanted, check=check, threads=integer(threads), force=force)
    found = source.values()
    constituents = found.get("constituents") and [list(map(Fraction, own)) for own in found["constituents"]]
    sides = (found["series"]["numerator"], found["series"]["denominator"]) if series else None
    volume = Fraction(found["volume"])
    return Ehrhart(source, str(found["formula"]), found["period"], constituents, volume, found.get("h_star"), sides)

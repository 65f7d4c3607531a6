"""The lattice points of polytopes."""

import codecs
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, SupportsIndex

from ._arguments import Integers, integer, integers, ratio, ratio_rows, texts
from ._evaluation import evaluate
from ._polynomial import Polynomial
from ._result import Formula, Source


def _decoded(data: bytes) -> str:
    """The text of a file in UTF-8 or UTF-16, with a byte-order mark or without."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8"
    return data.decode(encoding, errors="replace")


def _polytope(
    polytope: Any, where: str | Iterable[str] | None, inequalities: Any, equations: Any, vrep: bool
) -> dict[str, Any]:
    """A polytope for the native module, which refuses two forms or none."""
    found = {
        "where": where and texts(where),
        "inequalities": ratio_rows(inequalities),
        "equations": ratio_rows(equations),
    }
    if isinstance(polytope, (str, os.PathLike)):
        text = _decoded(Path(polytope).read_bytes())
        return {**found, "file": (str(polytope), text), "vrep": vrep}
    if hasattr(polytope, "polyhedron") and not hasattr(polytope, "inequalities_list"):
        # A cone of Sage iterates over its rays, which are no vertices.
        polytope = polytope.polyhedron()
    if not hasattr(polytope, "inequalities_list"):
        return {**found, "vertices": ratio_rows(polytope)}
    if any(found.values()):
        raise TypeError("give a polyhedron alone, without further conditions")
    rows = polytope.inequalities_list() or [[1] + [0] * polytope.ambient_dim()]
    return {"inequalities": ratio_rows(rows), "equations": ratio_rows(polytope.equations_list())}


def count(
    polytope: Any = None,
    *,
    where: str | Iterable[str] | None = None,
    inequalities: Any = None,
    equations: Any = None,
    vrep: bool = False,
    sum: Polynomial | str | None = None,
    dilate: Any = 1,
    interior: bool = False,
    method: Literal["auto", "cones", "primal", "dual", "list"] = "auto",
    shard: Integers | None = None,
    check: bool = False,
    threads: SupportsIndex | None = None,
    force: bool = False,
) -> Any:
    """The number of lattice points of a polytope, or the `sum` of a polynomial over them.

    The polytope is its vertices, as lists or a NumPy array; a Sage polyhedron; or the name of a file of LattE, cdd or
    Normaliz. Or it is given by `where`, or by `inequalities` and `equations`: rows (b, a1, ..., an) for b + a·x >= 0
    and = 0. With `shard=(k, n)` the result is the JSON of part k of n, for `merge_counts`.

    >>> count([(0, 0), (7, 0), (2, 5)])
    25
    >>> count(where="x >= 0 && y >= 0 && 3*x + 5*y <= 100", sum="x/2")
    Fraction(4039, 2)
    """
    source = Source(
        "count",
        **_polytope(polytope, where, inequalities, equations, vrep),
        sum=None if sum is None else Polynomial(sum),
        dilate=ratio(dilate),
        interior=interior,
        method=method,
        shard=integers(shard),
        check=check,
        threads=integer(threads),
        force=force,
    )
    for note in source.notes:
        warnings.warn(note, stacklevel=2)
    return source.values()["value"] if shard is None else source.render("json")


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
    more than 10,000. `h_star` is None unless the vertices are lattice points.
    """

    formula: str
    period: int
    constituents: list[list[Fraction]] | None
    volume: Fraction
    h_star: list[int] | None

    def __call__(self, t: SupportsIndex) -> int:
        """The value of the formula at an integer. For a fractional dilation, use `count` with `dilate`."""
        top, bottom = ratio(t)
        if bottom != 1:
            raise ValueError(f"the formula holds for integers only; count(..., dilate=Fraction({top}, {bottom})) counts there")
        value: Any = evaluate(f"{self.formula} + 0*t", at={"t": top}).value
        return int(value)

    def __hash__(self) -> int:
        return hash(self.formula)


def ehrhart(
    polytope: Any = None,
    *,
    where: str | Iterable[str] | None = None,
    inequalities: Any = None,
    equations: Any = None,
    vrep: bool = False,
    check: bool = False,
    threads: SupportsIndex | None = None,
    force: bool = False,
) -> Ehrhart:
    """The Ehrhart quasi-polynomial of a polytope, which is given as for `count`.

    >>> found = ehrhart([(0, 0), (1, 0), (0, 1)])
    >>> found.formula, found(10)
    ('t^2/2 + 3*t/2 + 1', 66)
    """
    given = _polytope(polytope, where, inequalities, equations, vrep)
    source = Source("ehrhart", **given, check=check, threads=integer(threads), force=force)
    found = source.values()
    constituents = found.get("constituents") and [list(map(Fraction, own)) for own in found["constituents"]]
    return Ehrhart(
        source, str(found["formula"]), found["period"], constituents, Fraction(found["volume"]), found.get("h_star")
    )

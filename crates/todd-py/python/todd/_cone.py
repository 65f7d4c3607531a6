"""Cones, and the lesson on their decomposition."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, SupportsIndex, TypeAlias, overload

from . import _todd
from ._arguments import Integers, Pair, integer, ratio_rows
from ._cone_input import PlaneCone, PlaneRays, cone_keywords
from ._result import Record, Result, Source


@dataclass(frozen=True, repr=False)
class Singularity(Record):
    """The point 1/n(1,a). The chains are pairs (b, count); `discrepancies` is None if there are more than 10,000."""

    n: int
    a: int
    chain: list[Pair]
    dual_chain: list[Pair]
    discrepancies: list[Fraction] | None
    k_squared: Fraction
    embedding_dimension: int
    du_val: bool
    t: bool
    wahl: bool


@dataclass(frozen=True, repr=False)
class Cone(Result):
    """A cone with both decompositions. Rays run from the first given ray to the second, in the given coordinates.

    `hirzebruch_jung_runs` holds pairs (b, count); `hirzebruch_jung_rays` is None if there are more than 10,000.
    """

    rays: tuple[Pair, Pair]
    det: int
    normal_form: Pair
    dual: tuple[Pair, Pair]
    quotients: list[int]
    regular_rays: list[Pair]
    signs: list[int]
    hirzebruch_jung_runs: list[Pair]
    hirzebruch_jung_rays: list[Pair] | None

    @property
    def singularity(self) -> Singularity:
        """Its cyclic quotient singularity.

        >>> cone(singularity=(7, 5)).singularity.chain
        [(2, 2), (3, 1)]
        """
        found = self._source.values()["singularity"]
        found.pop("discrepancy_runs", None)
        for name in ("chain", "dual_chain"):
            found[name] = [(run["b"], run["count"]) for run in found[name]]
        listed = found.pop("discrepancies", None)
        return Singularity(
            **{**found, "k_squared": Fraction(found["k_squared"])}, discrepancies=listed and list(map(Fraction, listed))
        )

    def __hash__(self) -> int:
        return hash(self.rays)

    def _repr_svg_(self) -> str | None:
        try:
            return explain(rays=self.rays).to_svg()
        except _todd.LimitError:
            return None


Vectors: TypeAlias = tuple[tuple[Any, ...], ...]


@dataclass(frozen=True, repr=False)
class PointedCone(Result):
    """A cone with any number of extreme `rays`. `pieces` are the signs and rays of nonsingular cones that add up to it.

    `triangulation` lists places in `rays`, from 0. `gorenstein_index` is 1 for a Gorenstein cone, and None unless the
    cone is Q-Gorenstein.
    """

    rays: Vectors
    pieces: list[tuple[int, Vectors]]
    dual: Vectors
    triangulation: list[tuple[int, ...]]
    simplicial: bool
    smooth: bool
    gorenstein_index: int | None

    def __hash__(self) -> int:
        return hash(self.rays)


@dataclass(frozen=True, repr=False)
class SpaceCone(PointedCone):
    """A cone on independent rays outside the plane. With fewer rays than coordinates it is taken in its own lattice."""

    det: int

    def __hash__(self) -> int:
        return hash(self.rays)


@dataclass(frozen=True, repr=False)
class ConeFamily(Result):
    """Cones with symbols. `cases` gives the pieces under each condition. An entry with a symbol is text."""

    rays: Vectors
    variables: tuple[str, ...]
    cases: dict[str, list[tuple[int, Vectors]]]


SomeCone: TypeAlias = Cone | PointedCone | ConeFamily


def _vectors(rows: Any) -> Vectors:
    return tuple(map(tuple, rows))


def _pieces(found: Any) -> list[tuple[int, Vectors]]:
    return [(piece["sign"], _vectors(piece["rays"])) for piece in found["pieces"]]


def _outside_plane(source: Source) -> PointedCone | ConeFamily:
    found = source.values()
    if "cases" in found:
        cases = {str(case["where"]): _pieces(case) for case in found["cases"]}
        return ConeFamily(source, _vectors(found["rays"]), tuple(found["variables"]), cases)
    fields = {
        "rays": _vectors(found["rays"]),
        "pieces": _pieces(found),
        "dual": _vectors(found["dual"]),
        "triangulation": [tuple(number - 1 for number in simplex) for simplex in found["triangulation"]],
        **{name: found[name] for name in ("simplicial", "smooth", "gorenstein_index")},
    }
    return SpaceCone(source, **fields, det=found["det"]) if "det" in found else PointedCone(source, **fields)


@overload
def cone(p: SupportsIndex, q: SupportsIndex, *, check: bool = False, force: bool = False) -> Cone: ...
@overload
def cone(p: PlaneCone, *, check: bool = False, force: bool = False) -> Cone: ...
@overload
def cone(*, rays: PlaneRays, check: bool = False, force: bool = False) -> Cone: ...
@overload
def cone(*, singularity: Pair, check: bool = False, force: bool = False) -> Cone: ...
@overload
def cone(
    p: Any = None, q: Any = None, *, rays: Any = None, singularity: Any = None, check: bool = False, force: bool = False
) -> SomeCone: ...
def cone(
    p: Any = None, q: Any = None, *, rays: Any = None, singularity: Any = None, check: bool = False, force: bool = False
) -> SomeCone:
    """The cone from (1, 0) to (p, q), on `rays`, or of a `singularity`, each given as for `series`.

    It is a `Cone` in the plane, a `SpaceCone` outside it, a `PointedCone` with more rays than coordinates, and a
    `ConeFamily` with symbols.

    >>> cone(3, 7).regular_rays
    [(1, 0), (0, 1), (1, 2), (3, 7)]
    >>> cone(singularity=(7, (1, 2, 4))).gorenstein_index
    1
    """
    source = Source("cone", **cone_keywords(p, q, rays, singularity), check=check, force=force)
    fields = _todd.cone_fields(source.document)
    return _outside_plane(source) if fields is None else Cone(source, **fields)


@dataclass(frozen=True, eq=False, repr=False)
class Lesson(Result):
    """A lesson on one cone or polygon. It prints as text, and a notebook shows its page."""

    def to_html(self) -> str:
        """One self-contained page."""
        return self._source.document.picture("html")

    def to_svg(self) -> str:
        """The figure alone."""
        return self._source.document.picture("svg")

    def to_tikz(self) -> str:
        """Each figure as a TikZ picture."""
        return self._source.document.picture("latex")

    def _repr_html_(self) -> str:
        frame = 'title="A lesson on cone decomposition" sandbox="allow-scripts" style="width:100%;height:46em;border:0"'
        return f'<iframe {frame} srcdoc="{html.escape(self.to_html())}"></iframe>'


def explain(
    p: SupportsIndex | PlaneCone | None = None,
    q: SupportsIndex | None = None,
    degree: SupportsIndex = 2,
    *,
    rays: Sequence[Integers] | None = None,
    singularity: Integers | None = None,
    kind: Literal["regular", "hirzebruch-jung"] = "regular",
    vertices: Sequence[Integers] | None = None,
    explore: bool = False,
    figure: SupportsIndex | None = None,
    check: bool = False,
    force: bool = False,
) -> Lesson:
    """The lesson that follows one decomposition of a cone, in one degree, to its Dedekind sum.

    With `vertices` it is the lesson on a polygon. With `explore` its page is the explorer.
    `figure` picks one figure for `to_svg` and `to_tikz`.

    >>> print(explain(3, 7).render().splitlines()[0])
    The cone from (1, 0) to (3, 7)
    """
    cone = cone_keywords(p, q, rays, singularity)
    corners: Any = getattr(vertices, "vertices_list", lambda: vertices)()
    more = {"vertices": ratio_rows(corners), "explore": explore, "figure": integer(figure)}
    return Lesson(Source("explain", **cone, **more, degree=integer(degree), kind=kind, check=check, force=force))

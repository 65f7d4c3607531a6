"""Cones, and the lesson on their decomposition."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, SupportsIndex

from . import _todd
from ._arguments import Integers, Pair, cone_keywords, integer, ratio_rows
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


@dataclass(frozen=True, repr=False)
class SpaceCone(Result):
    """A cone outside the plane. `pieces` are the signs and rays of nonsingular cones that add up to it."""

    rays: tuple[tuple[int, ...], ...]
    det: int
    pieces: list[tuple[int, tuple[tuple[int, ...], ...]]]

    def __hash__(self) -> int:
        return hash(self.rays)


def cone(
    p: SupportsIndex | None = None,
    q: SupportsIndex | None = None,
    *,
    rays: Sequence[Integers] | None = None,
    singularity: Integers | None = None,
    check: bool = False,
    force: bool = False,
) -> Any:
    """The cone from (1, 0) to (p, q), on primitive `rays`, or of the `singularity` (n, a), which is 1/n(1,a).

    It is a `Cone`, or outside the plane a `SpaceCone`.

    >>> cone(3, 7).regular_rays
    [(1, 0), (0, 1), (1, 2), (3, 7)]
    """
    keywords = cone_keywords(p, q, rays, singularity)
    source = Source("cone", **keywords, check=check, force=force)
    if keywords["rays"] and len(keywords["rays"]) != 2:
        found = source.values()
        pieces = [(piece["sign"], tuple(map(tuple, piece["rays"]))) for piece in found["pieces"]]
        return SpaceCone(source, tuple(map(tuple, found["rays"])), found["det"], pieces)
    return Cone(source, **_todd.cone_fields(source.document))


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
    p: SupportsIndex | None = None,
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

    With `vertices` it is the lesson on a polygon. With `explore` its page is the one on which a ray is dragged.
    `figure` picks one figure for `to_svg` and `to_tikz`.

    >>> print(explain(3, 7).render().splitlines()[0])
    The cone from (1, 0) to (3, 7)
    """
    cone = cone_keywords(p, q, rays, singularity)
    more = {"vertices": ratio_rows(vertices), "explore": explore, "figure": integer(figure)}
    return Lesson(Source("explain", **cone, **more, degree=integer(degree), kind=kind, check=check, force=force))

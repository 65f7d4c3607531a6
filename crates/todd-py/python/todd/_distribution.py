"""How the points (p/q, R q^(N-2) s_ij(p, q)) mod 1 fill the unit square."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import SupportsIndex

from . import _todd
from ._arguments import Integers, Pair, integers
from ._result import Record, Result, SavedSource, Source


@dataclass(frozen=True, repr=False)
class Stage(Record):
    """The statistics up to one q: the star discrepancy on the grid, and the Weyl averages E(m) within 1e-12."""

    max_q: int
    pairs: int
    discrepancy: float
    weyl: dict[Pair, complex] = field(repr=False)


@dataclass(frozen=True, repr=False)
class Distribution(Stage, Result):
    """A sweep, which is also a shard for `merge`.

    `decay` has the stages up to 2, 5, 10, 20, 50, ... and `max_q`. `histogram` has its rows from y = 0.
    """

    index: Pair
    min_q: int
    decay: list[Stage] = field(repr=False)
    histogram: list[list[int]] = field(repr=False)

    @staticmethod
    def from_json(text: str, *, check: bool = False, force: bool = False) -> "Distribution":
        """Read what `to_json` or the command line saved, in this or any earlier release."""
        return _distribution(text=text, check=check, force=force)

    def to_svg(self) -> str:
        """The points, or their density, beside the decay."""
        return self._source.document.picture("svg")

    def _repr_svg_(self) -> str:
        return self.to_svg()


def _distribution(**keywords: object) -> Distribution:
    source = SavedSource("distribution", "distribution", **keywords)
    index, min_q, stages, histogram = _todd.statistics(source.document)
    decay = [Stage(q, pairs, size, {m: complex(re, im) for m, re, im in weyl}) for q, pairs, size, weyl in stages]
    return Distribution(source, **vars(decay[-1]), index=index, min_q=min_q, decay=decay, histogram=histogram)


def distribution(
    max_q: SupportsIndex,
    index: Integers = (1, 1),
    *,
    min_q: SupportsIndex = 2,
    modes: SupportsIndex = 2,
    grid: SupportsIndex = 32,
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> Distribution:
    """Measure the points of all coprime 0 < p < q with q from `min_q` to `max_q`.

    >>> distribution(30).pairs
    277
    """
    return _distribution(
        index=integers(index),
        min_q=min_q,
        max_q=max_q,
        modes=modes,
        grid=grid,
        check=check,
        force=force,
        threads=threads,
    )


def merge(shards: Iterable[Distribution], *, check: bool = False, force: bool = False) -> Distribution:
    """Join shards, in any order, into exactly the result of one sweep. Gaps and overlaps are refused.

    >>> merge([distribution(30, min_q=11), distribution(10)]) == distribution(30)
    True
    """
    given = list(shards)
    if not all(isinstance(shard, Distribution) for shard in given):
        raise TypeError("a shard must be a Distribution; Distribution.from_json reads a saved one")
    return _distribution(shards=[shard._source.document for shard in given], check=check, force=force)


@dataclass(frozen=True)
class Point:
    """One exact point, with x = p/q."""

    p: int
    q: int
    x: Fraction
    y: Fraction


def points(max_q: SupportsIndex, index: Integers = (1, 1), *, min_q: SupportsIndex = 2) -> Iterator[Point]:
    """The exact points one at a time, by rising q and then p.

    >>> [str(point.y) for point in points(3)]
    ['0', '2/3', '1/3']
    """
    found = _todd.points({"index": integers(index), "min_q": min_q, "max_q": max_q})
    return (Point(p, q, Fraction(p, q), Fraction(r, q)) for p, q, r in found)


@dataclass(frozen=True)
class ExponentialSum:
    """K(m*F, q), with Weil's bound where that applies."""

    value: complex
    weil_bound: float | None


def exponential_sums(
    q: SupportsIndex, index: Integers = (1, 1), *, modes: SupportsIndex = 2, check: bool = False, force: bool = False
) -> dict[Pair, ExponentialSum]:
    """The exponential sums of one q, by their mode m. For index (1, 1) they are Kloosterman sums.

    >>> kloosterman = exponential_sums(101)[0, 1]
    >>> abs(kloosterman.value) <= kloosterman.weil_bound
    True
    """
    source = Source("exponential sums", index=integers(index), q=q, modes=modes, check=check, force=force)
    sums = _todd.exponential_sums(source.document)
    return {m: ExponentialSum(complex(re, im), bound) for m, re, im, bound in sums}

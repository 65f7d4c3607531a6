"""Todd series."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, SupportsIndex

from . import _todd
from ._arguments import Integers, Method, Pair, cone_keywords
from ._result import Formula, SavedSource


@dataclass(frozen=True, eq=False, repr=False)
class Series(Formula):
    """Homogeneous parts of a cone's Todd series. Asking for a term outside `degrees` is an error, never 0."""

    rays: tuple[Pair, Pair]
    det: int
    degrees: range

    @staticmethod
    def from_json(text: str, *, check: bool = False, force: bool = False) -> "Series":
        """Read what `to_json` or the command line saved, in this or any earlier release."""
        return _series("saved series", text=text, check=check, force=force)

    def t(self, i: SupportsIndex, j: SupportsIndex) -> Fraction:
        """The number t_ij: i! j! times the coefficient of x^i y^j in the series before any normalizing."""
        return _todd.series_term(self._source.document, i, j, True)

    def coefficient(self, i: SupportsIndex, j: SupportsIndex) -> Fraction:
        """The coefficient of x^i y^j."""
        return _todd.series_term(self._source.document, i, j, False)

    def part(self, degree: SupportsIndex) -> dict[Pair, Fraction]:
        """The nonzero coefficients of one degree, by their exponents (i, j)."""
        return dict(_todd.series_part(self._source.document, degree))

    def to_sympy(self) -> Any:
        """The sum of the parts as a SymPy expression in the symbols x and y. This needs SymPy."""
        import sympy

        x, y = sympy.symbols("x y")
        terms = (term for degree in self.degrees for term in self.part(degree).items())
        return sympy.Add(*(sympy.Rational(c.numerator, c.denominator) * x**i * y**j for (i, j), c in terms))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Series):
            return NotImplemented
        same_outline = (self.rays, self.degrees) == (other.rays, other.degrees)
        return same_outline and all(self.part(degree) == other.part(degree) for degree in self.degrees)

    def __hash__(self) -> int:
        return hash((self.rays, self.degrees))


def _series(command: str, **keywords: object) -> Series:
    source = SavedSource("saved series", command, **keywords)
    rays, det, degrees = _todd.series_outline(source.document)
    return Series(source, rays, det, range(degrees[0], degrees[-1] + 1))


def series(
    p: SupportsIndex | None = None,
    q: SupportsIndex | None = None,
    degree: SupportsIndex = 4,
    *,
    rays: Sequence[Integers] | None = None,
    part: SupportsIndex | None = None,
    method: Method = "auto",
    normalized: bool = False,
    by_cone: bool = False,
    check: bool = False,
    force: bool = False,
) -> Series:
    """The Todd series of the cone from (1, 0) to (p, q), or on two `rays`, up to `degree`.

    `part` gives that degree alone instead. `normalized` divides by det*x*y, which lowers each degree by 2.
    `by_cone` adds each nonsingular cone's contribution to the text, LaTeX and JSON.

    >>> series(3, 7).t(2, 2)
    Fraction(289, 36)
    """
    return _series(
        "series",
        **cone_keywords(p, q, rays),
        degree=degree,
        part=part,
        method=method,
        normalized=normalized,
        by_cone=by_cone,
        check=check,
        force=force,
    )

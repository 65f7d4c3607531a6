"""Todd series."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import factorial
from operator import index
from typing import Any, SupportsIndex

from . import _todd
from ._arguments import Integers, Method, Pair, cone_keywords, integer, ratios
from ._polynomial import Polynomial, Quotient, SeriesArithmetic, quotient
from ._result import Formula, SavedSource, Source


@dataclass(frozen=True, eq=False, repr=False)
class Series(Formula, SeriesArithmetic):
    """Homogeneous parts of a cone's Todd series. Asking for a term outside `degrees` is an error, never 0.

    A series with all its lower parts adds, multiplies and substitutes as a `TruncatedSeries`.
    """

    rays: tuple[Pair, Pair]
    det: int
    degrees: range

    @staticmethod
    def from_json(text: str, *, check: bool = False, force: bool = False) -> Any:
        """Read what `to_json` or the command line saved, in this or any earlier release; also a `SpaceSeries`."""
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

    def to_polynomial(self) -> Polynomial:
        """The sum of the parts as a polynomial in x and y; a `ValueError` if it is normalized, and so has poles."""
        return Polynomial(_todd.series_polynomial(self._source.document))

    def _truncated(self) -> _todd.Truncated:
        lowest = self.degrees[0]
        if lowest > 0 or lowest == -1 or (lowest == 0 and self.part(0) != {(0, 0): 1}):
            raise ValueError("the lower parts of this series are not known; use to_polynomial()")
        x, y = Polynomial("x"), Polynomial("y")
        shift = -lowest // 2
        terms = (term for degree in self.degrees for term in self.part(degree).items())
        top = sum((value * x ** (i + shift) * y ** (j + shift) for (i, j), value in terms), Polynomial())
        return _todd.Truncated.of(top._native, ["x", "y"], len(self.degrees) - 1).divided(((x * y) ** shift)._native)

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


@dataclass(frozen=True, repr=False)
class Family(Formula):
    """The Todd series of a family of cones. `cases` gives the t_ij, by (i, j), under each condition."""

    variables: tuple[str, ...]
    cases: dict[str, dict[Pair, Polynomial | Quotient]] = field(repr=False)

    def t(self, i: SupportsIndex, j: SupportsIndex) -> Polynomial | Quotient:
        """The formula for t_ij, if there is one case only."""
        if len(self.cases) != 1:
            raise ValueError(f"the family has {len(self.cases)} cases; choose one from `cases`")
        (terms,) = self.cases.values()
        if (index(i), index(j)) not in terms:
            raise ValueError(f"the family has no term with i = {index(i)} and j = {index(j)}")
        return terms[index(i), index(j)]

    def to_polynomial(self) -> Polynomial:
        """The sum of t_ij x^i y^j/(i! j!), if there is one case only and its terms are polynomials."""
        x, y = Polynomial("x"), Polynomial("y")
        indices = {pair for terms in self.cases.values() for pair in terms}
        return sum((x**i * y**j * self.t(i, j) / (factorial(i) * factorial(j)) for i, j in indices), Polynomial())


@dataclass(frozen=True, repr=False)
class SpaceSeries(Formula):
    """Homogeneous parts of the Todd series of a cone outside the plane, in x1, x2, ...; xi goes with the i-th ray."""

    rays: tuple[tuple[int, ...], ...]
    det: int
    degrees: range
    _terms: dict[tuple[int, ...], tuple[Fraction, Fraction]] = field(repr=False)

    def _term(self, exponents: tuple[SupportsIndex, ...]) -> tuple[Fraction, Fraction]:
        key = tuple(map(index, exponents))
        if key not in self._terms:
            raise ValueError(f"the series has no term with the exponents {key}")
        return self._terms[key]

    def coefficient(self, *exponents: SupportsIndex) -> Fraction:
        """The coefficient with these exponents."""
        return self._term(exponents)[0]

    def t(self, *indices: SupportsIndex) -> Fraction:
        """The coefficient times the factorials of its exponents, in the series before any normalizing."""
        lowered = max(0, -min(map(min, self._terms)))
        return self._term(tuple(index(r) - lowered for r in indices))[1]

    def part(self, degree: SupportsIndex) -> dict[tuple[int, ...], Fraction]:
        """The nonzero coefficients of one degree, by their exponents."""
        if index(degree) not in self.degrees:
            raise ValueError(f"degree {index(degree)} is not known")
        return {key: value for key, (value, _) in self._terms.items() if value and sum(key) == index(degree)}

    def to_polynomial(self) -> Polynomial:
        """The sum of the parts; a `ValueError` if the series is normalized, and so has poles."""
        return Polynomial(self.render("gp").splitlines()[-1])

    def __hash__(self) -> int:
        return hash((self.rays, self.degrees))


def _in_space(source: Source) -> SpaceSeries:
    found = source.values()
    terms = (term for part in found["parts"] for term in part["terms"])
    by_exponents = {tuple(term["exponents"]): (Fraction(term["coefficient"]), Fraction(term["t"])) for term in terms}
    degrees = range(found["parts"][0]["degree"], found["parts"][-1]["degree"] + 1)
    return SpaceSeries(source, tuple(map(tuple, found["rays"])), found["det"], degrees, by_exponents)


def _symbolic(**keywords: object) -> Series | Family:
    source = Source("series", **keywords)
    found = _todd.family_cases(source.document)
    if found is None:
        series: Series = _series("series", **keywords)
        return series
    cases = {where: {pair: quotient(sides) for pair, sides in terms} for where, terms in found[1]}
    return Family(source, tuple(found[0]), cases)


def _series(command: str, **keywords: object) -> Any:
    source = SavedSource("saved series", command, **keywords)
    outline = _todd.series_outline(source.document)
    if outline is None:
        return _in_space(source)
    rays, det, degrees = outline
    return Series(source, rays, det, range(degrees[0], degrees[-1] + 1))


def series(
    p: SupportsIndex | str | Polynomial | None = None,
    q: SupportsIndex | str | Polynomial | None = None,
    degree: SupportsIndex = 4,
    *,
    rays: Sequence[Integers] | None = None,
    singularity: Integers | None = None,
    quotients: str | Iterable[Any] | None = None,
    shift: Iterable[Any] | None = None,
    part: SupportsIndex | None = None,
    method: Method = "auto",
    normalized: bool = False,
    by_cone: bool = False,
    check: bool = False,
    force: bool = False,
) -> Any:
    """The Todd series of the cone from (1, 0) to (p, q), on `rays`, or of a `singularity` (n, a), up to `degree`.

    `quotients` are those of q/p, as numbers, polynomials or text; p and q may be such polynomials too. With
    symbols the result is a `Family`, and otherwise a `Series`, or outside the plane a `SpaceSeries`. `shift` is two
    fractions (x, y).

    `part` gives that degree alone instead. `normalized` divides by det*x*y, which lowers each degree by 2.
    `by_cone` adds each nonsingular cone's contribution to the text, LaTeX and JSON.

    >>> series(3, 7).t(2, 2)
    Fraction(289, 36)
    >>> 12 * series(quotients="a,b").t(1, 1)
    Polynomial('a^2*b - a*b^2 + 3*a*b + 3')
    >>> list(series(3, "n").cases)
    ['n % 3 == 1', 'n % 3 == 2']
    """
    pair: list[Any] = [p, q]
    symbols = list(map(Polynomial, pair)) if any(isinstance(entry, str | Polynomial) for entry in pair) else None
    if symbols and not any(entry.variables for entry in symbols):
        raise TypeError("p and q are integers, or polynomials with a symbol")
    numbers = [None, None] if symbols else pair
    keywords = {
        **cone_keywords(numbers[0], numbers[1], rays, singularity),
        "degree": integer(degree),
        "shift": ratios(shift),
        "part": integer(part),
        "method": method,
        "normalized": normalized,
        "by_cone": by_cone,
        "check": check,
        "force": force,
    }
    if symbols and quotients is not None:
        raise TypeError("give either p and q, or quotients")
    if symbols:
        return _symbolic(symbols=symbols, **keywords)
    if quotients is None:
        return _series("series", **keywords)
    entries = quotients.split(",") if isinstance(quotients, str) else quotients
    return _symbolic(quotients=list(map(Polynomial, entries)), **keywords)

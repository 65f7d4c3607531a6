"""Todd series."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import factorial, prod
from operator import index
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias, TypedDict, overload

from . import _todd
from ._arguments import Method, Pair, integer, ratios
from ._cone_input import PlaneCone, PlaneRays, Symbols, cone_keywords, entries
from ._polynomial import Polynomial, Quotient, SeriesArithmetic, quotient
from ._result import Formula, SavedSource
from ._symbolic import by_cases

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A `repr` shows about so many characters of the terms.
SHOWN_TERMS = 400

Kind: TypeAlias = Literal["regular", "hirzebruch-jung"]
Function: TypeAlias = Polynomial | Quotient


@dataclass(frozen=True, eq=False, repr=False)
class AnySeries(Formula):
    """What all series share."""

    @staticmethod
    def from_json(text: str, *, check: bool = False, force: bool = False) -> Any:
        """Read a series of any kind that `to_json` or the command line saved, in this or any earlier release."""
        return _series("saved series", text=text, check=check, force=force)

    def _formulas(self) -> dict[str, list[Function]]:
        found = _todd.series_formulas(self._source.document)
        return {where: list(map(quotient, parts)) for where, parts in found}

    def _parts(self) -> list[Function]:
        cases = self._formulas()
        if len(cases) != 1:
            raise ValueError(f"the family has {len(cases)} cases; choose one from `cases`")
        return next(iter(cases.values()))

    def _formula(self, degree: SupportsIndex) -> Function:
        degrees = _todd.series_outline(self._source.document)["degrees"]
        if index(degree) not in degrees:
            raise ValueError(f"degree {index(degree)} is not known")
        return self._parts()[index(degree) - int(degrees[0])]

    def to_polynomial(self) -> Polynomial:
        """The sum of the parts; a `ValueError` if it has poles, as a normalized series has, or several cases."""
        parts = self._parts()
        polynomials = [part for part in parts if isinstance(part, Polynomial)]
        if len(polynomials) < len(parts):
            raise ValueError("the series has a pole, so it is not a polynomial")
        return sum(polynomials, Polynomial())

    def to_sympy(self) -> Any:
        """The sum of the parts in SymPy, with a `Piecewise` if there are conditions. This needs SymPy."""
        import sympy

        def written(part: Function) -> Any:
            is_expanded = isinstance(part, Quotient) and len(part.denominator.terms()) == 1
            return sympy.expand(part.to_sympy()) if is_expanded else part.to_sympy()

        return by_cases((where, sympy.Add(*map(written, parts))) for where, parts in self._formulas().items())

    def __repr__(self) -> str:
        terms = " ".join(self.render().partition("\n")[2].split())
        shown = terms if len(terms) <= SHOWN_TERMS else terms[:SHOWN_TERMS] + " ..."
        return f"<{super().__repr__()} {shown}>"


@dataclass(frozen=True, eq=False, repr=False)
class Series(AnySeries, SeriesArithmetic):
    """Homogeneous parts of a plane cone's Todd series. Asking for a term outside `degrees` is an error, never 0.

    A series with all its lower parts adds, multiplies and substitutes as a `TruncatedSeries`.
    """

    rays: tuple[Pair, Pair]
    det: int
    degrees: range

    def t(self, i: SupportsIndex, j: SupportsIndex) -> Fraction:
        """The number t_ij: i! j! times the coefficient of x^i y^j in the series before any normalizing."""
        return _todd.series_term(self._source.document, [i, j], True)

    def coefficient(self, i: SupportsIndex, j: SupportsIndex) -> Fraction:
        """The coefficient of x^i y^j."""
        return _todd.series_term(self._source.document, [i, j], False)

    def part(self, degree: SupportsIndex) -> dict[Pair, Fraction]:
        """The nonzero coefficients of one degree, by their exponents (i, j)."""
        return {(i, j): value for (i, j), value in _todd.series_part(self._source.document, degree)}

    def _truncated(self) -> _todd.Truncated:
        lowest = self.degrees[0]
        if lowest > 0 or lowest == -1 or (lowest == 0 and self.part(0) != {(0, 0): 1}):
            raise ValueError("the lower parts of this series are not known; use to_polynomial()")
        x, y = Polynomial("x"), Polynomial("y")
        shift = -lowest // 2
        terms = (term for degree in self.degrees for term in self.part(degree).items())
        top = sum((value * x ** (i + shift) * y ** (j + shift) for (i, j), value in terms), Polynomial())
        return _todd.Truncated.of(top._native, ["x", "y"], len(self.degrees) - 1).divided(((x * y) ** shift)._native)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Series):
            return NotImplemented
        same_outline = (self.rays, self.degrees) == (other.rays, other.degrees)
        return same_outline and all(self.part(degree) == other.part(degree) for degree in self.degrees)

    def __hash__(self) -> int:
        return hash((self.rays, self.degrees))


@dataclass(frozen=True, repr=False)
class Family(AnySeries):
    """The series of a family of cones. `cases` gives the t_r of a Todd series, by their index, under each condition."""

    variables: tuple[str, ...]
    cases: dict[str, dict[tuple[int, ...], Function]] = field(repr=False)

    def t(self, i: SupportsIndex, j: SupportsIndex, *more: SupportsIndex) -> Function:
        """The formula for the t of this index, if there is one case only."""
        if len(self.cases) != 1:
            raise ValueError(f"the family has {len(self.cases)} cases; choose one from `cases`")
        (terms,) = self.cases.values()
        key = tuple(map(index, (i, j, *more)))
        if key not in terms:
            raise ValueError(f"the family has no term of the index {key}")
        return terms[key]

    def part(self, degree: SupportsIndex) -> Function:
        """The part of one degree as a formula, if there is one case only."""
        return self._formula(degree)

    def to_polynomial(self) -> Polynomial:
        """The sum of t_r x^r/r!, before any normalizing, if there is one case only and its terms are polynomials."""
        keys = {key for terms in self.cases.values() for key in terms}
        if not keys:
            return super().to_polynomial()

        def term(key: tuple[int, ...]) -> Any:
            names = "xy" if len(key) == 2 else [f"x{k + 1}" for k in range(len(key))]
            monomial: Any = prod(Polynomial(x) ** r / factorial(r) for x, r in zip(names, key, strict=True))
            return monomial * self.t(*key)

        return sum(map(term, keys), Polynomial())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Family) and (self.variables, self._formulas()) == (other.variables, other._formulas())


@dataclass(frozen=True, eq=False, repr=False)
class SpaceSeries(AnySeries):
    """Homogeneous parts of the Todd series of a cone outside the plane, in x1, x2, ...; xi goes with the i-th ray."""

    rays: tuple[tuple[int, ...], ...]
    det: int
    degrees: range

    def coefficient(self, *exponents: SupportsIndex) -> Fraction:
        """The coefficient with these exponents."""
        return _todd.series_term(self._source.document, exponents, False)

    def t(self, *indices: SupportsIndex) -> Fraction:
        """The coefficient times the factorials of its exponents, in the series before any normalizing."""
        return _todd.series_term(self._source.document, indices, True)

    def part(self, degree: SupportsIndex) -> dict[tuple[int, ...], Fraction]:
        """The nonzero coefficients of one degree, by their exponents."""
        return {tuple(key): value for key, value in _todd.series_part(self._source.document, degree)}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SpaceSeries) and (self.rays, self._parts()) == (other.rays, other._parts())

    def __hash__(self) -> int:
        return hash((self.rays, self.degrees))


@dataclass(frozen=True, eq=False, repr=False)
class AmbientSeries(AnySeries):
    """Homogeneous parts of the sum S(z) of a pointed cone, as rational functions of z1, z2, ..., from degree -n."""

    rays: tuple[tuple[int, ...], ...]
    degrees: range

    def part(self, degree: SupportsIndex) -> Function:
        """The part of one degree."""
        return self._formula(degree)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AmbientSeries) and self._parts() == other._parts()

    def __hash__(self) -> int:
        return hash(self.degrees)


SomeSeries: TypeAlias = Series | SpaceSeries | AmbientSeries | Family


def _series(command: str, **keywords: object) -> SomeSeries:
    source = SavedSource("saved series", command, **keywords)
    found = _todd.series_outline(source.document)
    if found["variables"]:
        listed = _todd.family_cases(source.document)
        cases = {where: {tuple(key): quotient(sides) for key, sides in terms} for where, terms in listed}
        return Family(source, tuple(found["variables"]), cases)
    rays: Any = tuple(map(tuple, found["rays"]))
    degrees = range(found["degrees"][0], found["degrees"][-1] + 1)
    if found["is_ambient"]:
        return AmbientSeries(source, rays, degrees)
    return (Series if (len(rays), len(rays[0])) == (2, 2) else SpaceSeries)(source, rays, found["det"], degrees)


class Options(TypedDict, total=False):
    """The keywords of `series` that do not change the type of its result."""

    shift: Iterable[Any] | None
    coset: Iterable[Any] | None
    part: SupportsIndex | range | None
    method: Method
    normalized: bool
    by_cone: bool
    kind: Kind
    check: bool
    force: bool
    threads: SupportsIndex | None


@overload
def series(p: SupportsIndex, q: SupportsIndex, degree: SupportsIndex = 4, **options: "Unpack[Options]") -> Series: ...
@overload
def series(p: PlaneCone, *, degree: SupportsIndex = 4, **options: "Unpack[Options]") -> Series: ...
@overload
def series(*, rays: PlaneRays, degree: SupportsIndex = 4, **options: "Unpack[Options]") -> Series: ...
@overload
def series(*, singularity: Pair, degree: SupportsIndex = 4, **options: "Unpack[Options]") -> Series: ...
@overload
def series(p: Symbols, q: Any, degree: SupportsIndex = 4, **options: "Unpack[Options]") -> Family: ...
@overload
def series(p: SupportsIndex, q: Symbols, degree: SupportsIndex = 4, **options: "Unpack[Options]") -> Family: ...
@overload
def series(*, quotients: str, degree: SupportsIndex = 4, **options: "Unpack[Options]") -> Family: ...
@overload
def series(
    p: Any = None,
    q: Any = None,
    degree: SupportsIndex = 4,
    *,
    rays: Any = None,
    singularity: Iterable[Any] | None = None,
    quotients: str | Iterable[Any] | None = None,
    ambient: bool = False,
    **options: "Unpack[Options]",
) -> SomeSeries: ...
def series(
    p: Any = None,
    q: Any = None,
    degree: SupportsIndex = 4,
    *,
    rays: Any = None,
    singularity: Iterable[Any] | None = None,
    quotients: str | Iterable[Any] | None = None,
    ambient: bool = False,
    shift: Iterable[Any] | None = None,
    coset: Iterable[Any] | None = None,
    part: SupportsIndex | range | None = None,
    method: Method = "auto",
    normalized: bool = False,
    by_cone: bool = False,
    kind: Kind = "regular",
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> SomeSeries:
    """The series of the cone from (1, 0) to (p, q), on `rays`, or of a `singularity`, up to `degree`.

    A cone of ours or of Sage may stand in place of p. `singularity` is (n, a) for 1/n(1,a), or (r, (a1, ..., an)).
    `quotients` are those of q/p. Entries are numbers, or polynomials as text or of SymPy or Sage.

    The result is a `Series` in the plane, a `SpaceSeries` outside it, and a `Family` with symbols. With `ambient`,
    or with more rays than coordinates, it is an `AmbientSeries`.

    `coset` is a vector of fractions; in the plane, `shift` (x, y) is the coset (y, x). `part` gives one degree or a
    range instead. `normalized` divides by det*x*y, which lowers each degree by 2. `by_cone` adds each nonsingular
    cone's contribution to the text, LaTeX and JSON, for the decomposition of this `kind`.

    >>> series(3, 7).t(2, 2)
    Fraction(289, 36)
    >>> 12 * series(quotients="a,b").t(1, 1)
    Polynomial('a^2*b - a*b^2 + 3*a*b + 3')
    >>> list(series(3, "n").cases)
    ['n % 3 == 1', 'n % 3 == 2']
    >>> series(rays=[(1, 0, 0), (1, 1, 0), (1, 1, 1), (1, 0, 1)]).part(-3)(z1=7, z2=2, z3=3)
    Fraction(7, 120)
    """
    if isinstance(part, range) and (part.step != 1 or not part):
        raise ValueError("a range of degrees must not be empty, and has the step 1")
    ends = [part[0], part[-1]] if isinstance(part, range) else None if part is None else [index(part)] * 2
    return _series(
        "series",
        **cone_keywords(p, q, rays, singularity),
        quotients=entries(quotients),
        degree=integer(degree),
        shift=ratios(shift),
        coset=ratios(coset),
        part=ends,
        method=method,
        normalized=normalized,
        ambient=ambient,
        by_cone=by_cone,
        kind=kind,
        check=check,
        force=force,
        threads=integer(threads),
    )

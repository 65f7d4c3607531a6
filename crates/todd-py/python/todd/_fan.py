"""The Todd class of a toric variety."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import prod
from typing import Any, SupportsIndex

from ._arguments import Integers, integer, integers, rows
from ._cone_input import entries
from ._polynomial import Polynomial
from ._polytopes import polytope_keywords
from ._result import Formula, Source
from ._symbolic import to_sympy


@dataclass(frozen=True, repr=False)
class Fan(Formula):
    """A complete simplicial fan with its Todd class in D1, D2, ...; Dk goes with `rays[k - 1]`.

    `cones` lists places in `rays`, from 0. `chi` is the Euler characteristic of the divisor, if one was given: an
    `int`, or with symbols a formula as text.
    """

    rays: tuple[tuple[int, ...], ...]
    cones: list[tuple[int, ...]]
    chi: int | str | None
    terms: dict[tuple[int, ...], Fraction] = field(repr=False)

    def part(self, degree: SupportsIndex) -> dict[tuple[int, ...], Fraction]:
        """The nonzero coefficients of one degree of the Todd class, by their exponents."""
        return {exponents: value for exponents, value in self.terms.items() if sum(exponents) == integer(degree)}

    def to_polynomial(self) -> Polynomial:
        """The Todd class."""
        divisors = [Polynomial(f"D{k + 1}") for k in range(len(self.rays))]
        terms = (prod(map(pow, divisors, exponents), start=Polynomial(c)) for exponents, c in self.terms.items())
        return sum(terms, Polynomial())

    def to_sympy(self) -> Any:
        """The Todd class in SymPy. This needs SymPy."""
        return self.to_polynomial().to_sympy()

    def chi_to_sympy(self) -> Any:
        """The Euler characteristic in SymPy. This needs SymPy."""
        if self.chi is None:
            raise ValueError("no divisor was given")
        return to_sympy(str(self.chi))

    def to_svg(self) -> str:
        """The picture of a plane fan."""
        return self._source.document.picture("svg")

    def to_tikz(self) -> str:
        """The same as a TikZ picture."""
        return self._source.document.picture("latex")

    def __hash__(self) -> int:
        return hash(self.rays)


def fan(
    rays: Any = None,
    cones: Iterable[Integers] | None = None,
    *,
    weights: Integers | None = None,
    polytope: Any = None,
    divisor: str | Iterable[Any] | None = None,
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> Fan:
    """The Todd class of a complete simplicial fan, and the Euler characteristic of a `divisor`, which may have symbols.

    The fan is its `rays` with its maximal `cones`, which list places from 0 and may be left out in the plane; or one of
    ours, or a fan or a toric variety of Sage; or that of the `weights` of a projective space; or the normal fan of a
    `polytope`, which is given as for `count`.

    >>> fan(weights=(1, 2, 3), divisor=(7, 0, 0)).chi
    8
    >>> fan([(1, 0), (0, 1), (-2, -3)]).terms[1, 0, 1]
    Fraction(11, 12)
    """
    given = rays.fan() if hasattr(rays, "fan") else rays
    if isinstance(given, Fan):
        rays, cones = given.rays, given.cones
    elif hasattr(given, "generating_cones"):
        rays, cones = given.rays(), [cone.ambient_ray_indices() for cone in given.generating_cones()]
    source = Source(
        "fan",
        **({} if polytope is None else polytope_keywords(polytope, None, None, None, False)),
        is_normal=polytope is not None,
        rays=rows(rays),
        cones=[[place + 1 for place in cone] for cone in rows(cones) or []],
        weights=integers(weights),
        divisor=entries(divisor),
        check=check,
        force=force,
        threads=integer(threads),
    )
    found = source.values()
    listed = (term for part in found["parts"] for term in part["terms"] if term["coefficient"])
    terms = {tuple(term["exponents"]): Fraction(term["coefficient"]) for term in listed}
    places = [tuple(number - 1 for number in cone) for cone in found["cones"]]
    return Fan(source, tuple(map(tuple, found["rays"])), places, found.get("chi"), terms)

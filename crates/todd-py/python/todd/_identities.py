"""Tests and derivations of reciprocity laws."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, SupportsIndex

from . import _todd
from ._arguments import Integers, integer, rows, texts
from ._result import Formula, Record, Result, Source


@dataclass(frozen=True, repr=False)
class Case(Record):
    """Values of the variables, and both sides there. An irrational side is a formula, as text."""

    variables: dict[str, int]
    left: Fraction
    right: Fraction


@dataclass(frozen=True, repr=False)
class Outcome(Record):
    """What testing one identity found. `name` is None for an equation of one's own.

    `points` holds the first cases that hold, if every variable was given a value.
    """

    name: str | None
    statements: list[str]
    holds: bool
    cases: int
    undefined: int
    sums_by_definition: int
    sums_by_formula: int
    counterexample: Case | None
    points: list[Case]


@dataclass(frozen=True, repr=False)
class Verification(Result):
    """Tests on finitely many cases, which are no proof. It is true if no counterexample was found."""

    results: list[Outcome]

    @property
    def counterexample(self) -> Case | None:
        """The smallest counterexample of the first identity that has one."""
        return next((result.counterexample for result in self.results if not result.holds), None)

    @property
    def holds(self) -> bool:
        """Whether there is none."""
        return self.counterexample is None

    @property
    def cases(self) -> int:
        """The cases in which both sides were compared."""
        return sum(result.cases for result in self.results)

    def __bool__(self) -> bool:
        return self.holds


def _outcome(fields: dict[str, Any]) -> Outcome:
    def case(sides: Any) -> Case:
        return Case(dict(sides[0]), *sides[1:])

    found, points = fields.pop("counterexample"), fields.pop("points")
    return Outcome(**fields, counterexample=found and case(found), points=list(map(case, points)))


def verify(
    *names: str,
    equation: str | None = None,
    where: str | Iterable[str] = (),
    common_factors: bool = False,
    max: SupportsIndex | None = None,
    at: Mapping[str, SupportsIndex] | None = None,
    rays: Sequence[Integers] | None = None,
    weight: SupportsIndex | None = None,
    force: bool = False,
) -> Verification:
    """Test the built-in laws of these names, by default all of them, or an `equation`, inequality or congruence.

    Variables that `at` does not fix run from 1 to `max`. They are pairwise coprime unless `common_factors` is
    set or a condition in `where` mentions gcd. Three `rays` fix those of the law `cocycle`.

    >>> verify(equation="s(p,q) = 0", where="p < q").counterexample.variables
    {'p': 1, 'q': 3}
    """
    conditions = texts(where)
    if equation is None and (conditions or common_factors):
        raise TypeError("where and common_factors need an equation")
    if equation is not None and names:
        raise TypeError("give either names of laws or an equation")
    source = Source(
        "verify",
        names=names,
        equation=equation,
        where=conditions,
        common_factors=common_factors,
        weight=integer(weight),
        max=integer(max),
        at=[(name, integer(value)) for name, value in dict(at or {}).items()],
        rays=rows(rays),
        force=force,
    )
    return Verification(source, list(map(_outcome, _todd.outcomes(source.document))))


@dataclass(frozen=True)
class Law:
    """A built-in law, in the notation that `verify` reads."""

    name: str
    summary: str
    statements: list[str]
    condition: str | None


def laws() -> list[Law]:
    """The built-in laws.

    >>> laws()[0].name
    'dedekind'
    """
    return [Law(*fields) for fields in _todd.laws()]


@dataclass(frozen=True)
class Identity:
    """A derived law: `equation` is as `verify` reads it."""

    equation: str
    latex: str


@dataclass(frozen=True, repr=False)
class Reciprocity(Formula):
    """The laws of one weight, for coprime p, q >= 1."""

    identities: list[Identity]


def reciprocity(weight: SupportsIndex = 2, *, check: bool = False, force: bool = False) -> Reciprocity:
    """Derive the laws of this weight that tie s_ij(p, q) to s_ij(q, p).

    >>> all(verify(equation=law.equation, max=8) for law in reciprocity(4).identities)
    True
    """
    source = Source("reciprocity", weight=integer(weight), check=check, force=force)
    return Reciprocity(source, [Identity(*fields) for fields in _todd.identities(source.document)])

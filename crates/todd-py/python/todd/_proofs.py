"""Proofs of identities."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, SupportsIndex

from ._arguments import integer, texts
from ._identities import Case
from ._result import SHOWN_LATEX, Result, SavedSource


@dataclass(frozen=True, repr=False)
class Proof(Result):
    """A verdict on a claim about all positive integers. It is true only if the claim is proved.

    `laws` are those that a proof rests on, and `to_json` gives its certificate.
    """

    verdict: Literal["proved", "refuted", "unknown"]
    counterexample: Case | None
    laws: list[str]

    @staticmethod
    def from_json(text: str, *, force: bool = False) -> "Proof":
        """Replay a certificate of this or any earlier release. One that does not hold raises `CheckError`."""
        return _proof("saved proof", text=text, force=force)

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def _repr_latex_(self) -> str | None:
        latex = self.render("latex")
        return latex if len(latex) <= 3 * SHOWN_LATEX else None


def _proof(command: str, **keywords: object) -> Proof:
    source = SavedSource("saved proof", command, **keywords)
    found = source.values()
    point = found.get("counterexample")
    sides = (
        [Fraction(side) if isinstance(side, int) else side for side in (point["left"], point["right"])] if point else []
    )
    laws = dict.fromkeys(law for result in found["results"] for law in result["laws"])
    return Proof(source, found["verdict"], point and Case(point["variables"], sides[0], sides[1]), list(laws))


def prove(
    *names: str,
    equation: str | None = None,
    where: str | Iterable[str] = (),
    common_factors: bool = False,
    weight: SupportsIndex | None = None,
    budget: SupportsIndex | None = None,
    instance: Mapping[str, SupportsIndex] | None = None,
    steps: bool = False,
    force: bool = False,
) -> Proof:
    """Prove or refute the built-in laws of these names, or an `equation`, under the hypotheses of `verify`.

    After `budget` steps the verdict is "unknown". `instance` is a point that meets the conditions, for those whose
    solutions are too large to be found. With `steps`, the proof is printed with each of its routine steps.

    >>> prove(equation="s(n,n^2 + 1) = 0").verdict
    'proved'
    >>> prove(equation="s(2,q) = (q - 1)*(q - 5)/(24*q)").counterexample.variables
    {'q': 2}
    """
    return _proof(
        "prove",
        names=names,
        equation=equation,
        where=texts(where),
        common_factors=common_factors,
        weight=integer(weight),
        budget=integer(budget),
        instance=[(name, integer(value)) for name, value in dict(instance or {}).items()],
        steps=steps,
        force=force,
    )

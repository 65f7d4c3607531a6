"""Exact values of expressions."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsIndex

from ._arguments import integer, is_sequence, items, ratio, texts
from ._result import Formula, Source
from ._symbolic import by_cases, notation, to_sympy


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation(Formula):
    """One `value`, with its `decimal` if digits were asked for; or a table in `rows`, by the values of `variables`.

    A value is a `Fraction`, or if it is irrational a sum of cosines, as text. In a table it is None where it is
    undefined. An evaluation equals its value. If variables are left free, `cases` gives a formula for each condition.
    """

    value: Fraction | str | None
    decimal: Decimal | None
    variables: tuple[str, ...]
    rows: dict[tuple[Fraction, ...], Fraction | str | None] | None
    cases: dict[str, str] | None

    def to_sympy(self) -> Any:
        """The value or the closed form in SymPy. This needs SymPy."""
        if self.cases is not None:
            return by_cases((where, to_sympy(formula)) for where, formula in self.cases.items())
        if self.value is None:
            raise ValueError("a table is not a formula; see `rows`")
        return to_sympy(json.loads(self.to_json())["value"])

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Evaluation):
            return self.to_json() == other.to_json()
        return self.value is not None and self.value == other

    def __hash__(self) -> int:
        return hash(self.value)


def _value(entry: Mapping[str, Any]) -> Fraction | str | None:
    value: int | Fraction | str | None = entry.get("value")
    return Fraction(value) if isinstance(value, int) else value


def evaluate(
    expression: Any,
    at: Mapping[str, Any] | None = None,
    *,
    where: Any = (),
    digits: SupportsIndex | None = None,
    budget: SupportsIndex | None = None,
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> Evaluation:
    """The exact value of an expression. `at` gives each variable a number, or a range or list, which makes a table.

    >>> evaluate("12*s(p,q) + 1", {"p": 3, "q": 7}).value
    Fraction(1, 7)
    >>> evaluate("cos(Pi/5)", digits=5).decimal
    Decimal('0.80902')
    >>> evaluate("s(1,n)").cases
    {'1': '(n - 2)*(n - 1)/(12*n)'}
    """
    given = [
        (name, list(map(ratio, items(value))), False) if is_sequence(value) else (name, [ratio(value)], True)
        for name, value in dict(at or {}).items()
    ]
    source = Source(
        "eval",
        expression=notation(expression),
        at=given,
        where=texts(where),
        digits=integer(digits),
        budget=integer(budget),
        check=check,
        force=force,
        threads=integer(threads),
    )
    found = source.values()
    rows = {tuple(row["at"].values()): _value(row) for row in found["rows"]} if "rows" in found else None
    decimal = Decimal(found["decimal"]) if "decimal" in found else None
    written = json.loads(source.render("json"))["cases"] if "cases" in found else ()
    cases = {case["where"]: case["value"] for case in written}
    return Evaluation(source, _value(found), decimal, tuple(found.get("variables", ())), rows, cases or None)

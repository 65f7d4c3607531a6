"""Generalized Dedekind sums."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsIndex

from . import _todd
from ._arguments import Integers, Method, Pair, integer, integers, items
from ._result import Source


def _index(i: SupportsIndex, j: SupportsIndex, index: Integers | None) -> Integers | None:
    if index is not None and (integer(i), integer(j)) != (1, 1):
        raise TypeError("give either i and j, or index")
    return (i, j) if index is None else integers(index)


def _sums(**keywords: object) -> list[tuple[Fraction, tuple[Fraction, Fraction] | None]]:
    return _todd.sums(keywords)


def dedekind_sum(
    p: SupportsIndex,
    q: SupportsIndex,
    i: SupportsIndex = 1,
    j: SupportsIndex = 1,
    *,
    index: Integers | None = None,
    method: Method = "auto",
    check: bool = False,
    force: bool = False,
    digits: SupportsIndex | None = None,
) -> Any:
    """The sum s_ij(p, q), for any p and any q >= 1. The default is the classical sum; `index` is (i, j).

    It is a `Fraction`, or with `digits` a correctly rounded `Decimal`.

    >>> dedekind_sum(3, 7, 2, 2)
    Fraction(289, 12348)
    """
    if digits is not None:
        source = Source(
            "sum", pair=(p, q), index=_index(i, j, index), method=method, digits=digits, check=check, force=force
        )
        return Decimal(source.render("text"))
    if index is None and method == "auto" and not check and (value := _todd.quick_sum(p, q, i, j)) is not None:
        return value
    return _sums(pair=(p, q), index=_index(i, j, index), method=method, check=check, force=force)[0][0]


def dedekind_sums(
    pairs: Iterable[Iterable[SupportsIndex]],
    i: SupportsIndex = 1,
    j: SupportsIndex = 1,
    *,
    index: Integers | None = None,
    method: Method = "auto",
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> list[Fraction]:
    """The sum s_ij of each pair (p, q), in order.

    >>> dedekind_sums((p, 5) for p in (1, 2))
    [Fraction(1, 5), Fraction(0, 1)]
    """
    keywords = {"index": _index(i, j, index), "method": method, "check": check, "force": force, "threads": threads}
    return _todd.sums_of_pairs(list(map(tuple, items(pairs))), keywords)


def dedekind_weight(
    p: SupportsIndex,
    q: SupportsIndex,
    weight: SupportsIndex,
    *,
    method: Method = "auto",
    check: bool = False,
    force: bool = False,
) -> dict[Pair, Fraction]:
    """All sums with i + j = weight, by (i, j), for little more than the cost of one.

    >>> dedekind_weight(3, 7, 4)[3, 1]
    Fraction(6, 343)
    """
    sums = _sums(pair=(p, q), weight=weight, method=method, check=check, force=force)
    return {(i, len(sums) - 1 - i): value for i, (value, _) in enumerate(sums)}


def dedekind_split(
    p: SupportsIndex,
    q: SupportsIndex,
    i: SupportsIndex = 1,
    j: SupportsIndex = 1,
    *,
    index: Integers | None = None,
    method: Method = "auto",
    check: bool = False,
    force: bool = False,
) -> tuple[Fraction, Fraction]:
    """The integral and the fractional part of s_ij(p mod q, q) in the Higher Hickerson formula.

    >>> dedekind_split(3, 7)
    (Fraction(1, 6), Fraction(1, 12))
    """
    parts = _sums(pair=(p, q), index=_index(i, j, index), split=True, method=method, check=check, force=force)[0][1]
    if parts is None:
        raise ValueError("the two parts exist only for coprime p and q, and i, j >= 1 of even weight")
    return parts

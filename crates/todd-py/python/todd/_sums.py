"""Generalized Dedekind sums."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex, TypedDict, overload

from . import _todd
from ._arguments import Integers, Method, Pair, integer, integers, items, ratios
from ._cone_input import cone_keywords
from ._result import Source

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _index(i: SupportsIndex, j: SupportsIndex, index: Integers | None) -> Integers | None:
    if index is not None and (integer(i), integer(j)) != (1, 1):
        raise TypeError("give either i and j, or index")
    return (i, j) if index is None else integers(index)


def _sums(**keywords: object) -> list[tuple[Fraction, tuple[Fraction, Fraction] | None]]:
    return _todd.sums(keywords)


class Options(TypedDict, total=False):
    """The keywords of `dedekind_sum` that do not change the type of its result."""

    index: Integers | None
    shift: Iterable[Any] | None
    method: Method
    check: bool
    force: bool


@overload
def dedekind_sum(
    p: SupportsIndex,
    q: SupportsIndex,
    i: SupportsIndex = 1,
    j: SupportsIndex = 1,
    *,
    digits: None = None,
    **options: "Unpack[Options]",
) -> Fraction: ...
@overload
def dedekind_sum(
    p: SupportsIndex,
    q: SupportsIndex,
    i: SupportsIndex = 1,
    j: SupportsIndex = 1,
    *,
    digits: SupportsIndex,
    **options: "Unpack[Options]",
) -> Decimal: ...
def dedekind_sum(
    p: SupportsIndex,
    q: SupportsIndex,
    i: SupportsIndex = 1,
    j: SupportsIndex = 1,
    *,
    index: Integers | None = None,
    shift: Iterable[Any] | None = None,
    method: Method = "auto",
    check: bool = False,
    force: bool = False,
    digits: SupportsIndex | None = None,
) -> Fraction | Decimal:
    """The sum s_ij(p, q), for any p and any q >= 1. The default is the classical sum; `index` is (i, j).

    `shift` is two fractions (x, y). The sum is a `Fraction`, or with `digits` a correctly rounded `Decimal`.

    >>> dedekind_sum(3, 7, 2, 2)
    Fraction(289, 12348)
    """
    is_plain = index is None and shift is None and digits is None and method == "auto" and not check
    if is_plain and (value := _todd.quick_sum(p, q, i, j)) is not None:
        return value
    keywords = {"index": _index(i, j, index), "shift": ratios(shift), "method": method, "check": check, "force": force}
    if digits is not None:
        return Decimal(Source("sum", pair=(p, q), digits=digits, **keywords).render("text"))
    return _sums(pair=(p, q), **keywords)[0][0]


def cone_sum(
    rays: Any,
    index: Integers,
    *,
    coset: Iterable[Any] | None = None,
    method: Method = "auto",
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> Fraction:
    """The Dedekind sum of the cone on n rays in dimension n, whose index has an entry for each ray.

    `rays` may also be a cone of ours or of Sage.

    >>> cone_sum([(1, 0, 0), (0, 1, 0), (2, 5, 13)], (2, 1, 1))
    Fraction(1, 169)
    """
    options = {"coset": ratios(coset), "method": method, "check": check, "force": force, "threads": integer(threads)}
    found = Source("sum", **cone_keywords(None, None, rays, None), index=integers(index), **options).values()
    if "cases" in found:
        raise TypeError("the rays have symbols; `series` gives the formulas of a family")
    return Fraction(found["sums"][0]["value"])


def dedekind_sums(
    pairs: Iterable[Iterable[Any]],
    i: SupportsIndex = 1,
    j: SupportsIndex = 1,
    *,
    index: Integers | None = None,
    shift: Iterable[Any] | None = None,
    method: Method = "auto",
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> list[Fraction]:
    """The sum s_ij of each pair (p, q), or of each (p, q, x, y) with its own shift, in order.

    >>> dedekind_sums((p, 5) for p in (1, 2))
    [Fraction(1, 5), Fraction(0, 1)]
    """
    keywords = {"index": _index(i, j, index), "method": method, "check": check, "force": force, "threads": threads}
    given = list(map(tuple, items(pairs)))
    widths = set(map(len, given))
    if widths - {2} and (widths != {4} or shift is not None):
        raise ValueError("rows must have one length: (p, q), or with no other shift (p, q, x, y)")
    shifts = {"shift": ratios(shift), "shift_in_rows": widths == {4}}
    return _todd.sums_of_pairs([(row[0], row[1], ratios(row[2:]) or []) for row in given], keywords | shifts)


def dedekind_weight(
    p: SupportsIndex,
    q: SupportsIndex,
    weight: SupportsIndex,
    *,
    shift: Iterable[Any] | None = None,
    method: Method = "auto",
    check: bool = False,
    force: bool = False,
) -> dict[Pair, Fraction]:
    """All sums with i + j = weight, by (i, j), for little more than the cost of one.

    >>> dedekind_weight(3, 7, 4)[3, 1]
    Fraction(6, 343)
    """
    sums = _sums(pair=(p, q), weight=weight, shift=ratios(shift), method=method, check=check, force=force)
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

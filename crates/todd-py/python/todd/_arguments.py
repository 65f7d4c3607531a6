"""Arguments as plain Python values. They are copies, so a pickle may hold them."""

from collections.abc import Sequence, Sized
from operator import index
from typing import Any, Literal, SupportsIndex, TypeAlias

from ._symbolic import is_foreign, notation

Method: TypeAlias = Literal["auto", "closed", "literal", "definition"]
Integers: TypeAlias = Sequence[SupportsIndex]
Pair: TypeAlias = tuple[int, int]


def items(container: Any) -> list[Any]:
    """The items of a sequence, or the rows of a matrix of NumPy, SymPy, FLINT or Sage."""
    if hasattr(container, "denominator") and hasattr(container, "__index__"):
        raise TypeError("expected a sequence, but got a single number")
    return list(container.tolist() if hasattr(container, "tolist") else container)


def is_sequence(value: Any) -> bool:
    """Whether the value holds several numbers. An integer of gmpy2 has a length too: that of its digits."""
    is_number = hasattr(value, "denominator") and hasattr(value, "__index__")
    return isinstance(value, Sized) and not isinstance(value, str) and not is_number and getattr(value, "ndim", 1) > 0


def integer(value: SupportsIndex | None) -> int | None:
    """An `int`, or None for None."""
    return None if value is None else index(value)


def ratio(value: Any) -> Pair:
    """The numerator and the denominator of an integer or a fraction, of Python, Sage, SymPy or FLINT."""
    if not (hasattr(value, "numerator") and hasattr(value, "denominator")):
        return index(value), 1
    top, bottom = (part() if callable(part) else part for part in (value.numerator, value.denominator))
    return index(top), index(bottom)


def ratios(values: Any) -> list[Pair] | None:
    """Several integers or fractions, or None for None."""
    return None if values is None else list(map(ratio, items(values)))


def ratio_rows(matrix: Any) -> list[list[Pair] | None] | None:
    """The rows of a matrix of integers or fractions, or None for None."""
    return None if matrix is None else list(map(ratios, items(matrix)))


def texts(given: Any) -> list[str]:
    """One text or several, as a list. Each may also be a formula of SymPy or Sage."""
    return [notation(given)] if isinstance(given, str) or is_foreign(given) else list(map(notation, given))


def integers(values: Any) -> list[int] | None:
    """The entries of a vector, or of a matrix row by row."""
    if values is None:
        return None
    entries = items(values)
    if entries and all(map(is_sequence, entries)):
        if len({len(items(row)) for row in entries}) > 1:
            raise ValueError("the rows of the matrix differ in length")
        entries = [entry for row in entries for entry in items(row)]
    return list(map(index, entries))


def rows(matrix: Any) -> list[list[int]] | None:
    """The rows of a matrix, or a sequence of vectors."""
    return None if matrix is None else [list(map(index, items(row))) for row in items(matrix)]

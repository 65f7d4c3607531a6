"""Arguments as plain Python values. They are copies, so a pickle may hold them."""

from collections.abc import Sequence, Sized
from operator import index
from typing import Any, Literal, SupportsIndex, TypeAlias

Method: TypeAlias = Literal["auto", "closed", "literal", "definition"]
Integers: TypeAlias = Sequence[SupportsIndex]
Pair: TypeAlias = tuple[int, int]


def items(container: Any) -> list[Any]:
    """The items of a sequence, or the rows of a matrix of NumPy, SymPy, FLINT or Sage."""
    return list(container.tolist() if hasattr(container, "tolist") else container)


def integer(value: SupportsIndex | None) -> int | None:
    """An `int`, or None for None."""
    return None if value is None else index(value)


def integers(values: Any) -> list[int] | None:
    """The entries of a vector, or of a matrix row by row."""
    if values is None:
        return None
    entries = items(values)
    if entries and all(isinstance(row, Sized) and not isinstance(row, str) for row in entries):
        if len({len(items(row)) for row in entries}) > 1:
            raise ValueError("the rows of the matrix differ in length")
        entries = [entry for row in entries for entry in items(row)]
    return list(map(index, entries))


def rows(matrix: Any) -> list[list[int]] | None:
    """The rows of a matrix, or a sequence of vectors."""
    return None if matrix is None else [list(map(index, items(row))) for row in items(matrix)]


def cone_keywords(p: SupportsIndex | None, q: SupportsIndex | None, rays: Any) -> dict[str, Any]:
    """A cone for the native module, which refuses both forms or neither."""
    return {"p": integer(p), "q": integer(q), "rays": rows(rays)}

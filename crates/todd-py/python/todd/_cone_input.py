"""The ways in which a call names a cone."""

from collections.abc import Iterable, Sequence
from operator import index
from typing import Any, Protocol, SupportsIndex, TypeAlias

from ._arguments import Pair, is_sequence, items
from ._polynomial import Polynomial
from ._symbolic import is_foreign

Symbols: TypeAlias = str | Polynomial
PlaneRays: TypeAlias = Sequence[tuple[SupportsIndex, SupportsIndex]]


class PlaneCone(Protocol):
    """One of our results that has a plane cone."""

    @property
    def rays(self) -> tuple[Pair, Pair]:
        """The two rays."""


def entry(value: Any) -> int | Polynomial:
    """An integer, or a polynomial with symbols."""
    has_symbols = isinstance(value, str | Polynomial) or (is_foreign(value) and not hasattr(value, "__index__"))
    return Polynomial(value) if has_symbols else index(value)


def entries(values: Any) -> list[int | Polynomial] | None:
    """Several of those, from a sequence or from text with commas; None for None."""
    return None if values is None else list(map(entry, values.split(",") if isinstance(values, str) else items(values)))


def rays_of(cone: Any) -> list[Any]:
    """The rays of one of our results or of a cone of Sage, or the rows of a matrix."""
    if hasattr(cone, "lines") and len(cone.lines()) > 0:
        raise ValueError("the cone is not pointed: it holds a whole line")
    if hasattr(cone, "vertices_list") and any(map(any, cone.vertices_list())):
        raise ValueError("the polyhedron is not a cone with its apex at 0")
    if not hasattr(cone, "rays"):
        return items(cone)
    return items(cone.rays() if callable(cone.rays) else cone.rays)


def _has_symbols(*values: Any) -> bool:
    return any(Polynomial(value).variables for value in values)


def cone_keywords(p: Any, q: Any, rays: Any, singularity: Iterable[Any] | None) -> dict[str, Any]:
    """A cone for the native module, which refuses two forms or none. A whole cone may stand in place of p."""
    if hasattr(p, "rays") and q is None and rays is None:
        p, rays = None, p
    if q is not None and any(isinstance(side, str) for side in (p, q)) and not _has_symbols(p, q):
        raise TypeError("p and q are integers, or polynomials with a symbol")
    flat = None
    if singularity is not None:
        flat = [number for part in items(singularity) for number in (items(part) if is_sequence(part) else [part])]
    return {
        "p": None if p is None else entry(p),
        "q": None if q is None else entry(q),
        "rays": None if rays is None else [list(map(entry, items(ray))) for ray in rays_of(rays)],
        "singularity": entries(flat),
    }

"""Partial zeta values of real quadratic fields and orders."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Literal, SupportsIndex, TypeAlias

from . import _todd
from ._result import Formula, Integers, Pair, Source

Form: TypeAlias = tuple[int, int, int]
ZetaMethod: TypeAlias = Literal["auto", "cycle", "meyer", "siegel"]


@dataclass(frozen=True)
class ZetaTable(Formula):
    """Values by class and s. A class is named by its least form (a, b, c) with a, c > 0 and b > a + c.

    `total` is None for one given class, and `fundamental` if D is too large to tell. `unit` is (t, u) for the
    fundamental unit (t + u*sqrt(D))/2; `cycles` lists each class's reduced forms with their m.
    """

    discriminant: int
    fundamental: bool | None
    unit_norm: int
    classes: dict[Form, dict[int, Fraction]]
    total: dict[int, Fraction] | None
    unit: Pair | None
    cycles: dict[Form, list[tuple[Form, int]]] | None

    def _repr_latex_(self) -> str | None:
        return None if self.unit or self.cycles else super()._repr_latex_()


def zeta(
    D: SupportsIndex | None = None,
    at: SupportsIndex | Iterable[SupportsIndex] = (0, -1, -2),
    *,
    field: SupportsIndex | None = None,
    form: Integers | None = None,
    ideal: Integers | None = None,
    matrix: Integers | None = None,
    method: ZetaMethod = "auto",
    unit: bool = False,
    cycles: bool = False,
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> ZetaTable:
    """The values at integers s <= 0 of all narrow classes of the discriminant D, or of the `field` Q(sqrt(d)).

    One class is given as a `form` (a, b, c), as an `ideal` (a, b) for [a, (b + sqrt(D))/2] together with D, or
    as a hyperbolic `matrix` (p, q, r, s).

    >>> zeta(field=10, at=-1).total
    {-1: Fraction(7, 6)}
    """
    if ideal is not None and D is None:
        raise TypeError("an ideal needs its discriminant D")
    given = {
        "D": None if D is None or ideal is not None else [D],
        "field": None if field is None else [field],
        "form": form,
        "ideal": None if D is None or ideal is None else [*ideal, D],
        "matrix": matrix,
    }
    sources = [(kind, list(numbers)) for kind, numbers in given.items() if numbers is not None]
    if len(sources) != 1:
        raise TypeError("give one of D, field, form, ideal with D, and matrix")
    arguments = list(at) if isinstance(at, Iterable) else [at]
    call = partial(_todd.zeta, sources[0], arguments, (unit, cycles), method, (check, force, threads))
    source, fields = Source.run(call)
    found_at, rows, total, steps = (fields.pop(name) for name in ("at", "rows", "total", "cycles"))
    classes = {name: dict(zip(found_at, values, strict=True)) for name, values in rows}
    return ZetaTable(
        source,
        classes=classes,
        total=total and dict(zip(found_at, total, strict=True)),
        cycles=steps and dict(zip(classes, steps, strict=True)),
        **fields,
    )


def partial_zeta(
    D: SupportsIndex,
    at: SupportsIndex,
    *,
    method: ZetaMethod = "auto",
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> dict[Form, Fraction]:
    """The value at one integer s <= 0 of each narrow class of the discriminant D, the principal class first.

    >>> partial_zeta(40, -1)
    {(1, 8, 6): Fraction(47, 60), (2, 8, 3): Fraction(23, 60)}
    """
    _, fields = _todd.zeta(("D", [D]), [at], (False, False), method, (check, force, threads))
    return {form: value for form, (value,) in fields["rows"]}

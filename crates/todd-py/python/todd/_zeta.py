"""Partial zeta values of real quadratic fields and orders."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, SupportsIndex, TypeAlias, TypedDict, overload

from . import _todd
from ._arguments import Integers, Pair, integer, integers
from ._result import Formula, Record, Source

if TYPE_CHECKING:
    from typing_extensions import Unpack

Form: TypeAlias = tuple[int, int, int]
ZetaMethod: TypeAlias = Literal["auto", "cycle", "meyer", "siegel"]


@dataclass(frozen=True, repr=False)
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

    @property
    def cusps(self) -> dict[Form, list[Pair]] | None:
        """With `cycles`, each class's cusp cycle, as pairs (b, count)."""
        classes = self._source.values()["classes"] if self.cycles else []
        return {tuple(each["form"]): [(run["b"], run["count"]) for run in each["cusp"]] for each in classes} or None

    @property
    def pi_multiples(self) -> dict[int, Fraction]:
        """For each positive even s, the r with zeta_K(s) = r*pi^(2*s)/sqrt(D)."""
        return {int(s): Fraction(r) for s, r in self._source.values().get("pi_multiples", {}).items()}

    @property
    def decimals(self) -> dict[int, str]:
        """With `digits`, the values of the whole discriminant, correctly rounded."""
        return {int(s): text for s, text in self._source.values().get("decimals", {}).items()}

    @property
    def matrix(self) -> dict[str, int] | None:
        """For a matrix, its `phi`, `psi` and `eta_exponent`. In this orientation the value at 0 is -psi/12."""
        found: dict[str, int] | None = self._source.values().get("matrix")
        return found

    def _repr_latex_(self) -> str | None:
        return None if self.unit or self.cycles else super()._repr_latex_()


@dataclass(frozen=True, repr=False)
class RayClass(Record):
    """A narrow ray class: its name, an ideal (n, a, b) = n*[a, (b + sqrt(D))/2] of small norm in it, and its values."""

    form: Form
    shift: tuple[Fraction, ...]
    ideal: Form
    values: dict[int, Fraction]


@dataclass(frozen=True, repr=False)
class RayTable(Formula):
    """The values of narrow ray classes. `total` is None for one given class."""

    discriminant: int
    modulus: Form
    classes: list[RayClass]
    total: dict[int, Fraction] | None


def _by_s(values: dict[str, int | Fraction]) -> dict[int, Fraction]:
    return {int(s): Fraction(value) for s, value in values.items()}


def _ray_table(source: Source) -> RayTable:
    found = source.values()
    classes = [
        RayClass(tuple(each["form"]), tuple(map(Fraction, each["shift"])), tuple(each["ideal"]), _by_s(each["values"]))
        for each in found["classes"]
    ]
    total = _by_s(found["total"]) if "total" in found else None
    return RayTable(source, found["discriminant"], tuple(found["modulus"]), classes, total)


class Options(TypedDict, total=False):
    """The keywords of `zeta` that do not change the type of its result."""

    field: SupportsIndex | None
    form: Integers | None
    ideal: Integers | None
    disc: SupportsIndex | None
    matrix: Integers | Sequence[Integers] | None
    method: ZetaMethod
    unit: bool
    cycles: bool
    digits: SupportsIndex | None
    check: bool
    force: bool
    threads: SupportsIndex | None


@overload
def zeta(
    D: SupportsIndex | None = None,
    at: SupportsIndex | Iterable[SupportsIndex] = ...,
    *,
    modulus: None = None,
    **options: "Unpack[Options]",
) -> ZetaTable: ...
@overload
def zeta(
    D: SupportsIndex | None = None,
    at: SupportsIndex | Iterable[SupportsIndex] = ...,
    *,
    modulus: SupportsIndex | Integers,
    **options: "Unpack[Options]",
) -> RayTable: ...
def zeta(
    D: SupportsIndex | None = None,
    at: SupportsIndex | Iterable[SupportsIndex] = (0, -1, -2),
    *,
    field: SupportsIndex | None = None,
    form: Integers | None = None,
    ideal: Integers | None = None,
    disc: SupportsIndex | None = None,
    matrix: Integers | Sequence[Integers] | None = None,
    modulus: SupportsIndex | Integers | None = None,
    method: ZetaMethod = "auto",
    unit: bool = False,
    cycles: bool = False,
    digits: SupportsIndex | None = None,
    check: bool = False,
    force: bool = False,
    threads: SupportsIndex | None = None,
) -> ZetaTable | RayTable:
    """The values at integers s <= 0 of all narrow classes of the discriminant D, or of the `field` Q(sqrt(d)).

    One class is given as a `form` (a, b, c), as an `ideal` (a, b) for [a, (b + sqrt(D))/2] together with D (or
    `disc`), or as a hyperbolic `matrix`: (p, q, r, s), two rows, or a matrix of NumPy or Sage.

    The result is a `ZetaTable`. With a `modulus`, which is an integer or an ideal (n, a, b), it is a `RayTable` of the
    narrow ray classes, or of that of the `ideal`.

    >>> zeta(5, 0, modulus=4).classes[2].ideal
    (1, 11, 7)
    >>> zeta(field=10, at=-1).total
    {-1: Fraction(7, 6)}
    """
    if D is not None and disc is not None:
        raise TypeError("D and disc are two names of the discriminant; give one")
    source = Source(
        "zeta",
        D=integer(disc if D is None else D),
        field=integer(field),
        form=integers(form),
        ideal=integers(ideal),
        matrix=integers(matrix),
        modulus=None if modulus is None else integers(modulus if isinstance(modulus, Iterable) else [modulus]),
        at=integers([at] if hasattr(at, "denominator") or not isinstance(at, Iterable) else at),
        method=method,
        unit=unit,
        cycles=cycles,
        digits=integer(digits),
        check=check,
        force=force,
        threads=integer(threads),
    )
    if modulus is not None:
        return _ray_table(source)
    fields = _todd.zeta_fields(source.document, bool(cycles))
    found_at, found, total, steps = (fields.pop(name) for name in ("at", "rows", "total", "cycles"))
    classes = {name: dict(zip(found_at, values, strict=True)) for name, values in found}
    return ZetaTable(
        source,
        classes=classes,
        total=None if total is None else dict(zip(found_at, total, strict=True)),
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
    table = zeta(D, [at], method=method, check=check, force=force, threads=threads)
    if table.pi_multiples:
        raise ValueError("at a positive s only the field has a value; call zeta")
    return {form: value for form, values in table.classes.items() for value in values.values()}

"""The engine's own objects: polynomials, their quotients, and truncated series."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from operator import index
from typing import Any, SupportsIndex

from . import _todd
from ._arguments import ratio
from ._result import SHOWN_LATEX
from ._symbolic import is_foreign, notation


def _native(value: Any) -> _todd.Polynomial:
    if isinstance(value, _todd.Polynomial):
        return value
    if isinstance(value, Polynomial):
        return value._native
    if is_foreign(value):
        return _todd.Polynomial.parse(notation(value))
    return _todd.Polynomial.parse(value) if isinstance(value, str) else _todd.Polynomial.number(ratio(value))


def _is_number(value: Any) -> bool:
    return bool(getattr(value, "is_Rational", False))


def _operand(value: Any) -> _todd.Polynomial | None:
    """A polynomial or an exact number; None for anything else, text included."""
    try:
        return None if isinstance(value, str) or (is_foreign(value) and not _is_number(value)) else _native(value)
    except TypeError:
        return None


def _substitutions(values: Mapping[Any, Any] | None, named: Mapping[str, Any]) -> list[tuple[str, _todd.Polynomial]]:
    return [(str(name), _native(value)) for name, value in {**(values or {}), **named}.items()]


def _displayed(latex: str) -> str | None:
    """None, which makes a notebook fall back on text, if it is too long to typeset."""
    return f"${latex}$" if len(latex) <= SHOWN_LATEX else None


class _Ring:
    """The operators that follow from `+` and `*`."""

    # NumPy's numbers then leave their operators to ours.
    __array_ufunc__ = None

    def __add__(self, other: Any) -> Any:
        raise NotImplementedError

    def __mul__(self, other: Any) -> Any:
        raise NotImplementedError

    def __radd__(self, other: Any) -> Any:
        return self.__add__(other)

    def __rmul__(self, other: Any) -> Any:
        return self.__mul__(other)

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self

    def __sub__(self, other: Any) -> Any:
        # A number is converted before it is negated, since NumPy's unsigned integers would wrap.
        if isinstance(other, _Ring):
            return self.__add__(-other)
        operand = _operand(other)
        return NotImplemented if operand is None else self.__add__(-Polynomial(operand))

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)


class Polynomial(_Ring):
    """A polynomial over the rationals in named variables, from a formula, a number, or one of SymPy or Sage.

    >>> f = Polynomial("x*y + 1/2")
    >>> (f**2 - f).substitute(y=2)
    Polynomial('4*x^2 - 1/4')
    """

    def __init__(self, value: Any = 0) -> None:
        self._native: _todd.Polynomial = _native(value)

    @property
    def variables(self) -> tuple[str, ...]:
        """Those that occur, in order."""
        return tuple(self._native.variables())

    def terms(self) -> dict[tuple[int, ...], Fraction]:
        """The nonzero coefficients, by the exponents of the `variables`."""
        names = self.variables
        return {tuple(dict(powers).get(name, 0) for name in names): value for powers, value in self._native.terms()}

    def parts(self, *variables: str) -> dict[int, "Polynomial"]:
        """The nonzero homogeneous parts by their degree in these variables, by default in all."""
        return {degree: Polynomial(part) for degree, part in self._native.parts(variables or self.variables)}

    def part(self, degree: SupportsIndex, *variables: str) -> "Polynomial":
        """One of the `parts`, or 0."""
        return self.parts(*variables).get(index(degree), Polynomial())

    def degree(self, *variables: str) -> int:
        """The highest degree in these variables, by default in all; 0 for a constant."""
        return max(self.parts(*variables), default=0)

    def coefficient(self, **exponents: SupportsIndex) -> "Polynomial":
        """The coefficient of these powers, as a polynomial in the other variables."""
        found = self._native
        for name, exponent in exponents.items():
            found = found.coefficient(name, exponent)
        return Polynomial(found)

    def substitute(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> "Polynomial":
        """Put numbers or polynomials in place of variables, all at once."""
        return Polynomial(self._native.substitute(_substitutions(values, named)))

    def __call__(self, /, **point: Any) -> Fraction:
        """The value at a point."""
        value = self.substitute(point)
        if value.variables:
            raise ValueError(f"no value is given for {', '.join(value.variables)}")
        return value.terms().get((), Fraction(0))

    def gcd(self, other: Any) -> "Polynomial":
        """The greatest common divisor, with coprime integer coefficients."""
        return Polynomial(self._native.gcd(_native(other)))

    def to_sympy(self) -> Any:
        """The polynomial as a SymPy expression. This needs SymPy."""
        import sympy

        def term(powers: list[tuple[str, int]], value: Fraction) -> Any:
            return sympy.Rational(value.numerator, value.denominator) * prod(sympy.Symbol(x) ** k for x, k in powers)

        return sympy.Add(*(term(*found) for found in self._native.terms()))

    def __add__(self, other: Any) -> Any:
        operand = _operand(other)
        return NotImplemented if operand is None else Polynomial(self._native.plus(operand))

    def __mul__(self, other: Any) -> Any:
        operand = _operand(other)
        return NotImplemented if operand is None else Polynomial(self._native.times(operand))

    def __truediv__(self, other: Any) -> Any:
        """The exact quotient; a `ValueError` if there is none."""
        operand = _operand(other)
        return NotImplemented if operand is None else Polynomial(self._native.divided(operand))

    def __pow__(self, exponent: SupportsIndex) -> "Polynomial":
        return Polynomial(self._native.power(exponent))

    def __eq__(self, other: object) -> bool:
        operand = _operand(other)
        return NotImplemented if operand is None else self._native == operand

    def __hash__(self) -> int:
        return hash(self._native) if self.variables else hash(self())

    def __bool__(self) -> bool:
        return self != 0

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_json, (self._native.to_json(),)

    def __str__(self) -> str:
        return self._native.written(False)

    def _latex_(self) -> str:
        return self._native.written(True)

    def __repr__(self) -> str:
        return f"Polynomial({str(self)!r})"

    def _repr_latex_(self) -> str | None:
        return _displayed(self._native.written(True))


def _from_json(text: str) -> Polynomial:
    return Polynomial(_todd.Polynomial.from_json(text))


def symbols(names: str) -> tuple[Polynomial, ...]:
    """Variables, from their names with spaces or commas between them.

    >>> x, y = symbols("x y")
    >>> (x**2 - y**2) / (x - y)
    Polynomial('x + y')
    """
    return tuple(map(Polynomial, names.replace(",", " ").split()))


@dataclass(frozen=True)
class Quotient:
    """A quotient of polynomials in lowest terms, where a result is not a polynomial."""

    numerator: Polynomial
    denominator: Polynomial

    def __call__(self, /, **point: Any) -> Fraction:
        """The value at a point."""
        return self.numerator(**point) / self.denominator(**point)

    def to_sympy(self) -> Any:
        """The quotient as a SymPy expression. This needs SymPy."""
        return self.numerator.to_sympy() / self.denominator.to_sympy()

    def __str__(self) -> str:
        return f"({self.numerator})/({self.denominator})"


def quotient(sides: Iterable[_todd.Polynomial]) -> Polynomial | Quotient:
    """A native numerator and denominator, as a polynomial if they are one."""
    top, bottom = map(Polynomial, sides)
    return top if bottom == 1 else Quotient(top, bottom)


class SeriesArithmetic(_Ring):
    """The operators of a series. Their results are `TruncatedSeries`."""

    def _truncated(self) -> _todd.Truncated:
        raise NotImplementedError

    def __add__(self, other: Any) -> Any:
        if isinstance(other, SeriesArithmetic):
            return TruncatedSeries(self._truncated().plus(other._truncated()))
        operand = _operand(other)
        return NotImplemented if operand is None else TruncatedSeries(self._truncated().plus_polynomial(operand))

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, SeriesArithmetic):
            return TruncatedSeries(self._truncated().times(other._truncated()))
        operand = _operand(other)
        return NotImplemented if operand is None else TruncatedSeries(self._truncated().times_polynomial(operand))

    def __truediv__(self, other: Any) -> Any:
        operand = _operand(other)
        return NotImplemented if operand is None else TruncatedSeries(self._truncated().divided(operand))

    def __pow__(self, exponent: SupportsIndex) -> "TruncatedSeries":
        return TruncatedSeries(self._truncated().power(exponent))

    def substitute(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> "TruncatedSeries":
        """Put polynomials in place of variables. For a variable of the series, that must have no constant term."""
        return TruncatedSeries(self._truncated().substitute(_substitutions(values, named)))


class TruncatedSeries(SeriesArithmetic):
    """A series in some `variables` that is known up to a total `degree`; other variables are part of its coefficients.

    The variables are by default x and y if the polynomial has either, and else all that it has. A series may be
    divided by a homogeneous polynomial, and such poles cancel in sums and products by exact division.

    >>> TruncatedSeries("1 + a*x", 2) ** 3
    1 + 3*a*x + 3*a^2*x^2 + O(degree 3)
    """

    def __init__(self, polynomial: Any, degree: SupportsIndex = 4, variables: Iterable[str] | None = None) -> None:
        if not isinstance(polynomial, _todd.Truncated):
            polynomial = _todd.Truncated.of(_native(polynomial), None if variables is None else list(variables), degree)
        self._native: _todd.Truncated = polynomial

    def _truncated(self) -> _todd.Truncated:
        return self._native

    @property
    def degree(self) -> int:
        """The highest degree that is known."""
        return self._native.degree()

    @property
    def variables(self) -> tuple[str, ...]:
        """Those whose degree counts."""
        return tuple(self._native.variables())

    def part(self, degree: SupportsIndex) -> Polynomial | Quotient:
        """The homogeneous part of this degree."""
        return quotient(self._native.part(degree))

    def to_polynomial(self) -> Polynomial:
        """The known terms; a `ValueError` if a pole is left."""
        return Polynomial(self._native.to_polynomial())

    def to_sympy(self) -> Any:
        """The known terms as a SymPy expression. This needs SymPy."""
        numerator, poles = self._native.fraction()
        return Polynomial(numerator).to_sympy() / prod(Polynomial(pole).to_sympy() for pole in poles)

    def __eq__(self, other: object) -> bool:
        """Series are equal if they are known to the same degree, and agree up to it."""
        return self._native == other._truncated() if isinstance(other, SeriesArithmetic) else NotImplemented

    def __reduce__(self) -> tuple[Any, ...]:
        numerator, poles = self._native.fraction()
        return _from_fraction, (Polynomial(numerator), list(map(Polynomial, poles)), self.degree, self.variables)

    def __repr__(self) -> str:
        return self._native.written(False)

    def _repr_latex_(self) -> str | None:
        return _displayed(self._native.written(True))


def _from_fraction(
    top: Polynomial, poles: list[Polynomial], degree: int, variables: tuple[str, ...]
) -> TruncatedSeries:
    series = TruncatedSeries(top, max(0, degree + sum(pole.degree(*variables) for pole in poles)), variables)
    for pole in poles:
        series /= pole
    return series


def td(z: Any, degree: SupportsIndex = 4) -> TruncatedSeries:
    """The series td(z) = z/(1 - exp(-z)) up to this degree, for a polynomial z with no constant term.

    >>> td("x", 4)
    1 + 1/2*x + 1/12*x^2 - 1/720*x^4 + O(degree 5)
    """
    return TruncatedSeries(_todd.Truncated.td(_native(z), degree))

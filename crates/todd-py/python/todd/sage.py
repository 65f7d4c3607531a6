"""The functions of `todd`, with Sage's own integers, rationals and polynomials as results.

`todd.dedekind_sum(3, 7)` is a `fractions.Fraction`, which Sage's numbers neither equal nor multiply. Here it is
an element of `QQ`. This module needs Sage or passagemath.
"""

import copy
import dataclasses
import functools
import importlib
import inspect
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import todd


def _load_sage() -> Any:
    """The whole library, or the part of it that passagemath ships with its modules."""
    for name in ("sage.all", "sage.all__sagemath_modules", "passagemath_modules"):
        try:
            return importlib.import_module(name)
        except ImportError:
            continue
    raise ImportError("todd.sage needs Sage, or the package passagemath-modules; elsewhere, import todd")


_sage = _load_sage()


def _converting(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def converted(*arguments: Any, **keywords: Any) -> Any:
        return _convert(function(*arguments, **keywords))

    return converted


def _on_plain(method: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, *arguments, **keywords: method(self._plain, *arguments, **keywords)


@functools.cache
def _class_in_sage(plain: type) -> type:
    """A subclass whose methods give Sage's numbers."""
    methods: dict[str, Any] = {
        name: _converting(_on_plain(method))
        for name, method in inspect.getmembers(plain, inspect.isfunction)
        if (name == "__call__" or not name.startswith("_"))
        and not isinstance(inspect.getattr_static(plain, name), staticmethod)
    }
    for name, found in inspect.getmembers(plain, inspect.isdatadescriptor):
        if isinstance(found, property):
            methods[name] = property(_converting(_on_plain(found.__get__)))
    methods["__reduce__"] = lambda self: (_convert, (self._plain,))
    return type(plain.__name__, (plain,), methods)


def _convert(value: Any) -> Any:
    if type(value) is int:
        return _sage.ZZ(value)
    if isinstance(value, Fraction):
        return _sage.ZZ(value.numerator) / _sage.ZZ(value.denominator)
    if isinstance(value, todd.Polynomial) and not value.variables:
        return _convert(value())
    if isinstance(value, todd.Polynomial):
        ring = _sage.PolynomialRing(_sage.QQ, list(value.variables), len(value.variables))
        return ring({exponents: _convert(coefficient) for exponents, coefficient in value.terms().items()})
    if isinstance(value, todd.Quotient):
        ring = _sage.PolynomialRing(_sage.QQ, sorted({*value.numerator.variables, *value.denominator.variables}))
        return ring(_convert(value.numerator)) / ring(_convert(value.denominator))
    if type(value) in (list, tuple):
        return type(value)(map(_convert, value))
    if isinstance(value, dict):
        return {_convert(key): _convert(item) for key, item in value.items()}
    if isinstance(value, Iterator):
        return map(_convert, value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type) and not hasattr(value, "_plain"):
        converted = copy.copy(value)
        vars(converted).update({name: _convert(item) for name, item in vars(value).items()}, _plain=value)
        object.__setattr__(converted, "__class__", _class_in_sage(type(value)))
        return converted
    return value


def _exported(plain: type) -> type:
    """The class under which `todd.sage` offers this one: its static methods, such as `from_json`, convert too."""
    static = [name for name in dir(plain) if isinstance(inspect.getattr_static(plain, name), staticmethod)]
    if not dataclasses.is_dataclass(plain) or not static:
        return plain
    converted = _class_in_sage(plain)
    for name in static:
        setattr(converted, name, staticmethod(_converting(getattr(plain, name))))
    return converted


__all__ = list(todd.__all__)
for _name in __all__:
    _item = getattr(todd, _name)
    # `td` and `symbols` belong with the classes of the engine, and stay as they are.
    globals()[_name] = _exported(_item) if inspect.isclass(_item) else _item
    if inspect.isfunction(_item) and _name not in ("td", "symbols"):
        globals()[_name] = _converting(_item)
        globals()[_name].__module__ = __name__

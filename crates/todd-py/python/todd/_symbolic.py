"""Formulas between the notation and those of SymPy and Sage."""

import operator
from collections.abc import Callable, Iterable
from functools import reduce
from itertools import pairwise
from typing import Any

from . import _todd

RELATIONS = {"==": "Eq", "!=": "Ne", "<=": "Le", ">=": "Ge", "<": "Lt", ">": "Gt"}
FUNCTIONS = {
    "ceil": "ceiling",
    "abs": "Abs",
    "min": "Min",
    "max": "Max",
    "floor": "floor",
    "frac": "frac",
    "gcd": "gcd",
}
ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {"*": operator.mul, "/": operator.truediv, "%": operator.mod}


def _chain(sympy: Any, operators: list[str], operands: list[Any]) -> Any:
    if operators[0] in ("&&", "||"):
        return (sympy.And if operators[0] == "&&" else sympy.Or)(*operands)
    if operators[0] in RELATIONS:
        pairs = zip(operators, pairwise(operands), strict=True)
        return sympy.And(*(getattr(sympy, RELATIONS[relation])(*sides) for relation, sides in pairs))
    rest = list(zip(operators, operands[1:], strict=True))
    if operators[0] in "+-":
        return sympy.Add(operands[0], *(term if sign == "+" else -term for sign, term in rest))
    return reduce(lambda left, step: ARITHMETIC[step[0]](left, step[1]), rest, operands[0])


def _built(sympy: Any, tree: Any) -> Any:
    if not isinstance(tree, tuple):
        return sympy.Symbol(tree) if isinstance(tree, str) else sympy.Integer(tree)
    head, operands = tree[0], [_built(sympy, operand) for operand in tree[1]]
    if isinstance(head, list):
        return _chain(sympy, head, operands)
    if head == "gcd" and any(operand.free_symbols for operand in operands):
        # SymPy's own gcd would be that of polynomials.
        lazy = classmethod(lambda _, *values: sympy.igcd(*values) if all(v.is_Integer for v in values) else None)
        return type("gcd", (sympy.Function,), {"eval": lazy})(*operands)
    special: dict[str, Callable[..., Any]] = {
        "Pi": lambda: sympy.pi,
        "-": operator.neg,
        "!": sympy.Not,
        "^": operator.pow,
        "if": lambda condition, then, otherwise: sympy.Piecewise((then, condition), (otherwise, True)),
    }
    known = special.get(head) or getattr(sympy, FUNCTIONS.get(head, head if head in ("cos", "sin") else ""), None)
    return (known or sympy.Function(head))(*operands)


def to_sympy(formula: str) -> Any:
    """A formula or a condition in the notation, as one of SymPy."""
    import sympy

    return _built(sympy, _todd.formula_tree(formula))


def by_cases(cases: Iterable[tuple[str, Any]]) -> Any:
    """SymPy's `Piecewise` of its own values, each under a condition in the notation. The condition "1" always holds."""
    import sympy

    return sympy.Piecewise(*((value, True if where == "1" else to_sympy(where)) for where, value in cases))


def is_foreign(value: Any) -> bool:
    """Whether the value is a formula or a polynomial of SymPy or Sage."""
    return hasattr(value, "free_symbols") or (hasattr(value, "parent") and hasattr(value, "variables"))


def notation(value: Any) -> str:
    """Text as it is, or a formula or a condition of SymPy, of Sage or of ours in the notation."""
    if not is_foreign(value):
        return str(value)
    kind = type(value).__name__
    if kind in ("And", "Or"):
        return (" && " if kind == "And" else " || ").join(f"({notation(part)})" for part in value.args)
    if kind == "Not":
        return f"!({notation(value.args[0])})"
    if hasattr(value, "rel_op"):
        return f"{notation(value.lhs)} {value.rel_op} {notation(value.rhs)}"
    expression = value.as_expr() if hasattr(value, "as_expr") else value
    own = expression.free_symbols if hasattr(expression, "free_symbols") else expression.variables()
    text = _renamed(expression)
    if others := _variables(_todd.formula_tree(text)) - set(map(str, own)):
        raise ValueError(f"{min(others)} in {text[:80]} is a constant that is not rational")
    return text


def _renamed(expression: Any) -> str:
    """The text of an expression, with our names for SymPy's functions."""
    if not hasattr(expression, "free_symbols"):
        return str(expression)
    import sympy

    for ours, theirs in FUNCTIONS.items():
        if ours != theirs:
            expression = expression.replace(getattr(sympy, theirs), sympy.Function(ours))
    return str(expression.replace(sympy.Mod, lambda a, m: a - m * sympy.Function("floor")(a / m)))


def _variables(tree: Any) -> set[str]:
    if isinstance(tree, tuple):
        return set().union(*map(_variables, tree[1]))
    return {tree} if isinstance(tree, str) else set()

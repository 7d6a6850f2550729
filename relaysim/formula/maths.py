"""The operators, and the functions that do not depend on time. Each takes a bounded time and gives a bounded number."""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

_LARGEST = 10**300


def bounded(number: float) -> float:
    if not -_LARGEST < number < _LARGEST:
        raise OverflowError
    return number


def _on_bits(action: Callable[..., int]) -> Callable[..., float]:
    return lambda *numbers: action(*map(round, numbers))


def _power(base: float, exponent: float) -> float:
    rough = math.pow(base, exponent)
    # Whole numbers stay exact, as a 64-bit mask must.
    return base**exponent if isinstance(base, int) and isinstance(exponent, int) and 0 <= exponent <= 64 else rough


def _round(number: float, digits: float = 0) -> float:
    """Halves go away from zero, as on a calculator."""
    factor = 10 ** min(max(round(digits), -15), 15)
    whole = math.floor(abs(number) * factor + 0.5) * (-1 if number < 0 else 1)
    return float(whole / factor) if digits else whole


OPERATORS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
    "**": _power,
    "&": _on_bits(operator.and_),
    "|": _on_bits(operator.or_),
    "<<": _on_bits(lambda bits, count: bits << min(count, 1024)),
    ">>": _on_bits(lambda bits, count: bits >> min(count, 1024)),
}
UNARY: dict[str, Callable[..., float]] = {"-": operator.neg, "+": operator.pos, "~": _on_bits(operator.invert)}
# The orders of two values (-1 less, 0 equal, 1 greater) for which each comparison holds.
COMPARISONS = {"==": (0,), "!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
CONSTANTS = {"true": 1, "false": 0, "on": 1, "off": 0, "pi": math.pi}


class Function(NamedTuple):
    """A function as it is written, the least and the most arguments that it takes, and what it does."""

    usage: str
    least: int
    most: float
    call: Callable[..., Any]


def _of_one(name: str, call: Callable[..., float]) -> Function:
    return Function(f"{name}(x)", 1, 1, call)


_FROM_MATH = (
    "sqrt",
    "exp",
    "log10",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "degrees",
    "radians",
    "floor",
    "ceil",
)
FUNCTIONS = {name: _of_one(name, getattr(math, name)) for name in _FROM_MATH} | {
    "abs": _of_one("abs", abs),
    "int": _of_one("int", int),
    "sign": _of_one("sign", lambda x: (x > 0) - (x < 0)),
    "log": Function("log(x) or log(x, base)", 1, 2, math.log),
    "round": Function("round(x) or round(x, digits)", 1, 2, _round),
    "min": Function("min(a, b, ...)", 2, math.inf, min),
    "max": Function("max(a, b, ...)", 2, math.inf, max),
    "clamp": Function("clamp(x, low, high)", 3, 3, lambda x, low, high: min(max(x, low), high)),
    "hypot": Function("hypot(x, y)", 2, 2, math.hypot),
    "atan2": Function("atan2(y, x)", 2, 2, math.atan2),
    "xor": Function("xor(a, b)", 2, 2, _on_bits(operator.xor)),
    "bit": Function("bit(x, number)", 2, 2, lambda x, number: int(OPERATORS[">>"](x, number)) & 1),
}

# For what repeats or turns back, the stretch that the arguments lie in. Within one, the result moves one way only.
STRETCHES: dict[str, Callable[..., object]] = {
    **dict.fromkeys(("sin", "cos", "tan"), lambda angle: angle // (math.pi / 2)),
    "abs": lambda x: x < 0,
    "%": operator.floordiv,
    "&": lambda a, b: (round(a), round(b)),
    "bit": lambda x, number: OPERATORS[">>"](x, number),
}


def explain(error: Exception) -> str:
    """Why a calculation failed, for the log."""
    if isinstance(error, ZeroDivisionError):
        return "division by zero"
    if isinstance(error, OverflowError):
        return "a result is too large"
    return "an argument is outside the range of its function, as in sqrt(-1)"

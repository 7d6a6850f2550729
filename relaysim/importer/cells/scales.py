"""The ways in which a cell gives a scale: alone, as a word, or as part of a unit."""

import math
import re
from dataclasses import dataclass

from relaysim.errors import quote
from relaysim.importer.cells.numbers import Numbers, tidy

PREFIXES = {"micro": 1e-6, "milli": 0.001, "centi": 0.01, "deci": 0.1, "deca": 10, "hecto": 100, "kilo": 1000}
_UNSCALED = ("", "none", "raw", "enum", "unity")
_CALL = re.compile(r"(?:scale\w*|mul\w*)\((.+)\)|(?:x|val|value|raw) ?([*/].+)")
_FACTOR = r"(?:0[.,]0*[0-9]+|10+|1/10+)"
_NAME = r"(?:[^\W\d]|[%\u00b0\u2103\u2030])[^\s()]*(?: [^\W\d]+)?"
_BEFORE_UNIT = re.compile(rf"[x*\u00d7]? ?({_FACTOR}|[2-9](?= ))(?: ?[x*\u00d7] )? ?({_NAME})?")
_AFTER_UNIT = re.compile(rf"({_NAME}?) ?(?:(/ ?10+)|[x*\u00d7(] ?(0[.,]0*[0-9]+)\)?)")
_POWER_AFTER_UNIT = re.compile(rf"({_NAME}?) ?[x*\u00d7]? ?10(?:\^|(?=-))(-?[0-9])")
_TWO_RANGES = re.compile(r"([^()]*[0-9]) ?\(([-0-9][^()]*?[0-9]) ?((?:[^\W\d]|[%\u00b0])[^\s()]*|)\)")
# Millivolt is a unit in its own right, but nobody means decivolts as one.
_PREFIXED_UNIT = re.compile(r"(deci|centi) ?(?!bel|met|grad|mal|lit)([a-z].*)", re.IGNORECASE)

_SYMBOLS = {
    "V": "v volt vac vdc",
    "A": "a amp ampere aac adc",
    "W": "w watt",
    "VA": "va voltamp voltampere",
    "var": "var",
    "Hz": "hz hertz",
    "s": "s sec second",
    "min": "min minute",
    "h": "h hr hour",
    "%": "% percent",
    "": "nounit none",
}
_SYMBOL_OF = {word + plural: key for key, words in _SYMBOLS.items() for word in words.split() for plural in ("", "s")}
_PREFIX_SYMBOLS = {"": "", "kilo": "k", "k": "k", "milli": "m", "mega": "M"}


@dataclass(frozen=True, slots=True)
class Scale:
    """A factor as a cell gives it."""

    factor: float = 1
    # Whether the form leaves no doubt that the raw number is multiplied by it, as `1/10` and `Deci` do.
    is_certain: bool = True
    is_word: bool = False


def read_scale(cell: str, numbers: Numbers, line: int = 0, unit: str = "") -> Scale:
    """0.1, x0.1, /10, 1/10, 10^-1, `scale(0.1)`, `Deci`, `FIX1`, or 0.1 with a unit."""
    text = tidy(cell, unit).removesuffix("/bit")
    if match := _CALL.fullmatch(text):
        text = match[1] or match[2]
    text = text.strip(" x*\u00d7")
    if text in _UNSCALED:
        return Scale()
    if text in PREFIXES:
        return Scale(PREFIXES[text], is_word=True)
    if match := re.fullmatch(r"fix ?([0-9])", text):
        return Scale(power_of_ten(-int(match[1]), cell), is_word=True)
    if text.startswith("10^"):
        return Scale(power_of_ten(numbers.number(text[3:].strip("()"), line), cell))
    above, slash, below = text.replace("\u00f7", "/").partition("/")
    try:
        factor, divisor = numbers.number(above or "1", line), numbers.number(below, line) if slash else 1
    except ValueError:
        if in_unit := scale_in_unit(cell):
            return Scale(in_unit[0])
        raise ValueError(f"{quote(cell)} is not a scale; write a factor such as 0.1") from None
    if not (1e-30 < abs(factor) < 1e30 and 1e-30 < abs(divisor) < 1e30):
        raise ValueError(f"a scale of {quote(cell)} leaves no value; correct it or empty the cell")
    return Scale(factor / divisor, is_certain=bool(slash) or factor == 1)


def power_of_ten(exponent: float, cell: str) -> float:
    if exponent not in range(-20, 21):
        raise ValueError(f"{quote(cell)} is not a scale; write a factor such as 0.1")
    return float(f"1e{int(exponent)}")


def scale_in_range(cell: str) -> tuple[str, float, str] | None:
    """The raw range, the factor and the unit of `50~350 (5.0~35.0 V)`."""
    match = _TWO_RANGES.fullmatch(cell[:100])
    if not match:
        return None
    try:
        [raw], [scaled] = (Numbers().spans(re.sub("[,\u2019]", ".", text)) for text in match.group(1, 2))
    except ValueError:
        return None
    factor = scaled[1] / raw[1] if raw[1] else 0
    return (match[1], factor, match[3]) if factor > 0 and math.isclose(raw[0] * factor, scaled[0]) else None


def unit_symbol(unit: str) -> str:
    """`kW` for `Kilowatts`. A unit that is not known stays as it is."""
    word = re.sub("[ -]", "", unit.lower())
    for prefix, symbol in _PREFIX_SYMBOLS.items():
        if word.startswith(prefix) and word.removeprefix(prefix) in _SYMBOL_OF:
            return symbol + _SYMBOL_OF[word.removeprefix(prefix)]
    return unit


def scale_in_unit(cell: str) -> tuple[float, str] | None:
    """The factor and the bare unit of `0.1V`, `10 min`, `V/10` or `DeciVolt`."""
    if len(cell) > 40:
        return None
    if match := _PREFIXED_UNIT.fullmatch(cell):
        return PREFIXES[match[1].lower()], match[2]
    if match := _POWER_AFTER_UNIT.fullmatch(cell):
        return power_of_ten(int(match[2]), cell), match[1]
    if (match := _BEFORE_UNIT.fullmatch(cell)) and (match[2] or not match[1].isdigit()):
        factor, unit = match[1], match[2] or ""
    elif match := _AFTER_UNIT.fullmatch(cell):
        factor, unit = match[2] or match[3], match[1]
    else:
        return None
    above, _, below = factor.replace(",", ".").partition("/")
    number = float(above or 1) / float(below or 1)
    return (number, unit) if 1e-30 < number < 1e30 else None

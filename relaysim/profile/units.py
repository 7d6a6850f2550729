"""A number that is typed with a unit, such as `0.3s` for a delay that is kept in milliseconds."""

import re

from relaysim.errors import quote
from relaysim.files.scalars import to_number

SECONDS_IN = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}

_PREFIXES = {"m": 1e-3, "": 1.0, "k": 1e3, "M": 1e6, "G": 1e9}
_BASES = ("V", "A", "W", "VA", "var", "Wh", "VAh", "varh", "Ah", "Hz", "Pa", "bar")
# Each unit's base unit, and its size in that base.
_SIZES = {prefix + base: (base, size) for base in _BASES for prefix, size in _PREFIXES.items()}
_SIZES |= {name: ("s", size) for name, size in SECONDS_IN.items()}
_NUMBER_AND_UNIT = re.compile(r"(.*[0-9.])\s*([A-Za-z]+)")


def number_in(unit: str, written: object) -> int | float:
    """The number that was written, converted to `unit` if it came with another. Raises ValueError."""
    try:
        return to_number(written)
    except ValueError:
        if not (unit and isinstance(written, str)):
            raise
    text = written.strip()
    match = _NUMBER_AND_UNIT.fullmatch(text)
    if match and (factor := conversion(match[2], unit)):
        number = to_number(match[1])
        return number if factor == 1 else to_number(float(f"{number * factor:.14g}"))
    # A unit such as `1` or `0.1 V` could be taken for the end of the number, so it needs a space before it.
    ending = f" {unit}" if unit[0] in "0123456789.," else unit
    if text.lower().endswith(ending.lower()):
        return to_number(text[: -len(ending)])
    if match and match[2] in _SIZES:
        raise ValueError(f"{quote(written)} cannot be converted to {unit}; give the value in {unit}")
    return to_number(written)


def conversion(given: str, wanted: str) -> float | None:
    """What to multiply by to get from one unit to the other, if both measure the same thing."""
    if given in _SIZES and wanted in _SIZES and _SIZES[given][0] == _SIZES[wanted][0]:
        return _SIZES[given][1] / _SIZES[wanted][1]
    return None

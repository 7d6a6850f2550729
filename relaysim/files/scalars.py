"""Typed text to numbers and truth values. Each raises ValueError with the fix."""

import math
import re

from relaysim.errors import quote

_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_COMMA = re.compile(r"[+-]?\d+,\d+(e[+-]?\d+)?", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_BASED = re.compile(r"[+-]?0(x[0-9a-f]+|b[01]+)")
_TRUTH = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


def to_number(value: object) -> int | float:
    """Leading zeros are decimal, `1e3` is 1000, `0x10` is 16, and `0,5` is a half."""
    if isinstance(value, str):
        value = _parse_number(value)
    if isinstance(value, int) and abs(value) < 10**300:
        return int(value)
    if isinstance(value, float) and math.isfinite(value):
        return value
    raise ValueError("expected a finite number, such as 12 or 0.5")


def _parse_number(written: str) -> int | float:
    text = written.strip().lower().replace("\u2212", "-")
    if len(text) <= 100:
        if text.isascii() and text.isdigit():
            return int(text)
        if _THOUSANDS.fullmatch(text):
            either = f"{text.replace(',', '')} or {text.replace(',', '.')}"
            raise ValueError(f"{quote(written)} could mean {either}; write the one you mean")
        if _COMMA.fullmatch(text):
            return float(text.replace(",", "."))
        if _DECIMAL.fullmatch(text):
            return int(text) if text[1:].isdigit() and text[0] != "." else float(text)
        if _BASED.fullmatch(text):
            return int(text, 0)
    raise ValueError(f"{quote(written)} is not a number; write one such as 12, 0.5 or 0x1F")


def to_integer(value: object) -> int:
    number = to_number(value)
    if number != int(number):
        raise ValueError(f"{quote(value)} has a fraction; write a whole number")
    return int(number)


def to_flag(value: object) -> bool:
    truth = _TRUTH.get(str(value).strip().lower().removesuffix(".0"))
    if truth is None:
        raise ValueError(f"{quote(value)} is neither on nor off; write true or false")
    return truth


def to_key(value: object) -> str:
    """Keys, names and labels compare without regard to case, and `-` or a space counts as `_`."""
    text = str(value)
    # Most keys are written plainly, and a large profile has many thousands.
    if text.isidentifier() and text.islower():
        return text
    return text.strip().lower().replace("-", "_").replace(" ", "_")

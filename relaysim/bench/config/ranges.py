"""Ranges of unit ids and port numbers, by which one entry of a bench file makes many."""

import re
from typing import Literal

from relaysim.errors import quote
from relaysim.files.scalars import to_integer, to_key
from relaysim.transport.settings import Address, parse_address

MAX_PORTS_IN_RANGE = 1000

Units = range | Literal["any"]

_RANGE = re.compile(r"(.*[^\s:])\s*[-\u2013]\s*(\d{1,9})", re.ASCII)


def parse_units(written: object) -> Units:
    """`7`, `1-40` or `any`."""
    if to_key(written) == "any":
        return "any"
    match = _RANGE.fullmatch(str(written).strip())
    try:
        first, last = map(to_integer, match.groups() if match else (written, written))
    except ValueError:
        raise ValueError(f"{quote(written)} is not a unit id; write a number, a range such as 1-40, or any") from None
    if first < 0 or last > 255:
        raise ValueError(f"{quote(written)} is not possible; give 1 to 247, or 0 to 255 on a `tcp` or `udp` port")
    return _rising(written, first, last)


def parse_addresses(written: object) -> tuple[Address, ...]:
    """`[HOST:]PORT` or `[HOST:]FIRST-LAST`."""
    match = _RANGE.fullmatch(str(written).strip())
    if not match:
        return (parse_address(written),)
    first = parse_address(match[1])
    numbers = _rising(written, first.port, parse_address(match[2]).port)
    if not first.port or len(numbers) > MAX_PORTS_IN_RANGE:
        fix = f"give up to {MAX_PORTS_IN_RANGE} port numbers above 0, such as 5020-5039"
        raise ValueError(f"{quote(written)} is not a possible range; {fix}")
    return tuple(first._replace(port=number) for number in numbers)


def _rising(written: object, first: int, last: int) -> range:
    if last < first:
        raise ValueError(f"the range {quote(written)} runs backwards; write {last}-{first}")
    return range(first, last + 1)

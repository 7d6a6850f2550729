"""Conditions on a device's points, written in a profile as `mode is auto and not alarm_codes.overspeed`."""

import re
from dataclasses import dataclass
from typing import Annotated

from relaysim.behaviours.base import WiringContext, resolved_by
from relaysim.device.device import Device
from relaysim.errors import quote
from relaysim.profile.formats import Raw
from relaysim.profile.point import PointOrBit

_TERM = re.compile(r"(?P<negated>not )?(?P<name>\S+)(?: is (?P<unlike>not )?(?P<value>\S+))?")


@dataclass(frozen=True, slots=True)
class _Term:
    target: PointOrBit
    raw: Raw
    equal: bool


@dataclass(frozen=True, slots=True)
class Condition:
    """True if all the terms of any one clause are."""

    clauses: tuple[tuple[_Term, ...], ...]

    @property
    def targets(self) -> list[PointOrBit]:
        return [term.target for clause in self.clauses for term in clause]

    def holds(self, device: Device) -> bool:
        for clause in self.clauses:
            for term in clause:
                if (device.raw(term.target) == term.raw) != term.equal:
                    break
            else:
                return True
        return False


ALWAYS = Condition(((),))
NEVER = Condition(())


def _parse_term(text: str, context: WiringContext) -> _Term:
    match = _TERM.fullmatch(text)
    if not match:
        raise ValueError(f"{quote(text)} is not a condition; write POINT, not POINT or POINT is [not] VALUE")
    target = context.find(match["name"])
    if match["value"] is None:
        return _Term(target, 0, equal=bool(match["negated"]))
    return _Term(target, target.parse(match["value"]), equal=bool(match["negated"]) == bool(match["unlike"]))


def _parse(text: str, context: WiringContext) -> Condition:
    clauses = " ".join(text.split()).split(" or ")
    return Condition(tuple(tuple(_parse_term(term, context) for term in clause.split(" and ")) for clause in clauses))


When = Annotated[Condition, resolved_by(_parse)]

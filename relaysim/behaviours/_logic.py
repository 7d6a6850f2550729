"""Conditions on a device's points, written in a profile as `mode is auto and not alarm_codes.overspeed`."""

import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import GetPydanticSchema
from pydantic_core.core_schema import ValidationInfo, with_info_plain_validator_function

from relaysim.behaviours.base import WiringContext
from relaysim.device.device import Device
from relaysim.errors import NotFoundError, quote
from relaysim.files.fields import to_text
from relaysim.files.scalars import to_flag
from relaysim.profile.formats import Raw
from relaysim.profile.model import Profile
from relaysim.profile.point import Bit, Target

_TERM = re.compile(r"(?P<negated>not )?(?P<name>\S+)(?: is (?P<unlike>not )?(?P<value>\S+))?")


@dataclass(frozen=True, slots=True)
class _Term:
    target: Target
    raw: Raw
    equal: bool


@dataclass(frozen=True, slots=True)
class Condition:
    """True if all the terms of any one clause are."""

    clauses: tuple[tuple[_Term, ...], ...]

    @property
    def targets(self) -> list[Target]:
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


def _parse_term(text: str, profile: Profile) -> _Term:
    match = _TERM.fullmatch(text)
    if not match:
        raise ValueError(f"{quote(text)} is not a condition; write POINT, not POINT or POINT is [not] VALUE")
    try:
        target = profile.find(match["name"])
    except NotFoundError as error:
        raise ValueError(str(error)) from None
    if match["value"] is None:
        return _Term(target, 0, equal=bool(match["negated"]))
    raw = int(to_flag(match["value"])) if isinstance(target, Bit) else target.parse(match["value"])
    return _Term(target, raw, equal=bool(match["negated"]) == bool(match["unlike"]))


def _parse(written: object, info: ValidationInfo) -> Condition:
    assert isinstance(info.context, WiringContext)
    profile, clauses = info.context.profile, " ".join(to_text(written).split()).split(" or ")
    return Condition(tuple(tuple(_parse_term(term, profile) for term in clause.split(" and ")) for clause in clauses))


# Not PlainValidator, which builds a schema for Point at every start.
When = Annotated[Condition, GetPydanticSchema(lambda *_: with_info_plain_validator_function(_parse))]

"""The rules that replies can settle, and those on which the device and the profile differ."""

from collections.abc import Iterator
from typing import Any

from relaysim.clone.comparison.difference import Difference
from relaysim.clone.findings import READ_FUNCTIONS, STANDARD_LIMITS, Findings
from relaysim.clone.observation import Observation
from relaysim.device.checks import cut_value
from relaysim.modbus.pdu import FUNCTION_NAMES, Code
from relaysim.modbus.tables import Table
from relaysim.profile.model import Profile

# A delay differs if it is off by more than this many milliseconds plus this share of the profile's.
_DELAY_SLACK, _DELAY_SHARE = 15, 0.25
# Fewer unassigned registers than this are judged one by one, and say nothing of the rule.
_ENOUGH_GAPS = 8
_KINDS = {"max_read": "limit", "max_read_bits": "limit", "response_delay": "delay"}
_KINDS |= dict.fromkeys(("over_limit", "zero_quantity"), "exception-code")


def settled_rules(profile: Profile, seen: Observation, found: Findings) -> dict[str, Any]:
    """The device's value of each rule that its replies show."""
    rules = profile.rules
    settled: dict[str, Any] = {"over_limit": found.over_limit, "zero_quantity": found.zero_quantity}
    for rule, (passed, refused) in found.limits.items():
        stated = getattr(rules, rule)
        if passed > stated:
            settled[rule] = passed if refused else STANDARD_LIMITS[rule]
        elif refused and refused.quantity <= stated:
            settled[rule] = passed or None
        elif passed == stated and (refused or passed == STANDARD_LIMITS[rule]):
            settled[rule] = stated
    settled["unassigned_read"] = _unassigned_read(profile, seen)
    settled["write_only_read"] = _write_only_read(profile, seen, found)
    settled["partial_read"] = _partial_read(profile, seen, found)
    settled["response_delay"] = _response_delay(rules.response_delay, seen)
    return {rule: value for rule, value in settled.items() if value is not None}


def rule_differences(profile: Profile, found: Findings, settled: dict[str, Any]) -> Iterator[Difference]:
    stated = set(profile.rules.functions)
    functions = (stated - found.unsupported) | (found.supported & FUNCTION_NAMES.keys())
    for function in sorted(functions ^ stated):
        sides = ("answered", "refused with 01") if function in stated else ("refused with 01", "answered")
        yield Difference("function", f"function {function:02d}", *sides, {"rules": {"functions": sorted(functions)}})
    for rule, value in settled.items():
        if value != (expected := getattr(profile.rules, rule)):
            limit = found.limits.get(rule)
            device = f"at least {limit.passed}" if limit and not limit.refused else show_rule(rule, value)
            yield Difference(
                _KINDS.get(rule, "rule"), rule, show_rule(rule, expected), device, {"rules": {rule: value}}
            )


def show_rule(rule: str, value: Any) -> str:
    if rule == "response_delay":
        return f"{value:g} ms"
    return f"{value:02X}" if _KINDS.get(rule) == "exception-code" else str(value)


def is_unassigned(profile: Profile, table: Table, address: int) -> bool:
    layout = profile.layouts[table]
    named = layout.spec.memory or layout.point_at(address) or layout.reserved_at(address) or layout.refused_at(address)
    return address < layout.spec.size and not named


def _unassigned_read(profile: Profile, seen: Observation) -> str | None:
    counts = dict.fromkeys(("zero", "ffff", "refuse"), 0)
    refused = {(read.table, read.address) for read in seen.reads() if read.quantity == 1 and read.code == 2}
    for table, function in READ_FUNCTIONS.items():
        if function in profile.rules.functions and profile.layouts[table].points:
            for address, word in seen.words[table].items():
                if word in (0, 0xFFFF) and is_unassigned(profile, table, address):
                    counts["ffff" if word else "zero"] += 1
            holes = {at for at, code in seen.holes[table].items() if code == Code.ILLEGAL_ADDRESS}
            holes |= {at for of, at in refused if of is table and at not in seen.words[table]}
            counts["refuse"] += sum(is_unassigned(profile, table, address) for address in holes)
    most = max(counts, key=counts.__getitem__)
    if counts[most] < 0.9 * sum(counts.values()) or not counts[most]:
        return None
    return most if most == profile.rules.unassigned_read or counts[most] >= _ENOUGH_GAPS else None


def _write_only_read(profile: Profile, seen: Observation, found: Findings) -> str | None:
    outcomes = set()
    for point in profile.points.values():
        if point.access == "w" and point.table in found.edges and not point.format.half:
            if point.address in seen.words[point.table]:
                outcomes.add("other" if seen.words[point.table][point.address] else "zero")
            elif code := seen.holes[point.table].get(point.address):
                outcomes.add("refuse" if code == Code.ILLEGAL_ADDRESS else "other")
    return outcomes.pop() if outcomes in ({"zero"}, {"refuse"}) else None


def _partial_read(profile: Profile, seen: Observation, found: Findings) -> str | None:
    cutting = [read for read in seen.reads() if read.quantity and cut_value(profile.layouts[read.table], *read[1:3])]
    if any(not read.code for read in cutting):
        return "allow"
    return "refuse" if set(found.partial).intersection(cutting) else None


def _response_delay(stated: float, seen: Observation) -> float | None:
    """The rule is for serial lines, so a quicker reply over TCP says nothing of it."""
    measured, slack = seen.delay_ms, _DELAY_SLACK + _DELAY_SHARE * stated
    if measured is None or (measured <= stated + slack and not seen.on_serial_line):
        return None
    return stated if abs(measured - stated) <= slack else measured

"""The whole comparison of a device with a profile."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from relaysim.clone.comparison.difference import Difference
from relaysim.clone.comparison.registers import RegisterComparison
from relaysim.clone.comparison.rules import rule_differences, settled_rules, show_rule
from relaysim.clone.comparison.values import ValueComparison
from relaysim.clone.entries import Keys, exact_value, merge, point_sections, starting_value
from relaysim.clone.findings import READ_FUNCTIONS, Findings, examine
from relaysim.clone.guessing import guess_points
from relaysim.clone.observation import Observation
from relaysim.clone.replay import outcome, replay
from relaysim.modbus.pdu import READ_TABLES, accesses
from relaysim.modbus.tables import ADDRESS_SPACE, register_span
from relaysim.profile.model import Profile
from relaysim.profile.point import Point


class Assumption(NamedTuple):
    """An entry of the profile's `assumed`, which is `confirmed`, `corrected` or still `open`."""

    rule: str
    verdict: str
    assumed: str
    device: str = ""


@dataclass
class Comparison:
    """The differences, the assumptions, and the keys of a profile that extends ours and agrees with the device."""

    differences: list[Difference]
    assumptions: list[Assumption]
    corrections: Keys
    # The device's values as keys of that profile.
    values: Keys


def compare(profile: Profile, seen: Observation) -> Comparison:
    found = examine(seen)
    settled = settled_rules(profile, seen, found)
    registers, values = RegisterComparison(profile, seen, found, settled), ValueComparison(profile, seen)
    differences = [
        *rule_differences(profile, found, settled),
        *registers.differences(),
        *values.differences(),
        *_accepted_writes(profile, seen),
    ]
    if values.word_order:
        settled["word_order"] = values.word_order
    # A rule that an extending profile states no longer counts as assumed.
    corrections: Keys = {"rules": {rule: value for rule, value in settled.items() if rule in profile.assumed}}
    for keys in (registers.shared_correction(), *(difference.correction for difference in differences)):
        merge(corrections, keys)
    assumptions = [_judged(profile, seen, rule, settled, corrections) for rule in profile.assumed]
    return Comparison(differences, assumptions, corrections, _value_keys(profile, seen, found, values, corrections))


def left_over(corrected: Profile, seen: Observation) -> list[Difference]:
    """The reads that even the corrected profile treats otherwise than the device did."""
    return [
        Difference(
            "other", register_span(*accesses(each.query)[0][1:]), outcome(each.profile_code), outcome(each.device_code)
        )
        for each in replay(corrected, seen)
        if each.query[0] in READ_TABLES and each.device_code != each.profile_code
    ]


def _judged(profile: Profile, seen: Observation, rule: str, settled: dict[str, Any], corrections: Keys) -> Assumption:
    text = profile.assumed[rule]
    if rule in settled:
        verdict = "confirmed" if settled[rule] == getattr(profile.rules, rule) else "corrected"
        return Assumption(
            rule, verdict, text, show_rule(rule, seen.delay_ms if rule == "response_delay" else settled[rule])
        )
    if rule == "tables":
        sizes = {table: size for table in READ_FUNCTIONS if (size := profile.layouts[table].spec.size) < ADDRESS_SPACE}
        holes = [size - 1 in seen.holes[table] and profile.layouts[table].spec.memory for table, size in sizes.items()]
        if "tables" in corrections or any(holes):
            return Assumption(rule, "corrected", text, "a table has another size")
        if sizes and all(size - 1 in seen.words[t] and seen.holes[t].get(size) == 2 for t, size in sizes.items()):
            return Assumption(rule, "confirmed", text, "each table ends where the profile's does")
    return Assumption(rule, "open", text)


def _accepted_writes(profile: Profile, seen: Observation) -> list[Difference]:
    """Points that the profile has as read-only, and to which a capture shows a write being accepted."""
    answered = (query for query, reply in seen.queries.values() if reply[0] == query[0])
    writes = (access for query in answered for access in accesses(query) if access.writes)
    points = {point: None for _, table, *span in writes for point in profile.layouts[table].points_in(*span)}
    return [
        Difference("access", str(point), "read-only", "takes a write", {"points": {point.name: {"access": "rw"}}})
        for point in points
        if point.access == "r" and not point.format.half
    ]


def _value_of(point: Point, values: ValueComparison, correction: Keys) -> Keys:
    data = values.data.get(point, point.default)
    is_plain = all(setting in values.data and setting not in values.formats for setting in point.depends_on)
    if not is_plain or {"type", "default_hex"} & correction.keys():
        return exact_value(data)
    corrected = replace(values.resolved(point), format=values.formats.get(point, point.format))
    return starting_value(replace(corrected, spans=(), values={}) if "range" in correction else corrected, data)


def _value_keys(
    profile: Profile, seen: Observation, found: Findings, values: ValueComparison, corrections: Keys
) -> Keys:
    changed = corrections.get("points", {})
    other = {point for point, data in values.data.items() if data != point.default or point in values.formats}
    points = {}
    for point in profile.points.values():
        # A setting's new value may put the old default of a point that depends on it out of range.
        if (point in other or not other.isdisjoint(point.depends_on)) and "@" not in point.name:
            points[point.name] = _value_of(point, values, changed.get(point.name, {}))
    # Plain memory needs a point only where it holds something.
    cells = {
        table: [
            at
            for at, word in seen.words[table].items()
            if (word or at in seen.moved[table])
            and not layout.points_in(at, 1)
            and not (layout.spec.overlaps and at >= layout.spec.size)
        ]
        for table in READ_FUNCTIONS
        if (layout := profile.layouts[table]).spec.memory
    }
    guessed, _ = guess_points(
        seen, found, dict(cells), corrections["rules"].get("word_order", profile.rules.word_order)
    )
    return {"points": points, "sections": point_sections(guessed, seen, {})}

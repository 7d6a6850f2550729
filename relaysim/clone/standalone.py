"""The keys of a profile that is made from a device's replies alone."""

from relaysim.clone.entries import Keys, point_sections
from relaysim.clone.findings import STANDARD_LIMITS, Findings, find_holes, refused_entries
from relaysim.clone.guessing import guess_points
from relaysim.clone.observation import Observation, code_of
from relaysim.modbus.pdu import FUNCTION_NAMES, MAX_UNIT, READ_TABLES, Code, accesses
from relaysim.modbus.tables import Table
from relaysim.profile.point import Point

_IDENTITY = ("vendor_name", "product_code", "revision", "vendor_url", "product_name", "model_name", "application_name")
_WRITES_OF = {Table.COILS: (5, 15), Table.HOLDING: (6, 16)}


def standalone_keys(seen: Observation, found: Findings) -> Keys:
    tables = READ_TABLES.values()
    points, order = guess_points(seen, found, {table: seen.values(table) for table in tables})
    rules, assumed = _rules(seen, found)
    if any(point.format.has_word_order for point in points):
        rules["word_order"] = order
        assumed["word_order"] = "The word order is guessed from the values."
    holes = find_holes(seen, found)
    return {
        "rules": rules,
        "assumed": assumed,
        "identity": identity_keys(seen),
        "refused": [entry for table in sorted(holes) for entry in refused_entries(table, holes[table])],
        "sections": point_sections(points, seen, _refused_writes(seen, points)),
    }


def _rules(seen: Observation, found: Findings) -> tuple[Keys, dict[str, str]]:
    functions = found.supported & FUNCTION_NAMES.keys()
    assumed = {"functions": "Only the functions that were seen are answered."}
    if seen.scanned:
        functions |= {code for table, codes in _WRITES_OF.items() if seen.words[table] for code in codes}
        assumed["functions"] = "No write was sent, so the standard's write functions are assumed for what was read."
    rules: Keys = {"functions": sorted(functions)}
    for rule, limit in found.limits.items():
        if limit.refused and limit.passed:
            rules[rule] = limit.passed
            if limit.refused.quantity > limit.passed + 1:
                assumed[rule] = f"A read of {limit.passed} passed, and one of {limit.refused.quantity} did not."
        elif limit.passed:
            rules[rule] = STANDARD_LIMITS[rule]
            if limit.passed < STANDARD_LIMITS[rule]:
                assumed[rule] = f"No limit was met; the longest answered read was of {limit.passed}."
    for rule, code in (("over_limit", found.over_limit), ("zero_quantity", found.zero_quantity)):
        if code:
            rules[rule] = code
        else:
            assumed[rule] = "It was not seen, and gets 03 as in the standard."
    rules["unassigned_read"] = "refuse"
    assumed["unassigned_read"] = "A register that was never asked for gets 02."
    if found.partial:
        rules["partial_read"] = "refuse"
    if seen.delay_ms is not None:
        rules["response_delay"] = seen.delay_ms
        if not seen.scanned or seen.framing == "mbap":
            assumed["response_delay"] = "The median of the times seen, which may include the wire's or the network's."
    if not 1 <= seen.unit <= MAX_UNIT:
        rules["units"] = [min(seen.unit, 1), max(seen.unit, MAX_UNIT)]
    return rules, assumed


def identity_keys(seen: Observation) -> Keys:
    """What functions 17 and 43/14 reported."""
    identity: Keys = {}
    for query, reply in seen.queries.values():
        if reply[0] == 17 and reply[2:]:
            identity["server_id_hex"] = reply[2:].hex(" ").upper()
        objects = reply[7:] if reply[:2] == query[:2] == b"\x2b\x0e" else b""
        while len(objects) >= 2:
            number, text, objects = objects[0], objects[2 : 2 + objects[1]], objects[2 + objects[1] :]
            if number < len(_IDENTITY):
                identity[_IDENTITY[number]] = text[:240].decode("ascii", "replace")
    return identity


def _refused_writes(seen: Observation, points: list[Point]) -> dict[Point, Keys]:
    """Makes a point read-only if its write got 02, and takes a value that got 03 out of its range."""
    at = {(point.table, address): point for point in points for address in range(point.address, point.end)}
    keys: dict[Point, Keys] = {}
    for query, reply in seen.queries.values():
        for _, table, address, count in (access for access in accesses(query) if access.writes):
            span = range(address, address + min(count, 2000))
            if not code_of(reply) or not all((table, each) in at for each in span):
                continue
            if code_of(reply) == Code.ILLEGAL_ADDRESS:
                keys |= {at[table, each]: {"access": "r"} for each in span if each not in seen.written[table]}
            elif code_of(reply) == Code.ILLEGAL_VALUE and count == 1 and query[0] in (6, 16):
                keys |= _without_value(at[table, address], query[-2:], seen)
    return keys


def _without_value(point: Point, data: bytes, seen: Observation) -> dict[Point, Keys]:
    taken = (words[point.table].get(point.address) for words in (seen.words, seen.written))
    if point.format.name not in ("uint16", "int16") or int.from_bytes(data) in taken:
        return {}
    raw, form = int(point.format.decode(data)), point.format
    spans = [[low, high] for low, high in ((form.low, raw - 1), (raw + 1, form.high)) if low <= high]
    return {point: {"range": spans, "note": f"a write of {raw} was refused; the real range is likely narrower"}}

"""Explains a device's refusals: by function, by quantity, by part of a value, or by address."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from relaysim.clone.observation import ANSWERED, BUSY, GATEWAY, Observation, Read, ranges_of
from relaysim.modbus.pdu import READ_TABLES, Code, accesses
from relaysim.modbus.tables import ADDRESS_SPACE, Table, register_span

READ_FUNCTIONS = {table: function for function, table in READ_TABLES.items()}
STANDARD_LIMITS = {"max_read": 125, "max_read_bits": 2000}

# The highest exception code that the rules `over_limit` and `zero_quantity` take.
_HIGHEST_RULE_CODE = 11


def limit_rule(table: Table) -> str:
    return "max_read_bits" if table.holds_bits else "max_read"


class Limit(NamedTuple):
    """The largest quantity that passed the device's check, and the smallest read that did not."""

    passed: int
    refused: Read | None


class Hole(NamedTuple):
    """A register's exception code, and why it is not certain that this very register gets it."""

    code: int
    doubt: str = ""


@dataclass
class Findings:
    """What the replies show of the device's rules. What they do not show is absent or None."""

    supported: set[int] = field(default_factory=set)
    unsupported: set[int] = field(default_factory=set)
    limits: dict[str, Limit] = field(default_factory=dict)
    over_limit: int | None = None
    zero_quantity: int | None = None
    # The addresses at which an answered query starts or ends.
    edges: dict[Table, set[int]] = field(default_factory=lambda: defaultdict(set))
    # Refused reads of registers that are all readable, and that have an edge which no answered query has.
    partial: list[Read] = field(default_factory=list)
    # Refused reads that touch a register which was never answered, shortest first.
    by_address: list[Read] = field(default_factory=list)


def examine(seen: Observation) -> Findings:
    found = Findings()
    reads = sorted(seen.reads(), key=lambda read: read.quantity)
    found.zero_quantity = _zero_quantity(seen, reads)
    _sort_functions(seen, reads, found)
    for query, reply in seen.queries.values():
        # A device that judges the value of one register takes that register by itself.
        for access in accesses(query) if reply[0] == query[0] or reply == b"\x86\x03" else ():
            found.edges[access.table] |= {access.address, access.address + access.quantity}
    reads = [read for read in reads if read.quantity and READ_FUNCTIONS[read.table] not in found.unsupported]
    for rule in STANDARD_LIMITS:
        if alike := [read for read in reads if limit_rule(read.table) == rule]:
            _sort_reads(seen, rule, alike, found)
    return found


def _zero_quantity(seen: Observation, reads: list[Read]) -> int | None:
    working = (read for read in reads if set(seen.outcomes[READ_FUNCTIONS[read.table]]) != {Code.ILLEGAL_FUNCTION})
    codes = (read.code for read in working if not read.quantity and read.code not in (*BUSY, *GATEWAY))
    return next((code for code in codes if 0 < code <= _HIGHEST_RULE_CODE), None)


def _sort_functions(seen: Observation, reads: list[Read], found: Findings) -> None:
    for function, outcomes in seen.outcomes.items():
        quantities = {read.quantity for read in reads if read.table is READ_TABLES.get(function)}
        codes = set(outcomes) - set(GATEWAY)
        if quantities == {0} and (found.zero_quantity in (None, 1) or not _checks_function_first(seen)):
            continue
        if codes:
            (found.unsupported if codes == {Code.ILLEGAL_FUNCTION} else found.supported).add(function)


def _checks_function_first(seen: Observation) -> bool:
    """A read of no registers tells which functions exist only if some of them get 01 and others do not."""
    return any(set(seen.outcomes.get(function, ())) == {Code.ILLEGAL_FUNCTION} for function in READ_TABLES)


def _sort_reads(seen: Observation, rule: str, reads: list[Read], found: Findings) -> None:
    answered = max((read.quantity for read in reads if read.code == ANSWERED), default=0)
    refused = [read for read in reads if read.code != ANSWERED]
    readable = {read for read in refused if all(address in seen.words[read.table] for address in read.span)}
    cutting = {read for read in readable if not {read.span.start, read.span.stop} <= found.edges[read.table]}
    refuses_parts = any(read.quantity <= answered and read.code not in (*BUSY, *GATEWAY) for read in cutting)
    address_codes = {read.code for read in refused if read.quantity <= answered and read not in readable}

    def is_over_limit(read: Read) -> bool:
        if read.quantity <= answered or read.code in (*BUSY, *GATEWAY) or read.code > _HIGHEST_RULE_CODE:
            return False
        if read in readable:
            return not (refuses_parts and read in cutting and read.code == Code.ILLEGAL_ADDRESS)
        if read.quantity > STANDARD_LIMITS[rule]:
            return True
        return bool(answered) and read.code in {Code.ILLEGAL_FUNCTION, Code.ILLEGAL_VALUE} - address_codes

    first = next(filter(is_over_limit, refused), None)
    others = [read for read in refused if first is None or read.quantity < first.quantity]
    # A read that got another code than the limit's has passed the check of its quantity.
    passed = max([answered, *(read.quantity for read in others if first and read.code != first.code)])
    found.limits[rule] = Limit(min(passed, STANDARD_LIMITS[rule]), first)
    if first and (found.over_limit is None or rule == "max_read"):
        found.over_limit = first.code
    found.by_address += [read for read in others if read not in readable]
    found.partial += [read for read in others if read in cutting and refuses_parts]


def find_holes(
    seen: Observation, found: Findings, expected: Callable[[Table, int], int] = lambda *_: ANSWERED
) -> dict[Table, dict[int, Hole]]:
    """The registers that are refused, apart from those to which `expected` already gives that code."""
    asked = {(read.table, read.address) for read in found.by_address if read.quantity == 1}
    holes: dict[Table, dict[int, Hole]] = defaultdict(dict)
    for table, codes in seen.holes.items():
        for address, code in codes.items() if READ_FUNCTIONS[table] not in found.unsupported else ():
            if address not in seen.words[table]:
                doubt = "" if (table, address) in asked else "not every register in it was asked for"
                holes[table][address] = Hole(code, doubt)
    for read in found.by_address:
        table = read.table
        unknown = [at for at in read.span if at < ADDRESS_SPACE and at not in seen.words[table]]
        known = next((at for at in unknown if at in holes[table]), None)
        if known is not None and (seen.scanned or holes[table][known].code == read.code):
            continue
        unknown = [at for at in unknown if known is None or at < known]
        unknown = [at for at in unknown if expected(table, at)] or unknown
        doubt = f"a read of {register_span(table, read.address, read.quantity)} was refused; one of these may be enough"
        holes[table].update(dict.fromkeys(unknown, Hole(read.code, doubt if len(unknown) > 1 else "")))
    return {
        table: {at: hole for at, hole in entries.items() if expected(table, at) != hole.code}
        for table, entries in holes.items()
    }


def hole_ranges(holes: dict[int, Hole]) -> list[tuple[range, Hole]]:
    """Neighbours with one code as one range, which is in doubt if any of them is."""
    ranges = []
    for code in {hole.code for hole in holes.values()}:
        for span in ranges_of(at for at, hole in holes.items() if hole.code == code):
            ranges.append((span, Hole(code, next((holes[at].doubt for at in span if holes[at].doubt), ""))))
    return sorted(ranges, key=lambda entry: entry[0].start)


def refused_entries(table: Table, holes: dict[int, Hole]) -> list[dict[str, object]]:
    """The holes as a profile lists them under `refused`."""
    return [
        {"registers": register_span(table, span.start, len(span)), "code": hole.code}
        | {"reason": "refused by the real device"}
        | ({"unconfirmed": hole.doubt} if hole.doubt else {})
        for span, hole in hole_ranges(holes)
    ]

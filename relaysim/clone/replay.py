"""The test of a clone: the queries that were seen are put to the profile, and the replies compared."""

from typing import NamedTuple

from relaysim.behaviours.device_type import wire
from relaysim.clock import Clock
from relaysim.clone.observation import BUSY, GATEWAY, Observation, code_of
from relaysim.device.device import DeviceLine
from relaysim.device.hooks import Session
from relaysim.device.server import Ignored, Server
from relaysim.modbus.pdu import READ_TABLES, Refusal, accesses, unpack_bits
from relaysim.modbus.tables import Table, register_span
from relaysim.profile.model import Profile
from relaysim.profile.point import Point


class Mismatch(NamedTuple):
    """A query to which the profile replies otherwise than the device did."""

    query: bytes
    device_code: int
    profile_code: int
    # Where both answer a read: the points whose values differ.
    points: tuple[Point, ...] = ()

    def __str__(self) -> str:
        spans = "".join(f" on {register_span(*access[1:])}" for access in accesses(self.query)[:1])
        what = f"function {self.query[0]:02d}{spans}"
        if self.device_code == self.profile_code:
            return f"{what} is answered with other data"
        return f"{what} is {outcome(self.device_code)} by the device, and {outcome(self.profile_code)} by the profile"


def outcome(code: int) -> str:
    return f"refused with {code:02X}" if code else "answered"


def is_left_out(point: Point | None) -> bool:
    return point is not None and (point.secret or point.changed_by_read)


def replay(profile: Profile, seen: Observation) -> list[Mismatch]:
    """Registers that moved, and points that are left out, may hold any value."""
    device, behaviours = wire(profile).assemble(profile.name, Clock(), DeviceLine(seen.unit, profile.rules.baud))
    with device.batch(store=False):
        for behaviour in behaviours:
            behaviour.start()
    server, session, mismatches = Server(device), Session("replay"), []
    # Reads go first, as the profile holds the values that were read.
    for query, theirs in sorted(seen.queries.values(), key=lambda pair: pair[0][0] not in READ_TABLES):
        try:
            ours = server.answer(query, session) or b"\0"
        except Refusal as refusal:
            ours = refusal.reply_to(query[0])
        except Ignored:
            continue
        reads = [access for access in accesses(query) if not access.writes]
        if code_of(ours) != code_of(theirs):
            only_tries_function = reads and not reads[0].quantity and seen.scanned
            if code_of(theirs) not in (*BUSY, *GATEWAY) and not only_tries_function:
                mismatches.append(Mismatch(query, code_of(theirs), code_of(ours)))
        elif code_of(ours) or ours == theirs:
            continue
        elif not reads:
            mismatches.append(Mismatch(query, 0, 0))
        elif points := _other_values(profile, seen, reads[0][1:], ours[2:], theirs[2:]):
            mismatches.append(Mismatch(query, 0, 0, tuple(filter(None, points))))
    return mismatches


def _other_values(
    profile: Profile, seen: Observation, read: tuple[Table, int, int], ours: bytes, theirs: bytes
) -> set[Point | None]:
    table, address, count = read
    if table.holds_bits:
        ours, theirs = unpack_bits(ours, count), unpack_bits(theirs, count)
    differing = {address + at for at in range(count) if ours[2 * at : 2 * at + 2] != theirs[2 * at : 2 * at + 2]}
    points = {profile.layouts[table].point_at(at) for at in differing - seen.moved[table]}
    return {point for point in points if not is_left_out(point)}

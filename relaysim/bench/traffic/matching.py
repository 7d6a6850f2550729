"""Picks out the queries that read or write certain points, for scenarios and for Python."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from relaysim.bench.traffic.events import words_carried
from relaysim.errors import RelaysimError
from relaysim.modbus.pdu import Access, accesses

# An event, a point or a parsed value, as the API gives it.
View = Mapping[str, Any]


@dataclass(frozen=True)
class QueryFilter:
    """A description of a query. What is left out matches anything."""

    device: str | None = None
    # "read" or "write"
    verb: str | None = None
    # The query must touch one of these points, and carry the parsed value if the point has one beside it.
    points: Sequence[tuple[View, View | None]] = ()

    @classmethod
    def from_views(cls, device: str | None, verb: str | None, point: View | None, value: View | None) -> "QueryFilter":
        """`point` and `value` are the API's replies for a name or a pattern, and for parsing a value."""
        points = point.get("points", [point]) if point else []
        values = value.get("points", [value]) if value else [None] * len(points)
        reachable = [pair for pair in zip(points, values, strict=True) if pair[0]["address"] is not None]
        if points and not reachable:
            raise RelaysimError(f"{points[0]['point']} has no register that a master could reach; name another point")
        if any(each and "words" not in each for each in values):
            raise RelaysimError("a query carries one value, and not a signal; give a number, a label or text")
        return cls(device, verb, reachable)

    def matches(self, event: View) -> bool:
        if not event["request"] or self.device not in (None, event["device"]):
            return False
        if not (self.verb or self.points):
            return True
        request, reply = bytes.fromhex(event["request"]), bytes.fromhex(event["reply"])
        return any(
            not self.points or any(_carries(request, reply, access, *pair) for pair in self.points)
            for access in accesses(request)
            if self.verb in (None, "write" if access.writes else "read")
        )


def _carries(request: bytes, reply: bytes, access: Access, point: View, value: View | None) -> bool:
    first = point["address"] - access.address
    if access.table.key not in point["tables"] or not -point["size"] < first < access.quantity:
        return False
    if value is None:
        return True
    length = 2 * len(point["words"])
    width = length // point["size"]
    data = words_carried(request, reply, access, width)[first * width :][:length] if first >= 0 else b""
    mask, words = (int("".join(value[key]), 16) for key in ("mask", "words"))
    return len(data) == length and int.from_bytes(data) & mask == words

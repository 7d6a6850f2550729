"""Where behaviours attach to a device, and what their callbacks are given."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from relaysim.device.image import with_other_half
from relaysim.modbus.pdu import Refusal
from relaysim.modbus.tables import Table
from relaysim.profile.formats import Raw
from relaysim.profile.point import Point, PointOrBit, Value, point_of


@dataclass(eq=False, slots=True)
class Session:
    """One master's way in: a serial port, or one TCP connection."""

    port: str
    tcp: bool = False


@dataclass(frozen=True, slots=True)
class Write:
    """A new value for one whole point. `session` is None when the bench sets it, not a master."""

    point: Point
    data: bytes
    session: Session | None = None
    # For a point with a scale factor: the point as it is scaled now.
    scaled: Point | None = None

    @property
    def raw(self) -> Raw:
        return self.point.format.decode(self.data)

    @property
    def value(self) -> Value:
        return (self.scaled or self.point).to_value(self.raw)

    @property
    def label(self) -> str:
        return self.point.label(self.raw)


@dataclass(slots=True)
class Read:
    """A master's read, about to be answered with `data`, which a callback may change."""

    table: Table
    address: int
    data: bytearray
    session: Session
    # The bytes in each address, which are 4 where the registers hold 32 bits.
    width: int = 2

    def covers(self, point: Point) -> bool:
        return point.touches(self.table, self.address, len(self.data) // self.width)

    def show(self, point: Point, data: bytes) -> None:
        """Answer with these bytes for `point`, as far as the read covers it, in this reply only."""
        if self.covers(point):
            shift = self.width * (point.address - self.address)
            if point.format.half:
                data = with_other_half(point, data, self.data[shift : shift + 2])
            part = data[max(-shift, 0) : len(self.data) - shift]
            self.data[max(shift, 0) : max(shift, 0) + len(part)] = part


Action = Callable[[], None]
WriteHook = Callable[[Write], None]
ReadHook = Callable[[Read], None]
PointsOrBits = PointOrBit | Iterable[PointOrBit]
H = TypeVar("H")


def _points(targets: PointsOrBits) -> list[Point]:
    return [point_of(targets)] if isinstance(targets, PointOrBit) else list(dict.fromkeys(map(point_of, targets)))


def _runs(targets: PointsOrBits) -> list[tuple[Table, int, int]]:
    runs: list[tuple[Table, int, int]] = []
    for table, start, end in sorted({(of, p.address, p.end) for p in _points(targets) for of in p.tables}):
        if runs and runs[-1][0] is table and runs[-1][2] == start:
            runs[-1] = (table, runs[-1][1], end)
        else:
            runs.append((table, start, end))
    return runs


def _touching(runs: list[tuple[Table, int, int, H]], table: Table, address: int, end: int) -> tuple[H, ...]:
    return tuple({hook: None for of, start, stop, hook in runs if of is table and start < end and address < stop})


class Hooks:
    """The callbacks by which behaviours take part in a device's reads, writes and changes.

    They are added before the first query, and run in that order. Those that may refuse raise Refusal.
    A master's write of one value passes the gates, the profile's checks, the guards and the
    deferrals; then it is kept (unless the point is a command) and the write hooks run.
    """

    def __init__(self) -> None:
        self.gates: list[WriteHook] = []
        self.guards: dict[Point, list[WriteHook]] = {}
        self.deferrals: list[Callable[[Write], bool]] = []
        self.writes: dict[Point | None, list[WriteHook]] = {}
        self.inputs: dict[Point, WriteHook] = {}
        self.input_checks: dict[Point, Callable[[Write], object]] = {}
        self.changes: dict[Point, tuple[Action, ...]] = {}
        self.refreshers: list[tuple[Table, int, int, Action]] = []
        self.readers: list[tuple[Table, int, int, ReadHook]] = []
        # Unlike the others, these may come and go: a read pays for them only while they are there.
        self.read_gates: list[ReadHook] = []
        self.queries: list[Callable[[Session], None]] = []
        self.refusals: list[Callable[[Refusal], None]] = []
        self.disconnects: list[Callable[[Session], None]] = []
        self.line_changes: list[Action] = []
        self.stops: list[Action] = []

    def refreshers_of(self, table: Table, address: int, count: int) -> tuple[Action, ...]:
        return _touching(self.refreshers, table, address, address + count)

    def readers_of(self, table: Table, address: int, count: int) -> tuple[ReadHook, ...]:
        return _touching(self.readers, table, address, address + count)

    def gate(self, callback: WriteHook) -> None:
        """May refuse any master's write to a writable point, before its value is looked at."""
        self.gates.append(callback)

    def guard(self, targets: PointsOrBits, callback: WriteHook) -> None:
        """May refuse a write whose value is in range. It must change nothing."""
        for point in _points(targets):
            self.guards.setdefault(point, []).append(callback)

    def defer(self, callback: Callable[[Write], bool]) -> None:
        """By returning True, takes a master's accepted write, to drop it or `commit` it later."""
        self.deferrals.append(callback)

    def on_write(self, targets: PointsOrBits | None, callback: WriteHook) -> None:
        """Acts on a write by a master or the bench, whether or not it changed the value. None is every point."""
        for point in [None] if targets is None else _points(targets):
            self.writes.setdefault(point, []).append(callback)

    def on_set(
        self, targets: PointsOrBits, callback: WriteHook, check: Callable[[Write], object] | None = None
    ) -> None:
        """Makes these points inputs of the model: the bench's `set` goes to `callback`, and forces nothing.

        `check` may refuse a value before anything is set. It sees the settings that come with it, and changes nothing.
        """
        points = list(_points(targets))
        self.inputs |= dict.fromkeys(points, callback)
        if check:
            self.input_checks |= dict.fromkeys(points, check)

    def on_change(self, targets: PointsOrBits, callback: Action) -> None:
        """Runs once after the query, timer or `set` that changed any of these, whoever changed them."""
        for point in _points(targets):
            self.changes[point] = (*self.changes.get(point, ()), callback)

    def refresh(self, targets: PointsOrBits, callback: Action) -> None:
        """Brings these points up to date just before anyone looks, so that they need no timer."""
        self.refreshers += [(*run, callback) for run in _runs(targets)]

    def on_read(self, targets: PointsOrBits | None, callback: ReadHook) -> None:
        """May refuse or change a master's read that touches these points. None is every read."""
        runs = [(table, 0, 1 << 16) for table in Table] if targets is None else _runs(targets)
        self.readers += [(*run, callback) for run in runs]

    def on_query(self, callback: Callable[[Session], None]) -> None:
        """Runs before each query that is addressed to the device."""
        self.queries.append(callback)

    def on_refusal(self, callback: Callable[[Refusal], None]) -> None:
        self.refusals.append(callback)

    def on_disconnect(self, callback: Callable[[Session], None]) -> None:
        """Runs when a TCP connection or a port is closed."""
        self.disconnects.append(callback)

    def on_line_change(self, callback: Action) -> None:
        """Runs after `device.line` has changed."""
        self.line_changes.append(callback)

    def on_stop(self, callback: Action) -> None:
        """Runs before the bench stops, removes or replaces the device, so that a behaviour can store what it holds."""
        self.stops.append(callback)

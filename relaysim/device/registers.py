"""A master's reads and writes, through the profile's checks and the behaviours' hooks."""

from relaysim.device.checks import Piece, judge_read, judge_write
from relaysim.device.device import Device
from relaysim.device.hints import Query, explain
from relaysim.device.hooks import Read, Session, Write
from relaysim.modbus.tables import Table


class Poll:
    """A read that the profile allows. Masters repeat theirs, so what does not change is worked out once."""

    __slots__ = ("_address", "_device", "_padding", "_readers", "_refreshers", "_table", "_width", "_window", "_zeroed")

    def __init__(self, device: Device, table: Table, address: int, count: int) -> None:
        """Raises Refusal."""
        if refusal := judge_read(device.profile, table, address, count):
            explain(device, refusal, Query(table, address, count))
            raise refusal
        self._device, self._table, self._address = device, table, address
        self._refreshers = device.hooks.refreshers_of(table, address, count)
        self._readers = device.hooks.readers_of(table, address, count)
        layout = device.profile.layouts[table]
        self._zeroed = [point for point in layout.read_as_zero if point.touches(table, address, count)]
        self._width = layout.width(address)
        start, length = layout.offset(address), self._width * count
        self._window = device.image.tables[table][start : start + length]
        # The image ends with the last point, and the unassigned registers beyond it never change.
        self._padding = layout.filler * (length - len(self._window))

    @property
    def is_plain(self) -> bool:
        """Whether every master reads the registers as they are."""
        return not (self._readers or self._zeroed)

    def registers(self) -> bytes:
        if self._refreshers:
            self._device.run_together(self._refreshers)
        return self._window.tobytes() + self._padding

    def read(self, session: Session) -> bytes:
        """The registers as that master is answered now. A behaviour may raise Refusal."""
        data, gates = self.registers(), self._device.hooks.read_gates
        if not (self._readers or self._zeroed or gates):
            return data
        read = Read(self._table, self._address, bytearray(data), session, self._width)
        for point in self._zeroed:
            read.show(point, bytes(2 * point.words))
        with self._device.batch():
            for reader in (*gates, *self._readers):
                reader(read)
        return bytes(read.data)


def read_registers(device: Device, table: Table, address: int, count: int, session: Session) -> bytes:
    return Poll(device, table, address, count).read(session)


def write_registers(device: Device, table: Table, address: int, data: bytes, session: Session) -> None:
    """Raises Refusal; the profile says whether the values before the refused one stay written."""
    pieces = judge_write(device, table, address, data)
    if pieces and (refusal := pieces[-1].refusal):
        count = len(data) // device.profile.layouts[table].width(address)
        explain(device, refusal, Query(table, address, count, data), pieces[-1])
    # Lazily where earlier values stay written: a password can then open the register after it.
    writes = (_admit(device, piece, session) for piece in pieces)
    with device.batch():
        for write in writes if device.profile.rules.failed_write == "keep-earlier" else list(writes):
            if not any(defer(write) for defer in device.hooks.deferrals):
                device.commit(write)


def _admit(device: Device, piece: Piece, session: Session) -> Write:
    if piece.point is None:
        assert piece.refusal
        raise piece.refusal
    write = Write(piece.point, piece.data, session, device.scaled.get(piece.point))
    for gate in device.hooks.gates:
        gate(write)
    if piece.refusal:
        raise piece.refusal
    for guard in device.hooks.guards.get(piece.point, ()):
        guard(write)
    return write

"""A master's reads and writes, through the profile's checks and the behaviours' hooks."""

from relaysim.device.checks import Piece, judge_read, judge_write
from relaysim.device.device import Device
from relaysim.device.hints import explain_read, explain_write
from relaysim.device.hooks import Read, Session, Write
from relaysim.modbus.tables import Table


def read_registers(device: Device, table: Table, address: int, count: int, session: Session) -> bytes:
    """Two bytes an address, as that master would be answered. Raises Refusal."""
    profile, end = device.profile, address + count
    layout = profile.layouts[table]
    suspect = layout.unreadable.find(1, address, end) >= 0 or profile.rules.partial_read == "refuse"
    if suspect and (refusal := judge_read(profile, table, address, count)):
        explain_read(profile, refusal, table, address, count)
        raise refusal
    refreshers, readers = device.hooks.for_read(table, address, end)
    if refreshers:
        device.run_together(refreshers)
    # The image ends with the last point; unassigned registers beyond it read 0.
    data = device.image.tables[table][2 * address : 2 * end].tobytes().ljust(2 * count, b"\0")
    if not readers and not layout.read_as_zero:
        return data
    read = Read(table, address, bytearray(data), session)
    for point in layout.read_as_zero:
        read.show(point, bytes(2 * point.words))
    with device.batch():
        for reader in readers:
            reader(read)
    return bytes(read.data)


def write_registers(device: Device, table: Table, address: int, data: bytes, session: Session) -> None:
    """Raises Refusal; the profile says whether the values before the refused one stay written."""
    pieces = judge_write(device, table, address, data)
    if pieces and (refusal := pieces[-1].refusal):
        explain_write(device, refusal, pieces[-1], table, address, data)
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
    write = Write(piece.point, piece.data, session)
    for gate in device.hooks.gates:
        gate(write)
    if piece.refusal:
        raise piece.refusal
    for guard in device.hooks.guards.get(piece.point, ()):
        guard(write)
    return write

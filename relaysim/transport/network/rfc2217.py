"""A serial port on the network, as RFC 2217 defines it and virtual COM port drivers use it."""

import asyncio
import struct
from dataclasses import dataclass
from functools import partial
from time import monotonic_ns
from typing import Any, cast

from serial.rfc2217 import IAC, PortManager

from relaysim.device.hooks import Session
from relaysim.modbus.framing import Drop
from relaysim.transport.interface import Responder
from relaysim.transport.network.server import Connection, ServerTransport
from relaysim.transport.serial.line import Line
from relaysim.transport.serial.mismatch import LineSettings
from relaysim.transport.settings import PortSettings

_PARITIES = {"N": "none", "E": "even", "O": "odd", "M": "mark", "S": "space"}
# PortManager looks at each byte in Python, so a flood gets this many bytes before the other ports have a turn.
_TURN = 1024
_MAX_OPTION = 1024


@dataclass
class _MasterPort:
    """Stands in for the serial port that PortManager would set up, and so keeps what the master chose."""

    baudrate: int
    bytesize: int
    parity: str
    stopbits: float
    xonxoff = rtscts = break_condition = dtr = rts = ri = False
    # A master with hardware flow control, or one that waits for a carrier, may go ahead.
    cts = dsr = cd = True

    def reset_input_buffer(self) -> None:
        """Nothing is buffered."""

    def reset_output_buffer(self) -> None:
        """Nothing is buffered."""


class Rfc2217Transport(ServerTransport):
    """Like any serial port it is one way in to the devices, so a log-in outlasts the master's connection."""

    def __init__(self, settings: PortSettings, responder: Responder) -> None:
        self._session = Session(settings.name)
        super().__init__(settings, responder, partial(_Rfc2217Connection, session=self._session))

    async def close(self) -> None:
        await super().close()
        self.responder.disconnected(self._session)


class _Rfc2217Connection(Connection):
    """Takes the Telnet commands out of one master's stream, and gives the rest to a serial line."""

    def __init__(self, port: ServerTransport, session: Session) -> None:
        super().__init__(port)
        settings = port.settings
        self._line = Line(settings, self._responder, session, self._write, lambda: None, hang_up=self._hang_up)
        self._master = _MasterPort(settings.baud, settings.data_bits, settings.parity[0].upper(), settings.stop_bits)
        self._unread = b""
        self._client_is_behind = False
        self._next_turn: asyncio.Handle | None = None

    @property
    def owes_a_reply(self) -> bool:
        return not self._line.idle

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        super().connection_made(transport)
        if not self.transport.is_closing():
            self._telnet = PortManager(cast(Any, self._master), cast(Any, self.transport))

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self._line.master_left()
        self._line.close()

    def reconfigure(self) -> None:
        super().reconfigure()
        self._line.configure(self._port.settings)

    def data_received(self, data: bytes) -> None:
        self.last_heard = monotonic_ns()
        self._unread += data
        self._take_turn()

    def pause_writing(self) -> None:
        self._client_is_behind = True

    def resume_writing(self) -> None:
        self._client_is_behind = False
        self._plan_turn()

    def _take_turn(self) -> None:
        if self.transport.is_closing():
            return
        if not self._client_is_behind:
            data, self._unread = self._unread[:_TURN], self._unread[_TURN:]
            self._receive(data)
        if self.transport.is_closing():
            return
        if not self._unread:
            self.transport.resume_reading()
            return
        self.transport.pause_reading()
        if not self._client_is_behind:
            self._plan_turn()

    def _plan_turn(self) -> None:
        if self._next_turn:
            self._next_turn.cancel()
        self._next_turn = self._loop.call_soon(self._take_turn)

    def _receive(self, stream: bytes) -> None:
        try:
            data = b"".join(self._telnet.filter(stream))
            is_garbled = len(self._telnet.suboption or b"") > _MAX_OPTION
        except (KeyError, TypeError, struct.error):
            # PortManager trusts its client, and fails in these ways on a malformed command.
            is_garbled = True
        if is_garbled:
            reason = "the master does not keep to RFC 2217; for plain bytes, use a `tcp` port with `framing: rtu`"
            self._responder.dropped(Drop("bad-protocol", reason, stream[:260]))
            self.transport.abort()
        elif data:
            master = self._master
            parities = (_PARITIES[master.parity],)
            self._line.compare_master(LineSettings(master.baudrate, master.bytesize, parities, master.stopbits))
            self._line.received(data)

    def _hang_up(self) -> None:
        self.transport.close()

    def _write(self, data: bytes) -> int:
        if self._client_is_behind or self.transport.is_closing():
            return 0
        self.transport.write(data.replace(IAC, IAC + IAC))
        return len(data)

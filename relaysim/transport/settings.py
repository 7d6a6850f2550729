"""How a port is set up."""

import os
from dataclasses import dataclass
from typing import Literal, NamedTuple

from relaysim.errors import quote
from relaysim.modbus.framing import MILLISECOND, character_time

PortKind = Literal["pty", "serial", "rfc2217", "tcp", "udp"]
Parity = Literal["none", "even", "odd"]
Framing = Literal["rtu", "ascii", "mbap"]
Timing = Literal["strict", "tolerant"]
Level = Literal["high", "low"]
Mismatch = Literal["warn", "silence"]


class Address(NamedTuple):
    """A host and a port number."""

    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse_address(written: object) -> Address:
    """`[HOST:]PORT`, on loopback unless a host is given. Port 0 takes any free one."""
    host, _, port = str(written).strip().rpartition(":")
    if not (port.isascii() and port.isdigit() and len(port) < 10 and int(port) <= 65535):
        raise ValueError(f"{quote(written)} is not [HOST:]PORT; write 5020 or 0.0.0.0:5020")
    return Address(host.strip("[] ").lower() or "127.0.0.1", int(port))


@dataclass(frozen=True)
class Rs485:
    """How the kernel switches an RS-485 driver with RTS. None keeps what the board has set."""

    polarity: Level | None = None
    delay_before_ms: int | None = None
    delay_after_ms: int | None = None


@dataclass(frozen=True)
class PortSettings:
    """Everything that a transport needs to know in order to open and run one port."""

    kind: PortKind
    # A path, or HOST:PORT.
    endpoint: str
    framing: Framing = "rtu"
    baud: int = 9600
    data_bits: int = 8
    parity: Parity = "none"
    stop_bits: int = 1
    timing: Timing = "strict"
    patience_ms: float | None = None
    echo: bool = False
    rs485: Rs485 | None = None
    rts: Level | None = None
    wire_speed: bool = False
    mismatch: Mismatch = "warn"
    group: str | None = None
    max_connections: int = 128
    idle_timeout: float | None = None
    gateway: bool = False

    @property
    def is_serial_line(self) -> bool:
        """Whether the port has a baud rate and a serial line's timing."""
        return self.kind not in ("tcp", "udp")

    @property
    def has_connections(self) -> bool:
        return self.kind in ("tcp", "rfc2217")

    @property
    def name(self) -> str:
        """The endpoint, with a scheme where it could be taken for a TCP port's."""
        return f"{self.kind}://{self.endpoint}" if self.kind in ("udp", "rfc2217") else self.endpoint

    @property
    def resource(self) -> object:
        """What the port holds while it is open, and no other port can have. This may look at the disk."""
        if self.kind in ("pty", "serial"):
            return os.path.realpath(self.endpoint) if self.kind == "serial" else self.endpoint
        return self.has_connections, parse_address(self.endpoint).port

    @property
    def character_time(self) -> int:
        """The nanoseconds that one byte takes on the wire, with its start, parity and stop bits."""
        return character_time(self.baud, 1 + self.data_bits + (self.parity != "none") + self.stop_bits)

    @property
    def patience(self) -> int:
        """The nanoseconds for which the rest of a frame is awaited; 0 with strict timing."""
        if self.timing == "strict":
            return 0
        if self.patience_ms is not None:
            return int(self.patience_ms * MILLISECOND)
        # USB adapters hand bytes over by time, and UARTs by the size of their FIFO.
        return max(50 * MILLISECOND, 40 * self.character_time)

    def describe(self) -> str:
        if not self.is_serial_line:
            network = self.kind.upper()
            return f"Modbus {network}" if self.framing == "mbap" else f"{self.framing.upper()} over {network}"
        return f"{self.framing.upper()} {self.baud} {self.data_bits}{self.parity[0].upper()}{self.stop_bits}"

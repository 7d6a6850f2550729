"""How a port is set up."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from relaysim.errors import quote

Parity = Literal["none", "even", "odd"]
Framing = Literal["rtu", "ascii", "mbap"]
Timing = Literal["strict", "tolerant"]


class Address(NamedTuple):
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
class PortSettings:
    kind: Literal["pty", "serial", "tcp"]
    # A path, or HOST:PORT.
    endpoint: str
    framing: Framing = "rtu"
    baud: int = 9600
    data_bits: int = 8
    parity: Parity = "none"
    stop_bits: int = 1
    timing: Timing = "strict"
    patience_ms: float = 50
    echo: bool = False
    rs485: bool = False
    wire_speed: bool = False
    group: str | None = None
    max_connections: int = 128

    def describe(self) -> str:
        if self.kind == "tcp":
            return "Modbus TCP" if self.framing == "mbap" else f"{self.framing.upper()} over TCP"
        return f"{self.framing.upper()} {self.baud} {self.data_bits}{self.parity[0].upper()}{self.stop_bits}"

"""What passes between a port and the devices behind it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from relaysim.device.hooks import Session
from relaysim.modbus.framing import Drop, Frame, Framer
from relaysim.transport.settings import PortSettings


class Burst(NamedTuple):
    """Bytes to send, `pause` nanoseconds after those before them."""

    pause: int
    data: bytes


Damage = Callable[[list[Burst], Framer], list[Burst]]


@dataclass(slots=True)
class Reply:
    """What a device sends back, with what injected faults do to it on the way."""

    unit: int
    pdu: bytes
    # The device's own response delay in nanoseconds, which counts on a serial line only.
    delay: int = 0
    # Injected faults: further delay, and what to do to the encoded frame.
    late: int = 0
    damage: tuple[Damage, ...] = ()
    # Close the connection in place of sending anything.
    hang_up: bool = False

    def bursts(self, framer: Framer, transaction: int = 0) -> list[Burst]:
        bursts = [Burst(0, framer.encode(self.unit, self.pdu, transaction))]
        for damage in self.damage:
            bursts = damage(bursts, framer)
        return bursts


# Given the time, it returns the reply's PDU, or None if the query must go through `Responder.answer` this time.
RepeatedRead = Callable[[int], bytes | None]


class Responder(Protocol):
    """The devices behind a port, as its transport sees them."""

    def answer(self, frame: Frame, session: Session) -> Reply | None: ...

    def repeated_read(self, frame: Frame) -> RepeatedRead | None:
        """A quicker way to answer this frame when it comes again, if there is one."""
        ...

    def dropped(self, drop: Drop) -> None: ...

    def is_wide(self, unit: int, address: int) -> bool:
        """Whether this holding register has 32 bits, which a framer must know to find the end of a write."""
        ...

    def too_soon(self) -> None:
        """The master began a frame without leaving t3.5 after the last reply."""
        ...

    def warn(self, cause: str, text: str) -> None:
        """Note a lasting problem of the port or its master. An empty text says that it is over."""
        ...

    def accepts_connection(self) -> bool: ...

    def disconnected(self, session: Session) -> None: ...


class Transport(Protocol):
    """One port, of any kind, which passes frames to a Responder and sends its replies."""

    settings: PortSettings
    # The path, or the address that was bound.
    name: str

    @property
    def state(self) -> str: ...

    async def open(self) -> None:
        """Raises RelaysimError, saying what to do."""
        ...

    async def try_settings(self, settings: PortSettings) -> None:
        """Take now any new settings that the system might refuse. Raises RelaysimError, and keeps the old ones."""
        return

    def refuse_connections(self, seconds: float) -> None:
        """Stop listening for this long, which may be infinite; 0 listens again."""
        return

    def reconfigure(self, settings: PortSettings) -> None:
        """Take new settings for the same endpoint."""
        ...

    async def close(self) -> None: ...

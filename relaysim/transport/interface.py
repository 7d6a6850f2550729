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
    unit: int
    pdu: bytes
    # The device's own response delay in nanoseconds, which counts on a serial line only.
    delay: int = 0
    # Injected faults: further delay, and what to do to the encoded frame.
    late: int = 0
    damage: tuple[Damage, ...] = ()

    def bursts(self, framer: Framer, transaction: int = 0) -> list[Burst]:
        bursts = [Burst(0, framer.encode(self.unit, self.pdu, transaction))]
        for damage in self.damage:
            bursts = damage(bursts, framer)
        return bursts


class Responder(Protocol):
    def answer(self, frame: Frame, session: Session) -> Reply | None: ...

    def dropped(self, drop: Drop) -> None: ...

    def too_soon(self) -> None:
        """The master began a frame without leaving t3.5 after the last reply."""
        ...

    def disconnected(self, session: Session) -> None: ...


class Transport(Protocol):
    settings: PortSettings

    @property
    def name(self) -> str:
        """The path, or the address that was bound."""
        ...

    @property
    def state(self) -> str: ...

    async def open(self) -> None:
        """Raises RelaysimError, saying what to do."""
        ...

    def reconfigure(self, settings: PortSettings) -> None:
        """Take new settings for the same endpoint."""
        ...

    async def close(self) -> None: ...

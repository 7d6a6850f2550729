"""The query that is timed: a read of holding registers."""

import os
import select
import struct
from collections.abc import Sequence
from dataclasses import dataclass

from relaysim.modbus.checksums import with_crc


@dataclass(frozen=True)
class Reads:
    """The same read of each unit in turn."""

    address: int
    count: int
    tcp: bool = False
    units: Sequence[int] = (1,)

    @property
    def queries(self) -> list[bytes]:
        bodies = [struct.pack(">BBHH", unit, 3, self.address, self.count) for unit in self.units]
        return [struct.pack(">HHH", 1, 0, len(body)) + body if self.tcp else with_crc(body) for body in bodies]

    @property
    def reply_size(self) -> int:
        return 2 * self.count + (9 if self.tcp else 5)

    def answered(self, fd: int, seconds: float) -> bool:
        """Ask the last unit once. This is for telling that a slave is up, and too coarse for timing replies."""
        os.write(fd, self.queries[-1])
        reply = b""
        while len(reply) < self.reply_size and select.select([fd], [], [], seconds)[0]:
            if not (more := os.read(fd, 1024)):
                break
            reply += more
        return len(reply) == self.reply_size

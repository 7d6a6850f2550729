"""Runs native/client.c and reads its timings."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Self

from benchmarks.rig.reads import Reads

_MOST_EXCHANGES = 2_000_000


class Exchange(NamedTuple):
    """Nanoseconds. `wait` runs from the call of write(), which took `write`, to the reply's first bytes."""

    wait: int
    write: int
    began: int


class Client:
    """It polls in the background from the moment that it is made."""

    def __init__(
        self,
        program: Path,
        fd: int | tuple[int, int],
        reads: Reads,
        *,
        count: int = _MOST_EXCHANGES,
        seconds: float = 60,
        pause: float = 0,
        cores: Sequence[int] = (),
    ) -> None:
        fds = fd if isinstance(fd, tuple) else (fd,)
        numbers = (",".join(map(str, fds)), count, seconds, round(pause * 1e6), reads.reply_size)
        command = [str(program), *map(str, numbers), *(query.hex() for query in reads.queries)]
        self._output = tempfile.TemporaryFile()  # noqa: SIM115
        self._child = subprocess.Popen(command, stdout=self._output, pass_fds=fds)
        self.pid = self._child.pid
        if cores:
            os.sched_setaffinity(self._child.pid, cores)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._child.kill()
        self._child.wait()
        self._output.close()

    @property
    def running(self) -> bool:
        return self._child.poll() is None

    def wait(self) -> None:
        if self._child.wait():
            raise RuntimeError("a slave gave a wrong reply, or none")

    def exchanges(self) -> list[Exchange]:
        with self:
            self.wait()
            self._output.seek(0)
            return [Exchange(*map(int, line.split())) for line in self._output]


def per_second(exchanges: list[Exchange]) -> float:
    return len(exchanges) * 1e9 / (exchanges[-1].began + exchanges[-1].wait - exchanges[0].began)

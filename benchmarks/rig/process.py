"""A program under measurement."""

import ctypes
import os
import re
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self, TypeVar

T = TypeVar("T")


class Process:
    """A child that logs to a file, and is stopped at the end of a `with` block."""

    def __init__(self, command: Sequence[object], log: Path) -> None:
        self._log = log
        with log.open("w") as output:
            self.started = time.monotonic()
            self._child = subprocess.Popen([str(word) for word in command], stdout=output, stderr=output)
        self.pid = self._child.pid

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._child.terminate()
        try:
            self._child.wait(20)
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()

    @property
    def log(self) -> str:
        return self._log.read_text()

    def wait_for(self, attempt: Callable[[], T | None], seconds: float = 120) -> T:
        deadline = time.monotonic() + seconds
        while not (result := attempt()):
            if self._child.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"waited in vain for {self._child.args!r}:\n{self.log}")
            time.sleep(0.002)
        return result

    def signal(self, number: int) -> None:
        self._child.send_signal(number)

    def pin(self, cores: Sequence[int]) -> None:
        for thread in os.listdir(f"/proc/{self._child.pid}/task"):
            os.sched_setaffinity(int(thread), cores)

    def cpu_seconds(self) -> float:
        """Of all its threads, and finer than the 10 ms ticks of /proc."""
        clock = ctypes.c_int()
        ctypes.CDLL(None).clock_getcpuclockid(self._child.pid, ctypes.byref(clock))
        return time.clock_gettime(clock.value)

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self._child.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6

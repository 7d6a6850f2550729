"""The slaves under comparison, each as unit 1 on a line or a TCP port of its own."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from benchmarks.rig.lines import Wire, free_port, try_open
from benchmarks.rig.process import Process
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig, wait_until_ready

_PEERS = Path(__file__).parents[1] / "peers"

# Where each shipped profile has 125 readable registers of live values.
METERING = {"dgc-2020": 20, "be1-851": 9725, "decs-250": 7250, "xbl-c41a": 0}


@dataclass(frozen=True)
class Running:
    """A started slave, and the master's end of its line or connection."""

    process: Process
    fd: int
    # Of the registers to read.
    address: int


@dataclass(frozen=True)
class Peer:
    """Another maker's slave, or a floor."""

    name: str
    command: tuple[object, ...]
    address = 0

    def start_tcp(self, rig: Rig, port: int) -> Process:
        return rig.start(*self.command, "tcp", port)

    def settle(self, process: Process) -> None:
        """A peer that answers has finished starting."""

    @contextmanager
    def on_line(self, rig: Rig, baud: int) -> Iterator[Running]:
        with Wire(rig.path("wire")) as wire, rig.start(*self.command, "rtu", wire.path, baud) as process:
            process.wait_for(lambda: Reads(0, 1).answered(wire.fd, 1))
            yield Running(process, wire.fd, self.address)


@dataclass(frozen=True)
class Relaysim:
    """relaysim with one device of a shipped profile."""

    name: str
    profile: str = "dgc-2020"
    # As `serial`, it opens a PTY that it is given, as the peers do; as `pty`, it makes its own.
    kind: Literal["pty", "serial"] = "pty"

    @property
    def address(self) -> int:
        return METERING[self.profile]

    def start_tcp(self, rig: Rig, port: int) -> Process:
        return self._start(rig, tcp=port)

    def settle(self, process: Process) -> None:
        wait_until_ready(process)

    @contextmanager
    def on_line(self, rig: Rig, baud: int) -> Iterator[Running]:
        with ExitStack() as stack:
            path = rig.path("port")
            wire = stack.enter_context(Wire(path)) if self.kind == "serial" else None
            process = stack.enter_context(self._start(rig, **{self.kind: str(path)}, baud=baud, response_delay=0))
            self.settle(process)
            yield Running(process, wire.fd if wire else stack.enter_context(opened(process, path)), self.address)

    def _start(self, rig: Rig, **port: object) -> Process:
        return rig.start_relaysim(rig.write_bench([{**port, "devices": [{"profile": self.profile, "unit": 1}]}]))


Slave = Peer | Relaysim


def peers(rig: Rig) -> list[Peer]:
    return [
        Peer("libmodbus", (rig.libmodbus,)),
        Peer("pymodbus", (sys.executable, _PEERS / "pymodbus_slave.py")),
        Peer("modbus-tk", (sys.executable, _PEERS / "modbus_tk_slave.py")),
    ]


def floor(rig: Rig) -> Peer:
    return Peer("floor: C, no Modbus", (rig.floor,))


def waiting_floor(rig: Rig) -> Peer:
    return Peer("floor: C, sleeps t3.5", (rig.floor, "wait"))


def uvloop_floor() -> Peer:
    return Peer("floor: uvloop, no Modbus", (sys.executable, _PEERS / "uvloop_floor.py"))


def each_profile() -> list[Relaysim]:
    return [Relaysim(f"relaysim, {profile}", profile) for profile in METERING]


@contextmanager
def on_tcp(rig: Rig, slave: Slave) -> Iterator[Running]:
    port = free_port()
    with slave.start_tcp(rig, port) as process, opened(process, port) as fd:
        yield Running(process, fd, slave.address)


@contextmanager
def opened(process: Process, where: Path | int) -> Iterator[int]:
    fd = process.wait_for(lambda: try_open(where))
    try:
        yield fd
    finally:
        os.close(fd)

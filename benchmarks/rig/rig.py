"""One run's folder, compiled programs and length."""

import compileall
import itertools
import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import relaysim
from benchmarks.rig.process import Process

T = TypeVar("T")

RELAYSIM = (Path(sys.executable).with_name("relaysim"),)

_SOURCES = Path(__file__).parents[1] / "native"


class Rig:
    """What every measure is given: a scratch folder, the C programs, and a way to start slaves."""

    def __init__(self, folder: Path, quick: bool, plot: Path | None) -> None:
        self.quick = quick
        self.plot = plot
        self._folder = folder
        self._serials = itertools.count()
        # pip did this for the peers. An editable install under PYTHONDONTWRITEBYTECODE would compile at each start.
        compileall.compile_dir(Path(relaysim.__file__).parent, quiet=1)
        self.client = self._compile("client")
        self.floor = self._compile("floor")
        self.libmodbus = self._compile("libmodbus_slave", *libmodbus_config("--cflags", "--libs").split())

    def path(self, name: str) -> Path:
        """One that has not been used."""
        return self._folder / f"{next(self._serials)}-{name}"

    def start(self, *command: object) -> Process:
        return Process(command, self.path("log"))

    def write_bench(self, ports: Sequence[object], **keys: object) -> Path:
        file = self.path("bench.yaml")
        file.write_text(json.dumps({"ports": ports, **keys}, indent=1))
        return file

    def start_relaysim(
        self, bench: Path, control: Path | None = None, real_time: bool = False, program: Sequence[object] = RELAYSIM
    ) -> Process:
        command = (*program, "run", bench, "--control", control or self.path("control"))
        return self.start(*("chrt", "--fifo", 2) * real_time, *command)

    def in_turn(self, contestants: Sequence[T], rounds: int) -> Iterator[T]:
        """Each round starts one further on, so that drift and position favour nobody."""
        for first in range(max(rounds // 5, 1) if self.quick else rounds):
            for index in range(len(contestants)):
                yield contestants[(first + index) % len(contestants)]

    def _compile(self, name: str, *flags: str) -> Path:
        program = self._folder / name
        subprocess.run(["cc", "-O2", "-Wall", "-Wextra", "-o", program, _SOURCES / f"{name}.c", *flags], check=True)
        return program


def libmodbus_config(*options: str) -> str:
    return subprocess.check_output(["pkg-config", *options, "libmodbus"], text=True).strip()


def wait_until_ready(daemon: Process) -> None:
    """Its devices answer before its control API is loaded; this waits for that too."""
    daemon.wait_for(lambda: " ready " in daemon.log)

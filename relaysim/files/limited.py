"""A child process for the libraries that read untrusted files.

A small file can unpack to any size or take any time, and some libraries end the process when memory runs out.
"""

import contextlib
import logging
import multiprocessing
import resource
import signal
import subprocess
import sys
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, TypeVar

MAX_MEMORY_BYTES = 1 << 30
MAX_SECONDS = 20

_Result = TypeVar("_Result")


class OverLimitError(Exception):
    """The work needed more time or memory than the child has."""

    def __init__(self) -> None:
        super().__init__(f"takes more than {MAX_SECONDS} s or {MAX_MEMORY_BYTES >> 30} GB of memory to read")


class DamagedError(Exception):
    """The work failed. The text is that of the library's own error."""


class LimitedProcess:
    """Runs functions in one child, which keeps its state between them. Each call has its own limit of CPU time."""

    def __init__(self) -> None:
        self._pipe, theirs = multiprocessing.Pipe()
        # Not a fork, as a daemon has threads. -P keeps the user's folder off the child's path.
        command = [sys.executable, "-P", "-m", __name__]
        quiet = subprocess.DEVNULL
        with theirs:
            self._child = subprocess.Popen(command, stdin=theirs.fileno(), stdout=quiet, stderr=quiet)

    def call(self, work: Callable[..., _Result], *arguments: object) -> _Result:
        """Raises OverLimitError or DamagedError."""
        result: _Result
        with contextlib.suppress(EOFError, OSError):
            self._pipe.send((work, arguments, MAX_SECONDS))
            if self._pipe.poll(10 * MAX_SECONDS):
                result, cause = self._pipe.recv()
                if cause is None:
                    return result
                raise DamagedError(cause)
        raise OverLimitError

    def close(self) -> None:
        self._child.kill()
        self._child.wait()
        self._pipe.close()


def _serve(pipe: "Connection[Any, Any]") -> None:
    """The child. It ends at a limit, and the parent takes the silence for that."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.disable()
    present = resource.getrlimit(resource.RLIMIT_AS)[0]
    limit = MAX_MEMORY_BYTES if present == resource.RLIM_INFINITY else min(MAX_MEMORY_BYTES, present)
    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    while True:
        work, arguments, seconds = pipe.recv()
        signal.setitimer(signal.ITIMER_PROF, seconds)
        try:
            pipe.send((work(*arguments), None))
        # Parsers raise errors of every type and wrap some of them, and a panic in Rust code is no Exception.
        except BaseException as error:
            if any(isinstance(cause, MemoryError) for cause in (error, *error.args[:1])):
                return
            pipe.send((None, str(error)))


if __name__ == "__main__":
    _serve(Connection(0))

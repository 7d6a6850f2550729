"""Tells a path that a running daemon owns from one that a dead daemon left behind."""

import contextlib
import fcntl
import os
from pathlib import Path


class Claim:
    """A lock on a hidden file beside `path`. The kernel drops it however the process ends."""

    def __init__(self, path: Path) -> None:
        self._file = path.with_name(f".{path.name}.lock")
        self._fd = -1
        # Whether an earlier daemon died holding it.
        self.inherited = False

    def take(self) -> bool:
        """False if another daemon has it. Raises OSError if the folder cannot be written."""
        self._file.parent.mkdir(parents=True, exist_ok=True)
        while True:
            self.inherited = self._file.exists()
            fd = os.open(self._file, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW | os.O_NONBLOCK, 0o644)
            try:
                fcntl.flock(fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                os.close(fd)
                return False
            # The last owner may have removed the file between our open and our lock.
            if os.fstat(fd).st_nlink:
                self._fd = fd
                return True
            os.close(fd)

    def is_held(self) -> bool:
        """Whether a daemon has it. Unlike `take`, this leaves a dead daemon's trace as it is."""
        try:
            with self._file.open("rb") as file:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return isinstance(error, BlockingIOError)
        return False

    def release(self) -> None:
        if self._fd >= 0:
            with contextlib.suppress(OSError):
                self._file.unlink()
            os.close(self._fd)
            self._fd = -1

"""Loads the profiles of a reload without taking the interpreter from the line."""

import contextlib
import io
import sys
from collections.abc import Iterator
from pathlib import Path

from relaysim.behaviours.device_type import DeviceType, load_device_type, wire
from relaysim.errors import InputError
from relaysim.files.text import digest_of, read_text
from relaysim.profile.loading.loader import load_profile
from relaysim.profile.model import Profile

# Unpickling this much holds the interpreter for about 0.1 ms.
_PIECE_BYTES = 4096


class DeviceTypes:
    """The daemon's loaded profiles. An unchanged one is used again, and a changed one is read by a child process."""

    def __init__(self) -> None:
        self._earlier: dict[Path, DeviceType] | None = None
        self._loaded: dict[Path, DeviceType] = {}

    @contextlib.contextmanager
    def reloading(self) -> Iterator[None]:
        """Keeps only the profiles that are loaded inside."""
        self._earlier, self._loaded = self._loaded, {}
        try:
            yield
        except BaseException:
            # The load may have stopped before it came to some profiles that are still being served.
            self._loaded = self._earlier | self._loaded
            raise
        finally:
            self._earlier = {}

    def load(self, path: Path) -> DeviceType:
        """Raises InputError."""
        if self._earlier is None:
            # No port is open yet, so nothing is kept waiting.
            loaded = load_device_type(path)
        elif (known := self._earlier.get(path)) and _is_unchanged(known.profile):
            loaded = known
        else:
            loaded = wire(_read_in_child(path))
        self._loaded[path] = loaded
        return loaded


def _is_unchanged(profile: Profile) -> bool:
    try:
        return all(digest_of(read_text(Path(file), [])) == digest for file, digest in profile.files.items())
    except InputError:
        return False


def _read_in_child(path: Path) -> Profile:
    # Imported here, as a bench that is never edited needs neither.
    import pickle
    import subprocess

    # -P keeps the working folder off the child's import path.
    command = [sys.executable, "-P", "-m", "relaysim.daemon.profile_reader", str(path)]
    try:
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as child:
            assert child.stdout
            result: Profile | InputError = pickle.load(_PacedPipe(io.FileIO(child.stdout.fileno(), closefd=False)))
    except (OSError, EOFError, pickle.UnpicklingError):
        # The program may have been removed under the running daemon.
        return load_profile(path)
    if isinstance(result, InputError):
        raise result
    return result


class _PacedPipe(io.BufferedReader):
    """Hands over its bytes in small pieces. Unpickling is C code, so `in_thread` can stop it only at these calls."""

    def peek(self, size: int = 0, /) -> bytes:
        return super().peek()[:_PIECE_BYTES]

"""Loads the profiles of a reload without taking the interpreter from the line."""

import io
import sys
import time
from pathlib import Path

from relaysim.behaviours.device_type import DeviceType, load_device_type, wire
from relaysim.errors import InputError
from relaysim.files.text import digest_of, read_text
from relaysim.profile.loading.loader import load_profile
from relaysim.profile.model import Profile

# Unpickling this much holds the interpreter for about 0.1 ms.
_PIECE_BYTES = 2048


class DeviceTypes:
    """The daemon's loaded profiles. An unchanged one is used again, and a changed one is read by a child process."""

    def __init__(self) -> None:
        self._earlier: dict[Path, DeviceType] | None = None
        self._loaded: dict[Path, DeviceType] = {}

    def begin_reload(self) -> None:
        self._earlier, self._loaded = self._loaded, {}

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
    child = subprocess.run([sys.executable, "-P", "-m", __name__, path], capture_output=True, stdin=subprocess.DEVNULL)
    if child.returncode:
        # The program may have been upgraded or removed under the running daemon.
        return load_profile(path)
    result: Profile | InputError = pickle.load(_PacedFile(child.stdout))
    if isinstance(result, InputError):
        raise result
    return result


class _PacedFile(io.BytesIO):
    """Hands over its bytes in small pieces, and lets the loop's thread run between them."""

    def peek(self, size: int) -> bytes:
        time.sleep(0.0005)
        return bytes(self.getbuffer()[self.tell() :][:_PIECE_BYTES])


def _child_main() -> None:
    import gc
    import pickle

    gc.disable()
    try:
        result: Profile | InputError = load_profile(Path(sys.argv[1]))
    except InputError as error:
        result = error
    # Later protocols come in frames of 64 kB, each of which is read in one go.
    pickle.dump(result, sys.stdout.buffer, protocol=3)


if __name__ == "__main__":
    _child_main()

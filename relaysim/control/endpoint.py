"""The daemon's Unix socket. It is bound early, so that clients can queue while the API is still loading."""

import contextlib
import errno
import os
import socket
from pathlib import Path

from relaysim.control import paths
from relaysim.errors import RelaysimError
from relaysim.log import log
from relaysim.transport.claim import Claim


class ControlSocket:
    """The listening socket on which a daemon takes commands, and the claim to its path."""

    def __init__(self, wanted: Path | None) -> None:
        """Takes `wanted` or the default, or a numbered neighbour if a running daemon has that."""
        first = wanted or _default_path()
        try:
            for number in range(1, paths.MAX_DAEMONS):
                self.path = paths.numbered(first, number)
                self._claim = Claim(self.path)
                if self._claim.take() and self._bind():
                    break
            else:
                raise OSError(f"{paths.MAX_DAEMONS} daemons are already there")
        except OSError as error:
            self._claim.release()
            fix = "give --control a path of under 100 characters in a folder that this user can write"
            raise RelaysimError(f"cannot make the control socket {first} ({error.strerror or error}); {fix}") from None
        if self.path != first:
            reason = f"another daemon has {first}; reach this one with --control {self.path}"
            log.warning("using another control socket", reason=reason)

    def close(self) -> None:
        self.listener.close()
        with contextlib.suppress(OSError):
            self.path.unlink()
        self._claim.release()

    def _bind(self) -> bool:
        if self.path.is_socket():
            with socket.socket(socket.AF_UNIX) as probe:
                probe.setblocking(False)
                if probe.connect_ex(str(self.path)) != errno.ECONNREFUSED:
                    self._claim.release()
                    return False
            self.path.unlink()
        elif os.path.lexists(self.path):
            raise OSError("something else is there, and is left alone")
        self.listener = socket.socket(socket.AF_UNIX)
        self.listener.bind(str(self.path))
        # Nobody can connect before listen(), so the mode is never too open.
        self.path.chmod(0o660)
        self.listener.listen(128)
        return True


def _default_path() -> Path:
    # systemd sets this for a unit with RuntimeDirectory=.
    if str(paths.SYSTEM_FOLDER) in os.environ.get("RUNTIME_DIRECTORY", "").split(":"):
        return paths.SYSTEM_FOLDER / paths.SOCKET_NAME
    for folder in paths.user_folders():
        with contextlib.suppress(OSError):
            folder.mkdir(mode=0o750)
        if paths.is_ours(folder):
            return folder / paths.SOCKET_NAME
    raise RelaysimError(f"found no folder of this user's for the control socket (tried {folder}); give --control PATH")

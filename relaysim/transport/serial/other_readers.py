"""Finds other programs on a serial port. Neither a lock nor exclusive mode stops one that came first."""

import contextlib
import os
from pathlib import Path

from relaysim.errors import printable


def other_readers(path: str) -> str:
    """The programs that have the port open for reading, as far as /proc shows them to this user."""
    device = os.path.realpath(path)
    pids = [name for name in os.listdir("/proc") if name.isdigit() and int(name) != os.getpid()]
    names = []
    for pid in pids:
        # A process may end at any moment, and another user's files are hidden.
        with contextlib.suppress(OSError):
            if _reads(Path("/proc", pid), device):
                names.append(f"{printable(Path('/proc', pid, 'comm').read_text(errors='replace').strip())} (pid {pid})")
    return " and ".join(names[:4])


def _reads(process: Path, device: str) -> bool:
    links = {}
    for fd in os.listdir(process / "fd"):
        with contextlib.suppress(OSError):
            links[fd] = os.readlink(f"{process}/fd/{fd}")
    # The program that made a PTY, such as socat, keeps both of its ends open but is the line itself.
    if device.startswith("/dev/pts/") and any(target.endswith("/ptmx") for target in links.values()):
        return False
    # Such a link is readable if the file was opened for reading. Another container may have its own file of this name.
    ours = os.stat(device)
    return any(
        os.lstat(link).st_mode & 0o400 and os.path.samestat(os.stat(link), ours)
        for link in (process / "fd" / fd for fd, target in links.items() if target == device)
    )

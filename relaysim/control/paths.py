"""Where control sockets are when nobody says."""

import os
from pathlib import Path

ENVIRONMENT_VARIABLE = "RELAYSIM_CONTROL"
MAX_DAEMONS = 100
SOCKET_NAME = "control.sock"
SYSTEM_FOLDER = Path("/run/relaysim")


def temporary_folder() -> Path:
    return Path(os.environ.get("TMPDIR") or "/tmp")


def user_folders() -> list[Path]:
    """The daemon uses the first that it can; a command looks in all, as cron and sudo lack XDG_RUNTIME_DIR."""
    session = os.environ.get("XDG_RUNTIME_DIR") or f"/run/user/{os.geteuid()}"
    return [Path(session, "relaysim"), temporary_folder() / f"relaysim-{os.geteuid()}"]


def is_ours(folder: Path) -> bool:
    """Anyone can make a folder under /tmp before we do."""
    try:
        return folder.lstat().st_uid == os.geteuid()
    except OSError:
        return False


def numbered(path: Path, number: int) -> Path:
    """The name that a later daemon takes when `path` is in use."""
    return path if number == 1 else path.parent / f"{path.stem}-{number}{path.suffix}"


def with_neighbours(path: Path) -> list[Path]:
    """The path, and the numbered ones beside it that exist, the first taken first."""
    return [path, *(other for number in range(2, MAX_DAEMONS) if os.path.lexists(other := numbered(path, number)))]


def candidates() -> list[Path]:
    """The user's daemons, the first started first, and then the system service."""
    found = (sorted(f.glob("control*.sock"), key=lambda p: (len(p.name), p)) for f in user_folders() if is_ours(f))
    return [*(path for paths in found for path in paths), SYSTEM_FOLDER / SOCKET_NAME]

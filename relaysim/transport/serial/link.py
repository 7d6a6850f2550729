"""The symbolic link by which masters find a virtual port."""

import contextlib
import os
from pathlib import Path

from relaysim.errors import RelaysimError
from relaysim.transport.claim import Claim


class Link:
    """A link that we make only where it replaces nothing that is in use, and remove when we stop."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._claim = Claim(path)
        self._target = ""

    def claim(self) -> None:
        """Make sure that the path is free or stale, and clear it. Raises RelaysimError."""
        path = self._path
        try:
            if os.path.lexists(path) and not path.is_symlink():
                raise RelaysimError(f"{path} exists and is not a link, so it is left alone; choose another path")
            if not self._claim.take():
                raise RelaysimError(f"{path} belongs to a running relaysim; stop that one or choose another path")
            if path.is_symlink():
                target = os.readlink(path)
                # A dead daemon's PTY number may have gone to someone else, so its link need not dangle.
                if path.exists() and not (self._claim.inherited and target.startswith("/dev/pts/")):
                    self._claim.release()
                    raise RelaysimError(f"{path} is another program's link to {target}; choose another path")
                path.unlink()
        except OSError as error:
            self._claim.release()
            fix = "choose a path in a folder that this user can write"
            raise RelaysimError(f"cannot make the link {path} ({error.strerror}); {fix}") from None

    def point_to(self, target: str) -> None:
        if self._target:
            spare = self._path.with_name(f".{self._path.name}.new")
            spare.unlink(missing_ok=True)
            spare.symlink_to(target)
            spare.replace(self._path)
        else:
            self._path.symlink_to(target)
        self._target = target

    def remove(self) -> None:
        with contextlib.suppress(OSError):
            if os.readlink(self._path) == self._target:
                self._path.unlink()
        self._target = ""
        self._claim.release()

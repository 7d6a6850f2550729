"""Writes a file so that it is there in full or not at all."""

import contextlib
import os
import shutil
from pathlib import Path

from relaysim.errors import InputError


def require_writable(path: Path, *, replace: bool) -> None:
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError.at(path, 0, "this is a folder or a device; give the path of a file to write")
    if os.path.lexists(path) and not replace:
        raise InputError.at(path, 0, "this file exists; choose another name, or add --force to replace it")


def write_text(path: Path, text: str, *, replace: bool) -> None:
    require_writable(path, replace=replace)
    target = Path(os.path.realpath(path))
    pending = target.with_name(f".relaysim-{os.urandom(6).hex()}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with pending.open("x", encoding="utf-8") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            require_writable(path, replace=replace)
            shutil.copymode(target, pending)
        pending.replace(target)
    except OSError as error:
        fix = "check the folder, its permissions and its free space"
        raise InputError.at(path, 0, f"cannot be written ({error.strerror}); {fix}") from None
    finally:
        with contextlib.suppress(OSError):
            pending.unlink()

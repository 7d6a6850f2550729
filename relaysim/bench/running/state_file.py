"""The stored settings on disk: an SQLite file that a thread keeps up to date, and a journal for the moment between.

A change is appended to the journal before the master hears that it was done, so it survives a kill. The line never
waits for the disk: the thread syncs the journal, commits its changes to the SQLite file, and deletes it.
"""

import contextlib
import errno
import fcntl
import json
import os
import sqlite3
import threading
from collections.abc import Iterator
from pathlib import Path

from relaysim.bench.running.state_database import Row, Rows, in_use, read_rows, write_rows
from relaysim.errors import RelaysimError
from relaysim.log import log

FILE_NAME = "state.sqlite3"

_JOURNAL = "recent-writes-"
# The pause after a commit, so that a master that writes all the time does not keep the disk busy.
_PAUSE_SECONDS = 0.1
_RETRY_SECONDS = 1.0


class StateFile:
    """The rows of one state folder, which it holds in memory and writes through to the disk."""

    def __init__(self, folder: Path) -> None:
        """Raises RelaysimError if the folder cannot be used. A full disk is only reported."""
        self.path = folder / FILE_NAME
        # By device and point. Only `change` alters them.
        self.rows: dict[str, dict[str, Row]] = {}
        # Why changes are not reaching the disk, if they are not.
        self.failure = ""
        self._lock = threading.Lock()
        self._changed, self._closing = threading.Event(), threading.Event()
        # What the SQLite file still lacks.
        self._forgotten: set[str] = set()
        self._unwritten: Rows = {}
        self._claim: int | None = None
        self._journal: int | None = None
        self._journal_number = 0
        self._closed_journals: list[Path] = []
        try:
            self._load()
        except BaseException as error:
            if not _is_full(error):
                self._release_claim()
                if isinstance(error, OSError | sqlite3.Error):
                    fix = "give `state_dir` a folder that this user can write"
                    raise RelaysimError(f"cannot keep state in {folder} ({_cause(error)}); {fix}") from None
                raise
            self._fail(error)
            self._changed.set()
        self._thread = threading.Thread(target=self._keep_writing, name="relaysim-store", daemon=True)
        self._thread.start()

    def change(self, device: str, rows: list[Row], *, forget: bool = False) -> None:
        """Keep these rows, all or none of them. With `forget`, they replace all that the device had."""
        # The newline comes first, so that a line which a full disk cut short cannot corrupt the next.
        line = "\n" + json.dumps([device, forget, [(*row[:-1], row.registers.hex()) for row in rows]])
        with self._lock:
            self._note(device, rows, forget)
            try:
                if self._journal is None:
                    flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND
                    self._journal = os.open(self._journal_path(), flags, 0o644)
                if os.write(self._journal, line.encode()) < len(line):
                    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            except OSError as error:
                self._fail(error)
        self._changed.set()

    def close(self) -> None:
        """Waits for the disk."""
        self._closing.set()
        self._changed.set()
        self._thread.join()
        if self._journal is not None:
            os.close(self._journal)
            self._journal = None
        self._release_claim()

    def _note(self, device: str, rows: list[Row], forget: bool) -> None:
        if forget:
            self.rows.pop(device, None)
            self._forgotten.add(device)
            self._unwritten = {key: row for key, row in self._unwritten.items() if key[0] != device}
        for row in rows:
            self.rows.setdefault(device, {})[row.point] = self._unwritten[device, row.point] = row

    def _journal_path(self) -> Path:
        return self.path.with_name(f"{_JOURNAL}{self._journal_number}")

    def _load(self) -> None:
        folder = self.path.parent
        require_folder(folder)
        folder.mkdir(parents=True, exist_ok=True)
        self._claim = os.open(folder, os.O_RDONLY)
        try:
            fcntl.flock(self._claim, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise in_use(self.path) from None
        except OSError:
            # Some network file systems cannot lock a folder.
            pass
        for (device, point), row in read_rows(self.path).items():
            self.rows.setdefault(device, {})[point] = row
        numbers = (path.name.removeprefix(_JOURNAL) for path in folder.glob(f"{_JOURNAL}*"))
        for number in sorted(int(number) for number in numbers if number.isdecimal()):
            self._journal_number = number
            self._closed_journals.append(self._journal_path())
            for change in _read_journal(self._journal_path()):
                self._note(*change)
        self._journal_number += 1
        if not all(os.access(path, os.W_OK) for path in (folder, self.path) if path.exists()):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        try:
            self._commit()
        except (OSError, sqlite3.Error) as error:
            self._fail(error)
            self._changed.set()

    def _keep_writing(self) -> None:
        is_last = False
        while not is_last:
            self._changed.wait()
            self._changed.clear()
            is_last = self._closing.is_set()
            try:
                while self._unwritten or self._forgotten or self._journal is not None or self.failure:
                    self._commit()
                    if not is_last:
                        break
            except (OSError, sqlite3.Error) as error:
                self._fail(error)
                self._changed.set()
            if self._closing.wait(_RETRY_SECONDS if self.failure else _PAUSE_SECONDS) or self._journal is not None:
                self._changed.set()

    def _commit(self) -> None:
        with self._lock:
            forgotten, rows, journal = self._forgotten, self._unwritten, None
            self._forgotten, self._unwritten = set(), {}
            # While commits fail, the journal is kept open, so that files do not pile up.
            if self._journal is not None and not self._closed_journals:
                journal, self._journal = self._journal, None
                self._closed_journals.append(self._journal_path())
                self._journal_number += 1
        try:
            if journal is not None:
                # After a power cut, half a journal would undo the later half of this commit.
                with open(journal, "wb") as file:
                    os.fsync(file)
            write_rows(self.path, forgotten, rows, self._all_rows)
        except BaseException:
            with self._lock:
                rows = {key: row for key, row in rows.items() if key[0] not in self._forgotten}
                self._forgotten, self._unwritten = forgotten | self._forgotten, rows | self._unwritten
            raise
        while self._closed_journals:
            self._closed_journals[0].unlink(missing_ok=True)
            del self._closed_journals[0]
        if self.failure:
            self.failure = ""
            log.info("settings are being stored again", file=str(self.path))

    def _all_rows(self) -> Rows:
        with self._lock:
            return {(device, row.point): row for device, rows in self.rows.items() for row in rows.values()}

    def _fail(self, error: BaseException) -> None:
        if not self.failure:
            reason = f"{_cause(error)}; the devices go on, and what is written is stored once that is mended"
            log.error("cannot store settings", file=str(self.path), reason=reason)
        self.failure = _cause(error)

    def _release_claim(self) -> None:
        if self._claim is not None:
            os.close(self._claim)
            self._claim = None


def require_folder(folder: Path) -> None:
    """Raises RelaysimError if a file stands where the state folder, or a folder above it, should be."""
    nearest = next((path for path in (folder, *folder.parents) if os.path.lexists(path)), folder)
    if not os.path.isdir(nearest):
        raise RelaysimError(f"cannot keep state in {folder}, as {nearest} is not a folder; give `state_dir` a folder")


def _read_journal(path: Path) -> Iterator[tuple[str, list[Row], bool]]:
    for line in path.read_bytes().split(b"\n"):
        # A line that was cut short is skipped, with the whole of its change.
        with contextlib.suppress(ValueError, TypeError):
            device, forget, rows = json.loads(line)
            yield str(device), [Row._make([*map(str, row), bytes.fromhex(data)]) for *row, data in rows], forget


def _is_full(error: BaseException) -> bool:
    return getattr(error, "errno", None) == errno.ENOSPC


def _cause(error: BaseException) -> str:
    return getattr(error, "strerror", None) or str(error)

"""The devices' non-volatile memory: one SQLite file, keyed by device and point name."""

import asyncio
import contextlib
import errno
import json
import os
import sqlite3
import time
from collections import Counter
from pathlib import Path

from relaysim.device.device import Device
from relaysim.errors import NotFoundError, RelaysimError
from relaysim.log import log
from relaysim.profile.point import Point

FILE_NAME = "state.sqlite3"
VERSION = 1

_RETRY_SECONDS = 2.0
_SCHEMA = f"""
BEGIN;
CREATE TABLE IF NOT EXISTS settings (
    device TEXT NOT NULL,
    point TEXT NOT NULL,
    value TEXT NOT NULL,     -- JSON, in engineering units
    unit TEXT NOT NULL,
    encoding TEXT NOT NULL,  -- while this matches the profile, `registers` is restored bit for bit
    registers BLOB NOT NULL,
    PRIMARY KEY (device, point)
) WITHOUT ROWID;
PRAGMA user_version = {VERSION};
COMMIT;
"""
_Row = tuple[str, str, str, str, str, bytes]


class Store:
    """A write is in the kernel's hands before it is acknowledged, but is not waited for on the disk."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        # How often each device has saved, so that a reload can tell if it missed a write.
        self.saves: Counter[str] = Counter()
        self._database: sqlite3.Connection | None = None
        self._unwritten: dict[tuple[str, str], _Row] = {}
        self._failing = False
        self._retry: asyncio.Handle | None = None
        try:
            self._connect()
        except (OSError, sqlite3.Error) as error:
            if not os.access(self.path if self.path.exists() else folder, os.W_OK) and not _is_full(error):
                fix = "give `state_dir` a folder that this user can write"
                raise RelaysimError(f"cannot keep state in {folder} ({error}); {fix}") from None
            self._report(error)

    def restore(self, device: Device) -> None:
        """Give the device the stored values that fit it. The others are reported, and stay in the store."""
        rows = {row[1]: row for row in [*self._select(device.name), *self._unwritten.values()] if row[0] == device.name}
        unused = []
        with device.batch(store=False):
            for name, row in rows.items():
                try:
                    device.put(*_fitted(device, row))
                except (NotFoundError, ValueError, TypeError) as error:
                    unused.append(f"{name} = {row[2]} ({str(error).partition(';')[0]})")
        if unused:
            shown = ", ".join(unused[:20]) + (f" and {len(unused) - 20} more" if len(unused) > 20 else "")
            log.warning("stored values do not fit the profile; they are kept, unused", device=device.name, values=shown)
        if len(rows) > len(unused):
            log.info("restored stored values", device=device.name, count=len(rows) - len(unused))

    def save(self, device: Device, points: list[Point]) -> None:
        self.saves[device.name] += 1
        for point in points:
            data = device.image.read_unforced(point)
            value = json.dumps(point.to_value(point.format.decode(data)))
            self._unwritten[device.name, point.name] = (
                device.name,
                point.name,
                value,
                point.unit,
                _encoding(point),
                data,
            )
        self._flush()

    def forget(self, name: str) -> int:
        """Raises RelaysimError if the values could not be removed."""
        try:
            with self._connect() as database:
                count = database.execute("DELETE FROM settings WHERE device = ?", (name,)).rowcount
        except (OSError, sqlite3.Error) as error:
            raise RelaysimError(f"cannot change {self.path} ({error}); free some disk space") from None
        self._unwritten = {key: row for key, row in self._unwritten.items() if key[0] != name}
        return count

    def device_names(self) -> list[str]:
        if not self._database:
            return []
        return [name for (name,) in self._database.execute("SELECT DISTINCT device FROM settings")]

    def close(self) -> None:
        if self._unwritten:
            self._flush()
        if self._retry:
            self._retry.cancel()
        if self._database:
            self._database.close()

    def _select(self, name: str) -> list[_Row]:
        try:
            query = "SELECT * FROM settings WHERE device = ?"
            return self._database.execute(query, (name,)).fetchall() if self._database else []
        except sqlite3.Error as error:
            self._report(error)
            return []

    def _flush(self) -> None:
        if self._retry:
            self._retry.cancel()
        try:
            with self._connect() as database:
                database.executemany("REPLACE INTO settings VALUES (?, ?, ?, ?, ?, ?)", self._unwritten.values())
        except (OSError, sqlite3.Error, RelaysimError) as error:
            self._report(error)
            self._retry = asyncio.get_running_loop().call_later(_RETRY_SECONDS, self._flush)
            return
        self._unwritten.clear()
        if self._failing:
            self._failing = False
            log.info("settings are being stored again", file=str(self.path))

    def _report(self, error: Exception) -> None:
        if not self._failing:
            self._failing = True
            reason = f"{error}; the devices go on, and what is written is stored once that is mended"
            log.error("cannot store settings", file=str(self.path), reason=reason)

    def _connect(self) -> sqlite3.Connection:
        if self._database is None:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._database = self._open() or self._open()
        if self._database is None:
            raise sqlite3.DatabaseError("even a new file reads as damaged")
        return self._database

    def _open(self) -> sqlite3.Connection | None:
        """None if the file was damaged, and has been set aside."""
        database = sqlite3.connect(self.path, timeout=0.2, check_same_thread=False)
        try:
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > VERSION:
                raise RelaysimError(f"{self.path} is of format {version}, from a later release; upgrade relaysim")
            if (verdict := database.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                raise sqlite3.DatabaseError(verdict)
            database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
            if version < VERSION:
                database.executescript(_SCHEMA)
            database.execute("SELECT device, point, value, unit, encoding, registers FROM settings").fetchall()
        except BaseException as error:
            code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
            is_unreadable = isinstance(error, sqlite3.DatabaseError | UnicodeError)
            damaged = is_unreadable and code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
            # Before the close, which would otherwise write the log into the damaged file.
            if damaged:
                self._set_aside(error)
            database.close()
            if code == sqlite3.SQLITE_BUSY:
                raise RelaysimError(f"{self.path} is in use by a running relaysim; use another `state_dir`") from None
            if damaged:
                return None
            raise
        return database

    def _set_aside(self, error: BaseException) -> None:
        aside = f"{self.path}.damaged-{time.strftime('%Y%m%d-%H%M%S')}"
        while os.path.exists(aside):
            aside += "+"
        for suffix in ("", "-wal"):
            with contextlib.suppress(FileNotFoundError):
                os.rename(f"{self.path}{suffix}", aside + suffix)
        log.error("the state file is damaged; starting from defaults", kept_as=aside, reason=str(error))


def _is_full(error: Exception) -> bool:
    return getattr(error, "errno", None) == errno.ENOSPC


def _encoding(point: Point) -> str:
    return f"{point.format.name} {'low' if point.format.low_first else 'high'}-first x{point.scale} +{point.offset}"


def _fitted(device: Device, row: _Row) -> tuple[Point, bytes]:
    _, name, value, unit, encoding, data = row
    point = device.profile.find(name)
    if not isinstance(point, Point) or point.name != name:
        raise ValueError("the register is now part of a named point")
    if not point.stored and point not in device.modelled:
        raise ValueError("the point is not a setting")
    if unit and point.unit and unit != point.unit:
        raise ValueError(f"it was in {unit} and is now in {point.unit}")
    if encoding != _encoding(point) or not isinstance(data, bytes) or len(data) != 2 * point.words:
        data = point.format.encode(point.parse(json.loads(value, parse_constant=str)))
    point.require_allowed(point.format.decode(data))
    return point, data

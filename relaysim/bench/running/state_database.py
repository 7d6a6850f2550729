"""Reads and writes the SQLite file of stored settings. Both wait for the disk, so neither is for the event loop."""

import contextlib
import os
import sqlite3
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from relaysim.errors import RelaysimError
from relaysim.log import log

VERSION = 1

_SCHEMA = """
CREATE TABLE IF NOT EXISTS settings (
    device TEXT NOT NULL,
    point TEXT NOT NULL,
    value TEXT NOT NULL,     -- JSON, in engineering units
    unit TEXT NOT NULL,
    encoding TEXT NOT NULL,  -- while this matches the profile, `registers` is restored bit for bit
    registers BLOB NOT NULL,
    PRIMARY KEY (device, point)
) WITHOUT ROWID
"""


class Row(NamedTuple):
    """The stored value of one point."""

    point: str
    value: str
    unit: str
    encoding: str
    registers: bytes


# By device and point.
Rows = dict[tuple[str, str], Row]


def read_rows(path: Path) -> Rows:
    """A damaged file is set aside, and counts as empty."""
    if not path.exists():
        return {}
    with contextlib.closing(sqlite3.connect(path, timeout=0.5)) as database:
        try:
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > VERSION:
                raise RelaysimError(f"{path} is of format {version}, from a later release; upgrade relaysim")
            if (verdict := database.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                raise sqlite3.DatabaseError(verdict)
            if not version and not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'settings'").fetchone():
                return {}
            found = database.execute("SELECT device, point, value, unit, encoding, registers FROM settings")
            return {(device, row[0]): Row(*row) for device, *row in found}
        except (sqlite3.DatabaseError, UnicodeError) as error:
            code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
            if code == sqlite3.SQLITE_BUSY:
                raise in_use(path) from None
            if code not in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR):
                raise
            # Before the close, which would otherwise write SQLite's log into the damaged file.
            _set_aside(path, error)
            return {}


def write_rows(path: Path, forgotten: Iterable[str], rows: Rows, all_rows: Callable[[], Rows]) -> None:
    """Remove the forgotten devices and write the rows, in one commit. A new file gets `all_rows`."""
    # The file is opened for each commit, so that others can read it and one that was deleted is made again.
    path.parent.mkdir(parents=True, exist_ok=True)
    with contextlib.closing(sqlite3.connect(path, timeout=2, isolation_level=None)) as database:
        database.executescript("PRAGMA journal_mode = DELETE; PRAGMA synchronous = EXTRA; BEGIN IMMEDIATE;")
        if database.execute("PRAGMA user_version").fetchone()[0] < VERSION:
            database.execute(_SCHEMA)
            database.execute(f"PRAGMA user_version = {VERSION}")
            rows = all_rows()
        database.executemany("DELETE FROM settings WHERE device = ?", [(device,) for device in forgotten])
        database.executemany(
            "REPLACE INTO settings VALUES (?, ?, ?, ?, ?, ?)", [(device, *row) for (device, _), row in rows.items()]
        )
        database.execute("COMMIT")


def _set_aside(path: Path, error: BaseException) -> None:
    aside = f"{path}.damaged-{time.strftime('%Y%m%d-%H%M%S')}"
    while os.path.exists(aside):
        aside += "+"
    for suffix in ("", "-wal", "-journal"):
        with contextlib.suppress(FileNotFoundError):
            os.rename(f"{path}{suffix}", aside + suffix)
    log.error("the state file is damaged; starting from defaults", kept_as=aside, reason=str(error))


def in_use(path: Path) -> RelaysimError:
    return RelaysimError(f"{path} is in use by a running relaysim; stop that one, or use another `state_dir`")

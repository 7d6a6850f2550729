"""Keeps the values that move, and writes them as a CSV file that a `csv` signal plays back."""

import csv
import io
import math
import pickle
import tempfile
from collections.abc import Iterator, Mapping
from typing import Any

from relaysim.bench.stimulus.recording import MAX_ROWS
from relaysim.clone.entries import readable_value
from relaysim.clone.observation import Observation, Words, data_at
from relaysim.clone.replay import is_left_out
from relaysim.modbus.tables import Table
from relaysim.profile.model import Profile
from relaysim.profile.point import Point

# Each signal reads the whole file, so a larger one would make a bench slow to start.
_MOST_CELLS = 300_000
_DAY = 86400

Columns = dict[str, tuple[Observation, Point]]


def moving_points(profile: Profile, seen: Observation) -> list[Point]:
    """The numbers among the points whose registers moved."""
    found = {
        point: None
        for table, addresses in sorted(seen.moved.items())
        for address in sorted(addresses)
        for point in profile.layouts[table].points_in(address, 1)
    }
    return [p for p in found if not (p.is_text or p.format.name == "char" or p.scale_by or is_left_out(p))]


class Recorder:
    """The points are not known until the end, so the changes wait in a temporary file."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 - closed by `close`
        self._count = 0
        self._elapsed = 0.0
        self._last: float | None = None

    def add(self, seen: Observation, time: float | None, table: Table, words: Words) -> None:
        if time is None:
            self._elapsed += bool(self._count)
        else:
            # A log's clock may start again at midnight, or show only the seconds.
            step = 0 if self._last is None else time - self._last
            self._elapsed += min(step, _DAY) if step >= 0 else step % (_DAY if step < -3600 else 60) * (step < -30)
            self._last = time
        self._file.write(pickle.dumps((self._elapsed, seen.server, seen.unit, int(table), words)))
        self._count += 1

    def close(self) -> None:
        self._file.close()

    def to_csv(self, columns: Columns) -> tuple[str, list[str], bool]:
        """The text, the columns that have values, and whether rows had to be merged to fit."""
        every = math.ceil(self._count / min(MAX_ROWS - 1, max(_MOST_CELLS // (len(columns) + 1), 2))) or 1
        first: dict[str, Any] = {}
        rows: list[tuple[float, dict[str, Any]]] = []
        pending: dict[str, Any] = {}
        for index, (time, cells) in enumerate(self._changes(columns), 1):
            pending |= {name: value for name, value in cells.items() if name in first}
            first = cells | first
            if pending and (index % every == 0 or index == self._count):
                rows.append((time, pending))
                pending = {}
        names = [name for name in columns if name in first]
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["time", *names])
        # Every column starts at 0, as each signal counts its time from its own first value.
        writer.writerows([f"{time:.3f}", *map(cells.get, names)] for time, cells in [(0, first), *rows])
        return text.getvalue(), names, every > 1

    def _changes(self, columns: Columns) -> Iterator[tuple[float, dict[str, Any]]]:
        at: dict[tuple[str, int, int], dict[int, list[str]]] = {}
        for name, (seen, point) in columns.items():
            for table in point.tables:
                for address in range(point.address, point.end):
                    at.setdefault((seen.server, seen.unit, table), {}).setdefault(address, []).append(name)
        known: dict[tuple[str, int, int], Words] = {key: {} for key in at}
        self._file.seek(0)
        for _ in range(self._count):
            time, server, unit, table, words = pickle.load(self._file)
            cells = {}
            if (key := (server, unit, table)) in at:
                changed = [address for address, _ in words.items() - known[key].items()]
                known[key].update(words)
                names = {name for address in changed for name in at[key].get(address, ())}
                cells = {name: value for name in names if (value := _number(columns[name][1], known[key])) is not None}
            yield time, cells


def _number(point: Point, words: Mapping[int, int]) -> object:
    data = data_at(words, range(point.address, point.end))
    if data is None:
        return None
    raw = point.format.decode(data)
    value = readable_value(point.resolve(lambda _: None), data)
    return value if value in (None, "n/a") else point.to_value(raw)

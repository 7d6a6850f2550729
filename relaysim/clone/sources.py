"""Gathers what the devices of a capture, an overheard line or a live link do, with progress and without loss."""

import contextlib
import os
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from relaysim.clone.live.link import LinkLost, ReadOnlyLink
from relaysim.clone.live.listen import listen
from relaysim.clone.live.reader import Reader
from relaysim.clone.live.scan import Scan
from relaysim.clone.observation import Observation, ranges_of
from relaysim.clone.recording import Recorder
from relaysim.clone.replay import is_left_out
from relaysim.clone.traffic.capture import read_capture
from relaysim.clone.traffic.messages import Exchange, Skipped
from relaysim.errors import RelaysimError
from relaysim.modbus.tables import Table
from relaysim.profile.model import Profile
from relaysim.transport.settings import PortSettings

_MOST_DEVICES = 4096
_INTERRUPTED = "it was interrupted"


@dataclass(frozen=True)
class LiveOptions:
    """How a live device is read. Times are in seconds, and `seconds` is how long to go on reading it."""

    settings: PortSettings
    unit: int
    registers: dict[Table, list[range]]
    pause: float
    timeout: float
    thorough: bool = False
    seconds: float | None = None


@dataclass
class Gathered:
    """All that one source gave."""

    recorder: Recorder | None = None
    # Only this unit is kept in full, if one is given.
    unit: int | None = None
    devices: dict[tuple[str, int], Observation] = field(default_factory=dict)
    skipped: Skipped = field(default_factory=Skipped)
    # The line's or the connection's settings, for a live source.
    settings: PortSettings | None = None
    link_lost: bool = False

    @property
    def interrupted(self) -> bool:
        return self.skipped.cut_short == _INTERRUPTED

    def add(self, exchange: Exchange) -> None:
        key = exchange.server, exchange.unit
        if key not in self.devices:
            if len(self.devices) >= _MOST_DEVICES:
                self.skipped.cut_short = f"only the first {_MOST_DEVICES:,} devices were kept"
                return
            on_line = not exchange.server and exchange.framing != "mbap"
            self.devices[key] = Observation(*key, on_serial_line=on_line)
        seen = self.devices[key]
        if (changed := seen.add(exchange)) and self.recorder and self.unit in (None, seen.unit):
            self.recorder.add(seen, exchange.time, *changed)

    @contextlib.contextmanager
    def keeping(self, interruption: str = _INTERRUPTED) -> Iterator[None]:
        """Ctrl-C and a lost link end the gathering, and what there is stays."""
        try:
            yield
        except KeyboardInterrupt:
            self.skipped.cut_short = interruption
        except LinkLost as error:
            if not any(seen.replies for seen in self.devices.values()):
                raise
            self.skipped.cut_short, self.link_lost = str(error), True


def _progress(**options: Any) -> Any:
    """Shown only on a terminal."""
    from tqdm import tqdm

    return tqdm(disable=None, leave=False, **options)


def gather_file(path: Path, gathered: Gathered) -> None:
    size = os.path.getsize(path) if os.path.isfile(path) else None
    with gathered.keeping(), _progress(total=size, unit="B", unit_scale=True, delay=0.5) as bar:
        for exchange in read_capture(path, gathered.skipped, bar.update):
            gathered.add(exchange)


def gather_line(settings: PortSettings, seconds: float | None, gathered: Gathered, say: Callable[[str], None]) -> None:
    gathered.settings = settings
    until = "until Ctrl-C" if seconds is None else f"for {seconds:g} s"
    opened = f"Listening on {settings.endpoint} ({settings.describe()}) {until}."
    exchanges = listen(settings, seconds, gathered.skipped, lambda: say(opened))
    with gathered.keeping(""), contextlib.closing(exchanges), _progress(unit=" replies", delay=0.5) as bar:
        for exchange in exchanges:
            gathered.add(exchange)
            bar.update()


def gather_live(options: LiveOptions, base: Profile | None, gathered: Gathered, say: Callable[[str], None]) -> None:
    settings = gathered.settings = options.settings
    seen = Observation("", options.unit, settings.framing, scanned=True, on_serial_line=settings.is_serial_line)
    gathered.devices["", options.unit] = seen
    allowed = _allowed(options.registers, base, seen)
    total = sum(len(span) for spans in allowed.values() for span in spans)
    link = ReadOnlyLink(settings, options.unit, options.pause, options.timeout)
    reader = Reader(link, allowed, gathered.add)
    started = time.monotonic()
    with gathered.keeping(), link:
        say(f"Reading {total:,} registers of unit {options.unit} on {settings.endpoint} ({settings.describe()}).")
        with _progress(total=total, unit=" registers") as bar:
            scan = Scan(reader, seen, base, options.thorough, bar.update)
            scan.run()
        if options.seconds is not None and any(seen.words.values()):
            say("Reading them again and again, for the values that move. Ctrl-C ends that.")
            with gathered.keeping(""), _progress(unit=" rounds") as bar:
                while time.monotonic() < started + options.seconds:
                    scan.read_again()
                    bar.update()
    if reader.ignored:
        seen.notes.append(f"{reader.ignored:,} reads got no fitting reply; they count as refused with 02")
    asked = {(read.table, read.address) for read in seen.reads() if read.quantity == 1}
    if unasked := sum((table, at) not in asked for table, codes in seen.holes.items() for at in codes):
        seen.notes.append(f"{unasked:,} registers inside holes were not asked for singly; --thorough asks for each")


def _allowed(wanted: dict[Table, list[range]], base: Profile | None, seen: Observation) -> dict[Table, list[range]]:
    addresses = {table: {address for span in spans for address in span} for table, spans in wanted.items()}
    left_out = []
    for point in filter(is_left_out, base.points.values() if base else ()):
        for table in addresses.keys() & point.tables:
            left_out += [point.name] * (not addresses[table].isdisjoint(range(point.address, point.end)))
            addresses[table] -= set(range(point.address, point.end))
    if left_out:
        seen.notes.append(f"not read, as they are passwords or are changed by reading: {', '.join(left_out)}")
    for table in addresses:
        if wide := addresses[table] & {at for span in (base.layouts[table].wide if base else ()) for at in span}:
            addresses[table] -= wide
            seen.notes.append(f"{len(wide):,} {table.key} registers of 32 bits each were not read")
    allowed = {table: ranges_of(each) for table, each in addresses.items() if each}
    if not allowed:
        raise RelaysimError("; ".join([*seen.notes, "that leaves nothing to read, so give other --registers"]))
    return allowed

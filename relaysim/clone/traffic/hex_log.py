"""A text log of frames in hex. No layout is assumed: each line is read in several ways, and the checksum decides."""

import io
from collections import deque
from collections.abc import Iterator
from typing import BinaryIO

from relaysim.clone.traffic.finder import FrameFinder
from relaysim.clone.traffic.log_line import LogLine, read_line
from relaysim.clone.traffic.messages import STANDARD_FUNCTIONS, Exchange, Message, Skipped, may_be_query
from relaysim.clone.traffic.pairing import Pairing
from relaysim.modbus.pdu import EXCEPTION_FLAG

_LONGEST_LINE = 1 << 16
_MOST_LABELS = 8
_MOST_SUSPECTS = 600


def read_log(file: BinaryIO, encoding: str, skipped: Skipped) -> Iterator[Exchange]:
    text = io.TextIOWrapper(file, encoding, errors="replace")
    log = _Log(skipped)
    try:
        for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), "")):
            yield from log.add(number, read_line(line))
    finally:
        log.finish()
        text.detach()


class _Log:
    """The state between two lines: frames that may go on in the next, and the query that waits."""

    def __init__(self, skipped: Skipped) -> None:
        self._skipped = skipped
        self._pairing = Pairing(skipped)
        # The last time in the log, and the same for as long as it can be that of the next frame.
        self._clock: float | None = None
        self._time: float | None = None
        # One finder for each way to read a line, and one for the lines of each label.
        self._wrapped: dict[int | str, FrameFinder] = {}
        # As the lines of a dump do that takes no notice of the frames' edges.
        self._ended_inside_a_frame = False
        # The lines since the last frame that start as a frame does.
        self._suspects: deque[tuple[int, LogLine]] = deque()
        self._last: Message | None = None
        self._last_label: str | None = None
        self._units: set[int] = set()
        # The labels under which queries and replies have stood, as told by their sizes.
        self._query_label: str | None = None
        self._reply_label: str | None = None

    def add(self, number: int, line: LogLine) -> Iterator[Exchange]:
        if line.time is not None:
            self._clock, self._time = line.time, line.time if line.is_precise else None
        if not (line.body or line.ascii_frames):
            return
        messages = self._find(number, line)
        if not messages and self._starts_as_a_frame(line):
            self._suspects.append((number, line))
            if len(self._suspects) > _MOST_SUSPECTS:
                self._suspects.popleft()
                self._count_damage()
        for index, message in enumerate(messages):
            if index:
                # One time for two frames tells no delay.
                message.started = message.ended = None
            while self._suspects:
                place, suspect = self._suspects.popleft()
                # Some programs log the start of a frame while they wait for its rest, which is no loss.
                whole = bytes((message.unit,)) + message.pdu
                is_its_start = not suspect.masked and whole in (
                    suspect.body[:-1],
                    suspect.body + whole[len(suspect.body) :],
                )
                if place < message.piece and not is_its_start:
                    self._count_damage()
            if exchange := self._pair(message, line.label if message.piece == number else None):
                yield exchange._replace(time=self._clock)
        if messages:
            self._time = None

    def finish(self) -> None:
        self._skipped.damaged += len(self._suspects)
        self._pairing.forget()

    def _find(self, number: int, line: LogLine) -> list[Message]:
        alone = FrameFinder()
        whole = alone.feed(line.body, self._time, number)
        others = [run for run in line.runs if len(run) >= 4]
        if whole and sum(map(len, others)) >= len(line.body) + 4:
            # A query and its reply may share a line.
            found = [message for run in others for message in FrameFinder().feed(run, self._time, number)]
            if len(found) > len(whole):
                return self._restart(found, b"", number, line)
        if whole and not self._ended_inside_a_frame:
            return self._restart(whole, alone.rest, number, line)
        readings: list[tuple[int | str, bytes]] = [*enumerate(line.readings())]
        if line.label in self._wrapped or len(self._wrapped) < len(readings) + _MOST_LABELS:
            readings.append((line.label, line.body))
        tried: set[tuple[bytes, bytes]] = set()
        for key, data in readings:
            finder = self._finder(key)
            if data and (finder.rest, data) in tried:
                finder.skip(data, self._time, number)
            elif data:
                tried.add((finder.rest, data))
                if found := finder.feed(data, self._time, number):
                    return self._restart(found, finder.rest, number, line)
        if whole:
            return self._restart(whole, alone.rest, number, line)
        for data in (*others, b"".join(line.ascii_frames)):
            if found := FrameFinder().feed(data, self._time, number):
                return self._restart(found, b"", number, line)
        if line.masked and self._last and self._last.framing == "mbap":
            self._wrapped.clear()
        return []

    def _finder(self, key: int | str) -> FrameFinder:
        if key not in self._wrapped:
            # Modbus TCP has no checksum that would expose a wrong reading, so it gets only the likeliest.
            self._wrapped[key] = FrameFinder(mbap=key == 0)
        return self._wrapped[key]

    def _restart(self, found: list[Message], rest: bytes, number: int, line: LogLine) -> list[Message]:
        self._wrapped.clear()
        self._ended_inside_a_frame = bool(rest)
        if rest:
            for key in range(len(line.readings())):
                self._finder(key).skip(rest, self._time, number)
        return found

    def _starts_as_a_frame(self, line: LogLine) -> bool:
        body = line.body
        if line.ascii_frames and len(body) < 3:
            return True
        if body[2:5] == b"\0\0\0" and self._last and self._last.framing == "mbap":
            return True
        if self._last and body == bytes((self._last.unit,)) + self._last.pdu:
            # The last frame again, without its checksum.
            return False
        if len(body) < (2 if line.masked else 3):
            return False
        known = body[0] in self._units if self._units else body[0] != 0
        return line.masked or (known and body[1] & ~EXCEPTION_FLAG in STANDARD_FUNCTIONS)

    def _count_damage(self) -> None:
        self._skipped.damaged += 1
        self._pairing.forget()

    def _pair(self, message: Message, label: str | None) -> Exchange | None:
        last, last_label = self._last, self._last_label
        self._last, self._last_label = message, label
        self._units.add(message.unit)
        is_copy = last and (last.unit, last.pdu, last.transaction) == (message.unit, message.pdu, message.transaction)
        if is_copy and label and label == last_label == self._query_label != self._reply_label:
            # The same write again, and not its echo.
            self._pairing.add_query(message)
        elif is_copy and label not in (None, last_label) and not (self._pairing.waiting or may_be_query(message.pdu)):
            # Some programs log a reply again as they decode it.
            self._last_label = last_label
        elif exchange := self._pairing.add(message):
            if not is_copy and label is not None and last_label is not None:
                self._query_label, self._reply_label = last_label, label
            return exchange
        return None

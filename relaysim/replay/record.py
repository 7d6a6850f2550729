"""A COMTRADE record, read by the `comtrade` library. What the library would misread without a word is caught here."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import comtrade

from relaysim.errors import InputError, quote
from relaysim.files.text import decode_text, read_bytes

MAX_SAMPLES = 1_000_000
MAX_VALUES = 25_000_000

_FORMATS = ("ASCII", "BINARY", "BINARY32", "FLOAT32")
# The library raises whatever its parsing runs into.
_UNREADABLE = (ValueError, TypeError, IndexError, ArithmeticError, comtrade.ComtradeError)
_SECTION = re.compile(rb"^--- *file type: *([a-z]+)[^\r\n]*---[ \t]*\r?\n", re.IGNORECASE | re.MULTILINE)
_STAMP = re.compile(r"^ *\d+[/.-]\d+[/.-]\d+ *, *\d+:\d+:\d+(\.\d+)?", re.MULTILINE)
_AGAIN = "export the record again"


@dataclass(frozen=True)
class Channel:
    """One analogue channel. Its values are in its own unit, and NaN where a sample is missing."""

    number: int
    line: int
    name: str
    phase: str
    unit: str
    # P for primary values, S for secondary ones, or neither in a record that does not say.
    side: str
    primary: float
    secondary: float
    skew_seconds: float
    values: Sequence[float]


@dataclass(frozen=True)
class Record:
    """The analogue channels of a record, and the time of each sample in seconds."""

    path: Path
    data_path: Path
    frequency: float
    times: Sequence[float]
    channels: list[Channel]


class _Lines(io.StringIO):
    """Counts the lines that the library has taken, so that an error can name the one that it stopped at."""

    number = 0
    latest = ""

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        self.number += 1
        self.latest = super().readline(size)
        return self.latest


def read_record(path: Path) -> Record:
    """Takes the .cfg file, whose .dat file lies beside it, or a .cff file that holds both. Raises InputError."""
    config_bytes, lines_before, data, data_path = _parts(path)
    # Only names can be outside ASCII, so a guessed code page is not worth a note.
    text = _normalised(decode_text(config_bytes, path, []))
    config = _read_config(text, path, lines_before)
    count = config.sample_rates[-1][1]
    if not 1 < count <= MAX_SAMPLES or count * (config.analog_count + config.status_count) > MAX_VALUES:
        limits = f"2 to {MAX_SAMPLES:,} samples, and at most {MAX_VALUES:,} values in all channels together"
        raise InputError.at(path, 0, f"the record has {count:,} samples; export a part with {limits}")

    is_text, is_1991 = config.ft.upper() == "ASCII", config.rev_year == "1991"
    rows = _rows(data, data_path, "" if is_1991 else "99999") if is_text else []
    found = sum(map(bool, rows)) if is_text else len(data) // _row_size(config)
    if found < count:
        raise InputError.at(data_path, 0, f"it holds {found:,} of the {count:,} samples that were announced; {_AGAIN}")
    record = comtrade.Comtrade(ignore_warnings=True, use_double_precision=True)
    try:
        record.read(text, filter(None, rows) if is_text else data)
    except _UNREADABLE:
        raise _bad_sample(data_path, rows, config) from None

    channels = []
    for index, (each, values) in enumerate(zip(config.analog_channels, record.analog, strict=True)):
        if is_1991 and not is_text:
            # The library takes the ordinary sample -1 for a missing one.
            values = [each.b - each.a if value != value else value for value in values]
        scaling = each.pors.upper(), each.primary, each.secondary, each.skew / 1e6
        channels.append(Channel(each.n, lines_before + index + 3, each.name, each.ph, each.uu, *scaling, values))
    return Record(path, data_path, config.frequency, record.time, channels)


def _parts(path: Path) -> tuple[bytes, int, bytes, Path]:
    """The configuration and the number of lines before it, and the samples and their file."""
    content = read_bytes(path)
    if path.suffix.lower() == ".cff":
        marks = {mark[1].upper(): mark for mark in reversed(list(_SECTION.finditer(content)))}
        if not {b"CFG", b"DAT"} <= marks.keys():
            raise InputError.at(path, 0, f"it lacks its CFG or its DAT section; {_AGAIN}")
        start = marks[b"CFG"].end()
        config = _SECTION.split(content[start:], 1)[0]
        return config, content.count(b"\n", 0, start), content[marks[b"DAT"].end() :], path
    if path.suffix.lower() != ".cfg":
        raise InputError.at(path, 0, "this is not a COMTRADE configuration; give the record's .cfg or .cff file")
    beside = (path.with_suffix(suffix) for suffix in (".dat", ".DAT", ".Dat"))
    if (data_path := next((each for each in beside if each.exists()), None)) is None:
        raise InputError.at(path, 0, f"its samples are missing; put {path.stem}.dat beside it")
    return content, 0, read_bytes(data_path), data_path


def _normalised(text: str) -> str:
    """Without the station's name and the dates, which are not needed, and which relays write in many ways."""
    first, _, rest = text.partition("\n")
    # What a replay needs is the same in every revision since 1991.
    year = re.search(r",.*, *(\d{4})[ ,]*$", first)
    first = "station,device" + (",1999" if year and year[1] != "1991" else "")
    return first + "\n" + _STAMP.sub(lambda stamp: f"01/01/2000,00:00:00{stamp[1] or '.0'}", rest)


def _read_config(text: str, path: Path, lines_before: int) -> Any:
    counts = re.match(r".*\n *\d+ *, *(\d{1,6}) *A *, *(\d{1,6}) *D", text, re.IGNORECASE)
    if not counts or int(counts[1]) + int(counts[2]) > text.count("\n"):
        reason = "this line must count the channels that follow, as in 12,4A,8D; give a whole COMTRADE configuration"
        raise InputError.at(path, lines_before + 2, reason)
    config, lines = comtrade.Cfg(ignore_warnings=True), _Lines(text)
    try:
        config.read(lines)
    except _UNREADABLE:
        cause = f"{quote(lines.latest.strip())} is not what COMTRADE has here" if lines.latest else "it ends too soon"
        raise InputError.at(path, lines_before + lines.number, f"{cause}; {_AGAIN}") from None
    if config.ft.upper() not in _FORMATS or not config.sample_rates:
        reason = f"it must give the sample rates, and then one of the formats {', '.join(_FORMATS)}; {_AGAIN}"
        raise InputError.at(path, 0, reason)
    return config


def _row_size(config: Any) -> int:
    width = 2 if config.ft.upper() == "BINARY" else 4
    return int(8 + width * config.analog_count + 2 * ((config.status_count + 15) // 16))


def _rows(data: bytes, path: Path, missing: str) -> list[str]:
    """The lines of an ASCII data file, with a missing value written in the one way that the library knows."""
    text = decode_text(data, path, []).replace(" ", "").replace("\t", "")
    return re.sub(r"(?<=,)(?=,|$)", missing, text, flags=re.MULTILINE).split("\n")


def _bad_sample(path: Path, rows: list[str], config: Any) -> InputError:
    analog, status = config.analog_count, config.status_count
    sample = re.compile(rf"\d+(,([-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?)?){{{analog + 1}}}(,\d+){{{status}}}")
    for line, row in enumerate(rows, 1):
        if row and not sample.fullmatch(row):
            expected = f"a sample's number, its time, {analog} values and {status} states"
            return InputError.at(path, line, f"{quote(row)} is not {expected}; {_AGAIN}")
    return InputError.at(path, 0, f"the samples have neither a rate nor time stamps; {_AGAIN}")

"""Guesses widths, types and word order from the edges of a master's queries and from the values.

Any guess serves the same bytes, so a wrong one costs only readability.
"""

import math
import re
import struct
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from relaysim.clone.findings import Findings
from relaysim.clone.observation import Observation, data_at, ranges_of
from relaysim.modbus.tables import Table, register_number
from relaysim.profile.formats import WordOrder, format_named, swap_words
from relaysim.profile.point import Point

_TEXT = re.compile(rb"[ -~]{5,250}")
_WORDLIKE = re.compile(rb"[A-Za-z0-9 ._/:-]")
_LONGEST_JOINED = 64


class _Guess(NamedTuple):
    """A type for some registers, and how much speaks for it."""

    address: int
    words: int
    type: str
    score: float = 0
    reason: str = ""


class _Stretch(NamedTuple):
    """Registers between two edges, with their last bytes first and then earlier ones."""

    span: range
    samples: list[bytes]
    # Why they are likely to be one value, if they are.
    together: str
    certain: bool


def guess_points(
    seen: Observation, found: Findings, wanted: dict[Table, Iterable[int]], order: WordOrder | None = None
) -> tuple[list[Point], WordOrder]:
    """A point for each of the wanted registers, and the word order that suits them best unless it is given."""
    stretches = {table: list(_stretches(seen, found, table, addresses)) for table, addresses in wanted.items()}
    orders: tuple[WordOrder, ...] = (order,) if order else ("high-first", "low-first")
    choices = {
        each: [
            (table, guess) for table in stretches for part in stretches[table] for guess in _split(table, part, each)
        ]
        for each in orders
    }
    best = max(orders, key=lambda each: round(sum(guess.score for _, guess in choices[each]), 3))
    points = [
        Point(
            f"{table.key}_{register_number(table, guess.address)}",
            table,
            guess.address,
            format_named(guess.type, best),
            unconfirmed=guess.reason,
        )
        for table, guess in choices[best]
    ]
    return points, best


def is_likely_float(number: float) -> bool:
    """Whether a device might measure or be set to this number. Few other bit patterns give one."""
    return math.isfinite(number) and (number == 0 or 1e-4 <= abs(number) < 1e10)


def _stretches(seen: Observation, found: Findings, table: Table, addresses: Iterable[int]) -> Iterator[_Stretch]:
    partial = [read for read in found.partial if read.table is table]
    inside = {edge for read in partial for edge in (read.span.start, read.span.stop)} - found.edges[table]
    edges = found.edges[table] if partial or not seen.scanned else set()
    polls = {read.span for read in seen.reads() if read.table is table and not read.code and not seen.scanned}
    by_value = len(polls) >= 3 and sum(len(poll) <= 4 for poll in polls) >= 0.7 * len(polls)
    values = seen.values(table)
    for run in ranges_of(addresses):
        cuts = [run.start, *(at for at in run[1:] if at in edges), run.stop]
        for span in (range(start, stop) for start, stop in pairwise(cuts)):
            samples = [data for words in (values, *seen.snapshots[table]) if (data := data_at(words, span))]
            certain = len(span) <= _LONGEST_JOINED and not inside.isdisjoint(span)
            together = "the master reads it by itself" if by_value and span in polls else ""
            yield _Stretch(span, samples, "the device refuses part of it" if certain else together, certain)


def _split(table: Table, stretch: _Stretch, order: WordOrder) -> list[_Guess]:
    """The row of guesses with the highest score that covers the stretch."""
    span = stretch.span
    if table.holds_bits:
        return [_Guess(address, 1, "bit") for address in span]
    if stretch.certain:
        whole = [guess for guess in _guesses(stretch, 0, order) if guess.words == len(span)]
        fallback = _Guess(span.start, len(span), f"block({len(span)})", 0, stretch.together)
        return [max([*whole, fallback], key=lambda guess: guess.score)]
    scores, firsts = [0.0] * (len(span) + 1), {}
    for at in reversed(range(len(span))):
        firsts[at] = max(_guesses(stretch, at, order), key=lambda guess: guess.score + scores[at + guess.words])
        scores[at] = firsts[at].score + scores[at + firsts[at].words]
    row, at = [], 0
    while at < len(span):
        row.append(firsts[at])
        at += firsts[at].words
    return _without_chance_float(row, stretch)


def _without_chance_float(row: list[_Guess], stretch: _Stretch) -> list[_Guess]:
    """Among many integers, a pair of them looks like a float now and then."""
    floats = [guess for guess in row if guess.type == "float"]
    filled = sum(any(stretch.samples[0][at : at + 2]) for at in range(0, 2 * len(stretch.span), 2))
    if len(floats) != 1 or floats[0].score >= 3 or filled < 8:
        return row
    at, address = row.index(floats[0]), floats[0].address
    return [*row[:at], _Guess(address, 1, "uint16"), _Guess(address + 1, 1, "uint16"), *row[at + 1 :]]


def _guesses(stretch: _Stretch, at: int, order: WordOrder) -> Iterator[_Guess]:
    address, left, last = stretch.span.start + at, len(stretch.span) - at, stretch.samples[0]
    word = last[2 * at : 2 * at + 2]
    if _is_negative(word):
        yield _Guess(address, 1, "int16", 0, "a small negative number if it has a sign")
    else:
        yield _Guess(address, 1, "uint16")
    if (text := _TEXT.match(last, 2 * at)) and _reads_as_text(text[0]):
        words = (len(text[0]) + 1) // 2
        if stretch.together and not any(last[text.end() :]):
            words = left
        if not any(last[text.end() : 2 * (at + words)]):
            yield _Guess(address, words, f"string({2 * words})", 0.95 * len(text[0]), "its bytes are readable text")
    for words in (2, 4):
        if words <= left:
            samples = [data[2 * at : 2 * (at + words)] for data in stretch.samples]
            samples = [swap_words(data) if order == "low-first" else data for data in samples]
            fills = words == len(stretch.span)
            # Values tend to line up with the start of the block that the master reads.
            bonus = 0.2 * (at % 2 == 0) + 0.1 * fills
            if score := _float_score(samples, fills):
                kind = "float" if words == 2 else "double"
                yield _Guess(address, words, kind, score + bonus, f"its values make sense as a {kind}")
            elif guess := _integer(address, samples, stretch.together if fills else ""):
                yield guess._replace(score=guess.score + bonus)


def _is_negative(data: bytes) -> bool:
    """All ones more often means "no value" than -1."""
    return data[0] >= 0xD0 and data != b"\xff" * len(data)


def _reads_as_text(text: bytes) -> bool:
    """A row of like floats can be printable too, but then every fourth byte is one of a few."""
    like_floats = any(all(0x3F <= byte <= 0x47 for byte in text[start::4]) for start in (0, 2))
    share = len(_WORDLIKE.findall(text)) / len(text)
    return share == 1 if like_floats else share >= 0.8


def _float_score(samples: list[bytes], fills: bool) -> float:
    is_double = len(samples[0]) == 8
    numbers = [struct.unpack(">d" if is_double else ">f", data)[0] for data in samples]
    if not any(numbers) or not all(map(is_likely_float, numbers)):
        return 0
    layout, digits = (">d", 12) if is_double else (">f", 5)
    is_round = all(
        struct.pack(layout, float(f"{number:.{digits}g}")) == data
        for number, data in zip(numbers, samples, strict=True)
    )
    if not is_double:
        is_everyday = all(not number or 1e-3 <= abs(number) < 1e7 for number in numbers)
        return 3 if is_round else 2 * (fills or is_everyday)
    # The first half of a double is a likely float too, so the second half must decide.
    if any(samples[0][4:]):
        return 7 if is_round else 4.5 * (fills and not is_likely_float(struct.unpack(">f", samples[0][4:])[0]))
    return 0


def _integer(address: int, samples: list[bytes], together: str) -> _Guess | None:
    data = samples[0]
    words, signed = len(data) // 2, _is_negative(data)
    kind = f"{'' if signed else 'u'}int{16 * words}"
    if together:
        # The high word is usually the smaller, which is all that an integer tells of the word order.
        high, low = (abs(int.from_bytes(part, signed=True)) for part in (data[:2], data[-2:]))
        return _Guess(address, words, kind, (3.5 if words == 4 else 1) + 0.5 * (high < min(low, 256)), together)
    if words == 4:
        return None
    if data[:2] == b"\xff\xff" and data[2] >= 0x80 and data != b"\xff" * 4:
        return _Guess(address, 2, kind, 1, "FFFF beside a negative number extends its sign")
    numbers = sorted(int.from_bytes(sample) for sample in samples)
    if numbers[0] >> 16 != numbers[-1] >> 16 and numbers[-1] - numbers[0] < 0x4000:
        return _Guess(address, 2, kind, 2, "one register carried into the other")
    return None

"""Requests made from a profile's own points, so that most pass the checks and reach a behaviour."""

import math
import struct

from relaysim.modbus.tables import Table
from relaysim.profile.formats import BlockFormat, FloatFormat

_ODD_WORDS = (0, 0, 1, 1, 2, 0x7F, 0xFF, 0x100, 9999, 10000, 0x2A2A, 0x7F80, 0x7FC0, 0x7FFF, 0x8000, 0xFF00, 0xFFFF)
_ODD_FLOATS = (0.0, -0.0, 1.0, -1.0, 1e-45, 1e-20, 1e-300, 1e20, -1e20, math.nan)
_TEXTS = ("", "A|A", "A|A", "A|", "|", "PASSWORD", "P", "********", "\xff\x1b[2J", "%s{0}")
_READS = {Table.COILS: 1, Table.DISCRETE: 2, Table.HOLDING: 3, Table.INPUT: 4}


def raw_value(dice, point):
    """Mostly one that the point takes, and often at a limit."""
    form, spans = point.format, [*point.spans, *(span for spans in point.ranges.values() for span in spans)]
    if point.values and (not spans or dice.random() < 0.3):
        return dice.choice(list(point.values))
    if isinstance(form, BlockFormat):
        return dice.choice([dice.randbytes(2 * form.words), odd_words(dice, form.words)]).hex()
    if point.is_text:
        return dice.choice(_TEXTS)
    low, high = dice.choice(spans) if spans else (form.low, form.high)
    numbers = [low, high, low / 2 + high / 2 * dice.random(), min(low + dice.randrange(9), high)]
    if not spans:
        numbers += [0, 1, dice.randrange(10), dice.randrange(5000)]
        if isinstance(form, FloatFormat):
            numbers += dice.sample(_ODD_FLOATS, 4)
    return form.nearest(dice.choice(numbers))


def odd_words(dice, count):
    return struct.pack(f">{count}H", *dice.choices(_ODD_WORDS, k=count))


def write(address, data):
    return struct.pack(">BHHB", 16, address, len(data) // _width(address), len(data)) + data


def _width(address):
    """The standard slave of the fuzz targets has 32-bit registers here."""
    return 4 if 20001 <= address <= 20100 else 2


def aimed_request(dice, profile, point):
    """A read or write at or around the point."""
    roll, address = dice.random(), point.address
    if roll < 0.25 or not point.table.writable or (point.access == "r" and roll < 0.9):
        count = dice.choice([min(point.words, 125), 1, dice.randint(1, 125)])
        return struct.pack(">BHH", _READS[point.table], max(address - dice.choice([0, 0, 1, count - 1]), 0), count)
    if point.table is Table.COILS:
        count = dice.randint(1, 40)
        packed = dice.randbytes((count + 7) // 8)
        several = struct.pack(">BHHB", 15, address, count, len(packed)) + packed
        return dice.choice([several, struct.pack(">BHH", 5, address, dice.choice([0, 0xFF00]))])
    data = point.format.encode(raw_value(dice, point))[:200]
    if roll < 0.35:
        word = dice.randrange(len(data) // 2)
        return struct.pack(">BH", 6, address + word) + data[2 * word : 2 * word + 2]
    if roll < 0.42:
        return write(address, odd_words(dice, len(data) // 2))
    if roll < 0.65:
        # The same value twice is a select and its operate.
        return write(max(address - dice.randrange(2), 0), (data * 2)[:200])
    while roll < 0.75 and dice.random() < 0.9 and (point := profile.layouts[point.table].point_at(point.end)):
        data += point.format.encode(raw_value(dice, point))
    return write(address, data[:200])


def wild_request(dice):
    """Any function, with fields at the standard's limits and a length that may not fit them."""
    function = dice.choice([1, 2, 3, 4, 5, 6, 7, 8, 8, 11, 12, 15, 16, 17, 22, 23, 43, dice.randrange(256)])
    if function == 8 and dice.random() < 0.8:
        return struct.pack(">BHH", 8, dice.choice([0, 1, 1, 1, 2, 4, 10, 11, 12, 13, 14, 15]), dice.choice([0, 0xFF00]))
    if function == 43 and dice.random() < 0.8:
        return bytes([43, 14, dice.randrange(6), dice.choice([0, 1, 2, 5, 0x80, 0xFF])])
    address = dice.choice([0, 1, 9998, 10239, 16383, 40001, 65535, dice.randrange(10000)])
    count = dice.choice([0, 1, 2, 100, 101, 120, 121, 123, 124, 125, 126, 1968, 1969, 2000, 2001, 65535])
    fields = struct.pack(">HH", address, count) * (2 if function == 23 else 1)
    size = min((count + 7) // 8 if function == 15 else 2 * count, 255)
    if function in (15, 16, 23):
        fields += bytes([size]) + dice.randbytes(size)
    elif function == 22:
        fields += odd_words(dice, 1)
    return (bytes([function]) + (fields if dice.random() < 0.7 else damaged(dice, fields)))[:253]


def damaged(dice, data):
    at = dice.randrange(len(data) + 1)
    return dice.choice(
        [data[:at], data + dice.randbytes(dice.randint(1, 8)), data[:at] + dice.randbytes(1) + data[at + 1 :]]
    )


def check_reply(request, reply):
    """The standard's layout of a reply to this request."""
    function = request[0]
    assert 2 <= len(reply) <= 253
    if reply[0] != function:
        assert reply[0] == function | 0x80 and len(reply) == 2 and reply[1] in (1, 2, 3)
    elif function in (1, 2, 3, 4, 23):
        address, count = struct.unpack(">HH", request[1:5])
        assert reply[1] == len(reply) - 2 == ((count + 7) // 8 if function < 3 else _width(address) * count)
    elif function in (5, 6, 22) or request[:3] == b"\x08\0\0":
        assert reply == request
    elif function in (15, 16):
        assert reply == request[:5]
    elif function in (7, 11):
        assert len(reply) == (2 if function == 7 else 5)
    elif function in (12, 17):
        assert reply[1] == len(reply) - 2
    else:
        assert function in (8, 43) and reply[:3] == request[:3]

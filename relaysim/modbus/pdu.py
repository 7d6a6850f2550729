"""Function codes, exceptions, and the layout of requests."""

import struct
from enum import IntEnum
from typing import NamedTuple

from relaysim.modbus.tables import Table

BROADCAST = 0
MAX_UNIT = 247
MAX_PDU = 253
EXCEPTION_FLAG = 0x80

FUNCTION_NAMES = {
    1: "read coils",
    2: "read discrete inputs",
    3: "read holding registers",
    4: "read input registers",
    5: "write coil",
    6: "write register",
    7: "read exception status",
    8: "diagnostics",
    11: "get comm event counter",
    12: "get comm event log",
    15: "write coils",
    16: "write registers",
    17: "report server id",
    22: "mask write register",
    23: "read/write registers",
    43: "read device identification",
}
READ_TABLES = {1: Table.COILS, 2: Table.DISCRETE, 3: Table.HOLDING, 4: Table.INPUT}
WRITE_TABLES = {5: Table.COILS, 6: Table.HOLDING, 15: Table.COILS, 16: Table.HOLDING}

EXCEPTION_NAMES = {
    1: "illegal function",
    2: "illegal data address",
    3: "illegal data value",
    4: "server device failure",
    5: "acknowledge",
    6: "server device busy",
    7: "negative acknowledge",
    8: "memory parity error",
    10: "gateway path unavailable",
    11: "gateway target failed to respond",
}

address_and_count = struct.Struct(">HH").unpack_from


class Code(IntEnum):
    """The exception codes that the device's own checks give."""

    ILLEGAL_FUNCTION = 1
    ILLEGAL_ADDRESS = 2
    ILLEGAL_VALUE = 3
    DEVICE_FAILURE = 4


class Refusal(Exception):
    """An exception reply.

    `cause` is one of a few fixed words, such as `out-of-range`, by which refusals are counted.
    `reason` tells the engineer why, in the manual's terms.
    """

    def __init__(self, code: int, cause: str, reason: str) -> None:
        super().__init__(reason)
        self.code = int(code)
        self.cause = cause
        self.reason = reason
        # The kind of mistake that would explain the query (off-by-one, word-order), and the advice.
        self.mistake = ""
        self.hint = ""

    def reply_to(self, function: int) -> bytes:
        return bytes((function | EXCEPTION_FLAG, self.code))


class Access(NamedTuple):
    """A range of one table that a request reads or writes."""

    writes: bool
    table: Table
    address: int
    quantity: int


def accesses(pdu: bytes) -> list[Access]:
    """What a request asks for, whether or not a device would allow it."""
    if len(pdu) < 5:
        return []
    function = pdu[0]
    address, count = address_and_count(pdu, 1)
    if function in READ_TABLES:
        return [Access(False, READ_TABLES[function], address, count)]
    if function in WRITE_TABLES:
        return [Access(True, WRITE_TABLES[function], address, 1 if function in (5, 6) else count)]
    if function == 22:
        return [Access(True, Table.HOLDING, address, 1)]
    if function == 23 and len(pdu) >= 9:
        return [Access(True, Table.HOLDING, *address_and_count(pdu, 5)), Access(False, Table.HOLDING, address, count)]
    return []


def pack_bits(words: bytes | bytearray) -> bytes:
    """Bits held one to a word, as devices hold them, to their form on the wire."""
    digits = bytes(words[:0:-2]).translate(_DIGITS)
    return int(digits, 2).to_bytes((len(digits) + 7) // 8, "little")


def unpack_bits(packed: bytes, count: int) -> bytes:
    words = bytearray(2 * count)
    words[1::2] = bytes(packed[index >> 3] >> (index & 7) & 1 for index in range(count))
    return bytes(words)


_DIGITS = b"0" + b"1" * 255

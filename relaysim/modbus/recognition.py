"""What the bytes themselves tell: how long a request is, and in which framing it was sent."""

import re
from collections.abc import Callable

from relaysim.modbus.checksums import crc16

MIN_FRAME, MAX_FRAME = 4, 256

_FIXED_LENGTH = {1: 8, 2: 8, 3: 8, 4: 8, 5: 8, 6: 8, 7: 4, 8: 8, 11: 4, 12: 4, 17: 4, 22: 10, 24: 6, 43: 7}
_BYTE_COUNT_AT = {15: 6, 16: 6, 20: 2, 21: 2, 23: 10}
_BITS_PER_ITEM = {15: 1, 16: 16, 23: 16}
_ASCII_FRAME = re.compile(rb":[0-9A-Fa-f]{6,}\r?\n")
_NAMES = {"rtu": "RTU", "ascii": "ASCII", "mbap": "Modbus TCP"}


# Whether a unit's holding register at an address has 32 bits, as in Enron Modbus, where function 06 is longer.
IsWide = Callable[[int, int], bool]


def never_wide(unit: int, address: int) -> bool:
    return False


def request_length(head: bytes | bytearray, is_wide: IsWide = never_wide) -> int:
    """The length of the RTU request that starts so, or 0 if its function does not tell.

    Until the byte count has come, it is the shortest length possible.
    """
    function = head[1] if len(head) > 1 else 0
    if (at := _BYTE_COUNT_AT.get(function)) is not None:
        return at + 3 + (head[at] if len(head) > at else 0)
    if function == 6 and len(head) >= 4 and is_wide(head[0], head[2] << 8 | head[3]):
        return _FIXED_LENGTH[6] + 2
    return _FIXED_LENGTH.get(function, 0)


def is_unfinished(data: bytes, is_wide: IsWide) -> bool:
    """Whether `data` is the start of a well-formed RTU request, and no more than the start."""
    if len(data) < 2:
        return True
    function = data[1]
    if function in _BITS_PER_ITEM and len(data) > (at := _BYTE_COUNT_AT[function]):
        # Without this test, another device's reply to a write would pass for the start of a long one.
        quantity = int.from_bytes(data[at - 2 : at])
        if data[at] != (quantity * _BITS_PER_ITEM[function] + 7) // 8:
            return False
    # A loop-back carries any number of whole words.
    return len(data) < request_length(data, is_wide) <= MAX_FRAME or (function == 8 and len(data) % 2 == 1)


def framing_advice(data: bytes, own: str) -> str:
    """What to set if `data` is plainly a request in another framing than `own`; otherwise nothing."""
    framing = "mbap" if _is_mbap(data) else "ascii" if _ASCII_FRAME.match(data) else "rtu" if _is_rtu(data) else own
    if framing == own:
        return ""
    where = "a `tcp` or `udp` port" if framing == "mbap" else "the port"
    return (
        f"the master sends {_NAMES[framing]} frames, and the port expects {_NAMES[own]}; "
        f"set `framing: {framing}` on {where}, or set the master to {_NAMES[own]}"
    )


def _is_rtu(data: bytes) -> bool:
    return MIN_FRAME <= (length := request_length(data)) <= len(data) and not crc16(data[:length])


def _is_mbap(data: bytes) -> bool:
    length = int.from_bytes(data[4:6])
    # The MBAP length counts the unit and the PDU, which is an RTU frame without its CRC.
    if data[2:4] != b"\0\0" or request_length(data[6:]) != length + 2 or len(data) < 6 + length:
        return False
    if len(data) == 6 + length:
        # Some RTU reads of two registers are also MBAP requests for function 7, 11, 12 or 17.
        return length > 2 or not _is_rtu(data)
    return data[8 + length : 10 + length] == b"\0\0"

"""The CRC of RTU frames and the LRC of ASCII frames."""


def _crc_of_byte(crc: int) -> int:
    for _ in range(8):
        crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc


_TABLE = [_crc_of_byte(byte) for byte in range(256)]


def crc16(data: bytes | bytearray) -> int:
    """0 for a whole frame whose CRC is right."""
    crc, table = 0xFFFF, _TABLE
    for byte in data:
        crc = crc >> 8 ^ table[(crc ^ byte) & 0xFF]
    return crc


def with_crc(data: bytes) -> bytes:
    return data + crc16(data).to_bytes(2, "little")


def crc_ends(data: bytes | bytearray) -> list[int]:
    """The lengths at which the start of `data` ends in its own CRC."""
    crc, table, ends = 0xFFFF, _TABLE, []
    for length, byte in enumerate(data, 1):
        crc = crc >> 8 ^ table[(crc ^ byte) & 0xFF]
        if not crc:
            ends.append(length)
    return ends


def lrc(data: bytes) -> int:
    return -sum(data) & 0xFF

"""The CRC of RTU frames and the LRC of ASCII frames."""


def _crc_of_byte(crc: int) -> int:
    for _ in range(8):
        crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc


_TABLE = [_crc_of_byte(byte) for byte in range(256)]
_INDEX_BY_HIGH_BYTE = {entry >> 8: index for index, entry in enumerate(_TABLE)}


def crc16(data: bytes | bytearray) -> int:
    """0 for a whole frame whose CRC is right."""
    crc, table = 0xFFFF, _TABLE
    for byte in data:
        crc = crc >> 8 ^ table[(crc ^ byte) & 0xFF]
    return crc


def with_crc(data: bytes) -> bytes:
    return data + crc16(data).to_bytes(2, "little")


def crc_starts(data: bytes | bytearray) -> list[int]:
    """Each offset from which the rest of `data` has a right CRC, found by running the CRC backwards."""
    crc, starts = 0, []
    for offset in range(len(data) - 1, -1, -1):
        index = _INDEX_BY_HIGH_BYTE[crc >> 8]
        crc = (crc ^ _TABLE[index]) << 8 | index ^ data[offset]
        if crc == 0xFFFF:
            starts.append(offset)
    return starts


def lrc(data: bytes) -> int:
    return -sum(data) & 0xFF

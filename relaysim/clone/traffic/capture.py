"""A capture file of any kind, read once from start to end in constant memory."""

import gzip
import io
import os
import stat
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO, cast

from relaysim.clone.traffic.finder import FrameFinder
from relaysim.clone.traffic.hex_log import read_log
from relaysim.clone.traffic.messages import Exchange, Skipped
from relaysim.clone.traffic.packet_dump import is_packet_dump, read_packet_dump
from relaysim.clone.traffic.pairing import Pairing, overheard
from relaysim.clone.traffic.pcap import is_capture, read_packets
from relaysim.errors import InputError
from relaysim.files.text import marked_encoding

_GZIP = b"\x1f\x8b"
_HEAD = 4096
# Snoop, Network Monitor, NetXray and Kuznetzov's pcap.
_OTHER_CAPTURES = (b"snoop\0", b"GMBU\0", b"XCP\0", b"\x34\xcd\xb2\xa1", b"\xa1\xb2\xcd\x34")


class _Counted(io.RawIOBase):
    """A file that reports how many bytes are read from it."""

    def __init__(self, file: io.FileIO, report: Callable[[int], object]) -> None:
        self._file, self._report = file, report

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: object) -> int:
        count = self._file.readinto(cast(bytearray, buffer)) or 0
        self._report(count)
        return count


def read_capture(path: Path, skipped: Skipped, report: Callable[[int], object] = int) -> Iterator[Exchange]:
    """The content decides the kind, not the file's name. `report` is given the number of bytes as they are read."""
    try:
        mode = os.stat(path).st_mode
        if not (stat.S_ISREG(mode) or stat.S_ISFIFO(mode)):
            fix = "give a capture or a log, or for a serial port use --serial or `relaysim clone --listen`"
            raise InputError.at(path, 0, f"this is a folder or a device; {fix}")
        with io.FileIO(path) as raw:
            file: io.BufferedReader[io.RawIOBase] = io.BufferedReader(_Counted(raw, report), 1 << 16)
            if file.peek(2).startswith(_GZIP):
                file = io.BufferedReader(cast(io.RawIOBase, gzip.GzipFile(fileobj=file)))
            head = file.peek(_HEAD)
            if head.startswith(_OTHER_CAPTURES):
                fix = "convert it with `editcap -F pcapng`, or save it as pcapng in Wireshark"
                raise InputError.at(path, 0, f"this capture is neither pcap nor pcapng; {fix}")
            yield from _read(file, head, skipped)
    except FileNotFoundError:
        raise InputError.at(path, 0, "no such file; check the path") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        skipped.cut_short = "the compressed file is cut off or damaged"
    except OSError as error:
        raise InputError.at(path, 0, f"cannot be read ({error.strerror}); check its path and permissions") from None


def _read(file: BinaryIO, head: bytes, skipped: Skipped) -> Iterator[Exchange]:
    if is_capture(head) or is_packet_dump(head):
        # Imported here, as dpkt is slow to load and a log does not need it.
        from relaysim.clone.traffic.connections import read_connections

        return read_connections(read_packets(file) if is_capture(head) else read_packet_dump(file), skipped)
    head = head[:_HEAD]
    encoding = marked_encoding(head)
    if not encoding and head.count(0) > len(head) / 20 and FrameFinder(mbap=False).feed(head):
        return _read_raw(file, skipped)
    # Hex digits are the same in every code page, and the other letters do not matter.
    return read_log(file, encoding or "utf-8", skipped)


def _read_raw(file: BinaryIO, skipped: Skipped) -> Iterator[Exchange]:
    """The bytes of a serial line as they came, which is what a terminal program saves."""
    finder, pairing = FrameFinder(mbap=False), Pairing(skipped)
    while data := file.read(_HEAD):
        yield from overheard(finder, pairing, data, None)
    skipped.damaged += finder.damaged
    pairing.forget()

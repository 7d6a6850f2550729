"""Bytes on disk to text."""

import codecs
import hashlib
import os
import re
import stat
from pathlib import Path

from relaysim.errors import InputError, Place, Problem

MAX_FILE_BYTES = 16 * 1024 * 1024

_STRAY_BYTE = re.compile("[\udc80-\udcff]")

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def user_path(written: str) -> Path:
    """A path as typed in a file: `~` is the home folder, and a backslash counts as a slash."""
    return Path(os.path.expanduser(written.strip().replace("\\", "/").replace("\0", "")))


def read_bytes(path: Path) -> bytes:
    try:
        mode = os.stat(path).st_mode
        if not (stat.S_ISREG(mode) or stat.S_ISFIFO(mode)):
            raise InputError.at(path, 0, "this is a folder or a device; give the path of a file")
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError.at(path, 0, "no such file; check the path") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError.at(path, 0, f"cannot be read ({cause}); check its path and permissions") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError.at(path, 0, f"larger than the limit of {MAX_FILE_BYTES >> 20} MB; split it")
    return data


def read_text(path: Path, notes: list[Problem], encoding: str | None = None) -> str:
    """The file's text with plain line ends and spaces. A guessed code page is added to `notes`."""
    return decode_text(read_bytes(path), path, notes, encoding)


def decode_text(data: bytes, path: Path, notes: list[Problem], encoding: str | None = None) -> str:
    stated = marked_encoding(data) or encoding
    try:
        text = data.decode(stated or "utf-8")
    except LookupError:
        raise InputError.at(path, 0, f"unknown encoding {encoding!r}; try utf-8 or cp1252") from None
    except ValueError as error:
        place = Place(str(path), data.count(b"\n", 0, getattr(error, "start", 0)) + 1)
        if stated:
            raise InputError([Problem(place, f"not valid {stated}; save the file as UTF-8")]) from None
        text, reading = _decode_unmarked(data)
        notes.append(Problem(place, f"{reading}; if its letters come out wrong, save it as UTF-8"))
    if "\0" in text:
        raise InputError.at(path, 0, "this is not a text file; save it as UTF-8 text")
    return plain_text(text.lstrip("\ufeff").rstrip("\x1a"))


def digest_of(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="surrogatepass")).digest()


def is_other_code_page(data: bytes) -> bool:
    """Whether these bytes are neither Unicode nor Western European, whose words are mostly ASCII."""
    if marked_encoding(data) or not re.search(rb"[\x80-\xff]{4}", data):
        return False
    return not _is_mostly_utf8(data.decode("utf-8", "surrogateescape"))


def _is_mostly_utf8(escaped: str) -> bool:
    return 2 * len(_STRAY_BYTE.findall(escaped)) <= len(escaped) - len(escaped.encode("ascii", "ignore"))


def _decode_unmarked(data: bytes) -> tuple[str, str]:
    """Text that is not valid UTF-8, and how it was read. Two editors can leave both encodings in one file."""
    escaped = data.decode("utf-8", "surrogateescape")
    if not _is_mostly_utf8(escaped):
        return data.decode("cp1252", "replace"), "not UTF-8, so read as Windows-1252"
    text = _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), escaped)
    return text, "partly not UTF-8, and that part is read as Windows-1252"


def plain_text(text: str) -> str:
    """One kind of line end, and none of the special spaces that come with text pasted from a manual."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\xa0", " ").replace("\u202f", " ").replace("\u200b", "")


def marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: Latin text has a zero in every other byte.
    head = data[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
        if len(head) >= 4 and zeros.count(0) > 0.7 * len(zeros):
            return encoding
    return None

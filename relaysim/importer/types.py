"""A vendor's name for a data type to ours."""

import re
from collections import Counter
from collections.abc import Sequence

from relaysim.errors import InputError, quote
from relaysim.files.scalars import to_integer
from relaysim.importer.columns import Record, RegisterList
from relaysim.importer.headings import squeezed
from relaysim.importer.options import Options
from relaysim.importer.report import ImportReport
from relaysim.importer.spellings import BIT_TYPES
from relaysim.profile.formats import Format, format_named

_FIXED = {
    "uint8": "byte usint uchar unsignedchar",
    "int8": "sbyte signedchar",
    "uint16": "word ushort unsignedshort enum enum16 enumeration",
    "int16": "signedshort signedword sword",
    "uint32": "dword udint ulong unsignedlong doubleword enum32 acc32",
    "int32": "dint slong signedlong",
    "uint64": "qword lword ulint ulonglong acc64",
    "int64": "lint longlong",
    "float": "float float32 f32 fp fp32 flt real real32 real4 r32 r3223 single ieee754 ieeefloat floatingpoint "
    "ieee754float 32bitfloat 32bitfloatingpoint float32bit",
    "double": "double float64 f64 fp64 lreal real64 real8 64bitfloat",
    "tp": "tp tripleprecision",
    "char": "char asc1",
    "bit": " ".join(BIT_TYPES),
}
_FIXED_NAMED = {word: name for name, words in _FIXED.items() for word in words.split()}
_SIZED = {
    "uint": re.compile(r"(?:u|ui|uint|unsigned(?:int(?:eger)?)?)(\d+)(?:bit)?|int(\d+)u|(\d+)bitu(?:nsigned|int)\w*"),
    "int": re.compile(r"(?:s|i|si|s?int|integer|signed(?:int(?:eger)?)?)(\d+)(?:bit|s)?|(\d+)bit(?:signed|int)\w*"),
    "bits": re.compile(r"(?:bm|bits|bitmap|bitfield|bitmask)(\d+)"),
}
_UNSIZED = {
    "uint": ("uint", "unsigned", "unsignedint", "unsignedinteger", "ui"),
    "int": ("signed", "signedint", "signedinteger"),
    "bits": ("bm", "bits", "bitmap", "bitfield", "bitmask", "bitmapped"),
}
# Signed in one manual and unsigned in the next, with the usual size in bits.
_EITHER_SIGN = {"int": 16, "integer": 16, "short": 16, "si": 8, "sint": 8, "li": 32, "long": 32, "longinteger": 32}
_TEXT = re.compile(r"(?:string|str|asc|ascii|char|text|utf8)(\d*)")
_BLOCK = re.compile(r"block(\d*)|filler\d*|mixed|reserved|raw")


class Types:
    def __init__(self, listed: RegisterList, options: Options, report: ImportReport) -> None:
        self._report = report
        self._stated = {}
        for spelling, name in options.types.items():
            try:
                self._stated[squeezed(spelling)] = format_named(name).name
            except ValueError as error:
                raise InputError.at(report.file, 0, f"--type: {error}") from None
        if "range_by" in listed.headings:
            # A list that `relaysim map` wrote, in which dp has only our meaning.
            self._stated.setdefault("dp", "dp")
        self._size_of_word = self._measure_size_column(listed)

    def _measure_size_column(self, listed: RegisterList) -> int:
        """A size column counts registers, bytes or bits; the rows whose type has one size tell which."""
        heading = listed.headings.get("words", "word")
        if "byte" in heading or "word" in heading or "reg" in heading:
            return 2 if "byte" in heading else 1
        ratios: Counter[float] = Counter()
        for record in listed.records:
            name = self._certain(squeezed(record["type"]))
            if name and re.fullmatch("[0-9]{1,6}", record["words"]) and name not in ("bit", "char", "int8", "uint8"):
                ratios[int(record["words"]) / format_named(name).words] += 1
        size = max((1, 2, 16), key=ratios.__getitem__)
        if size != 1 or not ratios:
            unit = {1: "registers", 2: "bytes", 16: "bits"}[size]
            fix = "if it does not, head it `words` or `bytes`"
            self._report.note(listed.heading_line, f"the column {quote(heading)} is read as counting {unit}; {fix}")
        return size

    def stated_words(self, record: Record) -> int:
        """The registers that the size column gives this row, or 0."""
        if not record["words"]:
            return 0
        size = to_integer(record["words"])
        if not 0 < size <= 65536 * self._size_of_word:
            raise ValueError(f"a size of {quote(size)} is not possible; correct it")
        return -(-size // self._size_of_word)

    def read(self, record: Record, words: int, numbers: Sequence[float]) -> Format:
        """`words` is the row's size where it states one, and `numbers` are raw values that it must hold."""
        cell = record["type"]
        word = squeezed(cell)
        name = self._certain(word) or self._sized_by_row(word, words) or self._assumed(record, word, words, numbers)
        return format_named(name)

    def _certain(self, word: str) -> str | None:
        if name := self._stated.get(word) or _FIXED_NAMED.get(word):
            return name
        for kind, pattern in _SIZED.items():
            if (match := pattern.fullmatch(word)) and (bits := match[match.lastindex or 0]) in ("8", "16", "32", "64"):
                return kind + bits
        return None

    def _sized_by_row(self, word: str, words: int) -> str | None:
        for kind, spellings in _UNSIZED.items():
            if word in spellings:
                return f"{kind}{16 * words if words in (2, 4) else 16}"
        if match := _TEXT.fullmatch(word):
            length = int(match[1] or 0)
            if not (length or words):
                raise ValueError("a string needs a length; write its type as String(16), for 16 characters")
            # Some manuals count the registers of a string, and not its characters.
            return f"string({2 * words if not length or (words == length > 1) else length})"
        if (match := _BLOCK.fullmatch(word)) and (match[1] or words):
            return f"block({match[1] or words})"
        return None

    def _assumed(self, record: Record, word: str, words: int, numbers: Sequence[float]) -> str:
        cell = record["type"]
        if word in _EITHER_SIGN or (not word and words < 2):
            bits = 16 * words if words in (2, 4) else _EITHER_SIGN.get(word, 16)
            if bits == 8 and not all(-128 <= number <= 255 for number in numbers):
                bits = 16
            signed = min(numbers) < 0 if numbers else word not in ("", "si", "li")
            name = f"{'int' if signed else 'uint'}{bits}"
            if not word:
                self._report.assume(record.line, f"rows with no type are read as {name}; add a type where it differs")
                return name
            reading = f"{name} where its range or values {'go below 0' if signed else 'start at 0 or above'}"
            reading = reading if numbers else f"{name} where it has no range"
        elif not word:
            name = f"block({words})"
            self._report.note(record.line, f"{words} registers with no type are read as {name}; add the type")
            return name
        elif word in ("dp", "doubleprecision"):
            name = "double" if words == 4 else "dp"
            reading = "a 64-bit float" if words == 4 else "dp, two registers in base 10000"
        else:
            raise ValueError(f"unknown type {quote(cell)}; say what it is, as with --type {quote(cell + '=uint16')}")
        self._report.assume(
            record.line, f"{cell.upper()} is read as {reading}; --type '{cell.upper()}=TYPE' changes that"
        )
        return name

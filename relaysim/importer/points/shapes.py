"""Gives each row its format, from its type, its size and the address of the next row."""

import re
import shlex
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from relaysim.errors import InputError, counted, quote
from relaysim.importer.cells.numbers import Numbers
from relaysim.importer.cells.scales import read_scale
from relaysim.importer.cells.types import TypeName, read_size, read_type
from relaysim.importer.cells.words import Order, squeezed
from relaysim.importer.options import Options
from relaysim.importer.points.addressing import Placed
from relaysim.importer.points.entry import NO_NAME, name_from
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport
from relaysim.modbus.tables import Table
from relaysim.profile.formats import MAX_TEXT, Format, format_named

_SCALED_TYPE = re.compile(r"(.+?) ?([x*/] ?-?[0-9.][-0-9.e/]*)")
_LONGEST_GUESSED_TEXT = 64
_FLOATS = {16: "float16", 32: "float", 64: "double"}


@dataclass(frozen=True, slots=True)
class Shape:
    """How a row lies in its registers."""

    format: Format
    repeat: int = 1
    order: Order | None = None
    # Whether the list states the format. If it does not, a point of the extended profile keeps its own.
    is_stated: bool = True
    # Why the format may be wrong, for the point's `unconfirmed`.
    doubt: str = ""


class Shapes:
    """The formats of one list's rows."""

    def __init__(self, rows: list[Placed], listed: RegisterList, options: Options, report: ImportReport) -> None:
        self._report = report
        self._is_exact = listed.is_our_own
        self._flags = {_key(spelling): _flag_type(text, report) for spelling, text in options.types.items()}
        rows = [row for row in rows if not row.table.holds_bits and row.table is not Table.INTERNAL]
        self._per_register = self._measure_size_column(rows, listed)
        self._rooms: dict[str, Counter[int]] = defaultdict(Counter)
        for row in rows:
            if row.room and row.bit is None:
                self._rooms[_key(row.record["type"])][row.room] += 1
        spelled = {row.record["type"] for row in rows}
        self._has_short = any("short" in cell.lower() for cell in spelled)
        self._text_counts_registers = not self._is_exact and self._measure_strings(rows)

    def type_of(self, row: Placed) -> TypeName | None:
        flag = self._flags.get(_key(row.record["type"]))
        return flag[0] if flag else read_type(row.record["type"])

    def scale_of(self, row: Placed) -> float:
        """The scale that --type gives the row's type."""
        return self._flags.get(_key(row.record["type"]), (None, 1))[1]

    def listed_words(self, row: Placed) -> int:
        """The registers that the row's size or type gives, whatever the next address is; 0 if neither does."""
        if size := read_size(row.record["words"]):
            return -(-size[0] // (size[1] or self._per_register))
        name = self.type_of(row)
        return 0 if name is None else (name.size + 1) // 2 if name.kind == "string" else name.words

    def _measure_size_column(self, rows: list[Placed], listed: RegisterList) -> int:
        """A size column counts registers, bytes or bits. The types, or else the next addresses, tell which."""
        heading = listed.heading("words") if "words" in listed.meanings else "word"
        if found := re.search(r"(word|reg)|(byte)|\bbits?\b", heading):
            return 1 if found[1] else 2 if found[2] else 16
        by_type: Counter[float] = Counter()
        by_room: Counter[float] = Counter()
        for row in rows:
            name, size = self.type_of(row), read_size(row.record["words"])
            if size and not size[1] and name and name.words and name.size > 8 and name.kind != "integer":
                by_type[size[0] / name.words] += 1
            elif size and not size[1] and row.room and size[0] / row.room in (1, 2, 16):
                by_room[size[0] / row.room] += 1
        per_register = max((1, 2, 16), key=(by_type or by_room).__getitem__)
        if (per_register != 1 or not by_type) and listed.meanings["words"].cells:
            unit = {1: "registers", 2: "bytes", 16: "bits"}[per_register]
            fix = "if it does not, head it `words` or `bytes`"
            self._report.note(listed.line, f"{listed.meanings['words'].label} is read as counting {unit}; {fix}")
        return per_register

    def _measure_strings(self, rows: list[Placed]) -> bool:
        """Whether the 8 of String[8] counts registers, and not characters."""
        votes = 0
        for row in rows:
            name = read_type(row.record["type"])
            if name and name.kind == "string" and name.size > 1 and not (row.count or row.record["words"]):
                votes += (row.room == name.size) - (0 < row.room < name.size)
                votes += bool(re.search(rf"(?i)\b{2 * name.size} ?char", row.record["range"] + row.record["note"]))
        return votes > 0

    def read(self, row: Placed, numbers: Sequence[float]) -> Shape:
        """`numbers` are raw values that the row must hold, which show the sign of a plain INT."""
        cell, line, name = row.record["type"], row.record.line, self.type_of(row)
        if row.table.holds_bits:
            if cell and not (name and (name.kind == "bit" or name.words == 1)):
                self._report.drop(line, "type", f"the {row.table.key} table holds only bits, not {quote(cell)}", "bit")
            return Shape(format_named("bit"), row.count or 1)
        words, length = self._stated_size(row, name)
        shape = Shape(format_named("uint16"), order=name.order if name else None)
        if name is None:
            shape = self._untyped(row, words, numbers)
        elif name.kind in ("string", "block") or (name.kind == "char" and words > 1):
            shape = replace(shape, format=self._text(row, name, words, length))
        else:
            kind, is_stated = self._number(row, name, words, numbers)
            shape = replace(shape, format=format_named(kind), is_stated=is_stated)
        size = shape.format.words
        if words and (words % size or (words > size and (shape.format.family == "strings" or 0 < row.room < words))):
            cause = f"a {shape.format.name} takes {counted(size, 'register')}, but the row gives {words}"
            self._report.drop(line, "size", f"{cause}; correct the type or the size")
        elif words > size:
            self._report.note(
                line, f"{words} registers of {shape.format.name} are read as {words // size} values", "run"
            )
            return replace(shape, repeat=words // size)
        return shape

    def _stated_size(self, row: Placed, name: TypeName | None) -> tuple[int, int]:
        """The row's registers, and its bytes if it counts those; 0 for what it does not say."""
        cell = row.record["words"]
        if not cell:
            return row.count, 0
        size, per_register = read_size(cell) or (0, 0)
        per_register = per_register or self._per_register
        is_text = name is not None and name.kind in ("string", "char")
        if is_text and per_register == 1 and (size + 1) // 2 <= (row.count or row.room) < size:
            per_register = 2
        words = -(-size // per_register)
        if not 0 < words <= 65536:
            self._report.drop(row.record.line, "size", f"{quote(cell)} is not a size; write a number of registers")
        elif row.count and row.count != words:
            cause = f"{quote(row.record['register'])} is not {words} registers long"
            self._report.drop(row.record.line, "size", f"{cause}; correct one of them")
        else:
            return words, size if per_register == 2 else 0
        return row.count, 0

    def _text(self, row: Placed, name: TypeName, words: int, length: int) -> Format:
        line, is_ours = row.record.line, _key(row.record["type"]) in self._flags
        if name.kind == "block":
            return format_named(f"block({min(name.size or words or 1, MAX_TEXT)})")
        # Some manuals count the registers of a string, and not its characters.
        if name.size and not is_ours and (words == name.size > 1 or (self._text_counts_registers and not words)):
            if not words:
                cause = "the next addresses show that the length of a string counts registers"
                self._report.note(line, f"{cause}, so {row.record['type']} has {2 * name.size} characters", "text")
            length = 2 * name.size
        elif name.size or words:
            length = min(name.size, 2 * words or name.size) or length or 2 * words
        elif 0 < row.room <= _LONGEST_GUESSED_TEXT:
            self._report.assume(line, "a string with no length is read as reaching to the next address")
            length = 2 * row.room
        else:
            self._report.drop(line, "length", "a string has none, so it is one register; write its type as String(16)")
        return format_named(f"string({min(length or 2, MAX_TEXT)})")

    def _number(self, row: Placed, name: TypeName, words: int, numbers: Sequence[float]) -> tuple[str, bool]:
        """The name of the format, and whether the list states its width."""
        cell, kind = row.record["type"], name.kind
        if kind == "bit":
            return "bit" if row.table is Table.INTERNAL else "uint16", True
        if kind == "float":
            return _FLOATS[name.size], True
        if kind in ("char", "tp") or (kind == "dp" and (self._is_exact or _key(cell) in self._flags)):
            return kind, True
        if kind == "dp":
            self._assume_type(row, "a 64-bit float" if words == 4 else "dp, two registers in base 10000")
            return "double" if words == 4 else "dp", True
        bits = next(width for width in (8, 16, 32, 64) if width >= (name.size or 16))
        is_plain = not any(map(str.isdigit, cell))
        by_room = not name.size and not words and self._spacing(cell, 1 if self._has_short and kind != "bits" else 3)
        if words in (2, 4) and (not name.size or (kind == "integer" and is_plain)):
            bits = 16 * words
        elif by_room:
            bits = 32
        if name.size == 48:
            self._report.drop(row.record.line, "type", "no type has 48 bits, so it is a block of three registers")
            return "block(3)", True
        reason = ", as the next addresses show" if by_room else ""
        if kind == "integer":
            signed = min(numbers) < 0 if numbers else name.usually_signed
            bits = 16 if bits == 8 and not all(-128 <= number <= 255 for number in numbers) else bits
            kind = "int" if signed else "uint"
            reason += f" where its range {'goes below 0' if signed else 'starts at 0 or above'}" if numbers else ""
        if by_room or (name.kind == "integer" and (is_plain or kind == "int")):
            self._assume_type(row, f"{kind}{bits}{reason}")
        return f"{kind}{bits}", not by_room

    def _spacing(self, cell: str, least: int) -> bool:
        """Whether the rows of this type lie two registers apart, and never one."""
        rooms = self._rooms[_key(cell)]
        return not rooms[1] and rooms[2] >= least and 2 * rooms[2] >= rooms.total()

    def _assume_type(self, row: Placed, reading: str) -> None:
        spelling = row.record["type"].upper()
        flag = shlex.quote(f"{spelling}=TYPE")
        self._report.assume(row.record.line, f"{spelling} is read as {reading}; --type {flag} changes that")

    def _untyped(self, row: Placed, words: int, numbers: Sequence[float]) -> Shape:
        record, cell = row.record, row.record["type"]
        kind = "int" if numbers and min(numbers) < 0 else "uint"
        reason = ""
        if words > 1 and (words not in (2, 4) or name_from(record["name"]) in NO_NAME[1:]):
            name = f"block({min(words, MAX_TEXT)})"
        elif not words and self._spacing(cell, 2 if cell else 4):
            # Meters that give every value two registers and no scale send floats.
            name = f"{kind}32" if record["scale"] or "32" in cell else "float"
            reason = ", as they lie two registers apart"
        else:
            name = f"{kind}{32 if '32' in cell and row.room != 1 and not words else 16 * (words or 1)}"
        if not cell:
            shown = name.partition("(")[0]
            self._report.assume(record.line, f"rows with no type are read as {shown}{reason}; --type TYPE changes that")
            return Shape(format_named(name), is_stated=False)
        example = f"{cell[:40]}={name.removeprefix('u') if name.endswith(('32', '64', 'float')) else 'int16'}"
        cause = f"{quote(cell)} is not known, and is read as {name}"
        fix = f"say what it is, as with --type {shlex.quote(example)}, or {shlex.quote(f'{example}*0.1')} with a scale"
        self._report.drop(record.line, "type", f"{cause}; {fix}", f"type {cell}" if cell.isdigit() else "type")
        return Shape(format_named(name), is_stated=False, doubt=f"the list's type {quote(cell)} was not understood")


def _key(spelling: str) -> str:
    return squeezed(spelling) or spelling.strip("* ")


def _flag_type(text: str, report: ImportReport) -> tuple[TypeName, float]:
    """`int16`, or with a scale `int16*0.1`, `int16 x 0.1` or `int16/10`."""
    match = _SCALED_TYPE.fullmatch(text.strip().lower())
    written = match[1] if match else text
    try:
        name = read_type(written)
        if name is None or name.kind == "integer":
            format_named(written)
        assert name
        return name, read_scale(match[2], Numbers()).factor if match else 1
    except ValueError as error:
        raise InputError.at(report.file, 0, f"--type: {error}") from None

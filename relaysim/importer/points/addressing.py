"""Decides how a list numbers its registers, and gives each record its table and wire address."""

import itertools
import re
from dataclasses import dataclass

from relaysim.errors import quote
from relaysim.importer.cells import words
from relaysim.importer.cells.registers import (
    Written,
    heading_says_hex,
    looks_like_bare_hex,
    read_bits,
    read_register,
    register_in,
)
from relaysim.importer.cells.types import names_a_bit
from relaysim.importer.headings import ONE_BASED, ZERO_BASED
from relaysim.importer.options import Options
from relaysim.importer.points.access import Access
from relaysim.importer.record import Record
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport
from relaysim.modbus.tables import ADDRESS_SPACE, Table, parse_register

_NOUNS = {
    Table.COILS: "coil",
    Table.DISCRETE: "discrete input",
    Table.INPUT: "input register",
    Table.HOLDING: "holding register",
}


@dataclass(slots=True, eq=False)
class Placed:
    """A record with its place on the wire."""

    record: Record
    table: Table
    address: int
    access: str | None = None
    # Registers that the row spans, or 0 if it does not say.
    count: int = 0
    # Where it is a part of a register: its lowest bit, and its number of bits or 0.
    bit: int | None = None
    width: int = 0
    also_input: bool = False
    # Registers from here to the next address in the list; 0 for the last.
    room: int = 0


def place_records(listed: RegisterList, options: Options, report: ImportReport) -> list[Placed]:
    addressing = _Addressing(listed, options, report)
    placed = []
    for record in listed.records:
        try:
            placed.append(addressing.place(record))
        except ValueError as error:
            report.skip(record.line, error)
    return placed


def measure_room(rows: list[Placed]) -> None:
    places = sorted({(row.table, row.address) for row in rows})
    rooms = {here: after[1] - here[1] for here, after in itertools.pairwise(places) if here[0] is after[0]}
    for row in rows:
        row.room = rooms.get((row.table, row.address), 0)


class _Addressing:
    """The numbering of one list."""

    def __init__(self, listed: RegisterList, options: Options, report: ImportReport) -> None:
        self._listed = listed
        self._options = options
        self._report = report
        self._access = Access(listed, report)
        self._heading = listed.heading("register")
        self._bare_hex = options.hex or heading_says_hex(self._heading)
        # With a 0 among them, these are the first digits of register numbers and not function codes.
        self._table_digits = "0" in (cells := {record["table"] for record in listed.records}) and "2" not in cells
        readable = []
        like_hex = []
        for record in listed.records:
            if written := register_in(record["register"], self._bare_hex):
                readable.append((record, written))
            elif looks_like_bare_hex(record["register"]) and options.addressing != "manual":
                like_hex.append(record)
        # Among register numbers, one such cell is a slip of the pen.
        if like_hex and not (4 * len(like_hex) < len(readable) and all(written.is_manual for _, written in readable)):
            cause = f"{quote(like_hex[0]['register'])} looks like hex, and then 0010 would be 16"
            fix = "add --hex if the addresses are hex, or correct it"
            report.ask("--hex", like_hex[0].line, f"{cause}; {fix}", ["yes"])
        # A spreadsheet may save 40001 as 40001.0, which is no bit number.
        self._has_bits = any(written.bit or written.width for _, written in readable)
        whole = [(record, written) for record, written in readable if written.bit is None and not record["bit"]]
        flags = {written.number for record, written in whole if names_a_bit(record["type"])}
        others = {written.number for record, written in whole if record["type"] and not names_a_bit(record["type"])}
        self._bits_share_addresses = bool(flags & others)
        self._scheme = options.addressing or (self._decide(readable) if readable else "manual")
        self._state_reading(readable)

    def _decide(self, readable: list[tuple[Record, Written]]) -> str:
        line, example = readable[0][0].line, readable[0][0]["register"]
        zero = next((record for record, written in readable if written.number == 0), None)
        if re.search(ZERO_BASED, self._heading) or self._listed.page_size > 1:
            return "0-based"
        if self._listed.addressing not in ("", "manual"):
            cause = "a second column gives the addresses in another form"
            self._report.note(line, f"{cause}, and shows that these are {self._listed.addressing}")
            return self._listed.addressing
        manual = sum(self._is_manual(record, written) for record, written in readable)
        rounded = any(written.number in (30000, 40000, 300000, 400000) for _, written in readable)
        short_coils = sum(len(written.digits) < 5 and self._is_coil(record) for record, written in readable)
        strays = len(readable) - manual - short_coils
        # A few strays are slips of the pen. More of them show that the numbers are plain addresses.
        if manual and (strays < min(2, manual) or 20 * strays < len(readable)) and not zero and not rounded:
            return "manual"
        if re.search(ONE_BASED, self._heading):
            return "1-based"
        if zero:
            self._report.note(zero.line, "the list has an address 0, so its addresses are read as 0-based")
        elif all(written.is_hex for _, written in readable):
            fix = "if the first register is 0x0001, add --addressing 1-based"
            self._report.add("assumed", line, f"hex addresses are read as 0-based, as on the wire; {fix}")
        else:
            fix = "add --addressing 0-based if it is the address on the wire, or 1-based if that is one less"
            fix += ", or manual if 40001 is the first holding register" if manual else ""
            fix += ", or 40000-based if 40000 is" if manual and rounded else ""
            choices = ["0-based", "1-based", *(["manual"] if manual else []), *(["40000-based"] if rounded else [])]
            self._report.ask("--addressing", line, f"{quote(example)} may count from 0 or from 1; {fix}", choices)
        return "0-based"

    def _state_reading(self, readable: list[tuple[Record, Written]]) -> None:
        """Some devices do have wire addresses such as 30771, and no list shows for certain which it means."""
        found = next(((r, w) for r, w in readable if w.is_manual and w.digits[0] in "34"), None)
        if not found or self._listed.is_our_own:
            return
        record, written = found
        if self._scheme in ("manual", "40000-based"):
            address = int(written.digits[1:]) - (self._scheme == "manual")
            reading = f"{_NOUNS[Table(int(written.digits[0]))]} {address} on the wire"
            fix = f"if a master sends {written.digits} itself, add --addressing 0-based, or 1-based for one less"
        else:
            reading = f"address {written.number - (self._scheme == '1-based')} on the wire"
            fix = "if 40001 is the first holding register, use --addressing manual"
        self._report.add("assumed", record.line, f"{written.digits} is {reading}; {fix}")

    def place(self, record: Record) -> Placed:
        stated = self._stated_table(record)
        if stated is Table.INTERNAL:
            return Placed(record, stated, 0, self._access.read(record))
        if not record["register"]:
            raise ValueError(f"{quote(record['name'] or next(filter(None, record.row.cells)))} has no register; add it")
        written = read_register(record["register"], bare_hex=self._bare_hex)
        access = self._access.read(record)
        if record["table"] and stated is None:
            fix = "write holding, input, coils, discrete or a function code"
            self._report.drop(record.line, "table", f"{quote(record['table'])} is not a table; {fix}")
        bit, width = self._bits(record, written)
        codes = words.function_codes(record["table"])
        both = {3, 4} <= codes
        if {1, 2} <= codes:
            self._report.drop(record.line, "function 02", "a bit lies in one table; add a row for the discrete input")
        if self._scheme in ("manual", "40000-based"):
            table, address = self._manual(record, written, None if both else stated)
        else:
            stated = written.table if stated is None else stated
            table = self._table(record, access, bit) if stated is None else stated
            address = written.number - (self._scheme == "1-based")
            if not 0 <= address < ADDRESS_SPACE:
                raise ValueError(f"{quote(record['register'])} is not a {self._scheme} address; see --addressing")
        if both and table is Table.INPUT:
            table, access = Table.HOLDING, access or "r"
        end = register_in(record["end"], self._bare_hex or written.is_hex)
        count = written.count or (max(end.number - written.number + 1, 0) if end else 0)
        also_input = table is Table.HOLDING and (both or bool(words.read_yes_no(record["also_input"])))
        return Placed(record, table, address, access, count, None if table.holds_bits else bit, width, also_input)

    def _bits(self, record: Record, written: Written) -> tuple[int | None, int]:
        if record["bit"]:
            if bits := read_bits(record["bit"]):
                return bits
            raise ValueError(f"{quote(record['bit'])} is not a bit; give a number from 0 to 63")
        return written.bit if self._has_bits or names_a_bit(record["type"]) else None, written.width

    def _stated_table(self, record: Record) -> Table | None:
        cell = record["table"]
        return words.read_table(f"{cell}x" if self._table_digits else cell) if cell else None

    def _is_coil(self, record: Record) -> bool:
        return self._stated_table(record) is Table.COILS or (not record["table"] and names_a_bit(record["type"]))

    def _is_manual(self, record: Record, written: Written) -> bool:
        """A float at 12345, or a holding register at 32606, shows that the number is a plain address."""
        if not written.is_manual:
            return False
        stated = self._stated_table(record)
        if stated is not None and stated != int(written.digits[0]):
            return {3, 4} <= words.function_codes(record["table"]) and written.digits[0] == "3"
        kind = record["type"]
        return written.digits[0] in "34" or stated is not None or not kind or names_a_bit(kind) or kind == "memory"

    def _manual(self, record: Record, written: Written, stated: Table | None) -> tuple[Table, int]:
        digits = written.digits
        # Beside 4x0001, 0x0001 is a coil.
        if written.is_hex and not (digits.isdigit() and self._is_coil(record)):
            raise ValueError(f"{quote(record['register'])} is hex among register numbers; write it as they are")
        if len(digits) < 5 and self._is_coil(record):
            self._report.assume(
                record.line, "short numbers of bits are read as coils that lost their zeros: 1 is 00001"
            )
            digits = digits.zfill(5)
        if self._scheme == "40000-based":
            digits = digits[0] + str(int(digits[1:] or 0) + 1).zfill(len(digits) - 1)
        table, address = parse_register(digits)
        if stated is not None and stated is not table:
            fix = "correct one, or add --addressing if these numbers are offsets"
            raise ValueError(f"{digits} is in the {table.key} table, but the row says {quote(record['table'])}; {fix}")
        return table, address

    def _table(self, record: Record, access: str | None, bit: int | None) -> Table:
        """For a plain address whose row names no table."""
        flag, assume = self._options.table, self._report.assume
        is_bit = names_a_bit(record["type"]) and bit is None
        for title in (record["section"], record.table_title, *(() if flag else (self._listed.title,))):
            if (table := words.table_in_title(title)) is not None:
                assume(record.line, f"{quote(title)} is read as naming the table of its rows, {table.key}")
                return table
        if flag and flag != "by-access":
            return Table[flag.upper()]
        if is_bit and (flag or self._bits_share_addresses):
            if not flag:
                cause = "rows of one bit have the addresses of registers"
                assume(record.line, f"{cause}, so they are read as coils or, if read-only, discrete inputs")
            return Table.DISCRETE if access == "r" else Table.COILS
        if flag:
            return Table.INPUT if access == "r" else Table.HOLDING
        for table in (Table.HOLDING, Table.COILS, Table.DISCRETE, Table.INPUT):
            if table.key.removesuffix("s") in self._heading and record.line not in self._listed.later_lines:
                return table
        if record["type"].lower() == "coil":
            return Table.COILS
        fix = "if they are not, add --table input, or --table by-access if only the read-only rows are inputs"
        assume(record.line, f"addresses with no table are read as holding registers; {fix}")
        if is_bit:
            reading = f"{record['type'].upper()} rows, such as {quote(record['name'] or record['register'])},"
            fix = "if they are coils and discrete inputs, add --table by-access or a column of tables"
            assume(record.line, f"{reading} are read as registers that hold 0 or 1; {fix}", "bool")
        return Table.HOLDING

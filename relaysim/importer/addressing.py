"""Decides how a list numbers its registers, and gives each record its table and wire address."""

import re
from dataclasses import dataclass

from relaysim.errors import quote
from relaysim.importer.columns import Record, RegisterList
from relaysim.importer.options import Options
from relaysim.importer.register_text import Written, looks_like_bare_hex, read_register
from relaysim.importer.report import ImportReport
from relaysim.importer.spellings import names_a_bit, names_a_table, read_table
from relaysim.modbus.tables import ADDRESS_SPACE, Table, parse_register

_ZERO_BASED = re.compile(r"\b((0|zero) based|base 0|wire|pdu|protocol)\b")
_ONE_BASED = re.compile(r"\b((1|one) based|base 1)\b")


@dataclass(frozen=True, slots=True)
class Position:
    table: Table
    address: int
    # Registers that the cell spans, or 0.
    count: int = 0
    bit: int | None = None


class Addressing:
    def __init__(self, listed: RegisterList, options: Options, report: ImportReport) -> None:
        self._options = options
        self._report = report
        self._heading = listed.headings["register"]
        self._has_wire_column = "wire" in listed.headings
        self._bare_hex = options.hex or ("hex" in self._heading and "dec " not in f"{self._heading} ")
        readable = []
        for record in listed.records:
            try:
                readable.append((record, read_register(record["register"], bare_hex=self._bare_hex)))
            except ValueError:
                if looks_like_bare_hex(record["register"]) and options.addressing != "manual":
                    cause = f"{quote(record['register'])} looks like hex, and then 0010 would be 16"
                    report.ask("--hex", record.line, f"{cause}; add --hex if the addresses are hex, or correct it")
        # A spreadsheet may save 40001 as 40001.0, which is no bit number.
        self._has_bits = any(written.bit for _, written in readable)
        self._scheme = options.addressing or (self._decide(readable) if readable else "manual")
        if options.addressing not in (None, "manual") and readable and all(w.is_manual for _, w in readable):
            fix = "if they are the manual's register numbers, leave out --addressing"
            report.note(readable[0][0].line, f"numbers such as {readable[0][1].digits} are read as offsets; {fix}")

    def _decide(self, readable: list[tuple[Record, Written]]) -> str:
        line, example = readable[0][0].line, readable[0][0]["register"]
        zero = next((record for record, written in readable if written.number == 0), None)
        if _ZERO_BASED.search(self._heading):
            return "0-based"
        manual = sum(_is_manual(record, written) for record, written in readable)
        rounded = any(written.number in (30000, 40000) for _, written in readable)
        short_coils = sum(len(written.digits) < 5 and _is_coil(record) for record, written in readable)
        if manual and 2 * (manual + short_coils) > len(readable) and not zero and not rounded:
            return "manual"
        if self._has_wire_column or _ONE_BASED.search(self._heading):
            return "1-based"
        if zero:
            self._report.note(zero.line, "the list has an address 0, so its addresses are read as 0-based")
        elif all(written.is_hex for _, written in readable):
            fix = "if the first register is 0x0001, add --addressing 1-based"
            self._report.note(line, f"hex addresses are read as 0-based, as on the wire; {fix}")
        else:
            fix = "add --addressing 0-based if it is the address on the wire, or 1-based if that is one less"
            fix += ", or manual if 40001 is the first holding register" if manual else ""
            self._report.ask("--addressing", line, f"{quote(example)} may count from 0 or from 1; {fix}")
        return "0-based"

    def position(self, record: Record) -> Position:
        stated = read_table(record["table"]) if record["table"] else None
        if stated is Table.INTERNAL:
            return Position(stated, 0)
        if not record["register"]:
            raise ValueError(f"{quote(next(iter(record.cells.values()), ''))} has no register; add it")
        written = read_register(record["register"], bare_hex=self._bare_hex)
        table, address = self._manual(record, written, stated) if self._scheme == "manual" else (None, 0)
        if table is None:
            table = self._table(record) if stated is None else stated
            address = written.number - (self._scheme == "1-based")
            if not 0 <= address < ADDRESS_SPACE:
                raise ValueError(f"{quote(record['register'])} is not a {self._scheme} address; see --addressing")
        bit = written.bit if self._has_bits or names_a_bit(record["type"]) else None
        if record["bit"]:
            if not re.fullmatch(r"[0-9]{1,2}", number := record["bit"].lower().removeprefix("bit").strip()):
                raise ValueError(f"{quote(record['bit'])} is not one bit; give a number from 0 to 63")
            bit = int(number)
        return Position(table, address, written.count, None if table.holds_bits else bit)

    def _manual(self, record: Record, written: Written, stated: Table | None) -> tuple[Table, int]:
        digits = written.digits
        if written.is_hex:
            raise ValueError(f"{quote(record['register'])} is hex among register numbers; write it as they are")
        if len(digits) < 5 and _is_coil(record):
            self._report.assume(
                record.line, "short numbers of bits are read as coils that lost their zeros: 1 is 00001"
            )
            digits = digits.zfill(5)
        table, address = parse_register(digits)
        if stated is not None and stated is not table:
            fix = "correct one, or add --addressing if these numbers are offsets"
            raise ValueError(f"{digits} is in the {table.key} table, but the row says {quote(record['table'])}; {fix}")
        return table, address

    def _table(self, record: Record) -> Table:
        if re.search("(?i)register|coil|discrete", record["section"]) and names_a_table(record["section"]):
            self._report.assume(record.line, f"the title {quote(record['section'])} is read as the table of its rows")
            return read_table(record["section"])
        if self._options.table:
            return Table[self._options.table.upper()]
        for word, table in (("holding", Table.HOLDING), ("input", Table.INPUT), ("coil", Table.COILS)):
            if word in self._heading:
                return table
        if record["type"].lower() == "coil":
            return Table.COILS
        fix = "if they are not, add --table input, coils or discrete"
        self._report.assume(record.line, f"addresses with no table are read as holding registers; {fix}")
        return Table.HOLDING


def _is_coil(record: Record) -> bool:
    return "coil" in record["table"].lower() or (not record["table"] and names_a_bit(record["type"]))


def _is_manual(record: Record, written: Written) -> bool:
    """12345 is a discrete input only if its type allows it; a float there shows that it is an offset."""
    if not written.is_manual:
        return False
    return written.digits[0] in "34" or not record["type"] or names_a_bit(record["type"]) or record["type"] == "memory"

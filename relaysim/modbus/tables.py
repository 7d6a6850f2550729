"""The four tables, and the register numbers by which manuals name their entries."""

import re
from enum import IntEnum

from relaysim.errors import quote

ADDRESS_SPACE = 65536


class Table(IntEnum):
    """The value is the first digit of a register number."""

    COILS = 0
    DISCRETE = 1
    # Values inside a device that no register shows, such as the load on a generator.
    INTERNAL = 2
    INPUT = 3
    HOLDING = 4

    @property
    def key(self) -> str:
        return self.name.lower()

    @property
    def holds_bits(self) -> bool:
        return self in (Table.COILS, Table.DISCRETE)

    @property
    def writable(self) -> bool:
        return self not in (Table.DISCRETE, Table.INPUT)

    @property
    def noun(self) -> str:
        return {Table.COILS: "coil", Table.DISCRETE: "input"}.get(self, "register")


def register_number(table: Table, address: int) -> str:
    """40001 for holding address 0; six digits where five do not reach."""
    return f"{table.value}{address + 1:0{4 if address < 9999 else 5}d}"


def register_span(table: Table, address: int, count: int) -> str:
    first = register_number(table, address)
    return first if count <= 1 else f"{first}-{register_number(table, address + count - 1)}"


def parse_register(written: object) -> tuple[Table, int]:
    """The table and wire address of a five- or six-digit register number."""
    text = str(written).strip()
    if not re.fullmatch(r"[0134][0-9]{4,5}", text) or not 1 <= int(text[1:]) <= ADDRESS_SPACE:
        raise ValueError(
            f"{quote(text)} is not a register number; write it in full, as 40001 or 400001 (holding), "
            "30001 (input), 10001 (discrete input) or 00001 (coil)"
        )
    return Table(int(text[0])), int(text[1:]) - 1


def parse_span(written: object) -> tuple[Table, range]:
    """One register, or a range written as 40001-40018."""
    first, dash, last = str(written).replace("\u2013", "-").partition("-")
    table, start = parse_register(first)
    last_table, end = parse_register(last) if dash else (table, start)
    if last_table is not table or end < start:
        raise ValueError(f"{quote(written)} is not a range of one table; write it as 40001-40018")
    return table, range(start, end + 1)

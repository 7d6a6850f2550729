"""A point on its way from a row of the list to a line of the profile."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any

from relaysim.modbus.tables import Table, register_number
from relaysim.profile.formats import Format, WordOrder

_LONGEST_NAME = 64
_NAME = re.compile(r"[^\W\d]\w{0,179}")
NO_NAME = ("", "reserved", "spare", "unused", "not_used")


@dataclass(slots=True, eq=False)
class ListEntry:
    """A point as the list gives it, before it has its final name."""

    line: int
    # Empty until it is made unique, where the row has none.
    name: str
    table: Table
    address: int
    format: Format
    section: str = ""
    # The name by which other rows of the list know it.
    listed_name: str = ""
    word_order: WordOrder | None = None
    byte_order: WordOrder | None = None
    repeat: int = 1
    # Set where the row is a part of a register: its lowest bit, and how many bits it has.
    bit: int | None = None
    width: int = 1
    # `high` or `low`, where the point is one half of its register; and the half that its name speaks of.
    byte: str = ""
    named_half: str = ""
    # Whether each of its addresses holds 32 bits, as in Enron Modbus.
    wide: bool = False
    # Whether it changes a point of the extended profile.
    inherited: bool = False
    # Set where the row is no point, but makes its table plain memory up to `end`.
    memory: bool = False
    # False where the row does not state its format.
    typed: bool = True
    # The other keys of the point, with numbers as text, as they come from a YAML file.
    keys: dict[str, Any] = field(default_factory=dict)

    @property
    def end(self) -> int:
        return self.address + self.format.words * self.repeat // (2 if self.wide else 1)

    @property
    def register(self) -> str:
        return "" if self.table is Table.INTERNAL else register_number(self.table, self.address)

    def point_names(self) -> list[str]:
        return [self.name.replace("{n}", str(number + 1)) for number in range(self.repeat)]


def name_from(text: str) -> str:
    """`Phase A current (RMS)` gives phase_a_current_rms."""
    text = unicodedata.normalize("NFKC", text[:1000]).lower()
    if _NAME.fullmatch(text):
        return text
    name = re.sub(r"[\W_]+", "_", text.replace("%", " percent ")).strip("_")
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME + 1].rpartition("_")[0] or name[:_LONGEST_NAME]
    return f"point_{name}" if name[:1].isdigit() else name


def is_cut_short(text: str) -> bool:
    return len(text) > _LONGEST_NAME and not _NAME.fullmatch(text)

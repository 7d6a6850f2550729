"""The answers to what a register list can leave open. Each is a flag of `relaysim import`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from relaysim.profile.formats import WordOrder
from relaysim.profile.schema import TableName


@dataclass(frozen=True)
class Options:
    word_order: WordOrder | None = None
    bitmap_word_order: WordOrder | None = None
    addressing: Literal["manual", "0-based", "1-based"] | None = None
    hex: bool = False
    table: TableName | None = None
    limits: Literal["raw", "engineering"] | None = None
    scale: Literal["multiply", "divide"] | None = None
    decimal: Literal["point", "comma"] | None = None
    # A heading to its meaning, and the list's spelling of a type to ours.
    columns: Mapping[str, str] = field(default_factory=dict)
    types: Mapping[str, str] = field(default_factory=dict)
    encoding: str | None = None
    sheet: str | None = None
    extends: str | None = None
    name: str | None = None
    strict: bool = False
    force: bool = False

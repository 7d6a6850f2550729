"""How vendors spell tables, access and word order. Each reader raises ValueError with the fix."""

import re

from relaysim.errors import quote
from relaysim.importer.headings import squeezed, words_of
from relaysim.modbus.tables import Table
from relaysim.profile.formats import WordOrder

_TABLES = {
    Table.HOLDING: "holding holdingregister holdingreg hr hold 4x 4xxxx 4xxxxx",
    Table.INPUT: "input inputregister inputreg ir 3x 3xxxx 3xxxxx",
    Table.COILS: "coil coilstatus discreteoutput digitaloutput do co 0x 0xxxx 0xxxxx",
    Table.DISCRETE: "discrete discreteinput inputstatus digitalinput di 1x 1xxxx 1xxxxx",
    Table.INTERNAL: "internal",
}
_TABLE_NAMED = {word: table for table, words in _TABLES.items() for word in words.split()}
# By function code. Where a row lists several, the first of these that it has decides.
_TABLE_OF_FUNCTION = {3: Table.HOLDING, 4: Table.INPUT, 1: Table.COILS, 2: Table.DISCRETE}
_TABLE_OF_FUNCTION |= {6: Table.HOLDING, 16: Table.HOLDING, 5: Table.COILS, 15: Table.COILS}
_ACCESS = {
    "r": "r ro rd read readonly readable",
    "w": "w wo write writeonly",
    "rw": "rw rdwr readwrite readandwrite writeread readwritable",
}
_ACCESS_NAMED = {word: access for access, words in _ACCESS.items() for word in words.split()}
_ORDERS: dict[WordOrder, str] = {
    "high-first": "highfirst highwordfirst abcd big bigendian be msw mswfirst hilo",
    "low-first": "lowfirst lowwordfirst cdab wordswap wordswapped swapped lsw lswfirst lohi",
}
BIT_TYPES = frozenset(("bit", "bool", "boolean", "coil", "digital", "discrete", "flag"))


def names_a_bit(cell: str) -> bool:
    return squeezed(cell) in BIT_TYPES


def names_a_table(cell: str) -> bool:
    return squeezed(cell).removesuffix("s") in _TABLE_NAMED or squeezed(cell) in _TABLE_NAMED


def read_table(cell: str) -> Table:
    for word in (squeezed(cell), squeezed(cell).removesuffix("s"), squeezed(cell.partition("(")[0]).removesuffix("s")):
        if word in _TABLE_NAMED:
            return _TABLE_NAMED[word]
    codes = {int(code) for code in re.findall(r"[0-9]+", words_of(cell).replace("0x", " "))}
    for code, table in _TABLE_OF_FUNCTION.items():
        if code in codes:
            return table
    raise ValueError(f"{quote(cell)} is not a table; write holding, input, coils, discrete or a function code")


def read_access(cell: str) -> str:
    word = squeezed(cell.partition("(")[0])
    # W/R is both, but WR alone is write in one manual and both in the next.
    access = "rw" if words_of(cell) == "w r" else _ACCESS_NAMED.get(word)
    if access is None:
        raise ValueError(f"{quote(cell)} is not an access; write R, W or R/W")
    return access


def read_word_order(cell: str) -> WordOrder:
    for order, words in _ORDERS.items():
        if squeezed(cell) in words.split():
            return order
    raise ValueError(f"{quote(cell)} is not a word order; write high-first (ABCD) or low-first (CDAB)")

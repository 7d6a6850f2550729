"""The words for tables, access and byte order. Each reader gives None for a cell that says no such thing."""

import functools
import re
import unicodedata
from dataclasses import dataclass

from relaysim.modbus.tables import Table
from relaysim.profile.formats import WordOrder

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN_LETTERS = str.maketrans({"ß": "ss", "ł": "l", "ø": "o"})
# The first that matches counts, as in "discrete output coils" and "discrete inputs".
_TABLES = {
    Table.HOLDING: r"hold(ing)?|halte|hr|4x+|analog(ue)?outputs?|ao|outputreg|maintien|retencion",
    Table.COILS: r"coil|(discrete|digital|binary)output|do|co|0x+|spule|bobin[ae]",
    Table.DISCRETE: r"discrete?|inputstatus|(digital|binary)input|inputbit|di|1x+|contact",
    Table.INPUT: r"input|ir|3x+|ai|eingangs?|entree|entrada",
    Table.INTERNAL: r"internal",
}
_FILLERS = "(modbus|mb|read|write|single|multiple|analog|discrete|output|input|status|reg(ist(er|re|ro))?|de?|table|s)*"
_TABLE_PATTERNS = {table: re.compile(f"{_FILLERS}({words}){_FILLERS}") for table, words in _TABLES.items()}
# Where a row lists several function codes, the first of these that it has decides.
_TABLE_OF_FUNCTION = {3: Table.HOLDING, 4: Table.INPUT, 1: Table.COILS, 2: Table.DISCRETE}
_TABLE_OF_FUNCTION |= {6: Table.HOLDING, 16: Table.HOLDING, 5: Table.COILS, 15: Table.COILS}
WRITE_FUNCTIONS = frozenset((5, 6, 15, 16))
_READ = r"read(?:able)?|rd|ro?|lesend?|lesbar|lecture|lectura|lettura|leitura|lezen|odczyt|чтение|чт|只?读|l"
_WRITE = (
    r"writ(?:e|e?able)|wr|wo?|schreib(?:end?|bar)|ecriture|escritura|scrittura|escrita|schrijven|zapis|запись|зп|只?写"
)
_ONLY = r"only|nur|seule|solo|sola|somente|alleen|tylko|только|and|und|et|y|и"
_ACCESS = re.compile(rf"(?:{_ONLY})?(?:({_READ})|({_WRITE}))(?:{_ONLY})?(?:({_WRITE}|e|s)|({_READ}))?(?:(?<=rw)[a-z])?")
_POLISH_ACCESS = {"o": "r", "oz": "rw"}
_YES = frozenset(("yes", "y", "true", "1", "x", "ja", "oui", "si", "sim", "tak", "wahr", "\u2713", "\u2714"))
_NO = frozenset(("no", "n", "false", "0", "nein", "non", "nao", "nee", "nie", "falsch"))


@dataclass(frozen=True)
class Order:
    """The order of a value's registers, and of the two bytes in each. None leaves it open."""

    words: WordOrder | None = None
    bytes: WordOrder | None = None
    # "Little-endian" means DCBA in some lists and CDAB in others.
    is_vague: bool = False


_ORDERS = {
    Order("high-first"): "highfirst highwordfirst msw mswfirst hilo hl msrf",
    Order("low-first"): "lowfirst lowwordfirst wordswap wordswapped swapwords swapped swap sw lsw lswfirst lohi lh "
    "lsrf inverse inverted reversed",
    Order("high-first", "high-first"): "abcd abcdefgh 1234 big bigendian be bebe msbfirst",
    Order("low-first", "high-first"): "cdab ghefcdab 3412 bele midlittleendian littleendianbyteswap",
    Order("high-first", "low-first"): "badc badcfehg 2143 lebe byteswap byteswapped sb midbigendian bigendianbyteswap",
    Order("low-first", "low-first"): "dcba hgfedcba 4321 lele",
    Order("low-first", "low-first", is_vague=True): "little littleendian le lsbfirst",
    Order(None, "high-first"): "ab",
    Order(None, "low-first"): "ba",
}
ORDER_NAMED = {word: order for order, words in _ORDERS.items() for word in words.split()}


def narrowed(text: str) -> str:
    """With ASCII for the full-width letters and digits of an East Asian keyboard."""
    return text.translate(_FULL_WIDTH)


@functools.lru_cache(maxsize=4096)
def words_of(text: str) -> str:
    """In lower case and without accents, with one space between its words."""
    letters = unicodedata.normalize("NFKD", text[:200].lower().translate(_PLAIN_LETTERS))
    return re.sub(r"[\W_]+", " ", re.sub("[\u0300-\u036f]", "", letters)).strip()


def squeezed(text: str) -> str:
    return words_of(text).replace(" ", "")


@functools.lru_cache(maxsize=1024)
def named_table(cell: str) -> Table | None:
    """`holding`, `MODBUS_INPUT_REGISTER`, `4x` or `03 Read Coils`; not a function code alone."""
    for text in (cell, cell.partition("(")[0], re.sub(r"\b(0x|fc?)?[0-9]+\b", "", words_of(cell))):
        word = squeezed(text)[:48]
        for table, pattern in _TABLE_PATTERNS.items():
            if pattern.fullmatch(word):
                return table
    return None


def table_in_title(title: str) -> Table | None:
    """The one table that a title or a file's name speaks of, as in `Table 4: Input registers`."""
    text = words_of(title)
    phrases = r"holding|input(?= ?regist)|\bcoils?\b|discrete ?input|(?:halte|eingangs)(?=regist)|de maintien"
    found = {named_table(phrase) for phrase in re.findall(phrases, text)}
    codes = re.search(r"\b(?:fc|function(?: codes?)?|funktionscode) ?((?:(?:0x)?[0-9]{1,2}h?\b ?)+)", text)
    if not found and codes and re.search(r"code|fc|\b0", codes[0]):
        return read_table(codes[1])
    return found.pop() if len(found) == 1 else None


def function_codes(cell: str) -> set[int]:
    """`03/06/16`, `FC4`, `0x03, 0x10` or `03H`."""
    found = re.findall(r"0x([0-9a-f]{1,2})\b|\b([0-9a-f]{2})h\b|([0-9]+)", words_of(cell))
    return {int(plain) if plain else int(before or after, 16) for before, after, plain in found}


def read_table(cell: str) -> Table | None:
    if (table := named_table(cell)) is not None:
        return table
    codes = function_codes(cell)
    return next((table for code, table in _TABLE_OF_FUNCTION.items() if code in codes), None)


@functools.lru_cache(maxsize=4096)
def read_access(cell: str) -> str | None:
    """`r`, `w` or `rw`, from the parts of `RD/WR`, `R/-`, `Read only` or `L/E`."""
    word = squeezed(cell.partition("(")[0])
    match = _ACCESS.fullmatch(_POLISH_ACCESS.get(word, word))
    if not match:
        return None
    # WR is write in one manual and both in the next. Both refuses no master.
    reads = match[1] or match[4] or match[0] == "wr"
    return ("r" if reads else "") + ("w" if match[2] or match[3] else "")


def read_yes_no(cell: str) -> bool | None:
    word = words_of(cell) or cell
    return True if word in _YES else False if word in _NO else None


def read_order(cell: str) -> Order | None:
    return ORDER_NAMED.get(squeezed(cell)) or ORDER_NAMED.get(squeezed(cell.partition("(")[0]))


def word_named(text: str) -> WordOrder | None:
    """The word order, if the first register of a value has this name."""
    match = re.search(r"\b(?:(high|hi|upper|low|lo|lower) ?word|([ml])sw)\b", words_of(text))
    if not match or re.search(r"\b(high|hi|upper|low|lo|lower|[ml]sw)\b", match.string.replace(match[0], "", 1)):
        return None
    return "low-first" if match[0][0] == "l" else "high-first"


def read_half(text: str) -> str | None:
    """`high` or `low`, if the text speaks of one byte of a register."""
    words = words_of(text)
    is_high = re.search(r"\b((high|hi|upper|h) ?(byte|8 ?bits?)|msb)\b", words)
    is_low = re.search(r"\b((low|lo|lower|l) ?(byte|8 ?bits?)|lsb)\b", words)
    return None if bool(is_high) == bool(is_low) else "high" if is_high else "low"

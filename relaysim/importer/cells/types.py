"""Reads the name of a data type by its parts: sign, kind, size and byte order."""

import functools
import re
from dataclasses import dataclass, replace

from relaysim.importer.cells.words import ORDER_NAMED, Order, squeezed


@dataclass(frozen=True)
class TypeName:
    """What a type's name says. The row and the rest of the list supply what it leaves open."""

    # uint, int, integer (either sign), float, bits, bcd, bit, char, string, block, dp or tp.
    kind: str
    # Bits for a number, characters for a string and registers for a block; 0 if the name does not say.
    size: int = 0
    order: Order | None = None
    # The sign of an `integer` that has no range to show it.
    usually_signed: bool = True

    @property
    def words(self) -> int:
        """The registers that it takes, or 0 if the name does not settle that."""
        is_number = self.kind in ("uint", "int", "integer", "float", "bits", "bcd")
        return -(-self.size // 16) if is_number else {"tp": 3}.get(self.kind, 0)


# Names that their parts do not explain.
_WHOLE_NAMES = {
    TypeName("uint", 8): "byte usint uchar unsignedchar",
    TypeName("int", 8): "sbyte signedchar",
    TypeName("int", 16): "sunssf",
    TypeName("uint", 32): "udint doubleword ipaddr",
    TypeName("int", 32): "dint",
    TypeName("uint", 64): "lword ulint ulonglong unsignedlonglong",
    TypeName("int", 64): "lint longlong",
    TypeName("integer", 8): "sint",
    TypeName("integer", 8, usually_signed=False): "si",
    TypeName("integer", 32, usually_signed=False): "li",
    TypeName("float", 32): "real4 r32 r3223",
    TypeName("float", 64): "lreal real8",
    TypeName("dp"): "dp doubleprecision",
    TypeName("tp"): "tp tripleprecision",
    TypeName("char"): "char asc1",
    TypeName("bit"): "bit bool boolean coil digital discrete flag binary 1bit bit1 onoff",
    TypeName("block", 1): "pad",
}
_NAMED = {word: name for name, words in _WHOLE_NAMES.items() for word in words.split()}
# Each part's kind, sign and size. A later part overrides the kind and size of an earlier one.
_PARTS: dict[tuple[str, str, int], str] = {
    ("", "uint", 0): "unsigned unsign uns un u nonsigne sinsigno senzasegno semsinal ohnevorzeichen vorzeichenlos "
    "bezznaku беззнака беззнаковое",
    ("", "int", 0): "signed sign s signe consigno consegno comsinal mitvorzeichen zeznakiem сознаком знаковое",
    ("integer", "", 0): "integer int i ganzzahl entier entero intero inteiro calkowita целое",
    ("uint", "", 0): "enumeration enum acc count hex",
    ("integer", "", 16): "short",
    ("integer", "", 32): "long",
    ("uint", "", 8): "byte",
    ("uint", "", 16): "word",
    ("uint", "", 32): "dword",
    ("uint", "", 64): "qword",
    ("float", "", 0): "floatingpoint floating float flt fp f real single ieee754 ieee flottant reel flotante "
    "comaflotante virgolamobile gleitkomma gleitkommazahl fliesskomma вещественное",
    ("float", "", 64): "double",
    ("float", "", 16): "half",
    ("bits", "", 0): "bitmapped bitmap bitfield bitmask flags bm",
    ("bcd", "", 0): "bcd",
    ("", "", 0): "bits bit бит t precision value data packed",
}
_PART_NAMED = {word: part for part, words in _PARTS.items() for word in words.split()}
_LONGEST_FIRST = "|".join(sorted(_PART_NAMED, key=len, reverse=True))
# The s of "bits" must not be taken from "signed", "short" or "single".
_PART = re.compile(f"(?:{_LONGEST_FIRST})(?!ign|hort|ingle)|[0-9]{{1,2}}(?![0-9])")
_TEXT = re.compile(
    r"(?:string|str|ascii|asc|chars?|text|utf8)(?:string|text)?([0-9]{0,6})|([0-9]{1,6})(?:chars?|ascii)"
)
_BLOCK = re.compile(r"(?:block|reserved)([0-9]{0,6})|filler[0-9]*|mixed|raw")
# The format characters of Python's struct module.
_STRUCT = re.compile(r"([<>!])([0-9]{0,4}s|[bBhHiIlLqQefd])")
_STRUCT_NAMES = dict(
    zip("bBhHiIlLqQefd", "i8 u8 i16 u16 i32 u32 i32 u32 i64 u64 f16 f32 f64".split(), strict=True)  # noqa: SIM905
)
_ORDER_ENDINGS = sorted(ORDER_NAMED, key=len, reverse=True)


@functools.lru_cache(maxsize=4096)
def read_type(cell: str) -> TypeName | None:
    """`uint32be`, `int16_t`, `>f`, `s16`, `16 bit signed integer`, `String(8)` and the like."""
    if match := _STRUCT.fullmatch(cell):
        name = _read_word(_STRUCT_NAMES.get(match[2]) or f"string{match[2][:-1]}")
        order = None if name and name.kind == "string" else ORDER_NAMED["dcba" if match[1] == "<" else "abcd"]
        return name and replace(name, order=order)
    for word in (squeezed(cell), squeezed(re.split(r"\(|[ ,] ?[x*/] ?[0-9]", cell)[0])):
        # An ending such as 1234 would otherwise count as the length of a string.
        for ending in (*(ending for ending in _ORDER_ENDINGS if word.endswith(ending)), ""):
            name = _read_word(word.removesuffix(ending))
            if name and not (ending.isdigit() and name.kind in ("string", "block")):
                return replace(name, order=ORDER_NAMED.get(ending))
    return None


def _read_word(word: str) -> TypeName | None:
    if word in _NAMED:
        return _NAMED[word]
    if match := _TEXT.fullmatch(word):
        return TypeName("string", int(match[1] or match[2] or 0))
    if match := _BLOCK.fullmatch(word):
        return TypeName("block", int(match[1] or 0))
    parts = _PART.findall(word)
    if "".join(parts) != word or word in ("s", "u", "un", "count", "sign"):
        return None
    # Single letters would otherwise spell words such as "unit" and "fit".
    if word.isalpha() and word not in ("ui", "f") and {"t", "i", "f"} & set(parts):
        return None
    kind, sign, size, stated = "", "", 0, 0
    for part in parts:
        if part.isdigit():
            stated = int(part)
            continue
        part_kind, part_sign, part_size = _PART_NAMED[part]
        kind = part_kind if part_kind and (kind in ("", "integer") or part_kind != "integer") else kind
        sign, size = part_sign or sign, part_size or size
    if "byte" in parts and stated in (1, 2, 4):
        stated *= 8
    elif "word" in parts and stated in (1, 2, 4):
        stated *= 16
    if not (kind or sign):
        if "bits" in parts and (len(parts) == 1 or word.startswith("bits")):
            kind = "bits"
        elif stated and {"bit", "bits"} & set(parts):
            return TypeName("integer", stated, usually_signed=False) if stated <= 64 else None
        else:
            return None
    if kind in ("", "integer", "uint"):
        kind = sign or ("int" if kind == "integer" and stated else kind)
    size = stated or size or (32 if kind == "float" else 0)
    if size > 64 or (kind == "float" and size not in (16, 32, 64)):
        return None
    return TypeName(kind, size)


def names_a_bit(cell: str) -> bool:
    name = read_type(cell)
    return name is not None and name.kind == "bit"


def read_size(cell: str) -> tuple[int, int] | None:
    """The number in a size cell, and how many of its unit make a register, or 0 if it names none."""
    match = re.fullmatch(r"([0-9]{1,7})(?:[.,]0+)? ?(?:(w|words?|reg\w*)|(b|bytes?|char\w*)|(bits?))?", cell.lower())
    if not match:
        return None
    return int(match[1]), 1 if match[2] else 2 if match[3] else 16 if match[4] else 0

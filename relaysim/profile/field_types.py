"""The kinds of value that the keys of a profile file take, and how each is read."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from relaysim.errors import quote
from relaysim.files.fields import Integer, Text, as_list, choice, distinct_keys, parsed, to_text
from relaysim.files.scalars import to_integer, to_key, to_number
from relaysim.modbus.pdu import MAX_PDU
from relaysim.modbus.tables import ADDRESS_SPACE, Table, parse_span
from relaysim.profile.formats import TYPE_NAMES, WordOrder, format_named
from relaysim.profile.point import Spans


def _to_spans(value: object) -> Spans:
    """`[low, high]`, or several ranges and single values, as in `[0, [20, 1000]]`."""
    if isinstance(value, str) and value.lower() == "any":
        return ()
    if isinstance(value, list) and value:
        runs = value if any(isinstance(item, list) for item in value) else [value]
        pairs = [run if isinstance(run, list) else [run, run] for run in runs]
        if all(len(pair) == 2 for pair in pairs):
            spans = tuple((to_number(low), to_number(high)) for low, high in pairs)
            if any(low > high for low, high in spans):
                raise ValueError("the low end is above the high end; swap them")
            return spans
    raise ValueError("expected [low, high], with a point and not a comma in decimals")


def _to_addresses(value: object) -> range:
    match = re.fullmatch(r"([0-9]{1,5})(?: *- *([0-9]{1,5}))?", to_text(value))
    if not match or not int(match[1]) <= int(match[2] or match[1]) < ADDRESS_SPACE:
        raise ValueError(f"{quote(value)} is not a range of wire addresses; write it as 7001-7999")
    return range(int(match[1]), int(match[2] or match[1]) + 1)


def _to_bytes(value: object) -> bytes:
    if not re.fullmatch(r"([0-9a-fA-F]{2}\s*)+", text := to_text(value)):
        raise ValueError(f"{quote(value)} is not bytes in hex; write them as B4 FF 4C")
    return bytes.fromhex(text)


def _fits_a_reply(data: bytes) -> bytes:
    if len(data) > MAX_PDU - 2:
        raise ValueError(f"{len(data)} bytes do not fit in a reply; give up to {MAX_PDU - 2}")
    return data


def among(known: tuple[int, ...]) -> BeforeValidator:
    def check(value: object) -> int:
        number = to_integer("43" if value == "43/14" else value)
        if number not in known:
            raise ValueError(f"{number} is not possible here; choose from {', '.join(map(str, known))}")
        return number

    return BeforeValidator(check)


def _known_type(name: str) -> str:
    return format_named(name).name


def _reason(value: object) -> str:
    """`unconfirmed` takes the reason, or plain true or false."""
    text = to_text(value)
    return {"true": "not confirmed", "yes": "not confirmed", "false": "", "no": ""}.get(text.lower(), text)


def _point_name(name: str) -> str:
    if not re.fullmatch(r"[^\W\d](\w|\{n\})*", to_key(name)) or len(name) > 200:
        raise ValueError(f"{quote(name)} is not a name; use letters, digits and _, starting with a letter")
    return name


TableName = Literal["coils", "discrete", "input", "holding"]
_Access = Literal["r", "w", "rw"]
_ZeroOrRefuse = Literal["zero", "refuse"]
_Gap = Literal["zero", "ffff", "refuse"]
_Filler = Literal["zero", "ffff"]
_IgnoreOrRefuse = Literal["ignore", "refuse"]
_AllowOrRefuse = Literal["allow", "refuse"]
_FailedWrite = Literal["keep-earlier", "all-or-nothing"]
_DiagnosticData = Literal["standard", "any"]
_Colour = Literal["red", "amber", "green", "blue"]

TableChoice = Annotated[TableName, choice(TableName)]
OrderChoice = Annotated[WordOrder, choice(WordOrder)]
Range = Annotated[Spans, *parsed(_to_spans, "array", "string")]
Reason = Annotated[str, *parsed(_reason, "string", "boolean")]
TypeName = Annotated[
    Text, AfterValidator(_known_type), WithJsonSchema({"type": "string", "examples": list(TYPE_NAMES)})
]
Count = Annotated[Integer, Field(ge=1, le=ADDRESS_SPACE)]
Index = Annotated[Integer, Field(ge=0, lt=ADDRESS_SPACE)]
UnitId = Annotated[Integer, Field(ge=0, le=255)]
ExceptionCode = Annotated[Integer, Field(ge=1, le=255)]
PointName = Annotated[str, AfterValidator(_point_name)]
WiringKeys = Annotated[dict[str, Any], BeforeValidator(distinct_keys)]
IdentityText = Annotated[Text, Field(max_length=240)]
Registers = Annotated[
    tuple[Annotated[tuple[Table, range], *parsed(parse_span, "integer", "string")], ...], BeforeValidator(as_list)
]
Addresses = Annotated[
    tuple[Annotated[range, *parsed(_to_addresses, "integer", "string")], ...], BeforeValidator(as_list)
]
HexBytes = Annotated[bytes, *parsed(_to_bytes, "string")]
_FILLER_SPELLINGS = {"0": "zero", "0xffff": "ffff", "65535": "ffff"}
ZeroOrRefuseChoice = Annotated[_ZeroOrRefuse, choice(_ZeroOrRefuse)]
IgnoreOrRefuseChoice = Annotated[_IgnoreOrRefuse, choice(_IgnoreOrRefuse)]
AllowOrRefuseChoice = Annotated[_AllowOrRefuse, choice(_AllowOrRefuse)]
FailedWriteChoice = Annotated[_FailedWrite, choice(_FailedWrite)]
DiagnosticDataChoice = Annotated[_DiagnosticData, choice(_DiagnosticData)]
ColourChoice = Annotated[_Colour, choice(_Colour)]
GapChoice = Annotated[_Gap, choice(_Gap, _FILLER_SPELLINGS)]
FillerChoice = Annotated[_Filler, choice(_Filler, _FILLER_SPELLINGS)]
AccessChoice = Annotated[_Access, choice(_Access, {"ro": "r", "wo": "w", "r/w": "rw", "read_only": "r"})]
OneOrMore = Annotated[
    tuple[Text, ...], BeforeValidator(as_list), WithJsonSchema({"type": ["string", "number", "array"]})
]
Expression = Annotated[str, BeforeValidator(to_text), WithJsonSchema({"type": ["string", "number", "boolean"]})]
ReplyData = Annotated[HexBytes, AfterValidator(_fits_a_reply)]

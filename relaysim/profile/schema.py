"""The keys of a profile file. The docstrings under the fields are what editors show."""

from typing import Annotated, ClassVar

from pydantic import BeforeValidator, Field, WithJsonSchema

from relaysim.files.fields import (
    Flag,
    FormatVersion,
    Integer,
    Number,
    Scalar,
    Spec,
    Text,
    choice,
    distinct_keys,
    parsed,
)
from relaysim.modbus.pdu import FUNCTION_NAMES, MAX_UNIT
from relaysim.modbus.tables import ADDRESS_SPACE, Table, parse_register
from relaysim.profile.field_types import (
    AccessChoice,
    Addresses,
    AllowOrRefuseChoice,
    ColourChoice,
    Count,
    DiagnosticDataChoice,
    ExceptionCode,
    Expression,
    FailedWriteChoice,
    FillerChoice,
    GapChoice,
    HexBytes,
    IdentityText,
    IgnoreOrRefuseChoice,
    Index,
    OneOrMore,
    OrderChoice,
    PointName,
    Range,
    Reason,
    Registers,
    ReplyData,
    TableChoice,
    TypeName,
    UnitId,
    WiringKeys,
    ZeroOrRefuseChoice,
    among,
)
from relaysim.profile.formats import Family, Half

DIAGNOSTICS = (0, 1, 2, 4, *range(10, 19), 20)


class Rules(Spec):
    """What the device accepts and refuses. The defaults are a standard Modbus slave."""

    functions: tuple[Annotated[int, among(tuple(FUNCTION_NAMES))], ...] = (1, 2, 3, 4, 5, 6, 15, 16)
    """The function codes that it answers; any other gets exception 01."""
    diagnostics: tuple[Annotated[int, among(DIAGNOSTICS)], ...] = DIAGNOSTICS
    """The sub-functions of function 8."""
    diagnostic_data: DiagnosticDataChoice = "standard"
    """Whether restart and listen-only insist on the standard's data bytes."""
    exception_status: Text | None = None
    """The point whose low eight bits function 7 reports; without one it reports 0."""
    max_read: Annotated[Integer, Field(ge=1, le=125)] = 125
    """Most registers in one read."""
    max_read_bits: Annotated[Integer, Field(ge=1, le=2000)] = 2000
    """Most coils or discrete inputs in one read."""
    max_write: Annotated[Integer, Field(ge=1, le=123)] = 123
    """Most registers in one write."""
    over_limit: Annotated[Integer, Field(ge=1, le=11)] = 3
    """The exception code for a quantity over the limit."""
    zero_quantity: Annotated[Integer, Field(ge=1, le=11)] = 3
    """The exception code for a quantity of 0."""
    unassigned_read: GapChoice = "refuse"
    """A read of a register that no point covers."""
    unassigned_write: IgnoreOrRefuseChoice = "refuse"
    """A write to a register that no point covers."""
    write_only_read: ZeroOrRefuseChoice = "refuse"
    """A read of a write-only point."""
    partial_read: AllowOrRefuseChoice = "allow"
    """A read of part of a value."""
    write_whole: tuple[Annotated[Family, choice(Family)], ...] = ("numbers",)
    """The kinds of value of which a partial write gets exception 02."""
    enforce_steps: Flag = False
    """Whether a value between two steps gets exception 03."""
    failed_write: FailedWriteChoice = "all-or-nothing"
    """What becomes of the values before the refused one."""
    broadcast: tuple[Annotated[int, among((5, 6, 15, 16, 22))], ...] = (5, 6, 15, 16, 22)
    """The functions that are carried out when sent to unit 0."""
    word_order: OrderChoice = "high-first"
    """Of 32- and 64-bit integers and floats."""
    bitmap_word_order: OrderChoice | None = None
    """Of bits32 and bits64, where it differs."""
    byte_order: OrderChoice = "high-first"
    """Of the two bytes in each register."""
    text_byte_order: OrderChoice | None = None
    """Of strings, where it differs."""
    also_input: Flag = False
    """Whether function 04 reads every holding point too, at the same address."""
    response_delay: Annotated[Number, Field(ge=0, le=60000)] = 0
    """Milliseconds between the end of a query's silence and the reply, on a serial line."""
    baud: Annotated[Integer, Field(ge=50, le=4_000_000)] = 9600
    """The default baud rate."""
    units: tuple[UnitId, UnitId] = (1, MAX_UNIT)
    """The lowest and highest unit id."""


class TableSpec(Spec):
    """The extent of one of the four tables, and what its addresses hold."""

    size: Count = ADDRESS_SPACE
    """How many addresses the table has; a range past them gets exception 02."""
    memory: Flag = False
    """Every address is plain memory that starts at 0, with or without a point on it."""
    overlaps: TableChoice | None = None
    """Another memory table whose content this one shows."""
    offset: Index = 0
    """The address in that table at which this one starts."""
    wide: Addresses = ()
    """Ranges of wire addresses, such as 7001-7999, in which each register holds 32 bits, as in Enron Modbus."""


class Repeat(Spec):
    """The numbers that {n} takes in the name of a repeated point."""

    first: Annotated[Integer, Field(alias="from", ge=0, le=1_000_000)] = 1
    to: Annotated[Integer, Field(ge=0, le=1_000_000)]
    stride: Count | None = None
    """Registers from one to the next; by default they follow without a gap."""

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"to": value} if isinstance(value, str | int) else value


class PointSpec(Spec):
    """One point, or a series of like points."""

    keeps_empty: ClassVar[bool] = True

    number: Annotated[tuple[Table, int], *parsed(parse_register, "integer", "string")] | None = Field(
        None, alias="register"
    )
    """The manual's number: 40001, 400001, 30001, 10001 or 00001."""
    table: TableChoice | None = None
    """With `address`, in place of `register`."""
    address: Index | None = None
    """The 0-based address on the wire."""
    internal: Flag | None = None
    """A value with no register, which only the bench and behaviours reach."""
    type: TypeName | None = None
    access: AccessChoice | None = None
    word_order: OrderChoice | None = None
    byte_order: OrderChoice | None = None
    """Of the two bytes in each register; low-first swaps them."""
    byte: Annotated[Half, choice(Half)] | None = None
    """The half of its register that a one-byte value takes. Another point may take the other half."""
    also_input: Flag | None = None
    """Whether function 04 reads this holding point too, at the same address."""
    scale: Number | None = None
    """Engineering value = raw x scale + offset."""
    scale_by: Text | None = None
    """The point that holds a further scale as a power of ten, as in SunSpec."""
    offset: Number | None = None
    unit: Text | None = None
    range: Range | None = None
    """[low, high] in engineering units."""
    step: Annotated[Number, Field(gt=0)] | None = None
    range_by: Text | None = None
    """The setting on which the range depends."""
    ranges: dict[Text, Range] | None = None
    """The range for each value of that setting; `range` serves for the others."""
    values: dict[Text, Text] | None = None
    """Raw code to label: all the values allowed or, beside a range, extra ones."""
    states: dict[Text, Text] | None = None
    """Raw code to label, for codes that it reads but that may not be written."""
    bits: dict[Text, Text] | None = None
    """Bit number to name."""
    default: Scalar | None = None
    """The starting value, in engineering units or as a label."""
    default_hex: HexBytes | None = None
    """In place of `default`: the starting registers as they are on the wire, which are not checked."""
    formula: Expression | None = None
    """Calculates the point from others, as in `speed * 30`."""
    secret: Flag | None = None
    """Marks a password, which is left out when a device is cloned or compared."""
    changed_by_read: Flag | None = None
    """Marks a point whose reading has an effect on the device."""
    command: Flag | None = None
    """A write acts, but is not kept: the point goes on reading what it read."""
    store: Flag | None = None
    """Whether a written value outlives a restart; by default that of every setting does."""
    repeat: Annotated[Repeat, WithJsonSchema({"type": ["integer", "object"]})] | None = None
    """A series of like points; {n} in the name is replaced by the number."""
    banks: Annotated[Integer, Field(ge=1, le=64)] | None = None
    """Adds internal copies NAME@0, NAME@1 ..., for a window onto setting groups."""
    source: Text | None = None
    """Manual and page."""
    note: Text | None = None
    unconfirmed: Reason | None = None
    """Why this is not a confirmed fact: inferred, or taken from a sibling model."""


class Section(Spec):
    """A group of points under one title."""

    source: Text | None = None
    """Manual and page, for points that give none."""
    unconfirmed: Reason | None = None
    """Marks all of its points."""
    points: dict[PointName, PointSpec] = Field(default_factory=dict)


class Reserved(Spec):
    """Registers that can be read whatever `unassigned_read` says. Points inside them take precedence."""

    registers: Registers
    read: FillerChoice = "zero"
    write: IgnoreOrRefuseChoice = "refuse"
    reason: Text = "reserved"
    source: Text = ""
    unconfirmed: Reason = ""


class Refused(Spec):
    """Registers that cannot be read, even where a point lies on them."""

    registers: Registers
    code: ExceptionCode = 2
    """The exception code that a read gets."""
    reason: Text = ""
    source: Text = ""
    unconfirmed: Reason = ""


class Reaction(Spec):
    """Something that the device does when a condition comes true or a point is written."""

    write: OneOrMore = ()
    """Points whose writing triggers it. In its formulas, such a point's name is the value being written."""
    when: Expression | None = None
    """A condition. Without `write`, the reaction runs each time that it comes true."""
    set: dict[Text, Expression] = Field(default_factory=dict)
    """Points, and the value or formula that each takes."""
    refuse: ExceptionCode | None = None
    """The exception code with which the write is refused."""
    reason: Text = ""
    """What the log says about the refusal."""


class Identity(Spec):
    """What functions 17 and 43/14 report."""

    server_id: IdentityText | None = None
    """The text that function 17 reports."""
    server_id_byte: Annotated[Integer, Field(ge=0, le=255)] | None = None
    """With this, function 17 reports this byte, FF and then the text, as libmodbus expects."""
    server_id_hex: ReplyData | None = None
    """All that function 17 reports after the byte count, in hex. It overrides the other two."""
    vendor_name: IdentityText | None = None
    product_code: IdentityText | None = None
    revision: IdentityText | None = None
    vendor_url: IdentityText | None = None
    product_name: IdentityText | None = None
    model_name: IdentityText | None = None
    application_name: IdentityText | None = None


class PanelItem(Spec):
    """A reading, a lamp or an input field of the panel."""

    point: Text
    label: Text = ""
    when: Scalar | None = None
    """The value at which a lamp is lit; by default any but 0."""
    colour: ColourChoice = "green"
    alarm: Flag | None = None
    """Whether a lit lamp marks the device as tripped or alarmed. By default a red or amber lamp without `when` does."""

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"point": value} if isinstance(value, str) else value


class PanelButton(Spec):
    """A button of the panel, which sets points."""

    label: Text
    set: Annotated[dict[Text, Scalar], Field(min_length=1)]
    """Points and values, set in this order."""


_PanelItems = tuple[Annotated[PanelItem, WithJsonSchema({"type": ["string", "object"]})], ...]


class Panel(Spec):
    """The device's front panel on the page."""

    readings: _PanelItems = ()
    lamps: _PanelItems = ()
    inputs: _PanelItems = ()
    """Points with a field in which to type a value."""
    buttons: tuple[PanelButton, ...] = ()


class ProfileSpec(Spec):
    """A relaysim device profile."""

    format: FormatVersion = 1
    name: Text | None = None
    title: Text | None = None
    extends: Text | None = None
    """A shipped profile's name, or a path relative to this file."""
    rules: Rules = Field(default_factory=Rules)
    assumed: dict[Text, Text] = Field(default_factory=dict)
    """The rules, and other matters, on which the manual is silent: what is assumed for each."""
    tables: Annotated[dict[TableChoice, TableSpec], BeforeValidator(distinct_keys)] = Field(default_factory=dict)
    identity: Identity = Field(default_factory=Identity)
    points: dict[PointName, PointSpec] = Field(default_factory=dict)
    sections: dict[Text, Section] = Field(default_factory=dict)
    remove: OneOrMore = ()
    """Points, behaviours, sections and rules of the extended profile to leave out."""
    reserved: tuple[Reserved, ...] = ()
    refused: tuple[Refused, ...] = ()
    reactions: tuple[Reaction, ...] = ()
    """What the device does when a condition comes true or a point is written."""
    behaviours: Annotated[dict[Text, WiringKeys | None], BeforeValidator(distinct_keys)] = Field(default_factory=dict)
    """Each behaviour's wiring. `use` names its kind, where that is not its key."""
    panel: Panel | None = None

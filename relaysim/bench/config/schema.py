"""The keys of a bench file. The docstrings under the fields are what editors show."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, PlainValidator, WithJsonSchema

from relaysim.bench.config.ranges import Units, parse_addresses, parse_units
from relaysim.bench.stimulus.faults import FaultSpec
from relaysim.errors import quote
from relaysim.files.fields import Flag, FormatVersion, Integer, Number, Spec, Text, choice, parsed
from relaysim.transport.settings import Address, Framing, Level, Mismatch, Parity, Timing, parse_address


def _device_name(name: str) -> str:
    if not name.isprintable() or "/" in name or not name.strip(".") or len(name) > 64:
        raise ValueError(f"{quote(name)} cannot name a device; use up to 64 printable characters, and no slash")
    return name


def _path(written: str) -> str:
    if not written.isprintable() or written.rstrip("/").rpartition("/")[2] in ("", ".", ".."):
        raise ValueError(f"{quote(written)} is not the path of a port; give one such as /tmp/relaysim/bus1")
    return written


_Address = Annotated[Address, *parsed(parse_address, "string", "integer")]
_Addresses = Annotated[tuple[Address, ...], *parsed(parse_addresses, "string", "integer")]
_UNITS_SCHEMA = {"type": ["integer", "string"], "minimum": 0, "maximum": 255, "examples": [1, "1-40", "any"]}
_Level = Annotated[Level, choice(Level)]
_RtsDelay = Annotated[Integer, Field(ge=0, le=100)]
_Path = Annotated[Text, AfterValidator(_path)]
_Delay = Annotated[Number, Field(ge=0, le=60000)]
# A number, a label, text, or a signal; it is read once the point is known.
VALUE_OR_SIGNAL = "value-or-signal"
PointValue = Annotated[Any, WithJsonSchema({"$comment": VALUE_OR_SIGNAL})]
# The `plant` section, whose own schema is imported only for a bench that has one.
PLANT_SECTION = "plant-section"
_LogFormat = Literal["text", "json"]
_LogLevel = Literal["debug", "info", "warning", "error"]


class DeviceSpec(Spec):
    """A device on a port, or one for each unit id of a range."""

    name: Annotated[Text, AfterValidator(_device_name)] | None = None
    """By default the profile's name. The same name on two ports is one device, served on both.
    {unit} and {port} stand for the unit id and the port number."""
    profile: Text | None = None
    """A shipped profile's name, or a path relative to this file."""
    unit: Annotated[Units, PlainValidator(parse_units), WithJsonSchema(_UNITS_SCHEMA)]
    """1 to 247, or a range such as 1-40. On `tcp` and `udp` it may also be 0, 248 to 255, or any."""
    response_delay: _Delay | None = None
    """Milliseconds, on a serial line; by default the port's, or else the profile's."""
    values: dict[Text, PointValue] = Field(default_factory=dict)
    """Starting values, signals or formulas, by point name."""
    faults: tuple[FaultSpec, ...] = ()


class PortSpec(Spec):
    """A port and its devices. Network ports may stand beside a serial one, and serve the same devices."""

    pty: _Path | None = None
    """The link to make for a virtual port."""
    serial: _Path | None = None
    """A real port, best as /dev/serial/by-id/..."""
    tcp: _Addresses | None = None
    """[HOST:]PORT, or a range such as 5020-5039."""
    udp: _Addresses | None = None
    """[HOST:]PORT, or a range."""
    rfc2217: _Addresses | None = None
    """[HOST:]PORT, or a range, of a network serial port for a virtual COM port driver."""
    framing: Annotated[Framing, choice(Framing, {"tcp": "mbap"})] | None = None
    baud: Annotated[Integer, Field(ge=50, le=4_000_000)] | None = None
    """By default the rate on which the devices' profiles agree, or else 9600."""
    data_bits: Annotated[Integer, Field(ge=7, le=8)] | None = None
    parity: Annotated[Parity, choice(Parity, {"n": "none", "e": "even", "o": "odd"})] | None = None
    """By default none, but even for ASCII with 7 data bits."""
    stop_bits: Annotated[Integer, Field(ge=1, le=2)] = 1
    timing: Annotated[Timing, choice(Timing)] | None = None
    """By default strict on a virtual port and tolerant on any other."""
    patience: Annotated[Number, Field(gt=0, le=5000)] | None = None
    """Milliseconds for which tolerant timing waits for the rest of a frame; by default 50, or 40 characters."""
    echo: Flag = False
    """The adapter hears what it sends."""
    rs485: Flag = False
    """Have the kernel switch the driver's direction with RTS."""
    rs485_polarity: _Level | None = None
    """The level of RTS while sending; by default the board's."""
    rs485_delay_before: _RtsDelay | None = None
    """Milliseconds from switching RTS to the first byte; by default the board's."""
    rs485_delay_after: _RtsDelay | None = None
    """Milliseconds from the last byte to switching RTS back; by default the board's."""
    rts: _Level | None = None
    """Keep RTS at this level."""
    mismatch: Annotated[Mismatch, choice(Mismatch)] = "warn"
    """Whether a master with another rate, parity or stop bits than the port's is answered with a warning, or not."""
    wire_speed: Flag = False
    """Make a virtual port take as long as a wire would."""
    group: Text | None = None
    """The group that may open a virtual port; by default the daemon's."""
    max_connections: Annotated[Integer, Field(ge=1, le=10000)] = 128
    idle_timeout: Annotated[Number, Field(gt=0, le=1_000_000)] | None = None
    """Seconds after which a connection that has sent nothing is closed."""
    gateway: Flag = False
    """Answer a query for an absent unit with exception 0B."""
    response_delay: _Delay | None = None
    """Milliseconds, for the devices that give none."""
    devices: Annotated[list[DeviceSpec], Field(max_length=257)]


class LogSpec(Spec):
    """What the daemon logs, and in which form."""

    format: Annotated[_LogFormat, choice(_LogFormat)] = "text"
    level: Annotated[_LogLevel, choice(_LogLevel)] = "info"
    traffic: Flag = False
    """Log every query and its reply."""


class BenchSpec(Spec):
    """A relaysim bench: ports, and the devices on them."""

    format: FormatVersion = 1
    ports: list[PortSpec]
    plant: Annotated[Any, WithJsonSchema({"$comment": PLANT_SECTION})] = None
    """The electrical network that joins the devices."""
    state_dir: Text | None = None
    """Where written settings are kept over a restart."""
    time_scale: Annotated[Number, Field(gt=0, le=100_000)] = 1
    """How many times faster than real time the devices behave."""
    control: Text | None = None
    """The path of the control socket."""
    http: _Address | None = None
    """[HOST:]PORT of the page."""
    http_token: Text | None = None
    """Needed for a page on any address but loopback."""
    log: LogSpec = Field(default_factory=LogSpec)

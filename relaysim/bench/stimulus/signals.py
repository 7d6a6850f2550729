"""Signals as they are written, and their check against a point."""

import itertools
import math
import re
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from relaysim.device.forcing import Settings, parse_value
from relaysim.errors import quote
from relaysim.files.fields import Flag, Integer, Number, Scalar, Spec, Text, choice, parsed
from relaysim.files.scalars import to_number
from relaysim.profile.point import Bit, Point, PointOrBit

Shape = Literal["ramp", "sine", "noise", "steps", "csv", "drift", "freeze", "raw"]

# For each shape: the keys that it needs, and those that it may have.
_KEYS = {
    "ramp": ({"to", "seconds"}, {"from", "repeat", "interval"}),
    "sine": ({"amplitude", "period"}, {"mean", "interval"}),
    "noise": ({"amplitude"}, {"mean", "seed", "interval"}),
    "steps": ({"values"}, {"seconds", "times", "repeat", "file", "lines"}),
    "csv": ({"file", "column"}, {"seconds", "time_column", "repeat", "encoding", "sheet"}),
    "drift": ({"rate"}, {"from", "seconds", "interval"}),
    "freeze": (set(), {"seconds"}),
    "raw": ({"raw"}, {"seconds"}),
}
_Seconds = Annotated[Number, Field(ge=0.001, le=1e9)]
# A key of a typed signal. Its value runs to the next key, so it may hold spaces.
_TYPED_KEY = re.compile(r"(?:^|\s)([A-Za-z_][\w-]*)=")


def _to_words(written: object) -> str:
    """Hex text, or the registers as numbers, to hex words with a space between them."""
    words = []
    for item in written if isinstance(written, list | tuple) else [written]:
        for part in [f"{item:04X}"] if isinstance(item, int) else str(item).replace(",", " ").split():
            digits = part.upper().removeprefix("0X")
            if not re.fullmatch(r"[0-9A-F]{1,3}|([0-9A-F]{4})+", digits):
                raise ValueError(f"{quote(part)} is not hex; write each register as four digits, such as 8000")
            words += re.findall("....", digits.zfill(4))
    return " ".join(words)


class SignalSpec(Spec):
    """A signal as it is written in a file or a request."""

    signal: Annotated[Shape, choice(Shape)]
    start: Scalar | None = Field(None, alias="from")
    """Where a ramp or a drift starts; by default the present value."""
    to: Scalar | None = None
    seconds: _Seconds | None = None
    """How long a ramp, drift or freeze lasts, or each step or row (1 s by default)."""
    mean: Scalar | None = None
    """By default the present value."""
    amplitude: Number | None = None
    period: _Seconds | None = None
    rate: Number | None = None
    """How far a drift moves in a second."""
    raw: Annotated[str, *parsed(_to_words, "string", "integer", "array")] | None = None
    """The registers in hex, as they go on the wire."""
    seed: Integer | None = None
    values: Annotated[tuple[Scalar, ...], Field(min_length=1)] | None = None
    times: tuple[Annotated[Number, Field(ge=0, le=1e9)], ...] | None = None
    """When each step begins, in seconds from the start."""
    file: Text | None = None
    lines: tuple[Integer, ...] | None = None
    """For steps that were read from `file`: the line of each, by which an error names it."""
    encoding: Text | None = None
    sheet: Text | None = None
    column: Text | None = None
    time_column: Text | None = None
    repeat: Flag | None = None
    interval: _Seconds | None = None
    """Seconds between updates; 0.1 by default."""

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"signal": "raw", **value} if isinstance(value, dict) and value.get("raw") is not None else value

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        fields = type(self).model_fields
        given = {field.alias or name for name, field in fields.items() if getattr(self, name) is not None}
        needed, optional = _KEYS[self.signal]
        if missing := needed - given:
            raise ValueError(f"a {self.signal} signal needs {' and '.join(sorted(missing))}; add that")
        if extra := given - needed - optional - {"signal"}:
            takes = ", ".join(sorted(needed | optional))
            raise ValueError(f"a {self.signal} signal has no {quote(min(extra))}; it takes {takes}")
        times = self.times
        if times is not None and (len(times) != len(self.values or ()) or list(times) != sorted(times)):
            raise ValueError("`times` must rise and be as many as `values`; correct them")
        return self


def typed_signal(text: str, *, for_text: bool = False) -> dict[str, object] | None:
    """The mapping for text such as `sine amplitude=5 period=20`, or None if it is no signal. Raises ValueError.

    With `for_text`, only a known shape with keys counts, since anything else is a good value for a text point.
    """
    shape, options = [*text.split(maxsplit=1), "", ""][:2]
    stray, *pairs = _TYPED_KEY.split(options)
    is_known, has_keys = shape.lower() in _KEYS, bool(pairs) and not stray
    if not (is_known and has_keys if for_text else is_known or has_keys):
        return None
    if stray:
        raise ValueError(f"{quote(stray)} is not KEY=VALUE; write a signal as in `sine amplitude=5 period=20`")
    signal: dict[str, object] = {"signal": shape}
    for key, value in zip(pairs[::2], map(str.strip, pairs[1::2]), strict=True):
        if key in signal:
            raise ValueError(f"{quote(key)} is given twice; remove one")
        signal[key] = value.split(";" if ";" in value else ",") if key in ("values", "times") else value
    return signal


@dataclass(frozen=True)
class Signal:
    """A signal that fits its point. Recordings have been turned into steps, and `from`, `to` and `mean` are numbers."""

    target: PointOrBit
    spec: SignalSpec

    @property
    def forces(self) -> bool:
        """Whether it fixes what the registers show, and does not move the value."""
        return self.spec.signal in ("freeze", "raw")

    @classmethod
    def checked(cls, target: PointOrBit, spec: SignalSpec, settings: Settings = lambda _: None) -> "Signal":
        """Raises ValueError."""
        if spec.signal == "csv":
            fix = "give the recording to `relaysim set`, or as a mapping in a file or in Python"
            raise ValueError(f"the daemon opens no file for a client; {fix}")
        if spec.values:
            _check_steps(target, spec, settings)
        elif spec.raw is not None:
            _check_words(target, spec.raw.split())
        elif spec.signal != "freeze":
            if isinstance(target, Bit) or target.is_text or target.format.name == "char" or target.bits:
                raise ValueError(f"a {spec.signal} signal needs a number; use steps")
            if target.values and not target.spans:
                raise ValueError(f"a {spec.signal} signal cannot move between labels; use steps")
            levels = {key: level for key in ("start", "to", "mean") if (level := getattr(spec, key)) is not None}
            spec = spec.model_copy(update={key: _level(target, level, settings) for key, level in levels.items()})
        return cls(target, spec)


def _level(point: Point, written: object, settings: Settings) -> float:
    raw = parse_value(point, written, settings)
    try:
        # Not rounded: a sine may swing about a mean that lies between two raw values.
        return to_number(written)
    except ValueError:
        if not math.isfinite(float(raw)):
            raise
        return float(point.resolve(settings).to_value(raw))


def _check_steps(target: PointOrBit, spec: SignalSpec, settings: Settings) -> None:
    for value, line in zip(spec.values or (), itertools.chain(spec.lines or (), itertools.repeat(0)), strict=False):
        try:
            parse_value(target, value, settings)
        except ValueError as error:
            raise ValueError(f"{spec.file}:{line}: {error}" if line else error) from None


def _check_words(target: PointOrBit, words: list[str]) -> None:
    if isinstance(target, Bit):
        raise ValueError(f"raw words are for a whole point; name {target.point.name}")
    if len(words) != target.words:
        raise ValueError(f"it has {target.words} register(s), not {len(words)}; give four hex digits for each")
    if target.table.holds_bits and words[0] not in ("0000", "0001"):
        raise ValueError("it is a single bit; give 0 or 1")

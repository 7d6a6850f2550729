"""Injected faults: what each kind does to a query or its reply, and when it triggers."""

import itertools
import math
import random
import time
from collections.abc import Callable, Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from relaysim.errors import RelaysimError
from relaysim.files.fields import Flag, Integer, Number, Spec, Text, choice, parsed
from relaysim.modbus.framing import MILLISECOND, Framer
from relaysim.modbus.pdu import MAX_UNIT, accesses
from relaysim.modbus.tables import Table, parse_span, register_span
from relaysim.transport.interface import Burst, Damage, Reply
from relaysim.transport.settings import PortSettings

Kind = Literal[
    "silence",
    "delay",
    "bad-crc",
    "exception",
    "truncate",
    "split",
    "noise",
    "wrong-unit",
    "duplicate",
    "short",
    "disconnect",
    "refuse",
]

_REPLACING = ("silence", "exception", "disconnect")
# For each function that reads, the bytes in the smallest part that can be left out of its reply.
_READ_ITEM_SIZE = {1: 1, 2: 1, 3: 2, 4: 2, 23: 2}
_DEFAULT_MS = {"delay": 1500.0, "split": 100.0, "duplicate": 20.0}
_OPTION_KINDS = {
    "code": ("exception",),
    "ms": tuple(_DEFAULT_MS),
    "size": ("truncate", "split", "noise"),
    "unit": ("wrong-unit",),
    "carry_out": _REPLACING,
    "missing": ("short",),
}


class FaultSpec(Spec):
    """A fault as a file or a request describes it."""

    kind: Annotated[Kind, choice(Kind)]
    count: Annotated[Integer, Field(ge=1)] | None = None
    """End after triggering this many times."""
    seconds: Annotated[Number, Field(gt=0)] | None = Field(None, alias="for")
    """End after this many seconds of real time."""
    probability: Annotated[Number, Field(gt=0, le=1)] = 1
    seed: Integer | None = None
    """Makes the random choices repeat."""
    function: Annotated[Integer, Field(ge=0, le=127)] | None = None
    """Only queries with this function code."""
    registers: Annotated[tuple[Table, range], *parsed(parse_span, "string", "integer")] | None = None
    """Only queries that touch these, as 40001-40010."""
    code: Annotated[Integer, Field(ge=1, le=255)] | None = None
    """The exception code."""
    ms: Annotated[Number, Field(ge=0, le=600_000)] | None = None
    """The delay, or the pause in a split reply or before a duplicate."""
    size: Annotated[Integer, Field(ge=1, le=512)] | None = Field(None, alias="bytes")
    """How many bytes a truncated or split reply starts with, or how many of noise."""
    unit: Annotated[Integer, Field(ge=0, le=255)] | None = None
    """The wrong unit id."""
    missing: Annotated[Integer, Field(ge=1, le=250)] | None = None
    """How many registers a short reply lacks; for coils and inputs, how many bytes."""
    carry_out: Flag | None = None
    """Do the write although the master gets silence, an exception or a closed connection."""
    name: Text = ""
    """A name by which to clear it."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.count and self.seconds:
            raise ValueError("`count` and `for` exclude each other; give one")
        if self.kind == "exception" and not self.code:
            raise ValueError("an exception fault needs its `code`; give one such as 4 or 6")
        if self.kind == "refuse" and (self.function is not None or self.registers):
            raise ValueError("a refuse fault acts before any query comes; leave out `function` and `registers`")
        for option, kinds in _OPTION_KINDS.items():
            if getattr(self, option) is not None and self.kind not in kinds:
                key = type(self).model_fields[option].alias or option
                raise ValueError(f"`{key}` is for {' and '.join(kinds)} faults only; leave it out")
        return self

    def require_port(self, ports: Iterable[PortSettings]) -> None:
        """Raises RelaysimError if the fault could never trigger on a device that has these ports."""
        if self.kind in ("disconnect", "refuse") and not any(port.has_connections for port in ports):
            fix = "serve the device on a `tcp` or `rfc2217` port, or use a silence fault"
            raise RelaysimError(f"a {self.kind} fault acts on connections, and the device's ports have none; {fix}")

    def as_written(self) -> dict[str, Any]:
        """A fault's keys as a file or a request gives them."""
        written = {field.alias or name: getattr(self, name) for name, field in FaultSpec.model_fields.items()}
        if self.registers:
            table, run = self.registers
            written["registers"] = register_span(table, run.start, len(run))
        return written


class Fault:
    """A fault in force on a device, which counts how often it has triggered."""

    _ids = itertools.count(1)

    def __init__(self, spec: FaultSpec) -> None:
        self.id = next(self._ids)
        self.spec = spec
        self.triggered = 0
        # Always seeded, and the seed is shown, so that any run can be repeated.
        self.seed = random.randrange(1_000_000) if spec.seed is None else spec.seed
        self._random = random.Random(self.seed)
        self._ends = time.monotonic() + spec.seconds if spec.seconds else None

    def replaces_reply(self, on_a_connection: bool) -> bool:
        return self.spec.kind in _REPLACING and (on_a_connection or self.spec.kind != "disconnect")

    def can_corrupt(self, reply: Reply) -> bool:
        if self.spec.kind == "short":
            return reply.pdu[0] in _READ_ITEM_SIZE
        return self.spec.kind not in (*_REPLACING, "refuse")

    @property
    def refuses_all_for(self) -> float:
        """The seconds for which a refuse fault closes the listener. One that counts or chooses must see each master."""
        if self.spec.count or self.spec.probability < 1:
            return 0
        return math.inf if self._ends is None else max(self._ends - time.monotonic(), 0)

    @property
    def over(self) -> bool:
        return self.triggered == self.spec.count or (self._ends is not None and time.monotonic() >= self._ends)

    def triggers(self, pdu: bytes) -> bool:
        spec = self.spec
        if spec.function not in (None, pdu[0]):
            return False
        if spec.registers:
            table, run = spec.registers
            asked = accesses(pdu)
            if not any(a.table is table and a.address < run.stop and run.start < a.address + a.quantity for a in asked):
                return False
        return self.triggers_now()

    def triggers_now(self) -> bool:
        """Whether the fault triggers on something that it matches, which is then counted."""
        if self.over or (self.spec.probability < 1 and self._random.random() >= self.spec.probability):
            return False
        self.triggered += 1
        return True

    def corrupt(self, reply: Reply) -> None:
        kind = self.spec.kind
        if kind == "delay":
            reply.late += self._pause()
        elif kind == "wrong-unit":
            reply.unit = reply.unit % MAX_UNIT + 1 if self.spec.unit is None else self.spec.unit
        elif kind == "short":
            data = reply.pdu[2 : max(len(reply.pdu) - _READ_ITEM_SIZE[reply.pdu[0]] * (self.spec.missing or 1), 2)]
            reply.pdu = bytes((reply.pdu[0], len(data))) + data
        elif kind == "bad-crc":
            # First in the chain, as it needs the frame whole.
            reply.damage = (_corrupt_check, *(each for each in reply.damage if each is not _corrupt_check))
        else:
            damages: dict[str, Damage] = {
                "truncate": self._on_last(lambda data: [Burst(0, data[: self._cut(data)])]),
                "split": self._on_last(self._split),
                "noise": lambda bursts, _: [Burst(0, self._noise() + bursts[0].data), *bursts[1:]],
                "duplicate": self._on_last(lambda data: [Burst(0, data), Burst(self._pause(), data)]),
            }
            reply.damage += (damages[kind],)

    def describe(self) -> dict[str, Any]:
        spec = self.spec
        return spec.as_written() | {
            "id": self.id,
            "ms": _DEFAULT_MS.get(spec.kind) if spec.ms is None else spec.ms,
            "seed": self.seed,
            "struck": self.triggered,
            "count_left": spec.count and spec.count - self.triggered,
            "seconds_left": self._ends and round(max(self._ends - time.monotonic(), 0), 1),
            "carry_out": bool(spec.carry_out) or spec.kind not in _REPLACING,
        }

    def _pause(self) -> int:
        return int((_DEFAULT_MS[self.spec.kind] if self.spec.ms is None else self.spec.ms) * MILLISECOND)

    def _cut(self, data: bytes) -> int:
        return max(min(self.spec.size or len(data) // 2, len(data) - 1), 1)

    def _split(self, data: bytes) -> list[Burst]:
        return [Burst(0, data[: self._cut(data)]), Burst(self._pause(), data[self._cut(data) :])]

    def _noise(self) -> bytes:
        return self._random.randbytes(self.spec.size or 3)

    @staticmethod
    def _on_last(change: Callable[[bytes], list[Burst]]) -> Damage:
        def damage(bursts: list[Burst], _: Framer) -> list[Burst]:
            first, *rest = change(bursts[-1].data)
            return [*bursts[:-1], Burst(bursts[-1].pause, first.data), *(burst for burst in rest if burst.data)]

        return damage


def _corrupt_check(bursts: list[Burst], framer: Framer) -> list[Burst]:
    return [Burst(pause, framer.corrupt(data)) for pause, data in bursts]

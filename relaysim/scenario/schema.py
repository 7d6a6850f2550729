"""The keys of a scenario file. The docstrings under the fields are what editors show."""

from typing import Annotated, Literal, Self

from pydantic import Field, WithJsonSchema, model_validator

from relaysim.bench.config.schema import PointValue
from relaysim.bench.stimulus.faults import FaultSpec
from relaysim.files.fields import FormatVersion, Integer, Number, Scalar, Spec, Text, choice

ACTIONS = ("set", "release", "fault", "clear_faults", "reset", "wait", "expect", "sleep", "say")

_Seconds = Annotated[Number, Field(ge=0, le=1e7)]
_Verb = Literal["read", "write"]


class OnDevice(Spec):
    device: Text | None = None
    """By default the scenario's."""

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"device": value} if isinstance(value, str) and cls is OnDevice else value


class SetStep(OnDevice):
    point: Text
    value: PointValue
    """A number, a label, text or a signal."""


class ReleaseStep(OnDevice):
    point: Text | None = None
    """By default all of the device's."""


class FaultStep(FaultSpec):
    device: Text | None = None


class WaitStep(OnDevice):
    """Until the master has read or written something, and was not refused."""

    verb: Annotated[_Verb, choice(_Verb)] = Field(alias="for")
    point: Text | None = None
    """By default any."""
    value: Scalar | None = None
    """The value that must be read or written."""
    count: Annotated[Integer, Field(ge=1)] = 1
    timeout: _Seconds = 30

    @model_validator(mode="after")
    def _value_has_a_point(self) -> Self:
        if self.value is not None and not self.point:
            raise ValueError("`value` needs a `point`; add it")
        return self


class ExpectStep(OnDevice):
    point: Text
    value: Scalar | None = None
    tolerance: Annotated[Number, Field(ge=0)] = 0
    low: Number | None = Field(None, alias="min")
    high: Number | None = Field(None, alias="max")
    within: _Seconds = 0
    """How long it may take to become true."""
    lasts: _Seconds = Field(0, alias="for")
    """How long it must then stay true."""

    @model_validator(mode="after")
    def _one_condition(self) -> Self:
        if (self.value is None) == (self.low is None and self.high is None):
            raise ValueError("give either `value`, or `min` and/or `max`")
        return self


_Device = Annotated[OnDevice, WithJsonSchema({"type": ["string", "object"]})]


class Step(Spec):
    name: Text | None = None
    at: _Seconds | None = None
    """Not before this many seconds after the scenario's start."""
    set: SetStep | None = None
    release: ReleaseStep | None = None
    fault: FaultStep | None = None
    clear_faults: _Device | None = None
    reset: _Device | None = None
    wait: WaitStep | None = None
    expect: ExpectStep | None = None
    sleep: _Seconds | None = None
    say: Text | None = None

    @property
    def action(self) -> str:
        return next(action for action in ACTIONS if getattr(self, action) is not None)

    @model_validator(mode="after")
    def _one_action(self) -> Self:
        if sum(getattr(self, action) is not None for action in ACTIONS) != 1:
            raise ValueError(f"a step does exactly one thing; give one of {', '.join(ACTIONS)}, with its details")
        return self


class ScenarioSpec(Spec):
    """A relaysim scenario."""

    format: FormatVersion = 1
    name: Text | None = None
    description: Text | None = None
    device: Text | None = None
    """For the steps that name none."""
    steps: list[Step]
    cleanup: list[Step] = Field(default_factory=list)
    """Played last, also after a failure or Ctrl-C."""

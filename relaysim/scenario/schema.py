"""The keys of a scenario file. The docstrings under the fields are what editors show."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from relaysim.bench.config.schema import PointValue
from relaysim.bench.stimulus.faults import FaultSpec
from relaysim.files.fields import FormatVersion, Integer, Number, Scalar, Spec, Text, choice
from relaysim.files.scalars import to_key

ACTIONS = ("set", "release", "fault", "clear_faults", "reset", "replay", "wait", "expect", "expect_no", "sleep", "say")

_NEED_NO_DETAILS = ("release", "clear_faults", "reset")
_Seconds = Annotated[Number, Field(ge=0, le=1e7)]
_Verb = Literal["read", "write"]


def _split_at_commas(value: object) -> object:
    return value.split(",") if isinstance(value, str) else value


class OnDevice(Spec):
    """The details of a step that concerns one device."""

    device: Text | None = None
    """By default the scenario's."""

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"device": value} if isinstance(value, str) and cls is OnDevice else value


class SetStep(OnDevice):
    """Sets one point, or several at one instant."""

    point: Text | None = None
    """A name, a register, a pattern or a range."""
    value: PointValue = None
    """A number, a label, text or a signal."""
    values: dict[Text, PointValue] | None = None
    """In place of `point` and `value`: several of them."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.point or self.value is not None) if self.values else not self.point or self.value is None:
            raise ValueError("give either `point` and `value`, or `values: {POINT: VALUE, ...}`")
        return self


class ReleaseStep(OnDevice):
    """Stops signals, and hands forced points back to the model."""

    point: Text | None = None
    """By default all of the device's."""


class FaultStep(FaultSpec):
    """Injects a fault."""

    device: Text | None = None


class ReplayStep(OnDevice):
    """Plays a COMTRADE record into a relay, and waits for its end."""

    file: Text
    """The record, relative to the scenario."""
    channels: Annotated[tuple[Text, ...], BeforeValidator(_split_at_commas)] = ()
    """The channels of phases A, B and C, where the record does not make them plain."""


class QueryStep(OnDevice):
    """The details of a step that looks for a query."""

    point: Text | None = None
    """A name, a register, a pattern or a range; by default any."""
    value: Scalar | None = None
    """The value that is read or written; by default any."""

    @model_validator(mode="after")
    def _value_has_a_point(self) -> Self:
        if self.value is not None and not self.point:
            raise ValueError("`value` needs a `point`; add it")
        return self


class WaitStep(QueryStep):
    """Waits until the master has read or written something, and was not refused."""

    verb: Annotated[_Verb, choice(_Verb)] = Field(alias="for")
    count: Annotated[Integer, Field(ge=1)] = 1
    timeout: _Seconds = 30


class ExpectNoStep(QueryStep):
    """Passes only if the master does not try to read or write something for a time."""

    verb: Annotated[_Verb, choice(_Verb)] | None = Field(None, alias="query")
    """By default both."""
    lasts: Annotated[_Seconds, Field(gt=0)] = Field(alias="for")
    """For how many seconds."""


class ExpectStep(OnDevice):
    """Passes if a point has a value, or lies between two limits."""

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
    """One action, with an optional name and time."""

    name: Text | None = None
    at: _Seconds | None = None
    """Not before this many seconds after the scenario's start."""
    set: SetStep | None = None
    release: ReleaseStep | None = None
    fault: FaultStep | None = None
    clear_faults: _Device | None = None
    reset: _Device | None = None
    replay: ReplayStep | None = None
    wait: WaitStep | None = None
    expect: ExpectStep | None = None
    expect_no: ExpectNoStep | None = None
    sleep: _Seconds | None = None
    say: Text | None = None

    @property
    def action(self) -> str:
        return next(action for action in ACTIONS if getattr(self, action) is not None)

    @model_validator(mode="before")
    @classmethod
    def _not_bare(cls, value: object) -> object:
        """An empty key counts as left out, so the step would be said to have no action."""
        if isinstance(value, dict):
            actions = {to_key(key): details for key, details in value.items() if to_key(key) in ACTIONS}
            if len(actions) == 1 and None in actions.values():
                (action,) = actions
                fix = f"write `{action}: {{}}` for the scenario's device" if action in _NEED_NO_DETAILS else "add them"
                raise ValueError(f"`{action}` has no details; {fix}")
        return value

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

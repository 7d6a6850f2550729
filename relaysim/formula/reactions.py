"""Reactions: when a condition comes true or a point is written, set points or refuse the write."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from relaysim.device.device import Device
from relaysim.device.forcing import current_raw
from relaysim.device.hooks import Write
from relaysim.errors import Place
from relaysim.formula.failures import FailureLog
from relaysim.formula.model import FAILURES, Calculation, Frame
from relaysim.formula.results import to_raw
from relaysim.modbus.pdu import Refusal
from relaysim.profile.formats import Raw
from relaysim.profile.point import Bit, Point, PointOrBit, point_of


@dataclass(frozen=True, eq=False)
class ReactionPlan:
    """One checked entry of a profile's `reactions`."""

    writes: tuple[Point, ...]
    when: Calculation | None
    sets: tuple[Calculation, ...]
    refuse: int | None
    reason: str
    place: Place


class Reactions:
    """Carries out a profile's reactions in one device."""

    def __init__(self, device: Device, plans: Sequence[ReactionPlan]) -> None:
        self._device = device
        self._plans = plans
        self._by_condition = {plan.when: plan for plan in plans if not plan.writes}
        self._failures = FailureLog(device)
        # What a reaction sets triggers no reaction to a write, so that two cannot call each other for ever.
        self._setting = False
        # The values of the present query so far. A device may judge all of them before it keeps any.
        self._offered: dict[Point, Raw] = {}

    def start(self) -> None:
        hooks = self._device.hooks
        for plan in self._plans:
            add: Callable[..., None] = hooks.guard if plan.refuse else hooks.on_write
            add(plan.writes, partial(self._written, plan))
        if any(plan.refuse for plan in self._plans):
            hooks.gate(self._note_offer)

    def came_true(self, condition: Calculation) -> None:
        self._set(self._by_condition[condition].sets, {})

    def _note_offer(self, write: Write) -> None:
        self._offered[write.point] = write.raw
        self._device.queue(self._offered.clear)

    def _written(self, plan: ReactionPlan, write: Write) -> None:
        offered = (self._offered if plan.refuse else {}) | {write.point: write.raw}
        if self._setting or (plan.when and not self._result(plan.when, offered)):
            return
        if plan.refuse:
            why = plan.reason or "the profile refuses it"
            raise Refusal(plan.refuse, "reaction", f"{write.point} cannot be written now: {why} ({plan.place})")
        self._set(plan.sets, offered)

    def _result(self, calculation: Calculation, offered: dict[Point, Raw]) -> Raw | None:
        device, frame = self._device, Frame(self._device)
        for source in calculation.formula.reads:
            current_raw(device, source.point)
        frame.overrides = offered
        try:
            result: Raw = calculation.formula.evaluate(frame)
            return to_raw(device, calculation.target, result) if calculation.target else result
        except FAILURES as error:
            self._failures.note(calculation, error)
            return None

    def _set(self, sets: Sequence[Calculation], offered: dict[Point, Raw]) -> None:
        results = [(each.target, self._result(each, offered)) for each in sets]
        self._setting = True
        try:
            for target, raw in results:
                if target and raw is not None:
                    apply_result(self._device, target, raw)
        finally:
            self._setting = False


def apply_result(device: Device, target: PointOrBit, raw: Raw) -> None:
    """Write a point from inside the device. Unlike the bench's `set`, this is never refused and forces nothing."""
    point = point_of(target)
    if isinstance(target, Bit):
        raw = target.applied_to(point.format.decode(device.image.read_unforced(point)), raw)
    write = Write(point, point.format.encode(raw), scaled=device.scaled.get(point))
    try:
        device.hooks.inputs.get(point, device.commit)(write)
    except Refusal as refusal:
        device.announce("a reaction could not set a point", point=target.name, reason=refusal.reason)

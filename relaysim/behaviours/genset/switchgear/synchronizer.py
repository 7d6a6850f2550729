"""Steers a generator's speed and voltage to another source, and says when a breaker between them may close."""

from functools import cached_property

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, Positive
from relaysim.behaviours.quantities import Quantity, amount, drive, points_among, ratio, seconds
from relaysim.profile.point import PointOrBit

_TICK_SECONDS = 0.05
# The furthest that it can move the governor and the regulator, in percent.
_MOST_SPEED_BIAS, _MOST_VOLTAGE_BIAS = 5.0, 15.0
# Two sources this close in frequency, in Hz, are taken to be in phase. Any others start this many degrees apart.
_SAME_FREQUENCY, _STARTING_ANGLE = 0.01, -90.0
# A generator that is already in step has been so for the shortest hold time.
_ALREADY_HELD = 0.1
# It steers at this part of the slip limit, and the phase-lock type closes the angle with this time constant.
_SLIP_USED, _LOCK_SECONDS = 0.8, 0.7


class SynchronizerWiring(Wiring):
    """The two sources, the limits for closing, and the points that steer the generator and show the progress."""

    active: When
    parallel: When = NEVER
    volts: Quantity
    frequency: Quantity
    bus_volts: Quantity
    bus_frequency: Quantity
    rated_volts: Quantity
    rated_frequency: Quantity
    anticipatory: When = NEVER
    faster: When = NEVER
    higher: When = NEVER
    slip_limit: Quantity = 0.3
    slip_unit: Positive = 1
    angle_limit: Quantity = 10
    volts_limit: Quantity = 2
    hold_time: Quantity = 0.1
    lead_time: Quantity = 0
    speed_bias: DrivenQuantity
    voltage_bias: DrivenQuantity
    in_sync: DrivenFlag
    slip: DrivenQuantity | None = None
    angle: DrivenQuantity | None = None
    slip_ok: DrivenFlag | None = None
    angle_ok: DrivenFlag | None = None
    volts_ok: DrivenFlag | None = None

    @cached_property
    def depends_on(self) -> list[PointOrBit]:
        return [*self.active.targets, *self.parallel.targets, *points_among(self.bus_volts, self.bus_frequency)]


def _signed(degrees: float) -> float:
    return (degrees + 180) % 360 - 180


class Synchronizer(Behaviour[SynchronizerWiring]):
    """Follows the phase angle in short steps, but only while it is active."""

    def attach(self) -> None:
        self._angle = self._held = 0.0
        self._steering = False
        self._timer = self.device.timer(self._tick)
        self.device.hooks.on_change(self.wiring.depends_on, self._react)

    def start(self) -> None:
        self._react()

    def _react(self) -> None:
        device, wiring = self.device, self.wiring
        if wiring.active.holds(device):
            if not self._timer.running:
                in_step = abs(self._slip()) < _SAME_FREQUENCY and all(self._matches())
                self._angle, self._held = (0.0, _ALREADY_HELD) if in_step else (_STARTING_ANGLE, 0.0)
                self._judge()
            return
        if self._timer.running:
            self._timer.cancel()
            self._angle = 0.0
            self._show(0.0, slip_ok=False, volts_ok=False, angle_ok=False)
        if wiring.parallel.holds(device):
            self._steer(0, 0)
        elif self._steering:
            self._steering = False
            device.put(wiring.speed_bias, 0)
            device.put(wiring.voltage_bias, 0)

    def _tick(self) -> None:
        self._angle = _signed(self._angle + 360 * self._slip() * _TICK_SECONDS)
        self._held = self._held + _TICK_SECONDS if all(self._matches()) else 0.0
        self._judge()

    def _judge(self) -> None:
        device, wiring, slip = self.device, self.wiring, self._slip()
        self._timer.start(_TICK_SECONDS)
        anticipatory = wiring.anticipatory.holds(device)
        if anticipatory:
            # Within one step of 0 degrees at the moment when the contacts will meet.
            ahead = _signed(self._angle + 360 * slip * seconds(device, wiring.lead_time))
            angle_ok = abs(ahead) <= max(360 * abs(slip) * _TICK_SECONDS, 1)
        else:
            angle_ok = abs(self._angle) <= amount(device, wiring.angle_limit)
        slip_ok, volts_ok = self._matches()
        self._show(slip, slip_ok=slip_ok, volts_ok=volts_ok, angle_ok=angle_ok)
        if device.flag(wiring.in_sync):
            return
        most = _SLIP_USED * self._slip_limit()
        locking = min(max(-self._angle / 360 / _LOCK_SECONDS, -most), most)
        above = amount(device, wiring.volts_limit) / 2 if wiring.higher.holds(device) else 0
        self._steer(most if anticipatory or wiring.faster.holds(device) else locking, above)

    def _slip(self) -> float:
        return amount(self.device, self.wiring.frequency) - amount(self.device, self.wiring.bus_frequency)

    def _slip_limit(self) -> float:
        return amount(self.device, self.wiring.slip_limit) * self.wiring.slip_unit

    def _matches(self) -> tuple[bool, bool]:
        """Whether the frequency and the voltage are within their limits."""
        device, wiring, slip = self.device, self.wiring, self._slip()
        excess = 100 * (ratio(device, wiring.volts, wiring.bus_volts) - 1)
        return (
            abs(slip) <= self._slip_limit() and (slip > 0 or not wiring.faster.holds(device)),
            abs(excess) <= amount(device, wiring.volts_limit) and (excess > 0 or not wiring.higher.holds(device)),
        )

    def _steer(self, slip: float, percent_above: float) -> None:
        device, wiring = self.device, self.wiring
        self._steering = True
        speed = 100 * ratio(device, amount(device, wiring.bus_frequency) + slip, wiring.rated_frequency) - 100
        volts = (100 + percent_above) * ratio(device, wiring.bus_volts, wiring.rated_volts) - 100
        device.put(wiring.speed_bias, min(max(speed, -_MOST_SPEED_BIAS), _MOST_SPEED_BIAS))
        device.put(wiring.voltage_bias, min(max(volts, -_MOST_VOLTAGE_BIAS), _MOST_VOLTAGE_BIAS))

    def _show(self, slip: float, *, slip_ok: bool, volts_ok: bool, angle_ok: bool) -> None:
        device, wiring = self.device, self.wiring
        drive(device, wiring.slip, slip)
        drive(device, wiring.angle, self._angle)
        held = round(self._held - seconds(device, wiring.hold_time), 6) >= 0
        flags = ((wiring.slip_ok, slip_ok), (wiring.volts_ok, volts_ok), (wiring.angle_ok, angle_ok))
        for flag, value in (*flags, (wiring.in_sync, slip_ok and volts_ok and angle_ok and held)):
            if flag:
                device.put(flag, int(value))

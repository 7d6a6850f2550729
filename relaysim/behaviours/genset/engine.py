"""A governed diesel engine: speed, oil pressure, coolant, battery and fuel follow its relays and its load."""

import math

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import NEVER, When
from relaysim.behaviours.point_kinds import Constant, DrivenQuantity, Positive
from relaysim.behaviours.quantities import Quantity, amount, bounded, drive, points_among
from relaysim.device.hooks import Write

# Speeds are fractions of rated speed. The starter stays below any likely crank disconnect limit.
_CRANKING_SPEED = 0.08
_RUN_UP_SECONDS, _RUN_DOWN_SECONDS = 3.0, 5.0
_WARMING_SECONDS, _COOLING_SECONDS = 120.0, 900.0
# Past rated load the radiator falls behind, and each percent heats this many times as much.
_OVERLOAD_HEATING = 8.0
# Battery voltage as a fraction of its rating.
_RESTING, _CRANKING, _CHARGING = 12.8 / 12, 10.2 / 12, 14.1 / 12
# Fuel burnt with no load, as a fraction of that at rated load.
_IDLE_BURN = 0.12
_LITRES_PER_KWH = 0.27
_FAST_TICK, _SLOW_TICK = 0.25, 30.0


class EngineWiring(Wiring):
    """The engine's relays, load and ratings, and the points that show its state."""

    starter: When
    fuel_valve: When
    fails_to_start: When = NEVER
    load_percent: Quantity = 0
    demand_percent: Quantity = 0
    most_percent: Positive = 115
    speed_bias: Quantity = 0
    rated_speed: Quantity
    rated_power: Quantity = 0
    battery_rating: Quantity = 12
    tank_hours: Quantity = 0
    lowest_reading: Constant = 0
    fires_after: Constant = 2
    running_oil_pressure: Constant = 60
    coolant_at_rest: Constant = 100
    coolant_at_no_load: Constant = 175
    coolant_at_rated_load: Constant = 195
    speed: DrivenQuantity
    oil_pressure: DrivenQuantity | None = None
    coolant: DrivenQuantity | None = None
    battery: DrivenQuantity | None = None
    fuel_level: DrivenQuantity | None = None
    fuel_rate: DrivenQuantity | None = None


class Engine(Behaviour[EngineWiring]):
    """The engine itself. Its inputs are constant between two updates, so each update is exact."""

    def attach(self) -> None:
        device, wiring = self.device, self.wiring
        self._updated_at = device.clock.now()
        self._firing = False
        self._fires_at = math.inf
        self._speed = self._speed_target = 0.0
        self._coolant = self._coolant_target = wiring.coolant_at_rest
        self._fuel = amount(device, wiring.fuel_level) if wiring.fuel_level else 100.0
        self._fuel_per_second = 0.0
        self._timer = device.timer(self._update)
        ratings = (wiring.rated_speed, wiring.rated_power, wiring.battery_rating, wiring.tank_hours)
        relays = [*wiring.starter.targets, *wiring.fuel_valve.targets, *wiring.fails_to_start.targets]
        inputs = (wiring.speed, wiring.load_percent, wiring.demand_percent, wiring.speed_bias)
        device.hooks.on_change([*relays, *points_among(*inputs, *ratings)], self._update)
        if wiring.fuel_level:
            device.hooks.on_set(wiring.fuel_level, self._refuel)

    def start(self) -> None:
        self._update()

    def _refuel(self, write: Write) -> None:
        self._catch_up()
        self._fuel = bounded(float(write.value))
        self._update()

    def _update(self) -> None:
        self._catch_up()
        cranking = self.wiring.starter.holds(self.device)
        self._ignite(cranking)
        self._speed_target = self._governed_speed() if self._firing else _CRANKING_SPEED if cranking else 0.0
        self._take_load()
        self._show(cranking)
        if (wait := self._next_tick()) is None:
            self._timer.cancel()
        else:
            self._timer.start(wait)

    def _catch_up(self) -> None:
        now = self.device.clock.now()
        elapsed, self._updated_at = now - self._updated_at, now
        if self._speed < self._speed_target:
            self._speed = min(self._speed + elapsed / _RUN_UP_SECONDS, self._speed_target)
        else:
            self._speed = max(self._speed - elapsed / _RUN_DOWN_SECONDS, self._speed_target)
        gap = (self._coolant - self._coolant_target) * math.exp(-elapsed / self._coolant_lag())
        self._coolant = self._coolant_target + (gap if abs(gap) >= 0.5 else 0)
        self._fuel = max(self._fuel - elapsed * self._fuel_per_second, 0.0)

    def _ignite(self, cranking: bool) -> None:
        device, wiring, now = self.device, self.wiring, self._updated_at
        fuelled = self._fuel > 0 and wiring.fuel_valve.holds(device)
        can_fire = fuelled and not wiring.fails_to_start.holds(device)
        self._fires_at = min(self._fires_at, now + wiring.fires_after) if can_fire and cranking else math.inf
        # An engine that is still running down fires again without the starter.
        fires = can_fire and (now >= self._fires_at or self._speed > _CRANKING_SPEED)
        self._firing = fuelled and (self._firing or fires)

    def _governed_speed(self) -> float:
        """The governor holds its setting until the load asks for more than the engine can give."""
        device, wiring = self.device, self.wiring
        setting = max(1 + amount(device, wiring.speed_bias) / 100, 0)
        return setting / math.sqrt(max(amount(device, wiring.demand_percent) / wiring.most_percent, 1))

    def _take_load(self) -> None:
        device, wiring = self.device, self.wiring
        load = amount(device, wiring.load_percent) / 100
        heat = min(load, 1) + _OVERLOAD_HEATING * max(load - 1, 0)
        hot = wiring.coolant_at_no_load + heat * (wiring.coolant_at_rated_load - wiring.coolant_at_no_load)
        self._coolant_target = hot if self._firing else wiring.coolant_at_rest
        burn = _IDLE_BURN + (1 - _IDLE_BURN) * load if self._firing else 0.0
        hours = amount(device, wiring.tank_hours)
        self._fuel_per_second = 100 * burn / (3600 * hours) if hours else 0.0
        drive(device, wiring.fuel_rate, burn * _LITRES_PER_KWH * amount(device, wiring.rated_power))

    def _show(self, cranking: bool) -> None:
        device, wiring = self.device, self.wiring
        rated = amount(device, wiring.rated_speed)
        rpm = self._speed * rated
        rpm = drive(device, wiring.speed, rpm if rpm >= wiring.lowest_reading else 0)
        drive(device, wiring.oil_pressure, wiring.running_oil_pressure * min(rpm / rated, 1) if rated else 0)
        drive(device, wiring.coolant, self._coolant)
        drive(device, wiring.fuel_level, self._fuel)
        charge = _CRANKING if cranking else _CHARGING if self._firing else _RESTING
        drive(device, wiring.battery, charge * amount(device, wiring.battery_rating))

    def _coolant_lag(self) -> float:
        return _WARMING_SECONDS if self._firing else _COOLING_SECONDS

    def _next_tick(self) -> float | None:
        """About as long as the next change that a register can show takes; None at rest."""
        if self._speed != self._speed_target or self._fires_at < math.inf:
            return _FAST_TICK
        if gap := abs(self._coolant - self._coolant_target):
            return min(max(self._coolant_lag() / gap, 1.0), _SLOW_TICK)
        return _SLOW_TICK if self._fuel_per_second else None

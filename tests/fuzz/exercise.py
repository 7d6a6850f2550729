"""A random day in a device's life: queries from several masters, the bench's hand, and the passing of time."""

import contextlib
import json
import math

from relaysim.bench import views
from relaysim.bench.stimulus.signals import Signal, SignalSpec
from relaysim.bench.traffic import events
from relaysim.device import forcing
from relaysim.errors import RelaysimError
from relaysim.files.document import validate_request
from relaysim.modbus.tables import Table
from relaysim.profile.point import Bit
from tests.fuzz.requests import aimed_request, check_reply, raw_value, wild_request

_WAITS = (0, 0.001, 0.05, 0.2, 0.2, 1, 1, 3, 8, 31, 61, 301)
_EXTREMES = (0, 1, -1, 0.5, 1e-40, 1e-320, 255, 65535, 2**32, 3.4e38, -3.4e38, 1e299, math.inf, "nan", "", "on", "\0")


def points_of(profile):
    cells = (layout.point_at(address) for layout in profile.layouts if layout.spec.memory for address in (0, 7, 9999))
    return [*profile.points.values(), *filter(None, cells)]


def exercise(dice, rig, focus, steps, tally):
    """Acts on the first device. `focus` holds the points that get most of the attention."""
    running = rig.running[0]
    everything = points_of(running.device.profile)
    if dice.random() < 0.2:
        rig.bus.monitor.listeners.append(lambda event: json.dumps(events.describe(event), allow_nan=False))
    master = 0
    for _ in range(steps):
        roll, point = dice.random(), dice.choice(focus if focus and dice.random() < 0.9 else everything)
        if dice.random() < 0.1:
            master = dice.randrange(len(rig.sessions))
        if roll < 0.07:
            rig.clock.advance(dice.choice(_WAITS[:-3] if running.players else _WAITS))
        elif roll < 0.075:
            rig.reconnect(master)
        elif roll < 0.09:
            running.stop_signals()
            forcing.release(running.device)
        elif roll < 0.1:
            json.dumps(views.point_view(running, point, views.touches(rig.bus.bus_devices)), allow_nan=False)
        elif roll < 0.25 or point.table is Table.INTERNAL:
            with contextlib.suppress(RelaysimError):
                _set(dice, running, point)
                tally["values set"] += 1
        else:
            request = wild_request(dice) if roll < 0.32 else aimed_request(dice, running.device.profile, point)
            _query(dice, rig, request, master, tally)


def _query(dice, rig, request, master, tally):
    own = rig.bus.bus_devices[0].unit
    unit = own if dice.random() < 0.93 else dice.choice([0, 0, own % 247 + 1, 248, 255])
    reply = rig.ask(request, unit, master)
    tally["inputs"] += 1
    if unit != own or request[0] & 0x80:
        assert reply is None
    elif reply is None:
        assert request[:3] == b"\x08\0\4", request.hex()
        assert rig.ask(b"\3\0\0\0\1", own, master) is None
        assert rig.ask(b"\x08\0\1\0\0", own, master) is None
    else:
        check_reply(request, reply)
        tally["refused" if reply[0] & 0x80 else "answered"] += 1


def _set(dice, running, point):
    roll = dice.random()
    if point.bits and roll < 0.6:
        forcing.set_value(running.device, Bit(point, dice.choice(list(point.bits.values()))), dice.randrange(2))
    elif roll < 0.8:
        forcing.set_value(running.device, point, point.to_value(raw_value(dice, point)))
    elif roll < 0.96:
        forcing.set_value(running.device, point, dice.choice(_EXTREMES))
    else:
        first, second = (point.to_value(raw_value(dice, point)) for _ in range(2))
        shapes = [
            {"signal": "ramp", "to": first, "seconds": dice.choice([0.001, 2, 1e9])},
            {"signal": "sine", "amplitude": first, "period": dice.choice([0.001, 3])},
            {"signal": "noise", "amplitude": dice.choice([first, 1.7e308]), "seed": 1},
            {"signal": "steps", "values": [first, second], "repeat": True},
        ]
        try:
            signal = Signal.checked(point, validate_request(SignalSpec, dice.choice(shapes)))
        except ValueError as error:
            raise RelaysimError(str(error)) from None
        running.play(signal)

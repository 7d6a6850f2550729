"""Turns a record into steps of three phasors, and plays them into a relay as one signal on the device's clock."""

import itertools
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from relaysim.behaviours.relay import phasors
from relaysim.control.client import Client
from relaysim.errors import InputError, Place, Problem, RelaysimError, quote
from relaysim.replay.channels import phase_channels, primary_amps_in
from relaysim.replay.fundamental import fundamentals
from relaysim.replay.record import Channel, Record, read_record

# The point of a profile that `feeder_currents` has as `injected`.
POINT = "injected_currents"
MAX_SECONDS = 300
MAX_HERTZ = 70

_STEPS_IN_CYCLE = 4
# A smaller change than this part of the largest current makes no new step.
_LEAST_CHANGE = 0.002
_BREAKER = "breaker_status"
_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Replay:
    """A record that is ready to play: the phasors of each step as text, and when each step begins."""

    channels: list[str]
    frequency: float
    seconds: float
    highest_amps: list[float]
    times: list[float]
    steps: list[str]
    notes: list[Problem]


def load_replay(path: Path, channels: Sequence[str] = ()) -> Replay:
    """`channels` names phases A, B and C, where the record does not make them plain. Raises RelaysimError."""
    record, notes = read_record(path), list[Problem]()
    chosen = phase_channels(record, channels)
    _check_times(record)
    step, first = 1 / record.frequency / _STEPS_IN_CYCLE, record.times[0] + 1 / record.frequency
    ends = [first + index * step for index in range(int((record.times[-1] - first) / step) + 1)]
    phases = [_phasors(record, channel, ends, notes) for channel in chosen]

    times, steps, shown = [], [], phasors.from_text("")
    for index, currents in enumerate(zip(*phases, strict=True)):
        least = _LEAST_CHANGE * max(map(abs, currents))
        if not shown or any(abs(new - old) > least for new, old in zip(currents, shown, strict=True)):
            times.append(round(index * step, 6))
            steps.append(phasors.to_text(shown := currents))
    opening = [phase[0] for phase in phases]
    if phasors.negative_sequence(opening) > max(5 * phasors.negative_sequence(opening, acb=True), 1):
        fix = "set the relay's phase rotation to match, or it takes the load for negative sequence"
        notes.append(Problem(Place(str(path)), f"the phases turn in the order ACB; {fix}"))
    highest = [max(map(abs, phase)) for phase in phases]
    names, seconds = [channel.name for channel in chosen], round(len(ends) * step, 6)
    return Replay(names, record.frequency, seconds, highest, times, steps, notes)


def _check_times(record: Record) -> None:
    if not 10 <= record.frequency <= MAX_HERTZ:
        reason = f"the line frequency is {record.frequency:g} Hz; write the system's, from 10 to {MAX_HERTZ}"
        raise InputError.at(record.path, 0, f"{reason}, in the line after the channels")
    cycle = 1 / record.frequency
    for number, (earlier, later) in enumerate(itertools.pairwise(record.times), 2):
        if not later > earlier:
            reason = f"sample {number} is no later than the one before; check that the data belongs to this record"
            raise InputError.at(record.data_path, 0, reason)
        if later - earlier > 1.1 * cycle / _STEPS_IN_CYCLE:
            reason = f"sample {number} comes {later - earlier:.3g} s after the one before"
            raise InputError.at(record.data_path, 0, f"{reason}; give waveforms with at least 4 samples a cycle")
    if not cycle <= (length := record.times[-1] - record.times[0]) <= MAX_SECONDS:
        raise InputError.at(record.path, 0, f"it lasts {length:.3g} s; give one of a cycle to {MAX_SECONDS} s")


def _phasors(record: Record, channel: Channel, ends: list[float], notes: list[Problem]) -> list[complex]:
    scale, name = primary_amps_in(record, channel, notes), quote(channel.name)
    known = [(at, value * scale) for at, value in zip(record.times, channel.values, strict=True) if value == value]
    times = [at for at, _ in known]
    gaps = itertools.pairwise([record.times[0], *times, record.times[-1]])
    if max(later - earlier for earlier, later in gaps) > 1.1 / record.frequency / _STEPS_IN_CYCLE:
        reason = f"{name} has no samples for over a quarter of a cycle; choose another channel, or export it again"
        raise InputError.at(record.data_path, 0, reason)
    if not all(abs(amps) < phasors.MOST_AMPS / 2 for _, amps in known) or not abs(channel.skew_seconds) < 1:
        raise InputError.at(record.path, channel.line, f"{name} has impossible values; check the factors in this line")
    if 0 <= min(amps for _, amps in known) < max(amps for _, amps in known):
        reason = f"{name} never goes below 0, so it is probably no waveform; choose a channel of instantaneous values"
        notes.append(Problem(Place(str(record.path), channel.line), reason))
    if missing := len(record.times) - len(known):
        notes.append(Problem(Place(str(record.data_path)), f"{name} lacks {missing} of its samples; they are bridged"))
    skew = phasors.phasor(1, -math.degrees(math.tau * record.frequency * channel.skew_seconds))
    return [each * skew for each in fundamentals(times, [amps for _, amps in known], record.frequency, ends)]


def check_device(client: Client, device: str) -> None:
    """Raises RelaysimError unless the device can take a replay."""
    found = client.call("GET", "devices", device, "points", search=POINT)
    if not any(point["point"] == POINT for point in found["points"]):
        raise RelaysimError(f"{found['device']} has no point {POINT} to play a record into; choose a relay that has")


def is_breaker_open(client: Client, device: str) -> bool:
    found = client.call("GET", "devices", device, "points", search=_BREAKER)
    return any(point["point"] == _BREAKER and point["label"] == "open" for point in found["points"])


def play_replay(client: Client, device: str, replay: Replay) -> None:
    """Returns when the record has ended. The feeder's own currents are back then, also after Ctrl-C."""
    route = ("devices", device, "points", POINT)
    signal = {"signal": "steps", "values": [*replay.steps, ""], "times": [*replay.times, replay.seconds]}
    try:
        view = client.call("PUT", *route, body={"value": signal})
        while view["signal"]:
            time.sleep(_POLL_SECONDS)
            view = client.call("GET", *route)
    except KeyboardInterrupt:
        client.call("PUT", *route, body={"value": ""})
        raise
    if view["value"]:
        client.call("PUT", *route, body={"value": ""})
        raise RelaysimError(f"the replay was stopped before its end, as {POINT} was set or released")

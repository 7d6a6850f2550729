"""Which channels of a record are the three phase currents, and how their values become primary amps."""

import math
import re
from collections.abc import Sequence

from relaysim.errors import InputError, Place, Problem, RelaysimError, quote
from relaysim.replay.record import Channel, Record

_AMPS_IN = {"a": 1.0, "amp": 1.0, "amps": 1.0, "ampere": 1.0, "amperes": 1.0, "ka": 1000.0, "ma": 0.001}
_PHASE_NAMES = ("abc", "123", "rst", "ryb", "uvw")
_PHASE_FIELD = re.compile(r"(?:l|i|il)?([a-z1-3])[ng]?")
_PHASE_IN_NAME = re.compile(r"(?<![a-z])(?:i|current|phase|ph)[ _:.-]*l?([a-z1-3])(?![a-z0-9])")
# Relays also record values that they have worked out from the waveforms.
_DERIVED = re.compile(r"(?<![a-z])(mag|magnitude|rms|ang|angle|diff?|bias|rest|restraint)(?![a-z])")


def phase_channels(record: Record, wanted: Sequence[str]) -> list[Channel]:
    """The channels of phases A, B and C: those that are named, or else those that are plain from the record."""
    if not wanted:
        return _found(record)
    if len(wanted) != 3:
        raise RelaysimError(f"{len(wanted)} channels are named; name those of phases A, B and C, as in IA,IB,IC")
    chosen = [_named(record, name.strip()) for name in wanted]
    if len({channel.line for channel in chosen}) < 3:
        raise RelaysimError("one channel is named twice; name those of phases A, B and C, as in IA,IB,IC")
    return chosen


def primary_amps_in(record: Record, channel: Channel, notes: list[Problem]) -> float:
    """The primary amps for one unit of the channel's values."""
    place, name = Place(str(record.path), channel.line), quote(channel.name)
    amps = _AMPS_IN.get(channel.unit.lower() or "a")
    if amps is None:
        raise InputError([Problem(place, f"{name} is in {quote(channel.unit)}; choose a channel in A or kA")])
    if channel.side == "S":
        if not (0 < channel.primary < math.inf and 0 < channel.secondary < math.inf):
            raise InputError([Problem(place, f"{name} is in secondary amps but has no CT ratio; write it in the line")])
        return amps * channel.primary / channel.secondary
    if channel.side != "P":
        notes.append(Problem(place, f"{name} is not marked as primary or secondary; it is taken as primary amps"))
    return amps


def _currents(record: Record) -> list[Channel]:
    return [channel for channel in record.channels if channel.unit.lower() in _AMPS_IN]


def _found(record: Record) -> list[Channel]:
    waveforms = [channel for channel in _currents(record) if not _DERIVED.search(channel.name.lower())]
    by_field = [_PHASE_FIELD.fullmatch(channel.phase.lower()) for channel in waveforms]
    by_name = [_PHASE_IN_NAME.search(channel.name.lower()) for channel in waveforms]
    for matches in (by_field, by_name):
        letters = [match and match[1] for match in matches]
        complete = [names for names in _PHASE_NAMES if set(names) <= set(letters)]
        if len(complete) == 1 and all(letters.count(name) == 1 for name in complete[0]):
            return [waveforms[letters.index(name)] for name in complete[0]]
        if complete:
            raise _choose(record, "it has more than one set of phase currents")
    raise _choose(record, "its three phase currents cannot be told from their names")


def _named(record: Record, name: str) -> Channel:
    word = re.compile(rf"(?<![^\W_]){re.escape(name)}(?![^\W_])")
    loose = re.compile(word.pattern, re.IGNORECASE)
    for found in (
        [channel for channel in record.channels if channel.name == name],
        [channel for channel in record.channels if channel.name.lower() == name.lower()],
        [channel for channel in record.channels if str(channel.number) == name],
        [channel for channel in _currents(record) if name and word.search(channel.name)],
        [channel for channel in _currents(record) if name and loose.search(channel.name)],
    ):
        if len(found) == 1:
            return found[0]
        if found:
            raise _choose(record, f"{quote(name)} fits {len(found)} channels")
    raise _choose(record, f"there is no channel {quote(name)}")


def _choose(record: Record, cause: str) -> InputError:
    channels = _currents(record) or record.channels
    if len(channels) < 3:
        return InputError.at(record.path, 0, "it has fewer than three currents; give a record of all three phases")
    listed = ", ".join(f"{channel.number} {quote(channel.name)}" for channel in channels[:40])
    fix = f"give --channels (`channels` in a scenario) with three names or numbers from {listed}"
    return InputError.at(record.path, 0, f"{cause}; {fix}")

"""Names and values as users write them, to what each point is to become.

The commands, the page, scenarios, bench files and Python all come through here.
"""

import fnmatch
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from relaysim.bench.stimulus.signals import Signal, SignalSpec, typed_signal
from relaysim.device.forcing import Settings, parse_value
from relaysim.errors import NotFoundError, RelaysimError, quote
from relaysim.files.document import validate_request
from relaysim.files.scalars import to_key
from relaysim.modbus.tables import parse_span
from relaysim.pacing import Steps
from relaysim.profile import limits
from relaysim.profile.formats import Raw
from relaysim.profile.model import Profile
from relaysim.profile.point import Bit, Point, PointOrBit, point_of

# Each update of a signal keeps the line waiting.
MAX_SIGNALS = 1000

_RANGE = re.compile(r"\s*\d+\s*[-\u2013]\s*\d+\s*")

# Told of a name as it was written, and of what is wrong with it or its value.
Refuse = Callable[[str, RelaysimError], None]


@dataclass(frozen=True)
class Assignment:
    """A checked value or signal for one point or bit."""

    target: PointOrBit
    value: Raw | Signal
    # The name, pattern or range that stood for the point.
    name: str
    # Says so if the point cannot hold the value exactly.
    rounded: str = ""


def is_plural(name: str) -> bool:
    """Whether this is a pattern or a range of registers."""
    return bool(_RANGE.fullmatch(name)) or any(char in name for char in "*?[")


def finding(profile: Profile, name: str) -> Steps[list[PointOrBit]]:
    """The points or bits for which a name, a register, a pattern or a range stands."""
    if not is_plural(name):
        return [profile.find(name)]
    found: dict[PointOrBit, None] = {}
    for each in _in_range(profile, name) if _RANGE.fullmatch(name) else _matching(profile, name):
        yield
        if each:
            found[each] = None
    if not found:
        raise NotFoundError(f"no point of {profile.name} matches {quote(name)}; `relaysim map` lists them")
    return list(found)


def _in_range(profile: Profile, written: str) -> Iterator[Point | None]:
    try:
        table, addresses = parse_span(written)
    except ValueError as error:
        raise NotFoundError(str(error)) from None
    layout = profile.layouts[table]
    yield from map(layout.point_at, addresses if layout.spec.memory else ())
    yield from layout.points_in(addresses.start, len(addresses))


def _matching(profile: Profile, written: str) -> Iterator[PointOrBit | None]:
    """None stands for each point that does not match, so that a long search can pause."""
    # Inside brackets a dash is a range of characters, and elsewhere it stands for `_`.
    pattern = re.sub(r"(\[.*?\])|[- ]", lambda match: match[1] or "_", written.strip().lower()[:200])
    matches = re.compile(fnmatch.translate(pattern)).match
    for point in profile.points.values():
        yield None
        # A bank is reached through its window, unless the pattern asks for banks.
        if "@" in pattern or "@" not in point.name:
            parts: list[PointOrBit] = [Bit(point, bit) for bit in point.bits.values()] if "." in pattern else [point]
            yield from (each for each in parts if matches(each.name))


def raise_error(_: str, error: RelaysimError) -> None:
    raise error


def naming_targets(
    profile: Profile, written: Mapping[str, object], refuse: Refuse = raise_error
) -> Steps[dict[PointOrBit, str]]:
    """The key whose value each point gets. Its own name overrides a pattern, and a later pattern an earlier one."""
    names: dict[PointOrBit, str] = {}
    for name in written:
        try:
            plural = is_plural(name)
            for target in (yield from finding(profile, name)):
                yield
                if target not in names or is_plural(names[target]):
                    names[target] = name
                elif not plural:
                    raise RelaysimError(f"{target.name} is already set as {quote(names[target])}; remove one")
        except NotFoundError as error:
            is_stray_key = len(written) > 1 and to_key(name) in SignalSpec.file_keys()
            fix = "it is a key of a signal, so put the whole signal in quotes: 'POINT=ramp to=900 seconds=10'"
            refuse(name, NotFoundError(f"there is no point {quote(name)}; {fix}") if is_stray_key else error)
        except RelaysimError as error:
            refuse(name, error)
    return names


def parse_assignments(
    names: Mapping[PointOrBit, str],
    written: Mapping[str, object],
    settings: Callable[[Point], Settings],
    refuse: Refuse = raise_error,
    *,
    typed: bool = False,
) -> list[Assignment]:
    """Judge each value under the settings that it comes with, and otherwise under `settings(point)`.

    With `typed`, a person typed the values, so a signal is recognised for a text point too.
    """
    parsed: dict[PointOrBit, Assignment] = {}
    failed: set[str] = set()
    signals = 0

    def settings_of(point: Point) -> Settings:
        def raw_of(setting: Point) -> Raw | None:
            if setting not in names:
                return settings(point)(setting)
            value = parsed[setting].value if setting in parsed else None
            return None if isinstance(value, Signal) else value

        return raw_of

    for target in sorted(names, key=limits.dependency_depth):
        name, point = names[target], point_of(target)
        if name in failed:
            continue
        try:
            value = _value_or_signal(target, written[name], typed)
            if isinstance(value, SignalSpec):
                if value.seed is not None and is_plural(name):
                    # Otherwise all of the points would show the same noise.
                    value = value.model_copy(update={"seed": value.seed + signals})
                if (signals := signals + 1) > MAX_SIGNALS:
                    raise ValueError(f"more than {MAX_SIGNALS} signals would start at once; name fewer points")
                parsed[target] = Assignment(target, Signal.checked(target, value, settings_of(point)), name)
            else:
                raw = parse_value(target, value, settings_of(point))
                note = limits.rounding_note(point.resolve(settings_of(point)), value, raw) if target is point else ""
                parsed[target] = Assignment(target, raw, name, note)
        except (ValueError, RelaysimError) as error:
            failed.add(name)
            refuse(name, RelaysimError(f"{target.name}: {error}"))
    return [parsed[target] for target in names if target in parsed]


def require_scalar(value: object) -> object:
    if not isinstance(value, str | int | float):
        raise ValueError('give a number, a label, text ("" for none), or a signal')
    return value


def _value_or_signal(target: PointOrBit, value: object, typed: bool) -> object:
    if isinstance(value, str):
        point = point_of(target)
        labels = [*point.values.values(), *point.states.values(), *point.bits] if target is point else []
        if to_key(value) not in map(to_key, labels) and (typed or not point.is_text):
            value = typed_signal(value, for_text=point.is_text) or value
    if isinstance(value, dict):
        return validate_request(SignalSpec, value)
    return value if isinstance(value, SignalSpec) else require_scalar(value)

"""The values that a bench or scenario file gives to points."""

from collections.abc import Mapping

from relaysim.bench.config.plan import StartingValue
from relaysim.bench.stimulus.recording import resolve_recording
from relaysim.bench.stimulus.signals import Signal, SignalSpec, parse_step
from relaysim.errors import InputError, NotFoundError
from relaysim.files.document import Document, KeyPath
from relaysim.profile.model import Profile
from relaysim.profile.point import Point, PointOrBit


def read_values(
    document: Document, path: KeyPath, written: Mapping[str, object], profile: Profile
) -> list[StartingValue]:
    """Problems go to the document."""
    values: dict[PointOrBit, StartingValue] = {}
    for name, value in written.items():
        here = [*path, name]
        try:
            target = profile.find(name)
            if target in values:
                raise ValueError(f"{target.name} is already set on line {values[target].place.line}; remove one")
            if isinstance(value, dict):
                signal = Signal.checked(target, read_signal(document, here))
                values[target] = StartingValue(target, signal, document.place(here))
            else:
                values[target] = StartingValue(target, parse_step(target, require_scalar(value)), document.place(here))
        except InputError as error:
            document.problems += error.problems
        except NotFoundError as error:
            document.complain(here, str(error))
        except ValueError as error:
            document.complain(here, f"{name}: {error}")
    for target, entry in values.items():
        if isinstance(target, Point) and (setting := target.range_by) and not isinstance(entry.value, Signal):
            chosen = values[setting].value if setting in values else setting.format.decode(setting.default)
            try:
                if not isinstance(chosen, Signal):
                    target.require_allowed(entry.value, target.ranges.get(chosen))
            except ValueError as error:
                document.problems += InputError.at(
                    entry.place.file, entry.place.line, f"{target.name}: {error}, or change {setting.name}"
                ).problems
    return list(values.values())


def read_signal(document: Document, path: KeyPath) -> SignalSpec:
    """Raises InputError."""
    spec = document.validate(SignalSpec, path)
    return resolve_recording(spec, document.folder, document.notes)


def require_scalar(value: object) -> object:
    if not isinstance(value, str | int | float):
        raise ValueError('give a number, a label, text ("" for none), or a signal')
    return value

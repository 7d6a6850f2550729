"""The values that a bench or scenario file gives to points."""

from collections.abc import Mapping

from relaysim.bench.config.plan import StartingValue
from relaysim.bench.stimulus.assignments import naming_targets, parse_assignments
from relaysim.bench.stimulus.recording import resolve_recording
from relaysim.bench.stimulus.signals import SignalSpec
from relaysim.errors import InputError, Problem, RelaysimError
from relaysim.files.document import Document, KeyPath
from relaysim.pacing import at_once
from relaysim.profile import limits
from relaysim.profile.model import Profile


def read_values(
    document: Document, path: KeyPath, written: Mapping[str, object], profile: Profile
) -> list[StartingValue]:
    """Problems and notes go to the document."""

    def refuse(name: str, error: RelaysimError) -> None:
        document.complain([*path, name], str(error))

    values = {}
    for name, value in written.items():
        try:
            values[name] = read_signal(document, [*path, name]) if isinstance(value, dict) else value
        except InputError as error:
            document.problems += error.problems
    starting = []
    for each in parse_assignments(
        at_once(naming_targets(profile, values, refuse)), values, lambda _: limits.default_raw, refuse
    ):
        starting.append(StartingValue(each.target, each.value, document.place([*path, each.name])))
        note = Problem(starting[-1].place, f"{each.name}: {each.rounded}")
        if each.rounded and note not in document.notes:
            document.notes.append(note)
    return starting


def read_signal(document: Document, path: KeyPath) -> SignalSpec:
    """Raises InputError."""
    spec = document.validate(SignalSpec, path)
    return resolve_recording(spec, document.folder, document.notes)

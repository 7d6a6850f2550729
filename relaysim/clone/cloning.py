"""From what was seen of a device to the text of a profile that loads and was tried on the same queries."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from relaysim.behaviours.device_type import wire
from relaysim.clone.comparison.compare import compare
from relaysim.clone.comparison.difference import Difference
from relaysim.clone.entries import Keys, data_of, merge, readable_value
from relaysim.clone.findings import examine
from relaysim.clone.observation import Observation
from relaysim.clone.replay import Mismatch, replay
from relaysim.clone.standalone import identity_keys, standalone_keys
from relaysim.errors import InputError, Place, Problem
from relaysim.files.document import Document
from relaysim.files.fields import FORMAT_VERSION
from relaysim.files.writing import require_writable, write_text
from relaysim.files.yaml_writer import to_yaml
from relaysim.profile.loading.loader import is_shipped, load_profile, locate_profile, profile_from
from relaysim.profile.model import Profile
from relaysim.transport.settings import PortSettings

_ORDER = ("format", "name", "extends", "remove", "rules", "assumed", "identity", "tables", "refused", "points")


@dataclass(frozen=True)
class Base:
    """The profile that a clone extends, or that a device is compared with."""

    path: Path
    profile: Profile

    @classmethod
    def load(cls, reference: str) -> "Base":
        path = locate_profile(reference)
        profile = load_profile(path)
        wire(profile)
        return cls(path, profile)

    def reference_from(self, output: Path) -> str:
        return self.path.stem if is_shipped(self.path) else relative_path(self.path, output)


@dataclass
class Clone:
    """A profile that is ready to be written."""

    seen: Observation
    path: Path
    text: str
    profile: Profile
    mismatches: list[Mismatch]
    differences: list[Difference] = field(default_factory=list)

    @property
    def calculated(self) -> dict[str, object]:
        """The device's values of the points to which the profile's behaviours give others."""
        points = {point: data_of(self.seen, point) for mismatch in self.mismatches for point in mismatch.points}
        values = {point.name: readable_value(point, data) for point, data in points.items() if data}
        return {name: value for name, value in sorted(values.items()) if value is not None}


def require_outputs(outputs: Sequence[Path | None], inputs: Sequence[Path | None], replace: bool) -> None:
    """Checked before the work starts, as an hour with a device is not easily had again."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path in filter(None, outputs):
        if os.path.realpath(path) in taken:
            raise InputError.at(path, 0, "this file is also read or written for another purpose; choose another name")
        taken.add(os.path.realpath(path))
        require_writable(path, replace=replace)
        folder = next(parent for parent in Path(os.path.realpath(path)).parents if os.path.exists(parent))
        if not (folder.is_dir() and os.access(folder, os.W_OK)):
            raise InputError.at(path, 0, "cannot be written; check the folder and its permissions")


def relative_path(target: Path, file: Path) -> str:
    """`target` as `file` must name it. The leading dot keeps it from being taken for a shipped profile."""
    path = os.path.relpath(os.path.realpath(target), os.path.realpath(file.parent))
    return path if "." in path else f"./{path}"


def make_clone(seen: Observation, path: Path, source: str, base: Base | None, line: PortSettings | None) -> Clone:
    differences: list[Difference] = []
    if base:
        comparison = compare(base.profile, seen)
        keys, differences = comparison.corrections, comparison.differences
        merge(keys, comparison.values | {"identity": identity_keys(seen)})
        lowest, highest = base.profile.rules.units
        if not lowest <= seen.unit <= highest:
            keys["rules"]["units"] = [min(lowest, seen.unit), max(highest, seen.unit)]
    else:
        keys = standalone_keys(seen, examine(seen))
    if line and line.is_serial_line and not (base and base.profile.rules.baud == line.baud):
        keys["rules"]["baud"] = line.baud
    header = [f"Cloned from unit {seen.unit} of {source}.", "It holds the device's values, which may include secrets."]
    text, profile = render(keys, path, header, base)
    return Clone(seen, path, text, profile, replay(profile, seen), differences)


def render(keys: Keys, path: Path, header: list[str], base: Base | None) -> tuple[str, Profile]:
    """The text of a profile with these keys, and the profile that it loads as."""
    keys = {"format": FORMAT_VERSION, "name": path.stem, **keys}
    if base:
        keys["extends"] = base.reference_from(path)
    text = to_yaml({key: keys[key] for key in _ORDER if key in keys} | keys, header)
    document = Document.parse(text, path)
    # The folder of the output may not exist yet, and a path through it would then lead nowhere.
    if base and not is_shipped(base.path):
        document.data["extends"] = os.path.realpath(base.path)
    try:
        profile = profile_from(document)
        wire(profile)
    except InputError as error:
        raise UnloadableProfile(path, text, error) from None
    return text, profile


class UnloadableProfile(InputError):
    """The profile that was made does not load. Its text is kept, so that the work is not lost."""

    def __init__(self, path: Path, text: str, error: InputError) -> None:
        super().__init__(error.problems)
        self.path, self.text = path, text

    def keep(self, replace: bool) -> None:
        write_text(self.path, self.text, replace=replace)
        message = "this profile was written, but does not load; correct the lines named, or clone without --extends"
        self.problems.insert(0, Problem(Place(str(self.path)), message))

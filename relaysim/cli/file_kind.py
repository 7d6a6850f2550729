"""Tells a bench, a profile, a scenario and a snapshot apart. The schemas are imported late, as they are slow."""

import contextlib
import difflib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from relaysim.errors import InputError

if TYPE_CHECKING:
    from relaysim.files.document import Document
    from relaysim.files.fields import Spec

Kind = Literal["profile", "bench", "scenario", "snapshot"]

_USES: dict[Kind, str] = {
    "profile": "serve it with `relaysim run --profile FILE --pty LINK`, or name it in a bench file",
    "bench": "serve it with `relaysim run FILE`",
    "scenario": "play it against a running bench with `relaysim play FILE`",
    "snapshot": "load it into a running bench with `relaysim snapshot load FILE`",
}
_CAPTURES = (".pcap", ".pcapng")
_LISTS = (".csv", ".xlsx", ".xls", ".ods", ".pdf")
_INPUTS = (".yaml", ".yml", *_LISTS)


def kind_of(document: "Document") -> Kind:
    """The kind whose keys are nearest to the file's, so that a mistyped key gets the right advice."""
    from relaysim.files.scalars import to_key

    def likeness(kind: Kind) -> float:
        known = _specs()[kind].file_keys()
        keys = [to_key(key) for key in document.data]
        return sum(1 if key in known else 0.9 * bool(difflib.get_close_matches(key, known, 1, 0.75)) for key in keys)

    if isinstance(document.data.get("devices"), dict) and document.data.keys() <= {"format", "devices"}:
        return "snapshot"
    kinds: list[Kind] = ["profile", "bench", "scenario"]
    # A port's list of devices is one letter from a scenario's `device`.
    lacks_its_port = isinstance(document.data.get("devices"), list) and not document.has("steps")
    return "bench" if document.has("ports") or lacks_its_port else max(kinds, key=likeness)


@contextlib.contextmanager
def expecting(kind: Kind, file: Path | str | None) -> Iterator[None]:
    """If the file fails because it is a good one of another kind, say that, and not that its keys need mending."""
    try:
        yield
    except InputError:
        # A pipe cannot be read a second time.
        if file and os.path.isfile(file) and (other := _other_kind(kind, read_document(Path(file)))):
            raise InputError.at(file, 0, f"this is a {other} file, and not a {kind} file; {_USES[other]}") from None
        raise


@contextlib.contextmanager
def unless_a_capture(file: Path) -> Iterator[None]:
    """If a packet capture fails as a text file, name the command that reads it."""
    try:
        yield
    except InputError:
        if file.suffix.lower() in _CAPTURES and os.path.isfile(file):
            fix = "make a profile of it with `relaysim clone FILE -o PROFILE.yaml`"
            raise InputError.at(file, 0, f"this is a packet capture; {fix}") from None
        raise


def require_not_an_input(output: Path | None, flag: str) -> None:
    """For a flag that replaces its file without asking, and so would destroy one that was named by mistake."""
    if output and output.suffix.lower() in _INPUTS and os.path.isfile(output) and os.path.getsize(output):
        raise InputError.at(output, 0, f"{flag} would write over this file; give it another name")


def read_document(file: Path) -> "Document":
    """What a profile is made from is no YAML, and must not get advice on its indentation or its encoding."""
    from relaysim.files.document import Document

    with unless_a_capture(file):
        try:
            return Document.read(file)
        except InputError:
            if file.suffix.lower() in _LISTS and os.path.isfile(file):
                fix = "if it lists registers, make a profile of it with `relaysim import FILE -o PROFILE.yaml`"
                raise InputError.at(file, 0, f"this is not a YAML file; {fix}") from None
            raise


def _other_kind(expected: Kind, document: "Document") -> Kind | None:
    from relaysim.files.scalars import to_key

    with contextlib.suppress(InputError):
        if set(map(to_key, document.data)) <= set(_specs()[expected].file_keys()):
            return None
        kind = kind_of(document)
        document.validate(_specs()[kind])
        document.raise_problems()
        return kind
    return None


def _specs() -> dict[Kind, type["Spec"]]:
    from relaysim.bench.config.schema import BenchSpec
    from relaysim.bench.running.snapshot import SnapshotSpec
    from relaysim.profile.schema import ProfileSpec
    from relaysim.scenario.schema import ScenarioSpec

    return {"profile": ProfileSpec, "bench": BenchSpec, "scenario": ScenarioSpec, "snapshot": SnapshotSpec}

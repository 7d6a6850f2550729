"""A scenario file to steps that are ready to play."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from relaysim.bench.config.values import read_signal
from relaysim.bench.stimulus.assignments import require_scalar
from relaysim.bench.stimulus.recording import as_request
from relaysim.errors import InputError, Place, Problem, RelaysimError
from relaysim.files.document import Document, KeyPath
from relaysim.files.text import user_path
from relaysim.scenario.schema import ExpectStep, ReplayStep, ScenarioSpec, Step

if TYPE_CHECKING:
    from relaysim.replay.playback import Replay


@dataclass(frozen=True)
class PlannedStep:
    """A step, with its device settled and its files read."""

    spec: Step
    place: Place
    device: str = ""
    point: str | None = None
    # What a `set` gives to each name, as the API takes it: a recording has been read.
    values: dict[str, object] = field(default_factory=dict)
    replay: "Replay | None" = None


@dataclass(frozen=True)
class Scenario:
    """A scenario file that has been checked as far as is possible without a bench."""

    name: str
    file: str
    steps: list[PlannedStep]
    cleanup: list[PlannedStep]
    notes: list[Problem]


def plan_scenario(document: Document) -> Scenario:
    spec = document.validate(ScenarioSpec)
    steps, cleanup = (
        [_plan_step(document, (key, index), step, spec.device) for index, step in enumerate(getattr(spec, key))]
        for key in ("steps", "cleanup")
    )
    if not steps and not document.problems:
        document.complain(("steps",), "there is no step; add one such as `- sleep: 1`")
    document.raise_problems()
    return Scenario(spec.name or Path(document.file).stem, document.file, steps, cleanup, document.notes)


def _plan_step(document: Document, path: tuple[str, int], step: Step, default_device: str | None) -> PlannedStep:
    place, details = document.place(path), getattr(step, step.action)
    if step.action in ("sleep", "say"):
        return PlannedStep(step, place)
    device = details.device or default_device
    if not device:
        document.complain((*path, step.action), "the key 'device' is missing; add it here or at the top of the file")
    if step.expect and (remark := _remark_on(step.expect)):
        document.notes.append(Problem(place, remark))
    values = {}
    if step.set and step.set.values:
        for name, value in step.set.values.items():
            values[name] = _as_request(document, (*path, "set", "values", name), value)
    elif step.set and step.set.point:
        values[step.set.point] = _as_request(document, (*path, "set", "value"), step.set.value)
    replay = _read_replay(document, (*path, "replay"), step.replay) if step.replay else None
    return PlannedStep(step, place, device or "", getattr(details, "point", None), values, replay)


def _remark_on(expect: ExpectStep) -> str:
    if expect.low is not None and expect.high is not None and expect.low > expect.high:
        return "`min` is above `max`, so this step cannot pass; swap them"
    if expect.tolerance and expect.value is None:
        return "`tolerance` applies only to `value`; remove it, and widen `min` and `max`"
    return ""


def _read_replay(document: Document, path: KeyPath, step: ReplayStep) -> "Replay | None":
    # Imported here, as few scenarios need the reader.
    from relaysim.replay.playback import load_replay

    try:
        replay = load_replay(document.folder / user_path(step.file), step.channels)
    except InputError as error:
        document.problems += error.problems
    except RelaysimError as error:
        document.complain(path, str(error))
    else:
        document.notes += replay.notes
        return replay
    return None


def _as_request(document: Document, path: KeyPath, value: object) -> object:
    try:
        return as_request(read_signal(document, path)) if isinstance(value, dict) else require_scalar(value)
    except InputError as error:
        document.problems += error.problems
    except ValueError as error:
        document.complain(path, f"{path[-1]}: {error}")
    return None

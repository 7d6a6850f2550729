"""A scenario file to steps that are ready to play."""

from dataclasses import dataclass
from pathlib import Path

from relaysim.bench.config.values import read_signal, require_scalar
from relaysim.bench.stimulus.recording import as_request
from relaysim.errors import InputError, Place, Problem
from relaysim.files.document import Document
from relaysim.scenario.schema import ScenarioSpec, Step


@dataclass(frozen=True)
class PlannedStep:
    spec: Step
    place: Place
    device: str = ""
    point: str | None = None
    # As the API takes it: a recording has been read.
    value: object = None


@dataclass(frozen=True)
class Scenario:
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
    value = getattr(details, "value", None)
    try:
        if isinstance(value, dict):
            value = as_request(read_signal(document, (*path, "set", "value")))
        elif step.set:
            require_scalar(value)
    except InputError as error:
        document.problems += error.problems
    except ValueError as error:
        document.complain((*path, "set", "value"), f"value: {error}")
    return PlannedStep(step, place, device or "", getattr(details, "point", None), value)

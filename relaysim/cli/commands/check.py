import difflib
import os
from pathlib import Path

import click

from relaysim.behaviours.device_type import wire
from relaysim.bench.config.loader import plan_bench
from relaysim.bench.config.schema import BenchSpec
from relaysim.bench.running.device import RunningDevice
from relaysim.cli.output import print_json, print_notes, printable
from relaysim.cli.remote import json_option
from relaysim.clock import Clock
from relaysim.errors import InputError, NotFoundError, Problem
from relaysim.files.document import Document
from relaysim.files.fields import Spec
from relaysim.files.scalars import to_key
from relaysim.profile.loading.loader import locate_profile, profile_from
from relaysim.profile.schema import ProfileSpec
from relaysim.scenario.loader import plan_scenario
from relaysim.scenario.schema import ScenarioSpec


@click.command("check")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@json_option
def command(files: tuple[str, ...], as_json: bool) -> None:
    """Check a bench, profile or scenario file, and list all of its errors."""
    problems: list[Problem] = []
    verdicts = {}
    for file in files:
        try:
            verdicts[file] = _check(Document.read(_locate(file)))
        except InputError as error:
            problems += error.problems
    if not as_json:
        for file, verdict in verdicts.items():
            click.echo(printable(f"{file}: ok, {verdict}"))
    if problems:
        raise InputError(problems)
    if as_json:
        print_json({"ok": verdicts})


def _locate(file: str) -> Path:
    try:
        return Path(file) if os.path.exists(file) else locate_profile(file)
    except NotFoundError:
        return Path(file)


def _check(document: Document) -> str:
    kind = _kind(document)
    if kind is BenchSpec:
        plan = plan_bench(document)
        print_notes(plan.notes)
        # Behaviours have the last word on starting values, so each device that has some is started.
        for device in plan.devices.values():
            if device.values:
                RunningDevice(device, Clock(), None).close()
        return f"a bench with {_counted(len(plan.devices), 'device')} on {_counted(len(plan.ports), 'port')}"
    if kind is ScenarioSpec:
        scenario = plan_scenario(document)
        print_notes(scenario.notes)
        return f"a scenario of {_counted(len(scenario.steps), 'step')}"
    profile = wire(profile_from(document)).profile
    print_notes(profile.notes)
    return f"the profile {profile.name} with {_counted(len(profile.points), 'point')}"


def _kind(document: Document) -> type[Spec]:
    """The schema that the file's keys are nearest to, so that a mistyped key gets the right advice."""

    def likeness(spec: type[Spec]) -> float:
        known = spec.file_keys()
        keys = [to_key(key) for key in document.data]
        return sum(1 if key in known else 0.9 * bool(difflib.get_close_matches(key, known, 1, 0.75)) for key in keys)

    kinds: list[type[Spec]] = [ProfileSpec, BenchSpec, ScenarioSpec]
    return BenchSpec if document.has("ports") else max(kinds, key=likeness)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

import click

from relaysim.behaviours.device_type import wire
from relaysim.bench.config.loader import plan_bench
from relaysim.bench.running.device import start_device
from relaysim.bench.running.snapshot import SnapshotSpec
from relaysim.bench.running.state_file import require_folder
from relaysim.cli.file_kind import kind_of, read_document
from relaysim.cli.output import print_json, print_line, print_notes
from relaysim.cli.remote import json_option
from relaysim.clock import Clock
from relaysim.control.page.access import require_token
from relaysim.errors import InputError, NotFoundError, Problem, RelaysimError, counted
from relaysim.files.document import Document
from relaysim.pacing import at_once
from relaysim.profile.loading.loader import locate_profile, profile_from
from relaysim.scenario.loader import plan_scenario


@click.command("check")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--http-token", metavar="TOKEN", envvar="RELAYSIM_HTTP_TOKEN", help="The token that `run` will be given.")
@json_option
def command(files: tuple[str, ...], http_token: str | None, as_json: bool) -> None:
    """Check a bench, profile, scenario or snapshot file. It lists all of the file's errors."""
    problems: list[Problem] = []
    verdicts = {}
    for file in files:
        try:
            verdicts[file] = _check(read_document(_locate(file)), http_token)
        except InputError as error:
            problems += error.problems
    if not as_json:
        for file, verdict in verdicts.items():
            print_line(f"{file}: ok, {verdict}")
    if problems:
        raise InputError(problems)
    if as_json:
        print_json({"ok": verdicts})


def _locate(file: str) -> Path:
    try:
        return Path(file) if os.path.exists(file) else locate_profile(file)
    except NotFoundError:
        return Path(file)


def _check(document: Document, http_token: str | None) -> str:
    kind = kind_of(document)
    if kind == "bench":
        return _check_bench(document, http_token)
    if kind == "snapshot":
        devices = document.validate(SnapshotSpec).devices
        document.raise_problems()
        return f"a snapshot of {counted(len(devices), 'device')}, whose values are checked when it is loaded"
    if kind == "scenario":
        scenario = plan_scenario(document)
        print_notes(scenario.notes)
        return f"a scenario of {counted(len(scenario.steps), 'step')}"
    profile = wire(profile_from(document)).profile
    print_notes(profile.notes)
    return f"the profile {profile.name} with {counted(len(profile.points), 'point')}"


def _check_bench(document: Document, http_token: str | None) -> str:
    """Also makes the checks that `run` makes only as it starts, as far as they need nothing opened."""
    plan = plan_bench(document)
    print_notes(plan.notes)
    with _problems_at(document, "http"):
        if plan.http:
            require_token(plan.http, http_token or plan.http_token)
    with _problems_at(document, "state_dir"):
        if plan.state_dir:
            require_folder(plan.state_dir)
    # Behaviours have the last word on starting values, so each device that has some is started.
    for device in plan.devices.values():
        with _problems_at(document, "ports"):
            if device.values:
                at_once(start_device(device, Clock())).close()
    document.raise_problems()
    return f"a bench with {counted(len(plan.devices), 'device')} on {counted(len(plan.ports), 'port')}"


@contextlib.contextmanager
def _problems_at(document: Document, key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        document.problems += error.problems
    except RelaysimError as error:
        document.report([key], str(error))

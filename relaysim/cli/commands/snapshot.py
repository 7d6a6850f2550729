import contextlib
from pathlib import Path

import click

from relaysim.cli.file_kind import expecting
from relaysim.cli.output import print_json, print_line, print_notes
from relaysim.cli.remote import remote
from relaysim.control.client import Client
from relaysim.errors import Problem, counted
from relaysim.files.text import read_text
from relaysim.files.writing import write_text


@click.group("snapshot")
def command() -> None:
    """Save or restore the bench's settings, inputs and counters."""


@command.command("save")
@click.argument("file", type=Path)
@click.option("--force", is_flag=True, help="Replace FILE even if it is not an earlier snapshot.")
@remote
def save(client: Client, file: Path, force: bool, as_json: bool) -> None:
    """Write every device's settings, inputs and counters to FILE. Forced values, signals and faults are left out."""
    result = client.call("GET", "snapshot")
    heading = result["text"].partition("\n")[0].encode()
    with contextlib.suppress(OSError):
        force = force or (file.is_file() and (file.read_bytes().startswith(heading) or not file.stat().st_size))
    write_text(file, result["text"], replace=force)
    _tell("saved", "to", file, result["devices"], as_json)


@command.command("load")
@click.argument("file", type=Path)
@remote
def load(client: Client, file: Path, as_json: bool) -> None:
    """Restart the devices that FILE names with its values. If it has an error, nothing changes."""
    notes: list[Problem] = []
    text = read_text(file, notes)
    print_notes(notes)
    with expecting("snapshot", file):
        result = client.call("PUT", "snapshot", body={"text": text, "file": str(file)})
    for note in result["notes"]:
        print_line(note, err=True)
    _tell("loaded", "from", file, result["devices"], as_json)


def _tell(verb: str, preposition: str, file: Path, devices: list[str], as_json: bool) -> None:
    if as_json:
        print_json({verb: str(file), "devices": devices})
    else:
        print_line(f"{verb} {counted(len(devices), 'device')} {preposition} {file}")

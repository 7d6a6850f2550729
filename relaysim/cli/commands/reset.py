import contextlib
import os
from pathlib import Path

import click

from relaysim.cli.control_option import control_option
from relaysim.cli.output import print_json, print_line
from relaysim.cli.remote import connect, json_option
from relaysim.errors import NotFoundError, RelaysimError, quote, suggest


@click.command("reset")
@click.argument("device")
@click.option("--state-dir", type=Path, help="With no daemon running: forget the device's settings in this folder.")
@control_option()
@json_option
def command(device: str, state_dir: Path | None, control: str | None, as_json: bool) -> None:
    """Return a device to its defaults, and forget its stored settings."""
    result = _forget(device, state_dir) if state_dir else connect(control).call("POST", "devices", device, "reset")
    print_json(result) if as_json else print_line(f"{result['reset']} is back at its defaults")


def _forget(device: str, folder: Path) -> dict[str, str]:
    # Imported here, as the usual form needs no SQLite.
    from relaysim.bench.running.state_file import FILE_NAME, StateFile

    folder = Path(os.path.expanduser(folder))
    if not os.path.exists(folder / FILE_NAME):
        raise NotFoundError(
            f"found no {FILE_NAME} in {folder}; give the bench's `state_dir`, as a user who can write it"
        )
    with contextlib.closing(StateFile(folder)) as file:
        if device not in file.rows:
            other = f"; if you meant another device, {suggest(device, file.rows)}" if file.rows else ""
            raise NotFoundError(f"nothing is stored for {quote(device)}, so it starts from its defaults{other}")
        file.change(device, [], forget=True)
    if file.failure:
        raise RelaysimError(f"cannot change {file.path} ({file.failure}); free some disk space")
    return {"reset": device}

"""What the commands that talk to a running daemon share."""

import functools
import os
import signal
from pathlib import Path
from typing import Any

import click

from relaysim.cli.control_option import Command, control_option
from relaysim.cli.output import printable
from relaysim.control.client import Client, client_for_bench


def json_option(command: Command) -> Command:
    def remember(context: click.Context, _: click.Parameter, wanted: bool) -> bool:
        # So that an error is reported as JSON too.
        context.meta["json"] = wanted
        return wanted

    return click.option("--json", "as_json", is_flag=True, callback=remember, help="Print JSON.")(command)


def connect(control: str | None) -> Client:
    if not control or not (control.lower().endswith((".yaml", ".yml")) or os.path.isfile(control)):
        return Client(Path(control) if control else None)
    # Imported here, as only this form reads a file.
    from relaysim.files.document import Document
    from relaysim.files.scalars import to_key
    from relaysim.files.text import user_path

    # Only the one key is read, so that a daemon can be reached while its file is being edited.
    document = Document.read(Path(control))
    named = next((value for key, value in document.data.items() if to_key(key) == "control"), None)
    return client_for_bench(Path(control), document.folder / user_path(named) if isinstance(named, str) else None)


def remote(command: Command) -> Command:
    """Adds --control and --json, and passes a Client first."""

    @functools.wraps(command)
    def with_client(control: str | None, **arguments: Any) -> None:
        command(connect(control), **arguments)

    return control_option()(json_option(with_client))


def stop_as_by_ctrl_c() -> None:
    """SIGINT is named too, as a script's background job starts with it ignored."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)


def print_points(result: dict[str, Any]) -> None:
    """Print a reply that holds one point, or many under `points`."""
    click.echo("\n".join(printable(f"{v['point']} = {describe_point(v)}") for v in result.get("points", [result])))


def describe_point(view: dict[str, Any]) -> str:
    """The value, with its code if a label hides it, and what is forcing it."""
    code = f" ({view['value']})" if view["label"] and view["value"] != view["label"] else ""
    forced = f"  [{view['signal']} signal]" if view["signal"] else "  [held]" if view["held"] else ""
    if view["signal"] == "raw":
        forced = f"  [raw {' '.join(view['words'])}]"
    return f"{view['text']}{code}{forced}"

"""What the commands that talk to a running daemon share."""

import functools
import signal
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from relaysim.cli.output import printable
from relaysim.control.client import Client
from relaysim.control.paths import ENVIRONMENT_VARIABLE

Command = Callable[..., None]


def json_option(command: Command) -> Command:
    def remember(context: click.Context, _: click.Parameter, wanted: bool) -> bool:
        # So that an error is reported as JSON too.
        context.meta["json"] = wanted
        return wanted

    return click.option("--json", "as_json", is_flag=True, callback=remember, help="Print JSON.")(command)


def control_option(command: Command) -> Command:
    about = "The daemon's socket, or the bench file that names it. By default the daemon is looked for."
    return click.option("--control", metavar="SOCKET", envvar=ENVIRONMENT_VARIABLE, help=about)(command)


def connect(control: str | None) -> Client:
    if control and control.lower().endswith((".yaml", ".yml")):
        # Imported here, as only this rare form needs the slow schemas.
        from relaysim.bench.config.loader import load_bench

        return Client(load_bench(Path(control)).control)
    return Client(Path(control) if control else None)


def remote(command: Command) -> Command:
    """Adds --control and --json, and passes a Client first."""

    @functools.wraps(command)
    def with_client(control: str | None, **arguments: Any) -> None:
        command(connect(control), **arguments)

    return control_option(json_option(with_client))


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

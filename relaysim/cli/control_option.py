"""The --control option. It stands apart from `remote`, so that `run` need not import the client."""

from collections.abc import Callable

import click
from click.core import ParameterSource

from relaysim.control.paths import ENVIRONMENT_VARIABLE

Command = Callable[..., None]


def control_option(
    about: str = "The daemon's socket, or the bench file that it serves. By default the daemon is looked for.",
) -> Callable[[Command], Command]:
    def choose(context: click.Context, _: click.Parameter, given: str | None) -> str | None:
        """The flag may also stand before the command, where it overrides the environment too."""
        if context.get_parameter_source("control") is ParameterSource.COMMANDLINE:
            return given
        return context.meta.get("control") or given

    return click.option("--control", metavar="SOCKET", envvar=ENVIRONMENT_VARIABLE, callback=choose, help=about)

"""The group of commands. Each subcommand is a module with a `command`, imported only when it is used."""

import pkgutil
import sys
from typing import Any

import click

from relaysim import __version__
from relaysim.cli import commands, import_quietly
from relaysim.cli.output import print_error
from relaysim.errors import RelaysimError, quote, suggest

# A module whose name Python reserves, such as `import_`, ends in an underscore.
_MODULES = {module.name.rstrip("_"): module.name for module in pkgutil.iter_modules(commands.__path__)}


class _Commands(click.Group):
    """Finds each subcommand by its module, and prints a user's error without a traceback."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            ctx.fail(f"there is no command {quote(cmd_name)}; {suggest(cmd_name, _MODULES)}")
        command: click.Command = import_quietly(f"{commands.__name__}.{_MODULES[cmd_name]}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except RelaysimError as error:
            print_error(error, as_json=ctx.meta.get("json", False))
            ctx.exit(1)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, message="relaysim %(version)s")
@click.option("--control", metavar="SOCKET", help="The daemon's control socket; it may also follow the command.")
@click.pass_context
def group(context: click.Context, control: str | None) -> None:
    """Answer a Modbus master as real field devices do. `relaysim run` starts a demo."""
    context.meta["control"] = control
    # Names and labels come from users' files, and the terminal's encoding may lack their letters.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")

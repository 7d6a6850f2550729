"""Writes the command reference from the commands' own help: python -m tests.docs.commands"""

import click

from relaysim.cli.group import group
from tests.support.daemons import ROOT

PAGE = ROOT / "docs/reference/commands.md"
HEAD = """# Commands

This page is generated from the commands' own `--help`.

## Exit codes

| Code | Meaning |
|---|---|
| 0 | The command did what was asked. `run` also ends with 0 after Ctrl-C or SIGTERM. |
| 1 | It could not, and a message says why; or `check`, `play` or `compare` found an error or a difference. |
| 2 | The command line itself is wrong, such as an unknown flag or a missing argument. |
"""


def _sections(command, name, parent=None):
    context = click.Context(command, parent, name, terminal_width=110, help_option_names=["-h", "--help"])
    yield f"## {context.command_path}\n\n```text\n{command.get_help(context)}\n```\n"
    for child in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from _sections(command.get_command(context, child), child, context)


def reference():
    return "\n".join([HEAD, *_sections(group, "relaysim")])


if __name__ == "__main__":
    PAGE.write_text(reference())

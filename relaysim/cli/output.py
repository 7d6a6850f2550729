"""Printing for people and for scripts."""

import json
from collections.abc import Iterable, Mapping, Sequence

import click

from relaysim.errors import InputError, Problem, RelaysimError, printable

__all__ = ["counts", "print_error", "print_json", "print_line", "print_notes", "print_table", "printable"]

# One long cell must not push every other row's next column off the screen.
_WIDEST_COLUMN = 56


def print_line(text: str, err: bool = False) -> None:
    click.echo(printable(text), err=err)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], indent: str = "") -> None:
    """Plain aligned columns, one line a row and nothing cut, so that grep works on it."""
    cells = [[printable("" if cell is None else str(cell)) for cell in row] for row in [headings, *rows]]
    widths = [
        max((len(row[i]) for row in cells if len(row[i]) <= _WIDEST_COLUMN), default=0) for i in range(len(headings))
    ]
    lines = [(indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells]
    click.echo("\n".join([click.style(lines[0], bold=True), *lines[1:]]))


def print_json(value: object) -> None:
    click.echo(json.dumps(value, indent=2))


def print_notes(notes: Iterable[Problem]) -> None:
    for note in notes:
        print_line(f"{note.place}: note: {note.message}", err=True)


def print_error(error: RelaysimError, as_json: bool = False) -> None:
    if as_json:
        print_json({"error": str(error)})
    lines = map(str, error.problems) if isinstance(error, InputError) else [f"error: {error}"]
    click.echo("\n".join(map(printable, lines)), err=True)


def counts(tally: Mapping[str, int]) -> str:
    return ", ".join(f"{name} x{count}" for name, count in tally.items()) or "-"

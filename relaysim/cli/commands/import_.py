"""`relaysim import`: a register list or a manual to a profile."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from relaysim.behaviours.device_type import wire
from relaysim.cli.file_kind import expecting, unless_a_capture
from relaysim.cli.output import print_json, printable
from relaysim.cli.remote import json_option
from relaysim.importer import summary
from relaysim.importer.convert import NothingWrittenError, import_list
from relaysim.importer.options import Options
from relaysim.importer.report import ImportReport, OpenQuestionsError, Question


def _one_of(*words: str) -> click.Choice[str]:
    return click.Choice(words, case_sensitive=False)


def _pairs(_context: click.Context, option: click.Parameter, written: tuple[str, ...]) -> dict[str, str]:
    pairs = [text.rpartition("=") for text in written]
    if not all((left.strip() or option.name == "types") and right.strip() for left, _, right in pairs):
        raise click.BadParameter(f"write it as {option.metavar}")
    return {left.strip(): right.strip() for left, _, right in pairs}


def _pair_option(
    flag: str, name: str, metavar: str, about: str
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(flag, name, multiple=True, metavar=metavar, callback=_pairs, help=f"{about} May be repeated.")


_ORDER = _one_of("high-first", "low-first")


@click.command("import")
@click.argument("source", metavar="LIST", type=click.Path(path_type=Path, readable=False))
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="PROFILE.yaml",
    type=click.Path(path_type=Path, readable=False),
    help="The profile to write.",
)
@click.option("--extends", metavar="PROFILE", help="Add the rows to this profile, and keep its rules and behaviours.")
@click.option("--name", metavar="NAME", help="The profile's name; by default that of its file.")
@click.option("--sheet", metavar="NAME", help="The sheet to read, where a workbook has several.")
@click.option("--pages", metavar="A-B", help="The pages of a PDF file to read, such as 200-260 or 3,5-7.")
@click.option("--encoding", metavar="NAME", help="The code page of a file that is neither Unicode nor Windows-1252.")
@_pair_option(
    "--column",
    "columns",
    "COLUMN=MEANING",
    "What a column holds, by its heading or number: Nr=register, 3=type or Mode=ignore.",
)
@_pair_option("--rows", "rows", "COLUMN=VALUE", "Import only the rows with this cell, such as SlaveID=2.")
@_pair_option(
    "--type",
    "types",
    "[SPELLING=]TYPE",
    "What a type in the list means, perhaps with a scale: INT=uint16 or '2=int16*0.1'. "
    "Alone, it is the type of all rows that have none.",
)
@click.option(
    "--addressing",
    type=_one_of("0-based", "1-based", "manual", "40000-based"),
    help="Whether the list calls the first holding register 0, 1, 40001 or 40000.",
)
@click.option("--hex", is_flag=True, help="The addresses are hex, though they have no 0x.")
@click.option(
    "--page-size",
    metavar="N",
    help="The addresses are a page and an offset, and mean N x page + offset. With none, they are not.",
)
@click.option(
    "--table",
    type=_one_of("holding", "input", "coils", "discrete", "by-access"),
    help="The table of plain addresses. With by-access, read-only rows are input registers or discrete inputs, and the "
    "others holding registers or coils.",
)
@click.option("--word-order", type=_ORDER, help="The order of the registers of a 32- or 64-bit value: ABCD or CDAB.")
@click.option("--bitmap-word-order", type=_ORDER, help="The same for bit maps, where it differs.")
@click.option(
    "--byte-order", type=_ORDER, help="The order of the two bytes in a register; low-first for BADC and DCBA."
)
@click.option("--wide", multiple=True, metavar="FIRST-LAST", help="Wire addresses that hold 32 bits each (Enron).")
@click.option("--scale", type=_one_of("multiply", "divide"), help="What the list's scale does to the raw number.")
@click.option(
    "--limits", type=_one_of("raw", "engineering"), help="How min, max, step and default beside a scale are given."
)
@click.option("--decimal", type=_one_of("point", "comma"), help="The list's decimal mark.")
@click.option(
    "--gaps",
    type=_one_of("refuse", "zero", "ffff"),
    help="What a read of registers between the points gets: exception 02 (the default), 0000 or FFFF.",
)
@click.option(
    "--strict",
    is_flag=True,
    help="Write nothing if a row would be skipped, or a cell of a column that is read would be left out.",
)
@click.option("--force", is_flag=True, help="Replace the profile if it exists.")
@click.option("-v", "--verbose", is_flag=True, help="Show every point, and the notes on every row.")
@json_option
def command(source: Path, output: Path, verbose: bool, as_json: bool, **options: Any) -> None:
    """Turn a register list or a manual into a profile.

    LIST is a CSV, .xlsx, .xls or .ods table, a PDF manual, or Home Assistant's YAML with a `modbus:` key. The summary
    says how each column was read, and shows three points as they will be on the wire: compare them with the manual.

    On a terminal, the command asks what the list leaves open. Elsewhere it stops and names the flags that it needs.
    """
    is_terminal = not as_json and all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr))
    try:
        with expecting("profile", options["extends"]), unless_a_capture(source):
            imported = import_list(source, output, Options(**options), wire, _ask if is_terminal else None)
    except OpenQuestionsError as error:
        if not as_json:
            raise
        print_json({"error": str(error), "questions": [summary.question_record(q) for q in error.questions]})
        sys.exit(1)
    except NothingWrittenError as error:
        if as_json:
            print_json({"error": str(error), **summary.report_record(error.report)})
            sys.exit(1)
        _print_report(error.report, verbose, err=True)
        raise
    if as_json:
        print_json(summary.import_record(imported, output))
        return
    _print_report(imported.report, verbose, err=False)
    _print([*summary.sample_lines(imported, verbose), *summary.closing_lines(imported, output)])


def _print_report(report: ImportReport, verbose: bool, *, err: bool) -> None:
    _print(summary.column_lines(report), err=err)
    _print(summary.note_lines(report, verbose), err=True)


def _print(lines: list[str], *, err: bool = False) -> None:
    if lines:
        click.echo("\n".join(map(printable, lines)), err=err)


def _ask(question: Question) -> str:
    choices = question.choices
    _print(
        [f"{question.place}: {question.message}", *(f"  {n}. {text}" for n, text in enumerate(choices, 1))], err=True
    )
    while True:
        answer: str = click.prompt(question.flag, err=True).strip()
        # A sheet may be named 2, so a name counts before a number.
        known = {str(n): text for n, text in enumerate(choices, 1)} | {text.lower(): text for text in choices}
        if answer.lower() in known:
            return known[answer.lower()]
        _print([f"Give a number from 1 to {len(choices)}, or press Ctrl-C to stop."], err=True)

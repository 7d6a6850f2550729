"""`relaysim import`: a register list to a profile."""

import shlex
from pathlib import Path
from typing import Any

import click

from relaysim.behaviours.device_type import wire
from relaysim.cli.output import print_notes, printable
from relaysim.importer.convert import import_list
from relaysim.importer.options import Options


def _one_of(*words: str) -> click.Choice[str]:
    return click.Choice(words, case_sensitive=False)


def _pairs(_context: click.Context, option: click.Parameter, written: tuple[str, ...]) -> dict[str, str]:
    pairs = [text.rpartition("=") for text in written]
    if not all(left.strip() and right.strip() for left, _, right in pairs):
        raise click.BadParameter(f"write it as {option.metavar}")
    return {left.strip(): right.strip() for left, _, right in pairs}


_ORDER = _one_of("high-first", "low-first")


@click.command("import")
@click.argument("source", metavar="MAP.csv|MAP.xlsx", type=click.Path(path_type=Path, readable=False))
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="PROFILE.yaml",
    type=click.Path(path_type=Path, readable=False),
    help="The profile to write.",
)
@click.option("--word-order", type=_ORDER, help="Of 32- and 64-bit values: ABCD or CDAB.")
@click.option("--bitmap-word-order", type=_ORDER, help="Of bit maps, where it differs.")
@click.option("--extends", metavar="PROFILE", help="Add the rows to this profile, and keep its rules and behaviours.")
@click.option("--addressing", type=_one_of("0-based", "1-based", "manual"), help="The first register is 0, 1 or 40001.")
@click.option("--hex", is_flag=True, help="The addresses are hex, though they have no 0x.")
@click.option("--table", type=_one_of("holding", "input", "coils", "discrete"), help="For offsets with no table.")
@click.option("--limits", type=_one_of("raw", "engineering"), help="Min, max, step and default beside a scale.")
@click.option("--scale", type=_one_of("multiply", "divide"), help="What the scale does to the raw number.")
@click.option("--decimal", type=_one_of("point", "comma"), help="The list's decimal mark.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="HEADING=MEANING",
    callback=_pairs,
    help="Such as Nr=register or Mode=ignore; may be repeated.",
)
@click.option(
    "--type",
    "types",
    multiple=True,
    metavar="SPELLING=TYPE",
    callback=_pairs,
    help="Such as INT=uint16; may be repeated.",
)
@click.option("--encoding", metavar="NAME", help="Of a CSV file that is neither Unicode nor Windows-1252.")
@click.option("--sheet", metavar="NAME", help="Of a workbook with several.")
@click.option("--name", metavar="NAME", help="The profile's name; by default that of its file.")
@click.option("--strict", is_flag=True, help="Write nothing if a row or a cell would be left out.")
@click.option("--force", is_flag=True, help="Replace the profile if it exists.")
def command(source: Path, output: Path, **options: Any) -> None:
    """Turn a register list into a profile."""
    imported = import_list(source, output, Options(**options), wire)
    report = imported.report
    print_notes(report.everything())
    counts = [_counted(imported.points, "point"), f"{_counted(len(report.skipped), 'row')} skipped"]
    if report.dropped:
        counts.append(f"{_counted(len(report.dropped), 'cell')} left out")
    reference = shlex.quote(str(output) if output.suffix else f"{output.parent}/{output.name}")
    unit = imported.profile.rules.units[0]
    click.echo(printable(f"Wrote {output}: {', '.join(counts)}."))
    click.echo(printable(f"Run it: relaysim run --profile {reference} --unit {unit} --pty /tmp/relaysim/bus1"))


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"

"""`relaysim map`: the points of a profile."""

import click

from relaysim.cli.file_kind import expecting
from relaysim.cli.output import print_json, print_notes, print_table, printable
from relaysim.errors import NotFoundError, quote, suggest
from relaysim.profile.export import to_csv
from relaysim.profile.listing import (
    HEADINGS,
    listed_memory,
    listed_points,
    memory_record,
    memory_row,
    record,
    table_row,
)
from relaysim.profile.loading.loader import load_profile


@click.command("map")
@click.argument("reference", metavar="PROFILE")
@click.argument("wanted", metavar="[FILTER]", default="")
@click.option(
    "--format", "form", type=click.Choice(["table", "csv", "json"], case_sensitive=False), help="By default a table."
)
@click.option("--csv", "as_csv", is_flag=True, help="Every key of each point, for a spreadsheet or `relaysim import`.")
@click.option("--json", "as_json", is_flag=True, help="Every key of each point, for a script.")
def command(reference: str, wanted: str, form: str | None, as_csv: bool, as_json: bool) -> None:
    """List the registers of a profile.

    PROFILE is a shipped name or a file. FILTER is a register (40030), a range (40001-40099), or part of the name of a
    point, a bit or a section. Without a filter, the table ends with what the profile assumes where the manual is
    silent.
    """
    forms = {name for name in (form, "csv" if as_csv else None, "json" if as_json else None) if name}
    if len(forms) > 1:
        raise click.UsageError("give only one of --format, --csv and --json")
    with expecting("profile", reference):
        profile = load_profile(reference)
    print_notes(profile.notes)
    points, memory = listed_points(profile, wanted), listed_memory(profile, wanted)
    if wanted and not points and not memory:
        fix = suggest(wanted, profile.points, "leave out the filter to see them all")
        raise NotFoundError(f"no point of {profile.name} matches {quote(wanted)}; {fix}")
    if "csv" in forms:
        text = to_csv(points, memory)
        # Without the mark, Excel reads the file in the local code page.
        click.echo(text.encode("utf-8" if text.isascii() else "utf-8-sig"), nl=False)
    elif "json" in forms:
        print_json([*map(record, points), *map(memory_record, memory)])
    else:
        print_table(HEADINGS, [*map(table_row, points), *map(memory_row, memory)])
        if profile.assumed and not wanted:
            click.secho("\nAssumed, where the manual is silent:", bold=True)
            click.echo("\n".join(printable(f"  {topic}: {text}") for topic, text in profile.assumed.items()))

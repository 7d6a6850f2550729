"""`relaysim compare`: where a real device and a profile differ."""

from pathlib import Path
from typing import Any

import click

from relaysim.cli.device_source import FILE, Source, notes_on, say, source_options
from relaysim.cli.file_kind import expecting
from relaysim.cli.output import print_json, print_line, print_table
from relaysim.cli.remote import json_option
from relaysim.clone.cloning import Base, UnloadableProfile, render, require_outputs
from relaysim.clone.comparison.compare import Comparison, compare, left_over
from relaysim.clone.sources import Gathered
from relaysim.errors import counted
from relaysim.files.writing import write_text


@click.command("compare")
@click.argument("profile")
@click.argument("capture", metavar="[CAPTURE]", required=False, type=FILE)
@click.option("-o", "--output", metavar="FILE.yaml", type=FILE, help="Write the corrections as an extending profile.")
@click.option("--force", is_flag=True, help="Replace that file if it exists.")
@json_option
@source_options
def command(profile: str, output: Path | None, force: bool, as_json: bool, **options: Any) -> None:
    """Say where a real device and a profile differ.

    The device is a live one, read with --tcp or --serial, or is in a CAPTURE (a pcap or pcapng file, or a text log of
    hex frames). A live device is sent nothing but reads, yet on some devices a read has effects.

    The exit code is 0 if they agree, and 1 if they differ or the comparison could not be finished.
    """
    source = Source(**options)
    source.check("a capture file, --tcp or --serial", has_profile=True)
    with expecting("profile", profile):
        base = Base.load(profile)
    require_outputs([output], [source.capture, base.path], force)
    gathered = Gathered()
    source.gather(gathered, base.profile)
    (seen,) = source.choose(gathered, "")
    comparison = compare(base.profile, seen)
    header = [f"Corrections to {base.profile.name}, from unit {seen.unit} of {source.name}."]
    notes = notes_on(gathered, [seen])
    try:
        text, corrected = render(comparison.corrections, output or Path("corrections.yaml"), header, base)
        comparison.differences += left_over(corrected, seen)
    except UnloadableProfile as error:
        text = error.text
        notes += [f"the corrections need an edit: {problem}" for problem in error.problems[:5]]
    if output:
        write_text(output, text, replace=force)
    # A capture that ends early still shows all that it has, but a scan that does has left registers out.
    complete = not gathered.skipped.cut_short or (source.capture is not None and not gathered.interrupted)
    agree = complete and not comparison.differences
    registers = sum(len(words) for words in seen.words.values())
    if as_json:
        print_json(
            {"profile": base.profile.name, "unit": seen.unit, "agree": agree, "complete": complete}
            | {"registers": registers, "differences": [difference.as_json() for difference in comparison.differences]}
            | {"assumed": [assumption._asdict() for assumption in comparison.assumptions], "notes": notes}
        )
    else:
        for note in notes:
            say(f"note: {note}")
        _print_tables(comparison)
        verdict = counted(len(comparison.differences), "difference") if comparison.differences else "no difference"
        scope = f"{counted(registers, 'answered register')}{'' if complete else ', before it was cut short'}"
        print_line(f"{base.profile.name} and {seen}: {verdict} in {scope}.")
        if output:
            print_line(f"Wrote {output}.")
    raise SystemExit(0 if agree else 1)


def _print_tables(comparison: Comparison) -> None:
    if comparison.differences:
        rows = [(each.kind, each.subject, each.profile, each.device) for each in comparison.differences]
        print_table(("Difference", "In", "Profile", "Device"), rows)
        click.echo()
    if settled := [(each.rule, each.verdict, each.device) for each in comparison.assumptions if each.verdict != "open"]:
        print_table(("Assumed", "Verdict", "Device"), settled)
        click.echo()
    if still_open := [each.rule for each in comparison.assumptions if each.verdict == "open"]:
        print_line(f"Not settled by these reads: {', '.join(still_open)}.")

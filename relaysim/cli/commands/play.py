import contextlib
import dataclasses
import shutil
import sys
from collections import Counter
from pathlib import Path

import click

from relaysim.cli.control_option import control_option
from relaysim.cli.file_kind import expecting, require_not_an_input
from relaysim.cli.output import print_json, print_line, print_notes, printable
from relaysim.cli.remote import connect, json_option, stop_as_by_ctrl_c
from relaysim.errors import RelaysimError
from relaysim.files.document import Document
from relaysim.scenario.junit import junit_xml
from relaysim.scenario.loader import plan_scenario
from relaysim.scenario.player import ScenarioPlayer, StepResult

_MARKS = {"passed": ("ok", "green"), "failed": ("FAIL", "red"), "error": ("ERROR", "red"), "skipped": ("skip", None)}
_ERASE_LINE = "\r\x1b[K"


@click.command("play")
@click.argument("file", metavar="SCENARIO.yaml", type=Path)
@click.option("--junit", "--junit-xml", type=Path, metavar="FILE", help="Write the results as JUnit XML.")
@control_option()
@json_option
def command(file: Path, junit: Path | None, control: str | None, as_json: bool) -> None:
    """Play a scenario against the running bench. It exits 0 if every step passed, and otherwise 1."""
    require_not_an_input(junit, "--junit")
    _empty_earlier_results(junit)
    with expecting("scenario", file):
        scenario = plan_scenario(Document.read(file))
    print_notes(scenario.notes)
    player = ScenarioPlayer(scenario, connect(control))
    print_notes(player.notes)
    # Found out now, and not after an hour's test.
    _write(junit, b"")
    stop_as_by_ctrl_c()
    is_live = (sys.stderr if as_json else sys.stdout).isatty()

    def starting(title: str) -> None:
        if is_live:
            click.echo(f"...   {printable(title)[: shutil.get_terminal_size().columns - 8]}", nl=False, err=as_json)

    def finished(result: StepResult) -> None:
        mark, colour = _MARKS[result.status]
        took = f" ({result.seconds:.1f} s)" if result.seconds >= 0.1 else ""
        why = f": {result.message} ({file}:{result.line})" if result.message else ""
        line = f"{click.style(f'{mark:5}', fg=colour)} {printable(result.title + took + why)}"
        click.echo(_ERASE_LINE * is_live + line, err=as_json)

    results = player.play(starting, finished)
    _write(junit, junit_xml(scenario, results))
    tally = Counter(result.status for result in results)
    passed = tally["passed"] == len(results)
    if as_json:
        print_json({"scenario": scenario.name, "passed": passed, "steps": [dataclasses.asdict(r) for r in results]})
    else:
        print_line(f"{scenario.name}: {', '.join(f'{count} {status}' for status, count in tally.items())}")
    sys.exit(0 if passed else 1)


def _empty_earlier_results(path: Path | None) -> None:
    """They must not pass for those of a run that cannot start. Any other file may be a mistyped argument, and stays."""
    with contextlib.suppress(OSError):
        if path and path.is_file():
            with path.open("r+b") as file:
                if b"<testsuites " in file.read(100):
                    file.truncate(0)


def _write(path: Path | None, data: bytes) -> None:
    try:
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
    except OSError as error:
        raise RelaysimError(f"cannot write {path} ({error.strerror}); choose another place") from None

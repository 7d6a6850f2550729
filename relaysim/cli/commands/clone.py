"""`relaysim clone`: a real device's traffic, or the device itself, to a profile."""

import contextlib
import math
import os
import re
import shlex
from pathlib import Path
from typing import Any

import click

from relaysim.cli.device_source import FILE, Source, finite, notes_on, replies, say, source_options
from relaysim.cli.file_kind import expecting
from relaysim.cli.output import print_line
from relaysim.clone.bench_file import bench_text, port_keys
from relaysim.clone.cloning import Base, Clone, UnloadableProfile, make_clone, relative_path, require_outputs
from relaysim.clone.entries import Keys
from relaysim.clone.observation import Observation
from relaysim.clone.recording import Columns, Recorder, moving_points
from relaysim.clone.sources import Gathered
from relaysim.errors import counted
from relaysim.files.writing import write_text

_MOST_SHOWN = 10


@click.command("clone")
@click.argument("capture", metavar="[CAPTURE]", required=False, type=FILE)
@click.option("-o", "--output", metavar="PROFILE.yaml", type=FILE, help="The profile to write.")
@click.option(
    "--extends", metavar="PROFILE", help="Take names and types from this profile, and write only what differs."
)
@click.option("--record", metavar="FILE.csv", type=FILE, help="Keep the values that move, for a csv signal.")
@click.option("--bench", metavar="FILE.yaml", type=FILE, help="Clone every unit, and write a bench that serves them.")
@click.option("--force", is_flag=True, help="Replace the files if they exist.")
@click.option("--listen", metavar="DEVICE", help="Overhear a live serial line through this adapter; nothing is sent.")
@click.option(
    "--for",
    "seconds",
    metavar="SECONDS",
    type=click.FloatRange(0, 1e7, min_open=True),
    callback=finite,
    help="How long to listen, or to go on reading a live device. With --listen or --record, by default until Ctrl-C.",
)
@source_options
def command(
    output: Path | None,
    extends: str | None,
    record: Path | None,
    bench: Path | None,
    force: bool,
    seconds: float | None,
    **options: Any,
) -> None:
    """Make a profile that answers as a real device did.

    The source is a CAPTURE (a pcap or pcapng file, or a text log of hex frames), a line to overhear with --listen, or
    a live device to read with --tcp or --serial. A live device is sent nothing but reads, yet on some devices a read
    has effects. The clone holds the device's values, which may include secrets.

    After Ctrl-C or a lost link, what there is gets written. A lost link then gives exit code 1.
    """
    source = Source(**options)
    source.check("a capture file, --listen, --tcp or --serial", extends is not None)
    if not (target := output or bench):
        raise click.UsageError("give the profile to write with -o PROFILE.yaml, or a bench with --bench")
    if seconds and source.capture:
        raise click.UsageError("--for is for a live source; a capture is read to its end")
    with expecting("profile", extends):
        base = Base.load(extends) if extends is not None else None
    inputs = [source.capture, base.path if base else None]
    require_outputs([output, record, bench], inputs, force)
    with contextlib.ExitStack() as stack:
        recorder = stack.enter_context(contextlib.closing(Recorder())) if record else None
        gathered = Gathered(recorder, source.unit)
        source.gather(
            gathered, base.profile if base else None, seconds or (math.inf if record and not source.listen else None)
        )
        # What was overheard cannot be had again, so there every unit is kept.
        devices = source.choose(gathered, None if bench or source.listen else ", or make them all with --bench FILE")
        paths = [output] if output and len(devices) == 1 else _paths(target, devices, force or bool(source.capture))
        require_outputs([*paths, record, bench], inputs, force)
        try:
            clones = [
                make_clone(*pair, source.name, base, gathered.settings) for pair in zip(devices, paths, strict=True)
            ]
        except UnloadableProfile as error:
            error.keep(force)
            raise
        for note in notes_on(gathered, devices):
            say(f"note: {note}")
        for clone in clones:
            write_text(clone.path, clone.text, replace=force)
            _report(clone, bool(bench))
        values: list[Keys] = [dict(clone.calculated) for clone in clones]
        if recorder and record:
            _write_recording(recorder, record, clones, values, bench, force)
    if bench:
        write_text(bench, bench_text(bench, clones, values, gathered.settings), replace=force)
        print_line(f"Wrote {bench}: {counted(len(clones), 'device')}.")
        print_line(f"Run it: relaysim run {shlex.quote(str(bench))}")
    else:
        port = " ".join(f"--{key} {value}" for key, value in port_keys(clones[0], gathered.settings).items())
        profile = shlex.quote(str(paths[0]) if paths[0].suffix else os.path.join(paths[0].parent, paths[0].name))
        print_line(f"Run it: relaysim run --profile {profile} --unit {devices[0].unit} {port}")
    if gathered.link_lost:
        raise SystemExit(1)


def _paths(target: Path, devices: list[Observation], may_exist: bool) -> list[Path]:
    """A file for each device. After a live run a name that is taken is passed over, so that nothing is lost."""
    several_servers = len({seen.server for seen in devices}) > 1
    paths = []
    for seen in devices:
        server = re.sub(r"\W+", "-", seen.server).strip("-") + "-" if several_servers else ""
        path = target.with_name(f"{target.stem}-{server}unit{seen.unit}.yaml")
        while os.path.lexists(path) and not may_exist:
            path = path.with_stem(f"{path.stem}-new")
        paths.append(path)
    return paths


def _report(clone: Clone, has_bench: bool) -> None:
    seen = clone.seen
    registers = counted(sum(len(seen.values(table)) for table in {*seen.words, *seen.written}), "register")
    print_line(f"Wrote {clone.path}: {seen}, {registers} from {replies(seen)}.")
    lines = [f"{d.subject}: in the profile {d.profile}, on the device {d.device}" for d in clone.differences]
    _print_some(lines, "differences, which the clone corrects")
    calculated = clone.calculated
    failed = [
        each for each in clone.mismatches if not (each.points and calculated.keys() >= {p.name for p in each.points})
    ]
    if calculated:
        held = "the bench forces them" if has_bench else "--bench writes a bench that forces them"
        names = ", ".join(list(calculated)[:_MOST_SHOWN]) + " ..." * (len(calculated) > _MOST_SHOWN)
        print_line(f"  The profile's behaviours give other values than the device's to {names}; {held}.")
    same = len(seen.queries) - len(failed if has_bench else clone.mismatches)
    print_line(f"  Queries that get the same reply, where values did not move: {same:,} of {len(seen.queries):,}.")
    _print_some([str(mismatch) for mismatch in failed], "queries with another reply")


def _print_some(lines: list[str], rest: str) -> None:
    for line in lines[:_MOST_SHOWN]:
        print_line(f"  {line}")
    if len(lines) > _MOST_SHOWN:
        print_line(f"  and {len(lines) - _MOST_SHOWN:,} more {rest}")


def _write_recording(
    recorder: Recorder, path: Path, clones: list[Clone], values: list[Keys], bench: Path | None, force: bool
) -> None:
    """Adds a signal for each column to `values`."""
    columns: Columns = {}
    given: dict[str, Keys] = {}
    for clone, keys in zip(clones, values, strict=True):
        for point in moving_points(clone.profile, clone.seen):
            is_plain = len(clones) == 1 and point.name != "time"
            name = point.name if is_plain else f"{clone.profile.name}.{point.name}"
            columns[name], given[name] = (clone.seen, point), keys
    text, names, thinned = recorder.to_csv(columns)
    write_text(path, text, replace=force)
    print_line(f"Wrote {path}: {counted(len(names), 'moving point')}{', with rows merged to fit' * thinned}.")
    for name in names if bench else ():
        signal = {"signal": "csv", "file": relative_path(path, bench or path), "column": name, "repeat": True}
        given[name][columns[name][1].name] = signal
    if names and not bench:
        first, file = columns[names[0]][1].name, shlex.quote(str(path))
        device = shlex.quote(clones[0].profile.name)
        print_line(
            f"  Play one: relaysim set {device} {first} csv file={file} column={names[0]}; --bench plays them all."
        )

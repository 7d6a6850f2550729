"""The steps of an import, from the list on disk to a profile that is known to load."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from relaysim.errors import InputError, Place, Problem
from relaysim.files.document import Document
from relaysim.files.sheet import read_sheet
from relaysim.files.text import MAX_FILE_BYTES
from relaysim.files.writing import require_writable, write_text
from relaysim.importer.arrange import arrange
from relaysim.importer.columns import read_list
from relaysim.importer.entry import ListEntry
from relaysim.importer.options import Options
from relaysim.importer.render import Head, render
from relaysim.importer.report import ImportReport
from relaysim.importer.rows import read_entries
from relaysim.importer.word_order import settle_word_order
from relaysim.profile.loading.loader import is_shipped, load_profile, locate_profile, profile_from
from relaysim.profile.model import Profile


@dataclass(frozen=True)
class Imported:
    profile: Profile
    points: int
    report: ImportReport


def import_list(
    source: Path, output: Path, options: Options, check: Callable[[Profile], object] | None = None
) -> Imported:
    """Write the profile, or raise InputError and write nothing. `check` may refuse it before it is written."""
    if os.path.exists(source) and os.path.exists(output) and source.samefile(output):
        raise InputError.at(output, 0, "this is the list itself; give -o the name of a new profile")
    require_writable(output, replace=options.force)
    head = Head(source.name, options.name or output.stem)
    parent = None
    if options.extends:
        path = locate_profile(options.extends)
        if path.resolve() == output.resolve():
            raise InputError.at(output, 0, "a profile cannot extend itself; give -o another name")
        parent = load_profile(path)
        relative = os.path.relpath(path.resolve(), output.parent.resolve())
        head.extends = path.stem if is_shipped(path) else relative if "/" in relative else f"./{relative}"

    report = ImportReport(str(source))
    rows = read_sheet(source, report.notes, encoding=options.encoding, sheet=options.sheet)
    entries = read_entries(read_list(rows, options, report), options, report)
    head.memory = {entry.table: entry.end for entry in entries if entry.memory}
    entries = arrange([entry for entry in entries if not entry.memory], parent, report)
    head.rules = settle_word_order(entries, options, parent, report)
    report.raise_questions()
    text, profile, entries = _loadable(head, entries, output, report)
    if options.strict and (report.skipped or report.dropped):
        raise _nothing_written(report, "--strict allows no skipped row or cell; correct them")
    if check:
        check(profile)
    write_text(output, text, replace=options.force)
    return Imported(profile, sum(entry.repeat for entry in entries), report)


def _loadable(
    head: Head, entries: list[ListEntry], output: Path, report: ImportReport
) -> tuple[str, Profile, list[ListEntry]]:
    """Load the text as a user will, and skip the rows whose lines the loader refuses."""
    while entries or head.memory:
        text, placed = render(head, entries)
        if len(text.encode()) > MAX_FILE_BYTES:
            raise InputError.at(report.file, 0, f"its profile would pass {MAX_FILE_BYTES >> 20} MB; split the list")
        try:
            return text, profile_from(Document.parse(text, output)), entries
        except InputError as error:
            ours = [p for p in error.problems if p.place.file == str(output) and p.place.line in placed]
            if not ours:
                raise
            refused = {placed[problem.place.line].line: problem.message for problem in ours}
        for line, message in refused.items():
            report.skip(line, message)
        entries = [entry for entry in entries if entry.line not in refused]
    raise _nothing_written(report, "no row gives a point; check the headings and the rows below them")


def _nothing_written(report: ImportReport, reason: str) -> InputError:
    return InputError([Problem(Place(report.file), f"nothing was written: {reason}"), *report.everything()])

"""The steps of an import, from the list on disk to a profile that is known to load."""

import os
import shlex
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from relaysim.errors import InputError, Place, Problem
from relaysim.files.document import Document
from relaysim.files.sheet import Row, read_sheet
from relaysim.files.sheet_choice import SeveralSheetsError
from relaysim.files.text import MAX_FILE_BYTES
from relaysim.files.writing import require_writable, write_text
from relaysim.importer.options import Options
from relaysim.importer.points.arrange import arrange
from relaysim.importer.points.entry import ListEntry
from relaysim.importer.points.order import settle_byte_order, settle_word_order
from relaysim.importer.points.rows import read_entries
from relaysim.importer.register_list import read_list
from relaysim.importer.render import Head, key_path, render
from relaysim.importer.report import ImportReport, OpenQuestionsError, Question, ReaderWarning, SkippedRow
from relaysim.importer.sources.reading import read_other_source
from relaysim.profile.loading.loader import is_shipped, load_profile, locate_profile, profile_from
from relaysim.profile.model import Profile
from relaysim.profile.point import Point


@dataclass(frozen=True)
class Imported:
    """The result of an import that wrote its profile."""

    profile: Profile
    # The points that the list gave, each with its line.
    points: list[tuple[int, Point]]
    report: ImportReport
    command: str


class NothingWrittenError(InputError):
    """The list was read, but gave no profile. The report says what became of its rows."""

    def __init__(self, report: ImportReport, reason: str) -> None:
        self.report = report
        super().__init__([Problem(Place(report.file), f"nothing was written: {reason}")])


def import_list(
    source: Path,
    output: Path,
    options: Options,
    check: Callable[[Profile], object] | None = None,
    ask: Callable[[Question], str] | None = None,
) -> Imported:
    """Write the profile, or raise InputError and write nothing.

    `check` may refuse the profile before it is written. `ask` gets each open question, and returns one of its choices.
    """
    if os.path.exists(source) and os.path.exists(output) and source.samefile(output):
        raise InputError.at(output, 0, "this is the list itself; give -o the name of a new profile")
    require_writable(output, replace=options.force)
    head = Head(options.name or output.stem)
    parent = None
    if options.extends:
        path = locate_profile(options.extends)
        if path.resolve() == output.resolve():
            raise InputError.at(output, 0, "a profile cannot extend itself; give -o another name")
        parent = load_profile(path)
        relative = os.path.relpath(path.resolve(), output.parent.resolve())
        head.extends = path.stem if is_shipped(path) else relative if "/" in relative else f"./{relative}"

    # The file is read once, however many questions follow: a manual is slow to read, and a pipe can be read only once.
    notes: list[Problem] = []
    rows: list[Row] | None = None
    while True:
        report = ImportReport(str(source))
        try:
            rows = _read_rows(source, options, notes) if rows is None else rows
            for note in notes:
                if isinstance(note, SkippedRow):
                    report.skip(note.place.line, note.message)
                elif isinstance(note, ReaderWarning):
                    report.add("warning", note.place.line, note.message, note.message)
                else:
                    report.add("assumed", note.place.line, note.message)
            entries = _entries(rows, head, parent, options, report)
            if ask and report.offers:
                raise OpenQuestionsError(report.offers)
            break
        except OpenQuestionsError as error:
            if ask is None:
                raise
            # An answer can settle the other questions, so they are asked one at a time.
            options = options.answered(error.questions[0].flag, ask(error.questions[0]))
    head.command = shlex.join(["relaysim", "import", str(source), "-o", str(output), *options.arguments()])
    text, profile, entries = _loadable(head, entries, output, report)
    if options.strict and report.at("skipped", "dropped"):
        raise NothingWrittenError(report, "--strict allows no row or cell to be left out; correct them")
    if check:
        check(profile)
    write_text(output, text, replace=options.force)
    points = [(entry.line, profile.points[name]) for entry in entries for name in entry.point_names()]
    return Imported(profile, points, report, head.command)


def _read_rows(source: Path, options: Options, notes: list[Problem]) -> list[Row]:
    rows = read_other_source(source, notes, pages=options.pages, encoding=options.encoding)
    try:
        return read_sheet(source, notes, encoding=options.encoding, sheet=options.sheet) if rows is None else rows
    except SeveralSheetsError as error:
        [problem] = error.problems
        raise OpenQuestionsError([Question("--sheet", problem.place, problem.message, error.titles)]) from None


def _entries(
    rows: list[Row], head: Head, parent: Profile | None, options: Options, report: ImportReport
) -> list[ListEntry]:
    """Also fills in what the profile says above its points."""
    entries = read_entries(read_list(rows, options, report), options, report)
    head.memory = {entry.table: entry.end for entry in entries if entry.memory}
    entries = arrange([entry for entry in entries if not entry.memory], parent, report)
    head.rules = settle_word_order(entries, options, parent, report) | settle_byte_order(entries, options, parent)
    if options.gaps or not parent:
        head.rules["unassigned_read"] = options.gaps or "refuse"
    report.raise_questions()
    return entries


def _loadable(
    head: Head, entries: list[ListEntry], output: Path, report: ImportReport
) -> tuple[str, Profile, list[ListEntry]]:
    """Load the text as a user will, and leave out the cells or rows that the loader refuses."""
    while entries or head.memory:
        text = render(head, entries)
        if len(text.encode()) > MAX_FILE_BYTES:
            raise InputError.at(report.file, 0, f"its profile would pass {MAX_FILE_BYTES >> 20} MB; split the list")
        document = Document.parse(text, output)
        try:
            return text, profile_from(document), entries
        except InputError as error:
            placed = {document.place(key_path(entry)): entry for entry in entries}
            refused = {placed[problem.place]: problem.message for problem in error.problems if problem.place in placed}
            if not refused:
                raise
        lost = set()
        for entry, message in refused.items():
            key, _, reason = message.partition(": ")[2].partition(": ")
            if key == "default" and entry.inherited and key not in entry.keys:
                # The row's range or codes rule out the default that it inherits.
                entry.keys[key] = None
            elif entry.keys.get(key) is None:
                lost.add(entry)
                report.skip(entry.line, message, "refused")
            else:
                entry.keys[key] = None
                report.drop(entry.line, key, reason)
        entries = [entry for entry in entries if entry not in lost]
    raise NothingWrittenError(report, "no row gives a point; check the headings and the rows below them")

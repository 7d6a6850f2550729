"""Finds the column of registers, and what other columns of addresses show about its numbering."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from relaysim.errors import InputError, quote
from relaysim.files.sheet import Row
from relaysim.importer.cells.registers import Written, heading_says_hex, register_in
from relaysim.importer.cells.words import words_of
from relaysim.importer.columns import Column
from relaysim.importer.report import ImportReport


@dataclass
class RegisterColumn:
    """The column of registers, with the columns that give the same addresses in another form."""

    column: Column
    echoes: list[Column] = field(default_factory=list)
    # The value of --addressing that those columns prove, if any.
    addressing: str = ""


def find_registers(columns: Sequence[Column], body: Sequence[Row], line: int, report: ImportReport) -> RegisterColumn:
    numeric = [column for column in columns if not column.stated and column.holds_registers()]
    numeric = [column for column in numeric if words_of(column.heading) != "value offset"]
    stated = [column for column in columns if column.stated == "register"]
    chosen = stated[0] if stated else _likeliest(columns, numeric, body, line, report)
    found = RegisterColumn(chosen)
    for other in numeric:
        may_echo = other.said.meaning in ("register", "offset") if other.said else not _holds_factors(other)
        if other is not chosen and may_echo:
            relation = _relation(chosen, other, body)
            if relation is not None:
                found.echoes.append(other)
                # A column that only counts the rows proves nothing.
                found.addressing = found.addressing or (relation if other.said else "")
            elif not stated and _holds_more_registers(chosen, other, body):
                cause = f"{other.label} holds other addresses than {chosen.label}, and they were not imported"
                fix = f"import them with --column {quote(f'{other.reference}=register')}, and --extends this profile"
                report.add("warning", line, f"{cause}; {fix}", f"addresses {other.index}")
    return found


def _likeliest(
    columns: Sequence[Column], numeric: list[Column], body: Sequence[Row], line: int, report: ImportReport
) -> Column:
    def headed(meaning: str, among: Sequence[Column]) -> list[Column]:
        return [column for column in among if column.said and column.said.meaning == meaning and not column.stated]

    # A column that never changes is the unit's address, or a size.
    varied = [column for column in numeric if column.variety > 1 or len(column.cells) < 3]
    plain = [column for column in varied if not column.said]
    # Some SCADA programs call the address an item's name.
    items = [column for column in headed("name", varied) if column.share(_is_manual) == 1]
    candidates = headed("register", varied) or headed("offset", varied) or items or plain or headed("register", numeric)
    if not candidates:
        if named := [column for column in headed("register", columns) if column.said and not column.said.is_hint]:
            return named[0]
        seen = ", ".join(quote(column.heading or column.cells[0]) for column in columns[:12] if column.cells)
        fix = "give a table with a row for each register, or name the column with --column 'HEADING=register'"
        raise InputError.at(report.file, line, f"no column holds registers ({seen or 'there are no rows'}); {fix}")
    if candidates is plain:
        plain = [column for column in plain if not _holds_factors(column)] or plain
        # A column that counts the rows yields only to one whose numbers mostly differ.
        candidates = [
            column for column in plain if not _counts_rows(column) and 2 * column.variety > len(column.cells)
        ] or plain
    most = max(column.variety for column in candidates)
    candidates = [column for column in candidates if column.variety >= 0.8 * most]
    candidates.sort(key=lambda column: (column.share(_is_manual) <= 0.5, column.said.rank if column.said else 0))
    best = candidates[0]
    rivals = [other for other in candidates[1:] if not best.said and _is_rival(best, other, body)]
    if rivals:
        choices = [f"{column.reference}=register" for column in (best, *rivals)]
        cause = f"{best.label} and {rivals[0].label} could each hold the registers"
        report.ask("--column", line, f"{cause}; add --column {quote(choices[0])} or {quote(choices[1])}", choices)
        report.raise_questions()
    return best


def _holds_more_registers(chosen: Column, other: Column, body: Sequence[Row]) -> bool:
    """As where a list has a column for each phase, or one for reading and one for writing."""
    shared = set(words_of(chosen.heading).split()) & set(words_of(other.heading).split())
    is_alike = other.said and other.said.meaning == "register" and shared
    return bool(
        is_alike
        and not _counts_rows(other)
        and other.variety > 1
        and _pairs(chosen, other, body)
        and "hex" not in other.heading.lower()
    )


def _is_manual(cell: str) -> bool:
    return bool((written := register_in(cell)) and written.is_manual)


def _counts_rows(column: Column) -> bool:
    return column.cells == [str(number + 1) for number in range(len(column.cells))]


def _holds_factors(column: Column) -> bool:
    return column.share(lambda cell: re.fullmatch(r"10*|0\.0*1", cell)) > 0.9


def _is_rival(best: Column, other: Column, body: Sequence[Row]) -> bool:
    """Not if it only gives the same address again, or the last register of each value."""
    is_end = all(0 <= second.number - first.number < 64 for first, second in _pairs(best, other, body))
    return not is_end and _relation(best, other, body) is None and best.share(_is_manual) <= other.share(_is_manual)


def _pairs(left: Column, right: Column, body: Sequence[Row]) -> list[tuple[Written, Written]]:
    bare = [heading_says_hex(words_of(column.heading)) for column in (left, right)]
    read = (
        (register_in(row.cell(left.index), bare[0]), register_in(row.cell(right.index), bare[1])) for row in body[:400]
    )
    return [(first, second) for first, second in read if first and second]


def _relation(chosen: Column, other: Column, body: Sequence[Row]) -> str | None:
    """None if the columns are unrelated; else the chosen one's addressing, or "" if the other does not show it."""
    pairs = _pairs(chosen, other, body)
    if not other.said and len(pairs) < min(2, len(chosen.cells)):
        return None
    # Of two plain numbers that differ by one, the lower is the address on the wire.
    votes: Counter[str | None] = Counter()
    for first, second in pairs:
        lead = first.number - second.number
        if first.is_manual and int(first.digits[1:]) - second.number in (0, 1):
            is_same = int(first.digits[1:]) == second.number
            votes["" if is_same and not second.is_hex else "40000-based" if is_same else "manual"] += 1
        elif lead == 0:
            votes["0-based" if first.is_manual and second.is_hex else ""] += 1
        else:
            votes[{1: "1-based", -1: "0-based"}.get(lead)] += 1
    relation, count = votes.most_common(1)[0] if votes else (None, 0)
    if relation is not None and len(pairs) - votes[None] >= 0.9 * len(pairs):
        return relation if count >= 0.9 * len(pairs) else ""
    return None

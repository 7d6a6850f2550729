"""What concerns several entries at once: overlaps, names, and scales that another point holds."""

from collections import Counter

from relaysim.errors import quote
from relaysim.importer.cells.words import word_named
from relaysim.importer.points.entry import NO_NAME, ListEntry
from relaysim.importer.points.inherited import fits_parent
from relaysim.importer.points.parts import join_parts
from relaysim.importer.report import ImportReport
from relaysim.modbus.tables import ADDRESS_SPACE, Table
from relaysim.profile.model import Profile


def arrange(entries: list[ListEntry], parent: Profile | None, report: ImportReport) -> list[ListEntry]:
    entries = _without_overlaps(join_parts(entries, report), report)
    if parent:
        entries = [entry for entry in entries if fits_parent(entry, parent, report)]
    factors = _factor_entries(entries, parent, report)
    _make_names_unique(entries, parent, report)
    for entry, factor in factors.items():
        entry.keys["scale_by"] = factor.name
    return entries


def _without_overlaps(entries: list[ListEntry], report: ImportReport) -> list[ListEntry]:
    """Of two rows that share a register, the upper one stays, unless it is only reserved."""
    owners: dict[Table, dict[int, ListEntry]] = {table: {} for table in Table}
    # One byte an address, so that a long range is judged by a single find().
    taken = {table: bytearray(ADDRESS_SPACE) for table in Table}
    kept = []
    halved = set()
    too_wide: Counter[str] = Counter()
    for entry in sorted(entries, key=lambda entry: entry.name in NO_NAME[1:]):
        span = range(entry.address, entry.end) if entry.table is not Table.INTERNAL else range(0)
        shared = taken[entry.table].find(1, span.start, span.stop)
        other = owners[entry.table].get(shared)
        if other and {entry.byte, other.byte} == {"high", "low"} and (entry.table, shared) not in halved:
            halved.add((entry.table, shared))
            kept.append(entry)
        elif other and other.address < entry.address and (not (entry.name or entry.typed) or word_named(entry.name)):
            report.note(entry.line, f"{entry.register} is read as the rest of the value on line {other.line}", "rest")
        elif other:
            where = f"the {other.format.name} at {other.register} on line {other.line}"
            report.skip(entry.line, f"{entry.register} overlaps {where}; correct a register or a type", "overlap")
            too_wide[other.format.name] += other.address != entry.address
        else:
            taken[entry.table][span.start : span.stop] = b"\1" * len(span)
            owners[entry.table].update(dict.fromkeys(span, entry))
            kept.append(entry)
    if too_wide.total() > 2 and 4 * too_wide.total() > len(entries):
        cause = f"{too_wide.total()} rows lie inside the {too_wide.most_common(1)[0][0]} above them"
        fix = "if that type has 16 bits here, say so with --type; if each address holds 32 bits, add --wide FIRST-LAST"
        report.add("warning", 0, f"{cause}; {fix}")
    for entry in kept:
        if entry.keys.get("also_input") and taken[Table.INPUT].find(1, entry.address, entry.end) >= 0:
            del entry.keys["also_input"]
            report.drop(entry.line, "function 04", f"another row is the input register at address {entry.address}")
    staying = set(kept)
    return [entry for entry in entries if entry in staying]


def _factor_entries(
    entries: list[ListEntry], parent: Profile | None, report: ImportReport
) -> dict[ListEntry, ListEntry]:
    """For each entry that is scaled by another, the nearest one of that name."""
    named: dict[str, list[ListEntry]] = {}
    for entry in entries:
        if entry.format.name.startswith(("int", "uint")) and not entry.keys.keys() & {"scale", "scale_by", "offset"}:
            named.setdefault(entry.listed_name, []).append(entry)
    factors = {}
    for entry in entries:
        if (name := entry.keys.get("scale_by")) in named:
            factors[entry] = min(named[name], key=lambda factor: abs(factor.address - entry.address))
        elif name and not (parent and name in parent.points):
            del entry.keys["scale_by"]
            entry.keys["unconfirmed"] = f"the list's scale {quote(name)} was not understood"
            report.drop(entry.line, "scale", f"{quote(name)} is not an unscaled integer point of this list")
    return factors


def _make_names_unique(entries: list[ListEntry], parent: Profile | None, report: ImportReport) -> None:
    taken = set(parent.points) if parent else set()
    wanted = Counter(entry.name for entry in entries)
    for entry in (entry for entry in entries if not entry.inherited):
        name = first_choice = entry.name
        place = entry.register or f"line_{entry.line}"
        if not name or (name in NO_NAME and wanted[name] > 1):
            name = first_choice = f"{name or entry.table.noun}_{place}"
        # A made-up name must not take one that a later row has by right.
        while not taken.isdisjoint(names := _names(name, entry.repeat)) or (name != entry.name and wanted[name]):
            name = f"{name}_{place}"
        if name != first_choice:
            report.note(entry.line, f"the name {first_choice} is taken, so this point is {name}", "name")
        taken.update(names)
        entry.name = name if entry.repeat == 1 else name + "_{n}"


def _names(name: str, repeat: int) -> list[str]:
    return [name] if repeat == 1 else [f"{name}_{number}" for number in ("{n}", *range(1, repeat + 1))]

"""Joins the rows that are parts of one register: its bits, its fields and its two bytes."""

import contextlib
from collections import defaultdict

from relaysim.files.scalars import to_flag, to_integer
from relaysim.importer.points.entry import NO_NAME, ListEntry
from relaysim.importer.report import ImportReport
from relaysim.modbus.tables import Table
from relaysim.profile.formats import format_named

_BYTE_TYPES = ("uint8", "int8", "bits8", "bcd8", "char")


def join_parts(entries: list[ListEntry], report: ImportReport) -> list[ListEntry]:
    """The result keeps the order of the list, with each register where its first row stood."""
    places: dict[tuple[Table, int], list[ListEntry]] = defaultdict(list)
    for entry in entries:
        if entry.table is not Table.INTERNAL:
            places[entry.table, entry.address].append(entry)
    for sharing in places.values():
        _mark_halves(sharing)
    holders = {place: next((e for e in sharing if _is_whole(e, sharing)), None) for place, sharing in places.items()}
    made: set[ListEntry] = set()
    joined = []
    for entry in entries:
        place = (entry.table, entry.address)
        if entry.table is Table.INTERNAL or entry.byte or _is_whole(entry, places[place]):
            joined.append(entry)
            continue
        holder = holders[place]
        if holder is None:
            holder = holders[place] = _holder(entry, places[place])
            made.add(holder)
            joined.append(holder)
        _add_part(holder, entry, holder in made, report)
    return joined


def _mark_halves(sharing: list[ListEntry]) -> None:
    """One or two rows of a byte each, where a bit number or a name says which byte."""
    if len(sharing) > 2 or any(entry.byte for entry in sharing) or sharing[0].table.holds_bits:
        return
    halves = []
    for entry in sharing:
        is_byte = entry.format.name in _BYTE_TYPES and (entry.bit is None or entry.width == 8)
        if entry.bit is None:
            half = entry.named_half if len(sharing) == 2 else ""
            is_byte = is_byte or bool(half) or not entry.typed
        else:
            half, is_byte = {0: "low", 8: "high"}.get(entry.bit, "none"), entry.width == 8
        if not is_byte or half == "none":
            return
        halves.append(half)
    if any(halves) and len(set(halves)) == len(halves):
        free = "low" if "high" in halves else "high"
        for entry, half in zip(sharing, halves, strict=True):
            entry.byte, entry.bit = half or free, None
            if entry.format.name not in _BYTE_TYPES:
                entry.format = format_named("int8" if entry.format.low else "uint8")


def _is_whole(entry: ListEntry, sharing: list[ListEntry]) -> bool:
    """Beside other parts, a narrow row with no bit number is the part that starts at bit 0."""
    if entry.bit is not None:
        return False
    return (
        entry.width >= 16 or len(sharing) == 1 or all(other.bit is None or other.bit < entry.width for other in sharing)
    )


def _holder(first: ListEntry, sharing: list[ListEntry]) -> ListEntry:
    top = max((entry.bit or 0) + entry.width for entry in sharing)
    form = format_named(f"bits{16 if top <= 16 else 32 if top <= 32 else 64}")
    holder = ListEntry(first.line, f"bits_{first.register}", first.table, first.address, form, first.section)
    holder.keys = {key: first.keys[key] for key in ("access", "also_input", "source") if key in first.keys}
    return holder


def _add_part(holder: ListEntry, part: ListEntry, is_made: bool, report: ImportReport) -> None:
    form, bits, bit = holder.format, holder.keys.get("bits", {}), part.bit or 0
    if not form.name.startswith(("uint", "int", "bits")) or bit + part.width > form.width:
        report.skip(part.line, f"the {form.name} at {part.register} has no bit {bit}; correct the row", "no bit")
        return
    if str(bit) in bits:
        report.skip(part.line, f"bit {bit} of {part.register} is already named; remove one row")
        return
    name = part.name if part.name not in NO_NAME and part.name not in bits.values() else f"{part.name or 'bit'}_{bit}"
    remarks = [part.keys["note"]] if "note" in part.keys else []
    labels = part.keys.get("values", {})
    if not {label.lower() for label in labels.values()} <= {"true", "false", "on", "off", "yes", "no"}:
        remarks.append(", ".join(f"{code}={label}" for code, label in labels.items()))
    if part.width == 1:
        report.assume(part.line, "rows of one bit become named bits of their register, with bit 0 the lowest")
        holder.keys["bits"] = bits | {str(bit): name}
    else:
        name = f"{name} (bits {bit}-{bit + part.width - 1})"
        report.drop(part.line, "own point", f"{name} is neither a bit nor a byte, so it is only in its register's note")
    if remarks or part.width > 1:
        told = f"{name}: {'; '.join(remarks)}" if remarks else name
        holder.keys["note"] = f"{holder.keys['note']}. {told}" if "note" in holder.keys else told
    if is_made and part.keys.get("access") != holder.keys.get("access"):
        holder.keys["access"] = "rw" if holder.table.writable else "r"
        report.assume(part.line, "a register is writable as a whole if any of its bits is")
    if "default" in part.keys:
        _add_default(holder, part, report)


def _add_default(holder: ListEntry, part: ListEntry, report: ImportReport) -> None:
    written = part.keys["default"]
    code = next(
        (code for code, label in part.keys.get("values", {}).items() if label.lower() == written.lower()), written
    )
    with contextlib.suppress(ValueError):
        value = int(to_flag(code)) if part.width == 1 else to_integer(code)
        if 0 <= value < 1 << part.width:
            holder.keys["default"] = str(to_integer(holder.keys.get("default", 0)) | value << (part.bit or 0))
            return
    report.drop(part.line, "default", f"it does not fit bit {part.bit or 0} of {part.register}; write 0 or 1")

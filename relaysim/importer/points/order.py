"""Settles the word and byte order of each entry, and the rules that spare most entries from stating them."""

from collections import Counter

from relaysim.errors import quote
from relaysim.importer.cells.words import Order, read_order, word_named
from relaysim.importer.options import Options
from relaysim.importer.points.entry import ListEntry
from relaysim.importer.record import Record
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport
from relaysim.profile.formats import WordOrder
from relaysim.profile.listing import word_order
from relaysim.profile.model import Profile


def read_orders(
    entry: ListEntry,
    record: Record,
    of_type: Order | None,
    listed: RegisterList,
    options: Options,
    report: ImportReport,
) -> None:
    """From the type's name, and then from the row's own cells, which count for more."""
    named = None if listed.is_our_own or not entry.format.has_word_order else word_named(record["name"])
    if named and named != options.word_order:
        report.assume(record.line, f"{quote(record['name'])} comes first, so its word order is {named}", "named word")
    orders = [Order(named), of_type]
    for column in ("byte_order", "word_order"):
        cell = record[column]
        order = read_order(cell)
        if cell and order is None:
            report.drop(record.line, "byte order", f"{quote(cell)} is not an order; write ABCD, CDAB, BADC or DCBA")
        elif order and column == "byte_order" and (listed.is_our_own or record["word_order"]) and not order.bytes:
            # Beside a column of word orders, high-first and low-first speak of the bytes.
            order = Order(None, order.words)
        elif order and order.is_vague and "word" in listed.heading(column):
            order = Order(order.words)
        orders.append(order)
    for order in filter(None, orders):
        entry.word_order = (order.words or entry.word_order) if entry.format.has_word_order else None
        entry.byte_order = order.bytes or entry.byte_order
        if order.is_vague and options.byte_order:
            entry.byte_order = options.byte_order
        elif order.is_vague:
            fix = "if only the registers are swapped (CDAB), add --byte-order high-first"
            report.assume(record.line, f"little-endian is read as DCBA, with all bytes reversed; {fix}")


def settle_byte_order(entries: list[ListEntry], options: Options, parent: Profile | None) -> dict[str, str]:
    """Returns the rule to write. An entry keeps its `byte_order` only where it differs from it."""
    rule = parent.rules.byte_order if parent else options.byte_order or "high-first"
    for entry in entries:
        entry.byte_order = entry.byte_order or options.byte_order
        is_plain = entry.byte_order == rule and not entry.inherited
        if is_plain or entry.byte or entry.format.name == "bit":
            entry.byte_order = None
    return {"byte_order": rule} if rule == "low-first" and not parent else {}


def settle_word_order(
    entries: list[ListEntry], options: Options, parent: Profile | None, report: ImportReport
) -> dict[str, str]:
    """Returns the rules to write. An entry keeps its `word_order` only where it differs from them."""
    long = [entry for entry in entries if entry.format.has_word_order]
    stated = {entry.word_order for entry in long if entry.word_order}
    for entry in long:
        flag = (options.bitmap_word_order if _is_bitmap(entry) else None) or options.word_order
        entry.word_order = entry.word_order or flag
        if entry.word_order or not (parent or entry.register):
            continue
        if parent:
            report.assume(entry.line, f"the word order is that of {parent.name}; --word-order changes it")
        elif len(stated) == 1:
            [entry.word_order] = stated
            report.assume(entry.line, f"rows with no word order are {entry.word_order}, as the others are")
        elif not entry.typed or entry.wide:
            entry.word_order = "high-first"
            report.assume(entry.line, "the word order is taken to be high-first (ABCD); --word-order changes it")
        else:
            cause = (
                f"the {entry.format.name} at {entry.register} has {entry.format.words} registers in an unknown order"
            )
            fix = "add --word-order high-first (ABCD) or --word-order low-first (CDAB), as the manual says"
            report.ask("--word-order", entry.line, f"{cause}; {fix}", ["high-first", "low-first"])
    if parent:
        # A rule would turn the inherited points round as well.
        numbers = parent.rules.word_order
        bitmaps = parent.rules.bitmap_word_order or numbers
        rules: dict[str, str] = {}
    else:
        numbers = options.word_order or _commonest([e for e in long if not _is_bitmap(e)] or long) or "high-first"
        bitmaps = _commonest([entry for entry in long if _is_bitmap(entry)]) or numbers
        rules = {"word_order": numbers} if long or options.word_order else {}
        rules |= {"bitmap_word_order": bitmaps} if bitmaps != numbers else {}
    for entry in long:
        inherited = word_order(parent.points[entry.name]) if parent and entry.inherited else ""
        if entry.word_order == (bitmaps if _is_bitmap(entry) else numbers) and inherited in ("", entry.word_order):
            entry.word_order = None
    return rules


def _is_bitmap(entry: ListEntry) -> bool:
    return entry.format.family == "bitmaps"


def _commonest(entries: list[ListEntry]) -> WordOrder | None:
    counts = Counter(entry.word_order for entry in entries if entry.word_order)
    return counts.most_common(1)[0][0] if counts else None

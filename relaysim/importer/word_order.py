"""Settles the word order of each entry, and the rules that spare most entries from stating it."""

from collections import Counter

from relaysim.importer.entry import ListEntry
from relaysim.importer.options import Options
from relaysim.importer.report import ImportReport
from relaysim.profile.formats import WordOrder
from relaysim.profile.listing import word_order
from relaysim.profile.model import Profile


def settle_word_order(
    entries: list[ListEntry], options: Options, parent: Profile | None, report: ImportReport
) -> dict[str, str]:
    """Returns the rules to write. An entry keeps its `word_order` only where it differs from them."""
    wide = [entry for entry in entries if entry.format.has_word_order]
    for entry in wide:
        flag = (options.bitmap_word_order if _is_bitmap(entry) else None) or options.word_order
        entry.word_order = entry.word_order or flag
        if entry.word_order is None and parent:
            report.assume(entry.line, f"the word order is that of {parent.name}; --word-order changes it")
        elif entry.word_order is None and entry.register:
            cause = (
                f"the {entry.format.name} at {entry.register} has {entry.format.words} registers in an unknown order"
            )
            fix = "add --word-order high-first (ABCD) or --word-order low-first (CDAB), as the manual says"
            report.ask("--word-order", entry.line, f"{cause}; {fix}")
    if parent:
        # A rule would turn the inherited points round as well.
        numbers = parent.rules.word_order
        bitmaps = parent.rules.bitmap_word_order or numbers
        rules: dict[str, str] = {}
    else:
        numbers = options.word_order or _commonest([e for e in wide if not _is_bitmap(e)] or wide) or "high-first"
        bitmaps = _commonest([entry for entry in wide if _is_bitmap(entry)]) or numbers
        rules = {"word_order": numbers} if wide or options.word_order else {}
        rules |= {"bitmap_word_order": bitmaps} if bitmaps != numbers else {}
    for entry in wide:
        inherited = word_order(parent.points[entry.name]) if parent and entry.inherited else ""
        if entry.word_order == (bitmaps if _is_bitmap(entry) else numbers) and inherited in ("", entry.word_order):
            entry.word_order = None
    return rules


def _is_bitmap(entry: ListEntry) -> bool:
    return entry.format.family == "bitmaps"


def _commonest(entries: list[ListEntry]) -> WordOrder | None:
    counts = Counter(entry.word_order for entry in entries if entry.word_order)
    return counts.most_common(1)[0][0] if counts else None

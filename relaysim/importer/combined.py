"""Rewrites the layouts in which one fact takes several columns, or one row holds several points."""

import re

from relaysim.files.sheet import Row
from relaysim.importer.cells.numbers import Numbers
from relaysim.importer.cells.types import read_type
from relaysim.importer.cells.words import named_table, read_half, read_yes_no, squeezed, words_of
from relaysim.importer.headings import meaning_of
from relaysim.importer.outline import Outline
from relaysim.importer.report import ImportReport

_RAW, _SCALED = "raw", "(scaled|eng|engineering|eu)"
_LOW, _HIGH = "(low?|min|zero)", "(high|hi|max|full)"
_SCALING_ENDS = [re.compile(f"{kind}{end}|{end}{kind}") for kind in (_RAW, _SCALED) for end in (_LOW, _HIGH)]
_DITTO = ('"', "\u3003", "\u201d", "ditto")
_SIGNS = {"s": True, "signed": True, "u": False, "unsigned": False}
# By heading: what it becomes, and what its cells mean.
_SWAPS = {
    "swapwords? wordswap(ped)?": ("Word order", {True: "low-first", False: "high-first"}),
    "swapbytes? byteswap(ped)?": ("Byte order", {True: "BA", False: "AB"}),
}


def combine_columns(outline: Outline, report: ImportReport) -> None:
    _repeat_dittos(outline)
    _stack_tables(outline, report)
    _join_table_columns(outline, report)
    _join_signs(outline, report)
    _name_swaps(outline)
    _join_address_bytes(outline, report)
    _scale_from_ends(outline, report)


def _repeat_dittos(outline: Outline) -> None:
    for index, row in enumerate(outline.body if "range_by" not in map(meaning_of, outline.headings) else ()):
        if index and (dittos := [at for at, cell in enumerate(row.cells) if cell in _DITTO]):
            _put(outline, {index: {at: outline.body[index - 1].cell(at) for at in dittos}})


def _join_table_columns(outline: Outline, report: ImportReport) -> None:
    """Each table has a column, and a row has its address in one of them."""
    places = [
        at for at, heading in enumerate(outline.headings) if len(heading) > 3 and named_table(heading) is not None
    ]
    filled = [[at for at in places if row.cell(at)[:1].isdigit()] for row in outline.body]
    has_address = any(meaning_of(text) == "register" for at, text in enumerate(outline.headings) if at not in places)
    if has_address or len({at for each in filled for at in each}) < 2 or any(len(each) > 1 for each in filled):
        return
    for index, (row, each) in enumerate(zip(outline.body, filled, strict=True)):
        for at in each:
            _put(outline, {index: {at: "", places[0]: row.cell(at), places[1]: outline.headings[at]}})
    outline.headings[places[0]], outline.headings[places[1]] = "Register", "Register type"
    report.note(outline.line, "each table has its own column of addresses, so those are joined")


def _join_signs(outline: Outline, report: ImportReport) -> None:
    """A column that says whether the value is signed completes the type."""
    names = [squeezed(heading) for heading in outline.headings]
    at = next((at for at, name in enumerate(names) if name in ("sign", "signed", "signedunsigned")), None)
    if at is None:
        return
    kind = next((at for at, heading in enumerate(outline.headings) if meaning_of(heading) == "type"), at)
    for index, row in enumerate(outline.body):
        signed = _SIGNS.get(row.cell(at).lower(), read_yes_no(row.cell(at)))
        old = row.cell(kind) if kind != at else ""
        new = f"{'signed' if signed else 'unsigned'} {old}".strip()
        if signed is not None and (name := read_type(new)) and name.kind in ("int", "uint"):
            _put(outline, {index: {at: "", kind: new}})
            outline.headings[at] = "Data type" if kind == at else outline.headings[at]
            report.note(row.line, "the column of signs is read as a part of the type")


def _name_swaps(outline: Outline) -> None:
    """Yes and no under `Swap words` become orders."""
    for at, heading in enumerate(outline.headings):
        for spellings, (name, orders) in _SWAPS.items():
            if re.fullmatch(spellings.replace(" ", "|"), squeezed(heading)):
                answers = enumerate(read_yes_no(row.cell(at)) for row in outline.body)
                _put(outline, {index: {at: orders[answer]} for index, answer in answers if answer is not None})
                outline.headings[at] = name


def _stack_tables(outline: Outline, report: ImportReport) -> None:
    """To save paper, a narrow table is printed in parts side by side."""
    headings = outline.headings
    width = next((index for index, heading in enumerate(headings) if index > 1 and heading == headings[0]), 0)
    is_repeated = width and all(heading == headings[index % width] for index, heading in enumerate(headings))
    if not is_repeated or "register" not in map(meaning_of, headings[width:]):
        return
    starts = range(0, len(headings), width)
    parts = (Row(row.line, row.cells[start : start + width]) for start in starts for row in outline.body)
    outline.body, outline.headings = [row for row in parts if any(row.cells)], headings[:width]
    report.note(outline.line, "the headings repeat across the row, so they are read as tables side by side")


def _join_address_bytes(outline: Outline, report: ImportReport) -> None:
    """Some manuals give the address as the two bytes of the query."""
    found = {read_half(heading): at for at, heading in enumerate(outline.headings) if "addr" in words_of(heading)}
    if not {"high", "low"} <= found.keys():
        return
    high, low = found["high"], found["low"]
    whole = {}
    for index, row in enumerate(outline.body):
        halves = [re.fullmatch(r"(?i)(?:0x)?([0-9a-f]{1,2})h?", row.cell(at)) for at in (high, low)]
        if halves[0] and halves[1]:
            whole[index] = {high: f"0x{halves[0][1]:0>2}{halves[1][1]:0>2}", low: ""}
        elif row.cell(low).isdigit():
            # Bytes in decimal.
            return
    outline.headings[high] = "Address (hi and lo byte)"
    _put(outline, whole)
    report.note(outline.line, "the high and low bytes of the addresses are read as hex, and joined")


def _scale_from_ends(outline: Outline, report: ImportReport) -> None:
    """A SCADA tag list gives the two ends of the raw range, and the values that they stand for."""
    names = [squeezed(heading) for heading in outline.headings]
    places = [at for end in _SCALING_ENDS for at in [i for i, name in enumerate(names) if end.fullmatch(name)][:1]]
    if len(places) < len(_SCALING_ENDS):
        return
    kinds = [at for at, heading in enumerate(outline.headings) if meaning_of(heading) == "scale"]
    width, number, made = len(names), Numbers().number, {}
    for index, row in enumerate(outline.body):
        # The ends mean nothing where scaling is off, a square root, or a factor already.
        if len(row.cells) > width or (kinds and row.cell(kinds[0]).lower() != "linear"):
            continue
        try:
            raw_low, raw_high, low, high = (number(row.cell(at)) for at in places)
            scale = (high - low) / (raw_high - raw_low)
        except (ValueError, ArithmeticError):
            continue
        if scale:
            offset = f"{round(low - raw_low * scale, 12):.12g}"
            made[index] = {kinds[0] if kinds else width + 1: f"{scale:.12g}", width: offset}
            report.assume(row.line, "the scale and offset are worked out from the ends of the raw and scaled ranges")
    if made:
        outline.headings += ["Value offset", *["Multiplier"] * (not kinds)]
        for at, heading in zip((*places[:2], *kinds), ("Raw min", "Raw max", "Multiplier"), strict=False):
            outline.headings[at] = heading
        _put(outline, made)


def _put(outline: Outline, changes: dict[int, dict[int, str]]) -> None:
    """Cells by the index of their row and column."""
    for index, cells in changes.items():
        row = outline.body[index]
        width = max(len(row.cells), max(cells) + 1)
        outline.body[index] = Row(row.line, [cells.get(at, row.cell(at)) for at in range(width)])

"""Cells that pair codes with labels, such as `0=off; 1=on`."""

import json
import re

from relaysim.errors import quote

_CODE = r"(?:bit ?)?-?\w[\w.]{0,99}"
_NUMERIC_CODE = r"(?:bit ?|b)?-?[0-9]{1,20}"
_FORMS = (
    re.compile(rf"(?:^|[;,|\n] ?)({_CODE}) ?= ?| ({_NUMERIC_CODE}) ?= ?", re.IGNORECASE),
    re.compile(rf"(?:^|[;,|\n] ?| )({_NUMERIC_CODE}|0x[0-9a-f]{{1,16}}) ?: ?()", re.IGNORECASE),
    re.compile(rf"(?:^|[;,|\n] ?)({_NUMERIC_CODE}) ?[-\u2013] ?(?=[^\W\d])()", re.IGNORECASE),
)
_LABEL_FIRST = re.compile(r"([^=]{1,200}?) ?= ?(-?[0-9]{1,20})(?:[;,|\n ]+|$)")
_BIT_CODE = re.compile(r"(?:bit ?|b)([0-9]+)", re.IGNORECASE)


def read_pairs(cell: str, *, codes_first: bool = False) -> dict[str, str]:
    """Also `0: off`, `0 - off`, `Off=0 On=1`, one pair a line, and a JSON object for labels that hold separators."""
    if cell.startswith("{"):
        try:
            pairs = json.loads(cell)
        except (ValueError, RecursionError):
            pairs = None
        if isinstance(pairs, dict) and all(isinstance(label, str) for label in pairs.values()):
            return pairs
    text = re.sub(r"[ \t]+", " ", cell)
    if not codes_first and (pairs := _labels_first(text)):
        return pairs
    for form in _FORMS:
        if form.match(text):
            pieces = form.split(text)
            codes = [first or second for first, second in zip(pieces[1::3], pieces[2::3], strict=True)]
            labels = [label.strip(" ;,|\n") for label in pieces[3::3]]
            if len(set(codes)) < len(codes):
                raise ValueError(f"a code stands twice in {quote(cell)}; remove one")
            # A pair left inside a label, such as 1-9=delay, would be lost without a word.
            if all(label and "=" not in label for label in labels):
                return dict(zip(codes, labels, strict=True))
    raise ValueError(f"{quote(cell)} is not a list of codes; write it as 0=off; 1=on")


def _labels_first(text: str) -> dict[str, str]:
    """Empty unless the whole text has that form."""
    pairs: dict[str, str] = {}
    at = 0
    while match := _LABEL_FIRST.match(text, at):
        if match[2] in pairs or (not pairs and re.fullmatch(_NUMERIC_CODE, match[1], re.IGNORECASE)):
            return {}
        pairs[match[2]], at = match[1].strip(), match.end()
    return pairs if at == len(text) else {}


def pairs_in(cell: str) -> dict[str, str]:
    """The pairs of a cell that may hold something else, if their codes are numbers."""
    try:
        pairs = read_pairs(cell)
    except ValueError:
        return {}
    return pairs if all(re.fullmatch(rf"{_NUMERIC_CODE}|0x\w+", code, re.IGNORECASE) for code in pairs) else {}


def bit_number(code: str) -> str | None:
    """The 3 of `b3` or `bit 3`."""
    match = _BIT_CODE.fullmatch(code)
    return match[1] if match else None

"""One line of a text log: its time, and the ways in which its hex can be read."""

import ast
import contextlib
import re
import warnings
from dataclasses import dataclass, field

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_DATE = re.compile(r"(?<![\w./-])(?:(?:19|20)\d\d([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)\d\d)(?!\d)T?")
# The look-arounds tell 01:03:00 as a time from the start of a frame that is written with colons.
_CLOCK = re.compile(
    r"(?<![0-9A-Fa-f])(?<![0-9A-Fa-f]{2}:)(\d\d?):([0-5]\d):([0-5]\d)"
    r"(?:(?:\.|,(?=\d{3}))(\d{1,9})|:(\d{3}))?(?![0-9A-Fa-f]|:[0-9A-Fa-f]{2}(?::|$))"
)
# socat 1.7.4 pads its microseconds to nine digits.
_SOCAT_PADDING = re.compile(r"\.000(?=\d{6}  length=)")
_SECONDS = re.compile(r"[\s\[(<+]*(?:(\d\d?)?:)?(\d{1,10}\.\d{3,9})(?![\w.])")
# A letter that is stuck to the hex: the end of RX or TX, or the second byte of a character in an Asian code page.
_STUCK = re.compile(r"(\b[RrTt][Xx]|[^\0-\x7f][A-Za-z])(?=(?:[0-9A-Fa-f]{2})+\b)")
_BYTES_LITERAL = re.compile(r"""\bb(['"])(?:\\.|(?!\1)[^\\])*\1""")
_ASCII_FRAME = re.compile(r":((?:[0-9A-Fa-f]{2}){3,255})(?![0-9A-Za-z?*]|\.\.)")
_TOKEN = re.compile(
    r"(?:0[xX]|\\x|\$|#|16#)(?P<marked>[0-9A-Fa-f]+)(?![0-9A-Za-z])"
    r"|(?P<bare>[0-9A-Fa-f]+)[hH]?(?![0-9A-Za-z])"
    r"|(?P<mask>(?:[0-9A-Fa-f]*[xX?]+)+[0-9A-Fa-f]*(?![0-9A-Za-z])|\.{2,}|\u2026|(?<!\S)(?:\*\*|--|__|##)(?!\S))"
    r"|(?P<word>[0-9A-Za-z]+)"
)
_GLUED = re.compile(r"[0-9A-Fa-f]{8,}$")
_NUMBERS = re.compile(r"[\d\s]+")
_COLUMN_GAP = re.compile(r"(?<=[0-9A-Fa-f]{2})(?:\s{2,}|\t|\s*[|;])")
_BYTES = re.compile(r"(?<![0-9A-Za-z])(?:[0-9A-Fa-f]{2})+(?![0-9A-Za-z])")
_INVISIBLE = re.compile(r"[^!-~]|[.|]")
_WIDEST_DUMP = 1024
_ROW = 16
_LONGEST_TOKEN = 4096


@dataclass(slots=True)
class _Token:
    """One group of hex digits, with the text between it and the group before."""

    data: bytes
    # Equal for groups that are written alike.
    style: int
    gap: str
    start: int


@dataclass(slots=True)
class LogLine:
    """What one line holds."""

    time: float | None = None
    # Whether that time has a fraction of a second, without which it tells no delay.
    is_precise: bool = True
    # The text before the bytes without its numbers, such as `TX>`.
    label: str = ""
    # The longest row of groups that are written alike, which is most likely the data.
    body: bytes = b""
    # Whether the body breaks off at digits that were blanked out.
    masked: bool = False
    ascii_frames: list[bytes] = field(default_factory=list)
    _row: list[_Token] = field(default_factory=list)
    _runs: list[list[_Token]] = field(default_factory=list)

    @property
    def runs(self) -> list[bytes]:
        """Each stretch of hex between two words, however it is grouped."""
        return [_joined(run) for run in self._runs]

    def readings(self) -> list[bytes]:
        """The line as part of a wrapped frame, with and without what may be an offset or a column of text."""
        row = self._row
        if not row:
            return [self.body] * 6
        wide = next((i for i, token in enumerate(row) if i > 1 and ("  " in token.gap or "|" in token.gap)), len(row))
        tail = _joined(row[1:])
        return [self.body, self.body[:_ROW], _joined(row[:wide]), tail, tail[:_ROW], b"".join(self.runs)]


def read_line(text: str) -> LogLine:
    line = LogLine()
    text = _SOCAT_PADDING.sub(".", text)
    text = _DATE.sub(" ", _without_text_column(_COLOUR.sub("", text)), 1)
    if clock := _CLOCK.search(text):
        fraction = float(f"0.{clock[4] or clock[5] or 0}")
        line.time = int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3]) + fraction
        line.is_precise = bool(clock[4] or clock[5])
        text = f"{text[: clock.start()]} {text[clock.end() :]}"
    elif seconds := _SECONDS.match(text):
        line.time = int(seconds[1] or 0) * 60 + float(seconds[2])
        text = text[seconds.end() :]
    if literal := _BYTES_LITERAL.search(text):
        with contextlib.suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
            line.body, line.label = ast.literal_eval(literal[0]), _NUMBERS.sub("", text[: literal.start()])
            return line
    text = _STUCK.sub(lambda stuck: stuck[0][0] + "_ ", text)
    line.ascii_frames = [f":{digits}\r\n".encode() for digits in _ASCII_FRAME.findall(text)]
    line._runs, masked_runs = _split_runs(text)
    rows = [(row, index) for index, run in enumerate(line._runs) for row in _rows(run)]
    if rows:
        line._row, index = max(rows, key=lambda entry: _weight(entry[0]))
        # A number before a colon is an offset or a count, unless colons part all the bytes.
        if len(line._row) > 1 and re.fullmatch(r":\s+", line._row[1].gap) and line._row[0].style > 0:
            del line._row[0]
        line.body = _joined(line._row)
        line.masked = index in masked_runs
        line.label = _NUMBERS.sub("", text[: line._row[0].start])
    return line


def _split_runs(text: str) -> tuple[list[list[_Token]], set[int]]:
    """The runs of hex, and the places in that list of those that touch a mask."""
    runs: list[list[_Token]] = [[]]
    masked: set[int] = set()
    last = 0
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        digits = match[kind]
        if kind == "word" and len(digits) < _LONGEST_TOKEN and (glued := _GLUED.search(digits)):
            runs.append([])
            kind, digits = "bare", glued[0][len(glued[0]) % 2 :]
        if kind == "marked" or (kind == "bare" and (len(digits) == 1 or len(digits) % 2 == 0)):
            data = bytes.fromhex(digits.zfill(len(digits) + len(digits) % 2))
            style = len(data) if kind == "bare" else -len(data)
            runs[-1].append(_Token(data, style, text[last : match.start()], match.start()))
        else:
            # Hex that ends in a mask or on half a byte was a frame, and its start tells that.
            head = re.match(r"(?:[0-9A-Fa-f]{2})*", digits)
            if head and (len(head[0]) >= 6 or (kind == "mask" and head[0])) and kind != "word":
                runs[-1].append(_Token(bytes.fromhex(head[0]), len(head[0]) // 2, " ", match.start()))
            if kind == "mask":
                masked |= {len(runs) - 1, len(runs)}
            runs.append([])
        last = match.end()
    return runs, masked


def _rows(run: list[_Token]) -> list[list[_Token]]:
    rows: list[list[_Token]] = []
    for token in run:
        row = rows[-1] if rows else []
        # A dump in words ends on a single byte if its size is odd.
        odd_end = len(row) > 0 and (row[-1].style, token.style, token.gap) == (2, 1, " ")
        if row and (token.style == row[-1].style or (odd_end and len(row) > 1)):
            row.append(token)
        else:
            rows.append([token])
    return rows


def _weight(row: list[_Token]) -> float:
    """A lone group of up to four bytes is more likely an offset or a count than data, unless it is marked as hex."""
    size = sum(len(token.data) for token in row)
    if len(row) == 1 and 1 < size <= 4:
        return 0.5 + row[0].start * 1e-6
    # Of two short rows, the earlier is more likely a line number or a time.
    return size + (1.5 if row[0].style == -1 else 0) + (row[0].start * 1e-6 if size < 3 else 0)


def _without_text_column(text: str) -> str:
    """Many dumps show each line's bytes again as characters, which may look like hex or like a mask."""
    for gap in _COLUMN_GAP.finditer(text, 0, _WIDEST_DUMP):
        column = text[gap.end() :].strip().strip("|")
        data = bytes.fromhex("".join(_BYTES.findall(text, 0, gap.start())))
        if 0 < len(column) <= len(data):
            shown, visible = _INVISIBLE.sub("", column), _INVISIBLE.sub("", data[-2 * len(column) :].decode("latin-1"))
            if visible.endswith(shown):
                return text[: gap.start()]
    return text


def _joined(tokens: list[_Token]) -> bytes:
    return b"".join(token.data for token in tokens)

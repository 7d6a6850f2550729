"""What masters have asked of one device on one port. Cheap to note, and bounded."""

from collections import Counter
from dataclasses import dataclass

from relaysim.modbus.pdu import Refusal

MAX_PATTERNS = 500
MAX_FINDINGS = 500

# How many bytes of a request say what it asks for; the rest is the data written.
_KEY_LENGTH = {5: 3, 6: 3, 8: 3, 22: 3, 23: 9}


@dataclass(slots=True)
class Pattern:
    """One query that was answered, and how often. Times are monotonic nanoseconds."""

    request: bytes
    reply_length: int
    first: int
    last: int
    count: int = 1
    shortest: int = 1 << 62
    longest: int = 0

    def repeat(self, now: int) -> None:
        interval = now - self.last
        self.last = now
        self.count += 1
        if interval < self.shortest:
            self.shortest = interval
        if interval > self.longest:
            self.longest = interval


@dataclass(slots=True)
class Finding:
    """One kind of refusal or odd value, and how often it came."""

    cause: str
    reason: str
    code: int = 0
    mistake: str = ""
    hint: str = ""
    count: int = 1
    # The query, if it was refused.
    request: bytes = b""


class QueryStats:
    """The distinct queries and refusals that the report is made from."""

    def __init__(self) -> None:
        self.queries = 0
        self.last_query = 0
        self.exceptions: Counter[int] = Counter()
        self.restart_report()

    def restart_report(self) -> None:
        self.patterns: dict[bytes, Pattern] = {}
        self.forgotten_patterns = 0
        self.refusals: Counter[str] = Counter()
        self.findings: dict[tuple[str, object], Finding] = {}

    def answered(self, request: bytes, reply_length: int, now: int) -> None:
        key = request if request[0] < 5 else request[: _KEY_LENGTH.get(request[0], 5)]
        pattern = self.patterns.get(key)
        if pattern is None:
            if len(self.patterns) >= MAX_PATTERNS:
                del self.patterns[next(iter(self.patterns))]
                self.forgotten_patterns += 1
            self.patterns[key] = Pattern(request, reply_length, now, now)
        else:
            pattern.repeat(now)

    def refused(self, request: bytes, refusal: Refusal) -> None:
        self.exceptions[refusal.code] += 1
        self.refusals[refusal.cause] += 1
        finding = Finding(refusal.cause, refusal.reason, refusal.code, refusal.mistake, refusal.hint, request=request)
        self.note(request[: _KEY_LENGTH.get(request[0], 5)], finding)

    def note(self, subject: object, finding: Finding) -> None:
        if earlier := self.findings.pop((finding.cause, subject), None):
            finding.count += earlier.count
        elif len(self.findings) >= MAX_FINDINGS:
            del self.findings[next(iter(self.findings))]
        self.findings[finding.cause, subject] = finding

"""What an import has to tell: what it assumed, what it left out, and what it cannot settle alone."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from relaysim.errors import InputError, Place, Problem

# In the order in which the summary shows them. A warning says that many points may be wrong.
Level = Literal["warning", "assumed", "skipped", "dropped", "note"]
LEVELS: tuple[Level, ...] = ("warning", "assumed", "skipped", "dropped", "note")
_PARTICULARS = re.compile(r"'[^']*'|\"[^\"]*\"|[-\d.]+")


@dataclass(frozen=True)
class Remark:
    """One thing to tell about one row. Remarks of one kind share a line of the summary."""

    level: Level
    kind: str
    place: Place
    message: str


@dataclass(frozen=True)
class Question:
    """Something that only a flag can settle, with the values that the flag may take."""

    flag: str
    place: Place
    message: str
    choices: tuple[str, ...]


class SkippedRow(Problem):
    """A note by which the reader of a file says that it could make no row of something."""


class ReaderWarning(Problem):
    """A note by which the reader of a file says that many of its rows may be wrong."""


class OpenQuestionsError(InputError):
    """The list cannot be imported until these questions are answered."""

    def __init__(self, questions: Iterable[Question]) -> None:
        self.questions = list(questions)
        super().__init__(Problem(question.place, question.message) for question in self.questions)


class ImportReport:
    """Collects the remarks and questions of one import."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.remarks: list[Remark] = []
        # Each column that holds anything: its heading or number, and its meaning or "".
        self.columns: list[tuple[str, str]] = []
        # Questions that the import has answered itself, but that a user at a terminal would rather be asked.
        self.offers: list[Question] = []
        self._questions: dict[str, Question] = {}

    def add(self, level: Level, line: int, message: str, kind: str = "") -> None:
        kind = kind or _PARTICULARS.sub("", message)[:48]
        self.remarks.append(Remark(level, kind, Place(self.file, line), message))

    def note(self, line: int, message: str, kind: str = "") -> None:
        self.add("note", line, message, kind)

    def assume(self, line: int, message: str, kind: str = "") -> None:
        self.add("assumed", line, message, kind or message)

    def skip(self, line: int, reason: object, kind: str = "") -> None:
        self.add("skipped", line, f"skipped: {reason}", kind)

    def drop(self, line: int, column: str, reason: object, kind: str = "") -> None:
        """A cell was left out of a row that was imported."""
        self.add("dropped", line, f"imported without its {column}: {reason}", kind or column)

    def ask(self, flag: str, line: int, message: str, choices: Sequence[str]) -> None:
        """The import goes on, so that one run names every flag that is needed."""
        self._questions.setdefault(flag, Question(flag, Place(self.file, line), message, tuple(choices)))

    def offer(self, flag: str, line: int, message: str, choices: Sequence[str]) -> None:
        self.offers.append(Question(flag, Place(self.file, line), message, tuple(choices)))

    def raise_questions(self) -> None:
        if self._questions:
            raise OpenQuestionsError(self._questions.values())

    def at(self, *levels: Level) -> list[Remark]:
        return [remark for remark in self.remarks if remark.level in levels]

    def groups(self) -> list[list[Remark]]:
        """The remarks by kind, with the most important kind first."""
        kinds: dict[tuple[Level, str], list[Remark]] = {}
        for remark in self.remarks:
            kinds.setdefault((remark.level, remark.kind), []).append(remark)
        return sorted(kinds.values(), key=lambda group: LEVELS.index(group[0].level))

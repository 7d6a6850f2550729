"""What an import has to tell: the rows it skipped, what it assumed, and what it cannot settle alone."""

from relaysim.errors import InputError, Place, Problem


class ImportReport:
    def __init__(self, file: str) -> None:
        self.file = file
        self.notes: list[Problem] = []
        self.skipped: list[Problem] = []
        # Cells that were left out of a row that was imported.
        self.dropped: list[Problem] = []
        self._questions: dict[str, Problem] = {}
        self._assumed: set[str] = set()

    def note(self, line: int, message: str) -> None:
        self.notes.append(Problem(Place(self.file, line), message))

    def assume(self, line: int, message: str) -> None:
        """Note a reading that holds for many rows, at the first of them."""
        if message not in self._assumed:
            self._assumed.add(message)
            self.note(line, message)

    def skip(self, line: int, reason: object) -> None:
        self.skipped.append(Problem(Place(self.file, line), f"skipped: {reason}"))

    def drop(self, line: int, column: str, reason: object) -> None:
        self.dropped.append(Problem(Place(self.file, line), f"imported without its {column}: {reason}"))

    def ask(self, flag: str, line: int, message: str) -> None:
        """Record an ambiguity. The import goes on, so that one run names every flag that is needed."""
        self._questions.setdefault(flag, Problem(Place(self.file, line), message))

    def raise_questions(self) -> None:
        if self._questions:
            raise InputError(self._questions.values())

    def everything(self) -> list[Problem]:
        return sorted([*self.notes, *self.skipped, *self.dropped])

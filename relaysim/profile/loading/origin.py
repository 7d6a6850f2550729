"""Where in a profile file something was written."""

from collections.abc import Iterable
from dataclasses import dataclass

from relaysim.errors import Place, suggest
from relaysim.files.document import Document, KeyPath

_MOST_SUGGESTIONS = 50


@dataclass(frozen=True)
class Origin:
    """The file and the key at which something was written, so that an error can name its line."""

    document: Document
    path: KeyPath

    def place(self, *below: str | int) -> Place:
        return self.document.place([*self.path, *below])

    def complain(self, message: str, *below: str | int) -> None:
        self.document.complain([*self.path, *below], message)

    def report(self, message: str) -> None:
        self.document.report(self.path, message)

    def suggest(self, name: str, known: Iterable[str], otherwise: str = "check the spelling") -> str:
        """The nearest names, but only for a file's first mistakes: each search goes through every point."""
        if len(self.document.problems) > _MOST_SUGGESTIONS:
            return otherwise
        return suggest(name, (other for other in known if other != name), otherwise)

"""Errors whose message is written for the user, and is shown without a traceback."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass


class RelaysimError(Exception):
    """Something the user can put right; the message gives the cause and the fix."""


class NotFoundError(RelaysimError):
    """A name that matches no device, point, fault or profile."""


@dataclass(frozen=True, order=True)
class Place:
    """A line of a file, or the file as a whole."""

    file: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass(frozen=True, order=True)
class Problem:
    """An error or a note about one place in a user's file."""

    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class InputError(RelaysimError):
    """Everything that is wrong with a file, one problem a line."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(set(problems))
        super().__init__("\n".join(map(str, self.problems)))

    def __reduce__(self) -> tuple[type["InputError"], tuple[list[Problem]]]:
        return InputError, (self.problems,)

    @classmethod
    def at(cls, file: object, line: int, message: str) -> "InputError":
        return cls([Problem(Place(str(file), line), message)])


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """The fix for a mistyped name: the nearest known ones, or the whole list if it is short."""
    names = list(known)
    word = word[:80].lower()
    # Fuzzy matching is slow, and a file can hold thousands of mistakes against thousands of names.
    alike = names if len(names) <= 1000 else [name for name in names if name[:3] == word[:3]][:200]
    near = difflib.get_close_matches(word, alike, 3, 0.7) or [n for n in names if word and word in n][:3]
    if near:
        return f"did you mean {' or '.join(near)}?"
    if names and (len(names) <= 12 or (not otherwise and len(names) <= 40)):
        return f"choose from {', '.join(names)}"
    return otherwise or "check the spelling"


def quote(value: object) -> str:
    """A user's text, made short and printable for a message."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def printable(text: str) -> str:
    """Text from a file or the wire, unable to move the cursor or forge a line."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def counted(number: int, noun: str) -> str:
    """Such as `1 row` or `1,200 rows`."""
    return f"{number:,} {noun}{'s' * (number != 1)}"

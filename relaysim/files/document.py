"""A YAML file checked against a schema, with every problem tied to its line."""

from collections.abc import Iterator, Sequence, Sized
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from relaysim.errors import InputError, Place, Problem, RelaysimError, quote, suggest
from relaysim.files.fields import Spec
from relaysim.files.scalars import to_key
from relaysim.files.text import digest_of, read_text
from relaysim.files.yaml_tree import Map, Seq, parse_yaml

S = TypeVar("S", bound=Spec)
KeyPath = Sequence[str | int]

_EXPECTED = {
    "dict_type": "expected `key: value` pairs here",
    "model_type": "expected `key: value` pairs here",
    "list_type": "expected a list; start each item with `- `, or write [a, b]",
    "tuple_type": "expected a list; start each item with `- `, or write [a, b]",
    "string_type": "expected text; put it in quotes if it holds brackets or a colon",
    "string_too_long": "too long; give at most {max_length} characters",
    "less_than": "too large; give less than {lt:.12g}",
    "too_short": "too few items; give at least {min_length}",
    "too_long": "too many items; give at most {max_length}",
    "greater_than": "too small; give more than {gt:.12g}",
    "greater_than_equal": "too small; give {ge:.12g} or more",
    "less_than_equal": "too large; give {le:.12g} or less",
}


class Document:
    """Parsed data, and the problems and notes found in it so far."""

    def __init__(self, data: Any, file: str, folder: Path | None = None) -> None:
        self.data = data
        self.file = file
        # Of the text, if the data came from a file.
        self.digest = b""
        self.folder = folder or Path()
        self.problems: list[Problem] = []
        self.notes: list[Problem] = []
        # By id, each container that lost a rejected value, and the keys that it lost.
        self._pruned: dict[int, tuple[object, set[str]]] = {}

    @classmethod
    def read(cls, path: Path) -> "Document":
        notes: list[Problem] = []
        document = cls.parse(read_text(path, notes), path)
        document.notes += notes
        return document

    @classmethod
    def parse(cls, text: str, path: Path) -> "Document":
        """The document that a file at `path` would be if it held `text`."""
        document = cls(None, str(path), path.parent)
        document.digest = digest_of(text)
        document.data = parse_yaml(text, str(path), document.problems)
        if not isinstance(document.data, dict):
            cause = "the file is empty" if document.data is None else "expected `key: value` pairs"
            raise InputError.at(
                path, 1, f"{cause}; start with `ports:` for a bench, `points:` for a profile or `steps:` for a scenario"
            )
        return document

    def has(self, key: str) -> bool:
        return any(to_key(written) == key for written in self.data)

    def place(self, path: KeyPath) -> Place:
        line = 1 if isinstance(self.data, Map) else 0
        for container, key in self._walk(path):
            if isinstance(container, Map | Seq):
                line = container.lines[key]
        return Place(self.file, line)

    def complain(self, path: KeyPath, message: str) -> None:
        """Record a problem, unless it may only follow from a value that was already rejected."""
        steps = list(self._walk(path))
        nearby = [part for container, key in steps[-1:] for part in (container, container[key])]
        if not any(id(part) in self._pruned and part is not self.data for part in nearby):
            self.report(path, message)

    def report(self, path: KeyPath, message: str) -> None:
        """Record a problem that stands whatever else is wrong."""
        self.problems.append(Problem(self.place(path), message))

    def rejected_keys(self, path: KeyPath) -> set[str]:
        """The keys of the mapping at `path` whose values broke the schema, and so were left out."""
        if not self._pruned or not (steps := list(self._walk(path))):
            return set()
        container, key = steps[-1]
        return self._pruned.get(id(container[key]), (None, set[str]()))[1]

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems)

    def validate(self, spec: type[S], path: KeyPath = (), context: object = None) -> S:
        """Record what breaks the schema and return the rest, so that later checks still find theirs.

        Raises InputError when nothing usable is left.
        """
        data = self.data
        for container, key in self._walk(path):
            data = container[key]
        first_pass = True
        while True:
            try:
                return spec.model_validate(data or {}, context=context)
            except ValidationError as failure:
                errors = failure.errors(include_url=False)
            if first_pass:
                self.problems += (Problem(self.place([*path, *e["loc"]]), explain(spec, e)) for e in _causes(errors))
            first_pass = False
            if not self._prune(errors, path):
                raise InputError(self.problems)

    def _prune(self, errors: list[ErrorDetails], base: KeyPath) -> bool:
        doomed = {}
        for error in errors:
            steps = list(self._walk([*base, *error["loc"]]))
            if len(steps) <= len(base):
                return False
            container, key = steps[-1]
            doomed[id(container), key] = container
            if error["type"] != "extra_forbidden":
                self._pruned.setdefault(id(container), (container, set()))[1].add(to_key(key))
        # From the back, so that list positions stay valid.
        for (_, key), container in sorted(doomed.items(), key=lambda item: item[0], reverse=True):
            del container[key]
            if isinstance(container, Seq):
                del container.lines[key]
        return True

    def _walk(self, path: KeyPath) -> Iterator[tuple[Any, Any]]:
        """Each container and key along `path`, as far as the data goes."""
        node = self.data
        for step in path:
            key: Any = step
            if isinstance(node, dict):
                if step not in node:
                    key = next((k for k in node if to_key(k) == to_key(step)), self)
                if key is self:
                    return
            elif not (isinstance(node, list) and isinstance(step, int) and step < len(node)):
                return
            yield node, key
            node = node[key]


def validate_request(spec: type[S], data: object) -> S:
    """Check data that came from a command or a call, and so has no file or line."""
    try:
        return spec.model_validate(data)
    except ValidationError as failure:
        raise RelaysimError("; ".join(explain(spec, error) for error in _causes(failure.errors()))) from None


def _causes(errors: list[ErrorDetails]) -> Iterator[ErrorDetails]:
    """pydantic counts only a list's good items, and so calls one whose items are wrong too short as well."""
    for error in errors:
        given = error["input"]
        if not (error["type"] == "too_short" and isinstance(given, Sized) and len(given) >= error["ctx"]["min_length"]):
            yield error


def explain(spec: type[Spec], error: ErrorDetails) -> str:
    names = [step for step in error["loc"] if isinstance(step, str) and step != "[key]"]
    key = names[-1] if names else ""
    if error["type"] == "extra_forbidden":
        if key.count(")") > key.count("("):
            return f"stray {quote(key)}; inside {{ }} a comma separates items, so put the formula or text in quotes"
        if key[:1].isdigit() and error["input"] is None:
            return f"stray {quote(key)}; inside {{ }} a comma separates items, so write decimals with a point"
        if ":" in key or "=" in key:
            return f"unknown key {quote(key)}; write `key: value`, with a space after the colon"
        known = _keys_at(spec, error["loc"][:-1])
        fix = suggest(key, known, f"remove it, or choose from {', '.join(known)}" if known else "remove it")
        return f"unknown key {quote(key)}; {fix}"
    if error["type"] == "missing":
        if isinstance(error["loc"][-1], int):
            return f"{key}: too few items; add one"
        return f"the key {quote(key)} is missing; add it"
    context = error.get("ctx", {})
    if error["type"] in _EXPECTED:
        message = _EXPECTED[error["type"]].format(**context)
    else:
        message = str(context.get("error", error["msg"]))
    return f"{key}: {message}" if key else message


def _keys_at(spec: type[Spec], path: KeyPath) -> list[str]:
    """The keys that the schema allows in the mapping at `path`."""
    for step in path:
        fields = {field.alias or name: field for name, field in spec.model_fields.items()}
        if isinstance(step, str) and step in fields:
            spec = next(_specs_in(fields[step].annotation), spec)
    return spec.file_keys()


def _specs_in(annotation: object) -> Iterator[type[Spec]]:
    if isinstance(annotation, type) and issubclass(annotation, Spec):
        yield annotation
    for argument in get_args(annotation):
        yield from _specs_in(argument)

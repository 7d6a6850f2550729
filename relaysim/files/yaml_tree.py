"""YAML text to dicts and lists that remember their lines.

Scalars stay text, and the key that holds one decides its type. YAML 1.1 would otherwise turn
`off` into False, `010` into 8 and `12:30` into 750. No tag constructs anything.
"""

from collections.abc import Iterator
from typing import Any

import yaml

from relaysim.errors import InputError, Place, Problem, quote

MAX_DEPTH = 32
MAX_NODES = 1_000_000
# Long text counts as many values, so that aliases cannot multiply it without bound.
_CHARACTERS_A_NODE = 64

_TOO_DEEP = f"nested more than {MAX_DEPTH} levels deep; flatten it"
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = frozenset(("", "~", "null", "Null", "NULL"))
_PLAIN_TAGS = {None, "!"} | {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool")}


class Map(dict[str, Any]):
    """A YAML mapping that knows the line of each key."""

    __slots__ = ("lines",)
    lines: dict[str, int]


class Seq(list[Any]):
    """A YAML list that knows the line of each item."""

    __slots__ = ("lines",)
    lines: list[int]


def parse_yaml(text: str, file: str, problems: list[Problem]) -> Any:
    """Duplicate keys are added to `problems`; broken syntax and passed limits raise InputError."""
    try:
        return _TreeBuilder(yaml.parse(text, _LOADER), file, problems).document()
    except yaml.MarkedYAMLError as error:
        lines = text.split("\n")
        line = min(error.problem_mark.line + 1 if error.problem_mark else 1, len(lines))
        if "nesting depth" in (error.problem or ""):
            # Newer releases of libyaml look ahead, and meet their own limit before we meet ours.
            raise InputError.at(file, line, _TOO_DEEP) from None
        if "\t" in lines[line - 1]:
            fix = "YAML does not allow a tab here; indent with spaces"
        elif lines[line - 1].startswith("```"):
            fix = "remove the lines of ``` that were copied with it"
        elif error.context_mark and error.context_mark.line + 1 < line:
            fix = f"check the indentation, brackets and quotes from line {error.context_mark.line + 1} on"
        else:
            fix = "check the indentation and brackets, and quote text that holds one of : # % * ,"
        raise InputError.at(file, line, f"not valid YAML ({error.problem}); {fix}") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, max(text.find(chr(error.character)), 0)) + 1
        raise InputError.at(file, line, "a control character stands here; remove it") from None


class _TreeBuilder:
    """Builds mappings, lists and text from the events of the YAML parser."""

    def __init__(self, events: Iterator[Any], file: str, problems: list[Problem]) -> None:
        self._events = events
        self._file = file
        self._problems = problems
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._texts: dict[str, str] = {}
        self._nodes = 0
        self._deepest = 0

    def document(self) -> Any:
        root = None
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                start = next(self._events)
                node = self._node(start, 1)
                if root is not None and node is not None:
                    raise self._error(start, "a second document starts here; keep one per file")
                root = root if node is None else node
        return root

    def _shared(self, text: str) -> str:
        """One object for each text, as a profile repeats the same few keys and values for every point."""
        return self._texts.setdefault(text, text)

    def _error(self, event: Any, message: str) -> InputError:
        return InputError.at(self._file, event.start_mark.line + 1, message)

    def _count(self, event: Any, nodes: int, depth: int) -> None:
        self._nodes += nodes
        if self._nodes > MAX_NODES:
            raise self._error(event, f"more than {MAX_NODES:,} values, counting aliases; use fewer")
        if depth > self._deepest:
            self._deepest = depth
            if depth > MAX_DEPTH:
                raise self._error(event, _TOO_DEEP)

    def _node(self, event: Any, depth: int) -> Any:
        kind = type(event)
        if kind is yaml.AliasEvent:
            if event.anchor not in self._anchors:
                raise self._error(event, f"*{event.anchor} has no finished anchor above; define or quote it")
            node, nodes, height = self._anchors[event.anchor]
            self._count(event, nodes, depth + height)
            return node
        if event.tag not in _PLAIN_TAGS:
            raise self._error(event, f"the tag {quote(event.tag)} is not allowed; remove it")
        nodes_before, deepest_before = self._nodes, self._deepest
        if event.anchor:
            self._deepest = 0
        self._count(event, 1, depth)
        if kind is yaml.ScalarEvent:
            self._nodes += len(event.value) // _CHARACTERS_A_NODE
            node = None if event.implicit[0] and event.value in _NULLS else self._shared(event.value)
        else:
            node = self._map(depth) if kind is yaml.MappingStartEvent else self._seq(depth)
        if event.anchor:
            self._anchors[event.anchor] = (node, self._nodes - nodes_before, self._deepest - depth)
            self._deepest = max(self._deepest, deepest_before)
        return node

    def _seq(self, depth: int) -> Seq:
        seq = Seq()
        seq.lines = []
        while type(event := next(self._events)) is not yaml.SequenceEndEvent:
            seq.lines.append(event.start_mark.line + 1)
            seq.append(self._node(event, depth + 1))
        return seq

    def _map(self, depth: int) -> Map:
        result = Map()
        lines: dict[str, int] = {}
        result.lines = lines
        merged: list[Map] = []
        while type(event := next(self._events)) is not yaml.MappingEndEvent:
            if not hasattr(event, "value"):
                raise self._error(event, "a key must be plain text; put it in quotes")
            key, line = self._shared(event.value.strip()), event.start_mark.line + 1
            self._nodes += len(key) // _CHARACTERS_A_NODE
            value = self._node(next(self._events), depth + 1)
            if key == "<<":
                sources = value if isinstance(value, Seq) else [value]
                if not all(isinstance(source, Map) for source in sources):
                    raise self._error(event, "<< merges mappings only; point it at the anchor of one")
                merged += sources
            elif key in result:
                message = f"duplicate key {quote(key)}, first on line {lines[key]}; remove or rename one"
                self._problems.append(Problem(Place(self._file, line), message))
            else:
                result[key], lines[key] = value, line
        for source in merged:
            for key in source:
                if key not in result:
                    result[key], lines[key] = source[key], source.lines[key]
        return result

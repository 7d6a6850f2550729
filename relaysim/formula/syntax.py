"""A formula's text to a tree. Precedence is Python's, but Python never sees the text."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from relaysim.errors import quote

# Bounds on the work of reading a formula, and on the depth of calls when it runs.
_MAX_LENGTH = 100_000
_MAX_DEPTH = 32

_TOKEN = re.compile(
    r"""\ ?(?:
    (?P<name>(?:[^\W\d]\w*(?:@[0-9]+)?|[0-9]{5,6}(?=\.[^\W\d]))(?:\.\w+(?:@[0-9]+)?)*)
    |(?P<number>(?:[0-9]|\.[0-9])(?:[eE][+-][0-9]|[\w.])*)
    |(?P<text>"[^"]*"|'[^']*')
    |(?P<sign>\*\*|//|<<|>>|[<>=!]=|<>|&&|\|\||.)
    |(?P<end>$))""",
    re.VERBOSE,
)
_LABEL = re.compile(r""" ?(?:"([^"]*)"|'([^']*)'|([^ (),]+))""")
_PLAIN_TERM = re.compile(r"(?P<negated>not )?(?P<name>\S+)(?: is (?P<unlike>not )?(?P<value>\S+))?")
_KEYWORDS = ("and", "or", "not", "if", "else", "is", "in")
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
# From the loosest to the tightest.
_ARITHMETIC = (("|",), ("&",), ("<<", ">>"), ("+", "-"), ("*", "/", "//", "%"))
_INSTEAD = {
    "^": "write ** for a power, or xor(a, b) for exclusive or",
    "=": "write == to compare",
    "<>": "write !=",
    "&&": "write `and`",
    "||": "write `or`",
    "!": "write `not`",
    "?": "write A if CONDITION else B",
    ",": "write decimals with a point",
    '"': "close the quotes",
    "'": "close the quotes",
    ")": "remove it, or add the ( that it closes",
}

Kind = Literal[
    "number", "text", "name", "point", "call", "unary", "arithmetic", "compare", "is", "not", "and", "or", "choice"
]


@dataclass(frozen=True, slots=True)
class Node:
    """One piece of a formula. In a chain such as `a + b - c`, `signs` stand between the `parts`."""

    kind: Kind
    text: str = ""
    parts: tuple["Node", ...] = ()
    signs: tuple[str, ...] = ()


# Whether a word names a point and, if a second is given, whether that is one of the point's values.
Knows = Callable[[str, str | None], bool]


def parse(text: str, knows: Knows, *, condition: bool) -> Node:
    """Raises ValueError with the cause and the fix."""
    if len(text) > _MAX_LENGTH:
        raise ValueError(f"it has more than {_MAX_LENGTH:,} characters; split it over internal points")
    return _Parser(" ".join(text.split()), knows, condition).whole()


class _Parser:
    """Reads a formula from left to right, with one method for each level of precedence."""

    def __init__(self, text: str, knows: Knows, condition: bool) -> None:
        self._text = text
        self._knows = knows
        self._condition = condition
        self._depth = 0
        self._move_to(0)

    def whole(self) -> Node:
        node = self._choice()
        if self._kind != "end":
            raise self._unexpected("put an operator before it")
        return node

    def _move_to(self, position: int) -> None:
        match = _TOKEN.match(self._text, position)
        assert match
        self._kind = str(match.lastgroup)
        self._token, self._start, self._end = match[self._kind], match.start(self._kind), match.end()
        if self._token.lower() in _KEYWORDS:
            self._kind, self._token = "sign", self._token.lower()

    def _take(self, *signs: str) -> str:
        token = self._token
        if self._kind != "sign" or token not in signs:
            return ""
        self._move_to(self._end)
        return token

    def _expect(self, sign: str, fix: str) -> None:
        if not self._take(sign):
            raise self._unexpected(fix)

    def _unexpected(self, fix: str) -> ValueError:
        if self._kind == "end":
            return ValueError(f"{quote(self._text)} ends too early; {fix}")
        before = self._text[: self._start].rstrip()[-30:]
        where = f"after {quote(before)}" if before else "at the start"
        misplaced = self._token in (")", ",") and not fix.startswith("put an operator")
        return ValueError(
            f"{quote(self._token)} cannot stand {where}; {fix if misplaced else _INSTEAD.get(self._token, fix)}"
        )

    def _nested(self, read: Callable[[], Node]) -> Node:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise ValueError(f"it is nested more than {_MAX_DEPTH} deep; split it over internal points")
        node = read()
        self._depth -= 1
        return node

    def _choice(self) -> Node:
        """The parts are a result and its condition, as often as there are, and then the last result."""
        parts = [self._logic("or")]
        while self._take("if"):
            parts.append(self._logic("or"))
            self._expect("else", "write A if CONDITION else B")
            parts.append(self._logic("or"))
        return Node("choice", parts=tuple(parts)) if parts[1:] else parts[0]

    def _logic(self, word: Literal["and", "or"], follows_logic: bool = False) -> Node:
        parts: list[Node] = []
        while not parts or self._take(word):
            follows_logic = follows_logic or bool(parts)
            if word == "or":
                parts.append(self._logic("and", follows_logic))
            else:
                parts.append(self._plain_term(follows_logic) or self._negation())
        return Node(word, parts=tuple(parts)) if parts[1:] else parts[0]

    def _plain_term(self, follows_logic: bool) -> Node | None:
        """`[not] POINT [is [not] VALUE]`, read by whole words, so that a name or label may hold any character."""
        if self._depth:
            return None
        term = self._text[self._start :].partition(" or ")[0].partition(" and ")[0]
        match = _PLAIN_TERM.fullmatch(term)
        if not match:
            return None
        # Where a number is wanted, `a-b` is a difference and 40001 is itself.
        wants_truth = self._condition or follows_logic or " " in term or self._start + len(term) < len(self._text)
        if not (wants_truth and self._knows(match["name"], match["value"])):
            return None
        self._move_to(self._start + len(term))
        node = Node("point", match["name"])
        if match["value"]:
            node = Node("is", match["value"], (node,))
        return Node("not", parts=(node,)) if bool(match["negated"]) != bool(match["unlike"]) else node

    def _negation(self) -> Node:
        return Node("not", parts=(self._nested(self._negation),)) if self._take("not") else self._comparison()

    def _comparison(self) -> Node:
        parts, signs = [self._arithmetic()], []
        if self._take("is"):
            negated, node = self._take("not"), Node("is", self._label(), (parts[0],))
        elif self._kind == "sign" and self._token in ("not", "in"):
            negated = self._take("not")
            for sign in ("in", "("):
                self._expect(sign, "write POINT in (A, B), or put `and` or `or` between two conditions")
            tests = (Node("compare", parts=(parts[0], member), signs=("==",)) for member in self._list())
            node = Node("or", parts=tuple(tests))
            if parts[0].parts:
                raise ValueError("`in` needs a point on its left; write A == B or A == C")
        else:
            while sign := self._take(*_COMPARISONS):
                signs.append(sign)
                parts.append(self._arithmetic())
            return Node("compare", parts=tuple(parts), signs=tuple(signs)) if signs else parts[0]
        return Node("not", parts=(node,)) if negated else node

    def _label(self) -> str:
        match = _LABEL.match(self._text, self._start)
        if not match:
            raise self._unexpected("write POINT is VALUE")
        self._move_to(match.end())
        return match[match.lastindex or 0]

    def _arithmetic(self, level: int = 0) -> Node:
        if level == len(_ARITHMETIC):
            return self._signed()
        parts, signs = [self._arithmetic(level + 1)], []
        while sign := self._take(*_ARITHMETIC[level]):
            signs.append(sign)
            parts.append(self._arithmetic(level + 1))
        return Node("arithmetic", parts=tuple(parts), signs=tuple(signs)) if signs else parts[0]

    def _signed(self) -> Node:
        if sign := self._take("-", "+", "~"):
            return Node("unary", sign, (self._nested(self._signed),))
        base = self._atom()
        return Node("arithmetic", parts=(base, self._nested(self._signed)), signs=("**",)) if self._take("**") else base

    def _atom(self) -> Node:
        if self._take("("):
            node = self._nested(self._choice)
            self._expect(")", "add the missing )")
            return node
        kind, token = self._kind, self._token
        if kind in ("sign", "end"):
            raise self._unexpected("a number or a point is needed there")
        self._move_to(self._end)
        if kind == "name":
            return Node("call", token.lower(), self._list()) if self._take("(") else Node("name", token)
        return Node("number", token) if kind == "number" else Node("text", token[1:-1])

    def _list(self) -> tuple[Node, ...]:
        parts: list[Node] = []
        while not self._take(")"):
            if parts:
                self._expect(",", "add the missing comma or )")
            parts.append(self._nested(self._choice))
        return tuple(parts)

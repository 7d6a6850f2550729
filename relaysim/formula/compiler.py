"""A formula's tree to nested functions, with every name and type checked beforehand."""

import re
from collections.abc import Callable
from typing import NamedTuple

from relaysim.errors import quote, suggest
from relaysim.files.scalars import to_key, to_number
from relaysim.formula.maths import COMPARISONS, CONSTANTS, FUNCTIONS, OPERATORS, STRETCHES, UNARY, bounded
from relaysim.formula.model import Evaluate, Formula, Frame, Source, TimedCall
from relaysim.formula.names import Names
from relaysim.formula.results import holds_text, labels_of, limits_of, value_named
from relaysim.formula.syntax import Node, parse
from relaysim.formula.timed import TIMED, Integral, Latch, Motion
from relaysim.profile.point import Point, PointOrBit, Value

_REGISTER = re.compile(r"[0-9]{5,6}(\.[0-9]+)?")
# Their first argument is their result, more or less.
_PASSING = ("round", "int", "floor", "ceil", "clamp", "min", "max")


def compile_formula(text: str, names: Names, target: PointOrBit) -> Formula:
    """A formula that gives `target` its value. Raises ValueError with the cause and the fix."""
    compiler, node = _Compiler(names, target), parse(text, names.knows, condition=False)
    if node.kind == "name" and names.has(node.text):
        # Alone, a name that is both a point and one of the target's labels means the point.
        node = Node("point", node.text)
    result = compiler.value(node, target, is_result=True)
    if result.is_text != holds_text(target):
        gives, holds = ("text", "a number") if result.is_text else ("a number", "text")
        raise ValueError(f"it gives {gives}, but {target.name} holds {holds}; change the formula or the type")
    compiler.formula.evaluate = result.evaluate
    return compiler.formula


def compile_condition(text: str, names: Names) -> Formula:
    """A formula that gives 1 or 0. Raises ValueError with the cause and the fix."""
    compiler = _Compiler(names, None)
    compiler.formula.evaluate = compiler.truth(parse(text, names.knows, condition=True))
    return compiler.formula


def timeless(formula: Formula) -> Formula:
    """For a formula that is evaluated only now and then, and so cannot follow time."""
    if formula.calls:
        raise ValueError("a function of time cannot stand here; give it to an internal point, and name that point")
    return formula


class _Typed(NamedTuple):
    """A compiled part, and whether it gives text and not a number."""

    evaluate: Evaluate
    is_text: bool = False


def _constant(value: Value) -> _Typed:
    return _Typed(lambda _: value, isinstance(value, str))


def _branching(test: Evaluate) -> Evaluate:
    def evaluate(frame: Frame) -> int:
        frame.branches.append(outcome := int(test(frame)))
        return outcome

    return evaluate


def _applying(name: str, action: Callable[..., float]) -> Callable[..., float]:
    stretch = STRETCHES.get(name)

    def apply(frame: Frame, *numbers: float) -> float:
        if stretch:
            frame.branches.append(stretch(*numbers))
        return bounded(action(*numbers))

    return apply


class _Compiler:
    """Compiles one formula, and notes what it reads and remembers."""

    def __init__(self, names: Names, target: PointOrBit | None) -> None:
        self.formula = Formula()
        self._names = names
        self._target = target
        self._inside_motion = False

    def value(self, node: Node, like: PointOrBit | None = None, is_result: bool = False) -> _Typed:
        """`like` is the point whose labels may stand here."""
        labels = labels_of(like)
        match node.kind:
            case "number":
                return _constant(to_number(node.text))
            case "name" | "text" if isinstance(like, Point) and to_key(node.text) in labels:
                return _constant(like.to_value(value_named(like, node.text)))
            case "text" if labels and like and not holds_text(like):
                raise ValueError(f"{quote(node.text)} is not a label of {like.name}; {suggest(node.text, labels)}")
            case "text":
                return _constant(node.text)
            case "name" if not self._names.has(node.text) and to_key(node.text) in CONSTANTS:
                return _constant(CONSTANTS[to_key(node.text)])
            case "name" if like and labels and not self._names.has(node.text) and "." not in node.text:
                fix = suggest(node.text, [*labels, *self._names.profile.points], suggest(node.text, labels))
                raise ValueError(f"{quote(node.text)} is neither a point nor a label of {like.name}; {fix}")
            case "name" | "point" | "call" if source := self._source(node):
                return _Typed(lambda frame: frame.value(source), holds_text(source.target))
            case "call":
                return _Typed(self._call(node, is_result))
            case "unary":
                action, operand = UNARY[node.text], self._number(node.parts[0])
                return _Typed(lambda frame: action(operand(frame)))
            case "arithmetic":
                return _Typed(self._arithmetic(node))
            case "choice":
                return self._choice(node, like, is_result)
        return _Typed(self.truth(node))

    def truth(self, node: Node) -> Evaluate:
        match node.kind:
            case "and" | "or":
                parts, join = [self.truth(part) for part in node.parts], all if node.kind == "and" else any
                return lambda frame: int(join(part(frame) for part in parts))
            case "not":
                inner = self.truth(node.parts[0])
                return lambda frame: 1 - inner(frame)
            case "compare":
                return self._comparison(node)
            case "is":
                return self._is(node)
        if source := self._source(node, registers=True):
            return _branching(lambda frame: frame.raw(source) != 0)
        number = self._number(node)
        return _branching(lambda frame: number(frame) != 0)

    def _source(self, node: Node, registers: bool = False) -> Source | None:
        """The point that the node names, if it names one. With `registers`, so does a plain 40001."""
        if node.kind == "call" and node.text == "register":
            if len(node.parts) != 1 or not _REGISTER.match(node.parts[0].text):
                raise ValueError("register() takes a register number; write register(40001)")
            node = Node("point", node.parts[0].text)
        named = node.kind == "name" and (self._names.has(node.text) or to_key(node.text) not in CONSTANTS)
        numbered = registers and node.kind == "number" and _REGISTER.fullmatch(node.text)
        if not (named or numbered or node.kind == "point"):
            return None
        source = self._names.find(node.text)
        self.formula.reads[source] = self.formula.reads.get(source, False) or not self._inside_motion
        return source

    def _number(self, node: Node, is_result: bool = False) -> Evaluate:
        typed = self.value(node, is_result=is_result)
        if typed.is_text:
            raise ValueError(f"{quote(node.text or 'the result')} is text, and a number is needed; compare it with ==")
        return typed.evaluate

    def _arithmetic(self, node: Node) -> Evaluate:
        first, *rest = map(self._number, node.parts)
        steps = [(_applying(sign, OPERATORS[sign]), part) for sign, part in zip(node.signs, rest, strict=True)]

        def evaluate(frame: Frame) -> float:
            result: float = first(frame)
            for apply, operand in steps:
                result = apply(frame, result, operand(frame))
            return result

        return evaluate

    def _is(self, node: Node) -> Evaluate:
        source = self._source(node.parts[0], registers=True)
        if not source:
            raise ValueError("`is` needs a point on its left; compare anything else with ==")
        raw = value_named(source.target, node.text)
        if isinstance(raw, str):
            return lambda frame: int(frame.raw(source) == raw)
        return lambda frame: int(_order(frame, frame.raw(source), raw) == 0)

    def _comparison(self, node: Node) -> Evaluate:
        if all(part.kind == "number" for part in node.parts) and _REGISTER.fullmatch(number := node.parts[0].text):
            raise ValueError(f"this compares the number {number}; write register({number}) for that register's value")
        named = (part for part in node.parts if part.kind == "name" and self._names.has(part.text))
        subject = next(named, node.parts[0])
        source = self._source(subject)
        parts = [self.value(part, source.target if source and part is not subject else None) for part in node.parts]
        if len({part.is_text for part in parts}) > 1:
            raise ValueError("text is compared with a number; put the text in quotes")
        first, *rest = (part.evaluate for part in parts)
        steps = [(COMPARISONS[sign], part) for sign, part in zip(node.signs, rest, strict=True)]

        def evaluate(frame: Frame) -> int:
            left = first(frame)
            for orders, operand in steps:
                if _order(frame, left, left := operand(frame)) not in orders:
                    return 0
            return 1

        return evaluate

    def _choice(self, node: Node, like: PointOrBit | None, is_result: bool) -> _Typed:
        results = [self.value(part, like, is_result) for part in node.parts[::2]]
        if len({result.is_text for result in results}) > 1:
            raise ValueError("one side of `else` is text and the other a number; make them alike")
        cases = [(self.truth(test), then.evaluate) for test, then in zip(node.parts[1::2], results, strict=False)]
        last = results[-1]
        return _Typed(
            lambda frame: next((then for test, then in cases if test(frame)), last.evaluate)(frame), last.is_text
        )

    def _call(self, node: Node, is_result: bool) -> Evaluate:
        name, parts = node.text, node.parts
        function = FUNCTIONS.get(name) or TIMED.get(name)
        if not function:
            raise ValueError(f"there is no function {quote(name)}; {suggest(name, [*TIMED, *FUNCTIONS])}")
        if not function.least <= len(parts) <= function.most or (name, len(parts)) == ("integral", 2):
            raise ValueError(f"{name} does not take {len(parts)} argument(s); write {function.usage}")
        if name in TIMED:
            return self._timed(node, is_result)
        apply = _applying(name, function.call)
        passing = len(parts) if name in ("min", "max") else int(name in _PASSING)
        arguments = [self._number(part, is_result and index < passing) for index, part in enumerate(parts)]
        return lambda frame: apply(frame, *[argument(frame) for argument in arguments])

    def _timed(self, node: Node, is_result: bool) -> Evaluate:
        kind, late = TIMED[node.text].call, self._inside_motion
        assert isinstance(kind, type)
        is_motion = issubclass(kind, Motion)
        self._inside_motion = late or is_motion
        conditions = 0 if is_motion else 2 if kind is Latch else 1
        arguments = [(self.truth if index < conditions else self._number)(p) for index, p in enumerate(node.parts)]
        self._inside_motion = late
        is_result = is_result and is_motion
        if kind is Integral and len(arguments) == 1:
            arguments += (_constant(limit).evaluate for limit in limits_of(self._target if is_result else None))
        call = TimedCall(kind, tuple(arguments), late, is_result)
        self.formula.calls.append(call)
        return lambda frame: frame.states[call].value(frame.now)


def _order(frame: Frame, left: Value, right: Value) -> int:
    """-1, 0 or 1. Noting the order, and not just the outcome, shows when a moving value has passed another."""
    order = 0 if left == right else -1 if left < right else 1  # type: ignore[operator]
    frame.branches.append(order)
    return order

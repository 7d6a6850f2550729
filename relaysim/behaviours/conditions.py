"""Conditions in a behaviour's wiring, such as `mode is auto and speed > 45`. They are formulas that give yes or no."""

from typing import Annotated
from weakref import WeakSet

from relaysim.behaviours.base import WiringContext, resolved_by
from relaysim.device.device import Device
from relaysim.formula.compiler import compile_condition, timeless
from relaysim.formula.maths import explain
from relaysim.formula.model import FAILURES, Formula, Frame
from relaysim.formula.names import Names
from relaysim.log import log


class Condition:
    """A checked condition, and the points and bits on which it depends."""

    def __init__(self, text: str, formula: Formula) -> None:
        self.targets = [source.target for source in formula.reads]
        self._text = text
        self._evaluate = formula.evaluate
        self._failed_in: WeakSet[Device] = WeakSet()

    def holds(self, device: Device) -> bool:
        try:
            return bool(self._evaluate(Frame(device)))
        except FAILURES as error:
            if device not in self._failed_in:
                self._failed_in.add(device)
                event = "a condition has no result, and counts as false"
                log.warning(event, device=device.name, condition=self._text, reason=explain(error))
            return False


ALWAYS = Condition("true", Formula(lambda _: 1))
NEVER = Condition("false", Formula(lambda _: 0))


def _parse(text: str, context: WiringContext) -> Condition:
    formula = timeless(compile_condition(text, Names(context.profile)))
    context.named.update(source.point for source in formula.reads)
    return Condition(text, formula)


When = Annotated[Condition, resolved_by(_parse)]

"""Flags that follow logic equations, which are settings and can change while the device runs."""

from functools import cached_property
from typing import Annotated

from pydantic import BeforeValidator

from relaysim.behaviours import Behaviour, Code, Refusal, Text, Wiring, Write
from relaysim.behaviours.point_kinds import DrivenFlag, FlagRef, TextPoint
from relaysim.behaviours.relay.logic.equations import Equation, is_true, parse_equation
from relaysim.files.fields import as_list
from relaysim.profile.limits import default_raw
from relaysim.profile.point import Bit, Point, point_of


class LogicWiring(Wiring):
    """The keys of `logic_equations`."""

    variables: dict[Text, Annotated[tuple[FlagRef, ...], BeforeValidator(as_list)]]
    equations: dict[TextPoint, DrivenFlag]

    def model_post_init(self, _: object) -> None:
        if odd := [name for name in self.variables if not name.isalnum() or name in ("0", "1")]:
            raise ValueError(f"variables: {odd[0]} cannot stand in an equation; name it with letters and digits")
        self.defaults  # noqa: B018 - a bad equation is found when the profile is read

    @cached_property
    def masks(self) -> dict[str, int]:
        return {name.upper(): 1 << index for index, name in enumerate(self.variables)}

    @cached_property
    def sources(self) -> dict[Point, list[tuple[int, int]]]:
        """For each point that variables come from: the bits in it, or -1 for all, and the variable's own bit."""
        sources: dict[Point, list[tuple[int, int]]] = {}
        for name, flags in self.variables.items():
            for flag in flags:
                bits = 1 << flag.index if isinstance(flag, Bit) else -1
                sources.setdefault(point_of(flag), []).append((bits, self.masks[name.upper()]))
        return sources

    @cached_property
    def defaults(self) -> dict[Point, Equation]:
        defaults = {}
        for setting in self.equations:
            try:
                defaults[setting] = parse_equation(str(default_raw(setting)), self.masks)
            except ValueError as error:
                raise ValueError(f"the default of {setting.name}: {error}") from None
        return defaults


class LogicEquations(Behaviour[LogicWiring]):
    """Evaluates the equations in their order whenever a variable changes, until none of them changes any more."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._equations = dict(wiring.defaults)
        self._results: dict[Point, bool] = {}
        # The variables as the last evaluation left them. Its own changes must not start another.
        self._settled: int | None = None
        hooks.guard(wiring.equations, self._check)
        hooks.on_change(wiring.equations, self._reread)

    def start(self) -> None:
        self.device.hooks.on_change(self.wiring.sources, self._evaluate)
        self._evaluate()

    def _check(self, write: Write) -> None:
        try:
            parse_equation(str(write.value), self.wiring.masks)
        except ValueError as error:
            raise Refusal(Code.ILLEGAL_VALUE, "out-of-range", str(error)) from None

    def _reread(self) -> None:
        for setting in self._equations:
            try:
                self._equations[setting] = parse_equation(self.device.text(setting), self.wiring.masks)
            except ValueError as error:
                # A stored equation may name a variable that the profile no longer has.
                self._equations[setting] = ()
                self.device.announce("a logic equation counts as false", point=setting.name, reason=str(error))
        if self._settled is not None:
            self._settled = None
            self._evaluate()

    def _variables(self) -> int:
        state = 0
        for point, variables in self.wiring.sources.items():
            raw = self.device.raw(point)
            for bits, mask in variables if raw else ():
                if bits == -1 or int(raw) & bits:
                    state |= mask
        return state

    def _evaluate(self) -> None:
        state = self._variables()
        if state == self._settled:
            return
        # Each pass carries a change at least one equation further.
        for _ in range(len(self._equations) + 1):
            before = state
            for setting, flag in self.wiring.equations.items():
                result = is_true(self._equations[setting], state)
                if result != self._results.get(setting):
                    self._results[setting] = result
                    self.device.put(flag, result)
                    if point_of(flag) in self.wiring.sources:
                        state = self._variables()
            if state == before:
                break
        else:
            self.device.announce("the logic does not settle; an equation depends on its own opposite")
        self._settled = state

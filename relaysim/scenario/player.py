"""Plays a scenario through the control API."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from relaysim.bench.traffic.matching import QueryFilter
from relaysim.control.client import Client, DaemonUnreachable
from relaysim.errors import InputError, Problem, RelaysimError
from relaysim.scenario.loader import PlannedStep, Scenario
from relaysim.scenario.master_watch import MasterWatch
from relaysim.scenario.schema import ExpectNoStep, ExpectStep, WaitStep

_POLL_SECONDS = 0.02


class _Unmet(Exception):
    """The master or the device did not do what the step asks."""


@dataclass(frozen=True)
class StepResult:
    """How one step went."""

    title: str
    line: int
    # passed, failed, error (the step could not be played) or skipped
    status: str
    seconds: float = 0
    message: str = ""


def title_of(step: PlannedStep) -> str:
    spec, subject = step.spec, f"{step.device} {step.point or ''}".strip()
    if spec.name or spec.say:
        return ": ".join(filter(None, (spec.name, spec.say)))
    if spec.sleep is not None:
        return f"sleep {spec.sleep:g} s"
    if spec.wait:
        return f"wait for the master to {spec.wait.verb} {subject}{_equals(spec.wait.value)}"
    if no := spec.expect_no:
        return f"expect no {no.verb or 'query'} of {subject}{_equals(no.value)} for {no.lasts:g} s"
    if spec.set:
        return f"set {step.device} {', '.join(name + _equals(value) for name, value in step.values.items())}"
    if spec.expect:
        return f"expect {subject} {_condition(spec.expect)}"
    if spec.replay:
        return f"replay {spec.replay.file} on {subject}"
    if spec.fault:
        return f"inject {spec.fault.kind} on {subject}"
    return f"{spec.action.replace('_', ' ')} {subject}"


def _equals(value: object) -> str:
    return "" if value is None else f" = a {value['signal']} signal" if isinstance(value, dict) else f" = {value}"


class ScenarioPlayer:
    """Plays one scenario against a running daemon."""

    def __init__(self, scenario: Scenario, client: Client) -> None:
        """Checks every name and value against the daemon, so that a typo stops it before anything is changed."""
        self._scenario = scenario
        self._client = client
        # The values that points cannot hold exactly.
        self.notes: list[Problem] = []
        problems = []
        for step in (*scenario.steps, *scenario.cleanup):
            try:
                self._check(step)
            except DaemonUnreachable:
                raise
            except RelaysimError as error:
                problems.append(Problem(step.place, str(error)))
        if problems:
            raise InputError(problems)

    def play(self, starting: Callable[[str], None], finished: Callable[[StepResult], None]) -> list[StepResult]:
        steps = [*self._scenario.steps, *self._scenario.cleanup]
        if any(step.spec.wait or step.spec.expect_no for step in steps):
            # A heartbeat tells `expect_no` that it has seen all of its time.
            self._watch = MasterWatch(self._client.traffic(heartbeat_ms=50))
        self._began, self._since = time.monotonic(), time.time()
        began = self._began
        results: list[StepResult] = []
        stopped = interrupted = False
        while len(results) < len(steps):
            index = len(results)
            step = steps[index]
            # Ctrl-C may come between two steps too, and the cleanup must still be played.
            try:
                if interrupted:
                    status, message, interrupted = "error", "interrupted", False
                elif stopped and index < len(self._scenario.steps):
                    status, message = "skipped", ""
                else:
                    starting(title_of(step))
                    status, message = self._attempt(step)
                seconds = 0 if status == "skipped" else round(time.monotonic() - began, 3)
                results.append(StepResult(title_of(step), step.place.line, status, seconds, message))
                stopped = stopped or status != "passed"
                began = time.monotonic()
                finished(results[-1])
            except KeyboardInterrupt:
                # A cleanup step that has not begun is still played.
                interrupted = len(results) == index or len(results) < len(self._scenario.steps)
        return results

    def _check(self, step: PlannedStep) -> None:
        spec = step.spec
        if step.device:
            self._client.call("GET", "faults", device=step.device)
        if step.replay:
            from relaysim.replay.playback import check_device

            check_device(self._client, step.device)
        values = step.values
        if details := spec.wait or spec.expect_no or spec.expect:
            values = {step.point: details.value} if step.point and details.value is not None else {}
        for name, value in values.items():
            parsed = self._parsed(step, name, value)
            if rounded := parsed.get("points", [parsed])[0].get("rounded"):
                self.notes.append(Problem(step.place, f"{name}: {rounded}"))
            if spec.expect and "points" not in parsed and "value" not in parsed:
                raise RelaysimError("a signal cannot be expected; give a number, a label or text")
        if query := spec.wait or spec.expect_no:
            self._filter(step, query)
        elif step.point:
            view = self._point(step)
            if spec.expect and "points" in view:
                raise RelaysimError("`expect` takes one point, and not a pattern or a range; write a step for each")
            if spec.expect and (spec.expect.value is None or spec.expect.tolerance) and isinstance(view["value"], str):
                raise RelaysimError(f"{view['point']} is text, and has no min, max or tolerance; give a `value`")

    def _attempt(self, step: PlannedStep) -> tuple[str, str]:
        """The status, and the reason if the step did not pass."""
        try:
            time.sleep(max(self._began + (step.spec.at or 0) - time.monotonic(), 0))
            self._do(step)
        except _Unmet as unmet:
            return "failed", str(unmet)
        except RelaysimError as error:
            return "error", str(error)
        return "passed", ""

    def _do(self, step: PlannedStep) -> None:
        spec, call = step.spec, self._client.call
        if spec.wait:
            self._wait(step, spec.wait)
        elif spec.expect:
            self._expect(step, spec.expect)
        elif spec.expect_no:
            self._expect_no(step, spec.expect_no)
        elif spec.sleep is not None or spec.say is not None:
            time.sleep(spec.sleep or 0)
        else:
            self._since = time.time()
            if spec.set:
                call("PUT", "devices", step.device, "points", body={"values": step.values})
            elif step.replay:
                from relaysim.replay.playback import play_replay

                play_replay(self._client, step.device, step.replay)
            elif spec.fault:
                call("POST", "devices", step.device, "faults", body=spec.fault.as_written())
            elif spec.release:
                call("POST", "release", device=step.device, point=step.point)
            elif spec.reset:
                call("POST", "devices", step.device, "reset")
            else:
                call("DELETE", "faults", device=step.device)

    def _filter(self, step: PlannedStep, query: WaitStep | ExpectNoStep) -> QueryFilter:
        device = self._client.call("GET", "devices", step.device)["name"]
        value = None if query.value is None else self._parsed(step, step.point, query.value)
        return QueryFilter.from_views(device, query.verb, self._point(step) if step.point else None, value)

    def _wait(self, step: PlannedStep, wait: WaitStep) -> None:
        wanted = self._filter(step, wait)
        deadline = time.monotonic() + wait.timeout
        self._watch.since = self._since
        for seen in range(wait.count):
            if not self._watch.wait_for(wanted.matches, deadline):
                raise _Unmet(f"the master did so {seen} of {wait.count} times in {wait.timeout:g} s")

    def _expect_no(self, step: PlannedStep, no: ExpectNoStep) -> None:
        start = time.time()
        if event := self._watch.first_between(self._filter(step, no).matches, start, start + no.lasts):
            outcome = "" if event["carried_out"] else f", which was {event['outcome']}"
            raise _Unmet(f"after {event['time'] - start:.1f} s the master sent `{event['summary']}`{outcome}")

    def _expect(self, step: PlannedStep, expect: ExpectStep) -> None:
        wanted = None if expect.value is None else self._parsed(step, step.point, expect.value)["value"]
        deadline = time.monotonic() + expect.within
        asked = time.time()
        while not _holds(expect, wanted, (view := self._point(step))["value"]):
            if time.monotonic() >= deadline:
                raise _Unmet(f"it is {view['text']}" + (f" after {expect.within:g} s" if expect.within else ""))
            # A later wait must not be met by what the master did before this came true.
            self._since, asked = asked, time.time()
            time.sleep(_POLL_SECONDS)
        deadline = time.monotonic() + expect.lasts
        while time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
            if not _holds(expect, wanted, (view := self._point(step))["value"]):
                raise _Unmet(f"it became {view['text']} before {expect.lasts:g} s had passed")

    def _point(self, step: PlannedStep) -> Any:
        return self._client.call("GET", "devices", step.device, "points", step.point or "")

    def _parsed(self, step: PlannedStep, name: str | None, value: object) -> Any:
        return self._client.call("POST", "devices", step.device, "points", name or "", "parse", body={"value": value})


def _holds(expect: ExpectStep, wanted: Any, value: Any) -> bool:
    if expect.value is not None and (isinstance(wanted, str) or None in (wanted, value)):
        return bool(value == wanted)
    if value is None:
        return False
    if expect.value is not None:
        return bool(abs(value - wanted) <= expect.tolerance)
    return (expect.low is None or value >= expect.low) and (expect.high is None or value <= expect.high)


def _condition(expect: ExpectStep) -> str:
    if expect.value is not None:
        return f"= {expect.value}" + (f" +/- {expect.tolerance:g}" if expect.tolerance else "")
    limits = ((">=", expect.low), ("<=", expect.high))
    return " and ".join(f"{sign} {limit:g}" for sign, limit in limits if limit is not None)

"""Plays a scenario through the control API."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from relaysim.bench.traffic.events import words_carried
from relaysim.control.client import Client, DaemonUnreachable
from relaysim.errors import InputError, Problem, RelaysimError
from relaysim.modbus.pdu import accesses
from relaysim.scenario.loader import PlannedStep, Scenario
from relaysim.scenario.master_watch import Event, MasterWatch
from relaysim.scenario.schema import ExpectStep, WaitStep

_POLL_SECONDS = 0.02


class _Unmet(Exception):
    """The master or the device did not do what the step asks."""


@dataclass(frozen=True)
class StepResult:
    title: str
    line: int
    # passed, failed, error (the step could not be played) or skipped
    status: str
    seconds: float = 0
    message: str = ""


def title_of(step: PlannedStep) -> str:
    spec, subject = step.spec, f"{step.device} {step.point or ''}".strip()
    shown = f"a {step.value['signal']} signal" if isinstance(step.value, dict) else step.value
    if spec.name or spec.say:
        return spec.name or spec.say or ""
    if spec.sleep is not None:
        return f"sleep {spec.sleep:g} s"
    if spec.wait:
        return f"wait for the master to {spec.wait.verb} {subject}" + ("" if shown is None else f" = {shown}")
    if spec.expect:
        return f"expect {subject} {_condition(spec.expect)}"
    if spec.fault:
        return f"inject {spec.fault.kind} on {subject}"
    return f"{spec.action.replace('_', ' ')} {subject}" + (f" = {shown}" if spec.set else "")


class ScenarioPlayer:
    def __init__(self, scenario: Scenario, client: Client) -> None:
        """Checks every name and value against the daemon, so that a typo stops it before anything is changed."""
        self._scenario = scenario
        self._client = client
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
        steps, results = [*self._scenario.steps, *self._scenario.cleanup], []
        if any(step.spec.wait for step in steps):
            self._watch = MasterWatch(self._client.traffic())
        self._began, self._since = time.monotonic(), time.time()
        stopped = False
        for index, step in enumerate(steps):
            if stopped and index < len(self._scenario.steps):
                results.append(StepResult(title_of(step), step.place.line, "skipped"))
            else:
                starting(title_of(step))
                results.append(self._attempt(step))
                stopped = stopped or results[-1].status != "passed"
            finished(results[-1])
        return results

    def _check(self, step: PlannedStep) -> None:
        if not step.point:
            if step.device:
                self._client.call("GET", "faults", device=step.device)
            return
        view = self._point(step)
        if step.value is not None:
            self._parsed(step)
        expect = step.spec.expect
        if expect and (expect.value is None or expect.tolerance) and isinstance(view["value"], str):
            raise RelaysimError(f"{view['point']} is text, and has no min, max or tolerance; give a `value`")
        if step.spec.wait and view["address"] is None:
            raise RelaysimError(f"{view['point']} has no register that a master could reach; wait for another point")

    def _attempt(self, step: PlannedStep) -> StepResult:
        began, status, message = time.monotonic(), "passed", ""
        try:
            time.sleep(max(self._began + (step.spec.at or 0) - began, 0))
            self._do(step)
        except _Unmet as unmet:
            status, message = "failed", str(unmet)
        except RelaysimError as error:
            status, message = "error", str(error)
        except KeyboardInterrupt:
            status, message = "error", "interrupted"
        return StepResult(title_of(step), step.place.line, status, round(time.monotonic() - began, 3), message)

    def _do(self, step: PlannedStep) -> None:
        spec, call = step.spec, self._client.call
        if spec.wait:
            self._wait(step, spec.wait)
        elif spec.expect:
            self._expect(step, spec.expect)
        elif spec.sleep is not None or spec.say is not None:
            time.sleep(spec.sleep or 0)
        else:
            self._since = time.time()
            if spec.set:
                call("PUT", "devices", step.device, "points", spec.set.point, body={"value": step.value})
            elif spec.fault:
                call("POST", "devices", step.device, "faults", body=spec.fault.as_written())
            elif spec.release:
                call("POST", "release", device=step.device, point=step.point)
            elif spec.reset:
                call("POST", "devices", step.device, "reset")
            else:
                call("DELETE", "faults", device=step.device)

    def _wait(self, step: PlannedStep, wait: WaitStep) -> None:
        point = self._point(step) if step.point else None
        device = self._client.call("GET", "devices", step.device)["name"]
        wanted = None if step.value is None else self._parsed(step)
        deadline = time.monotonic() + wait.timeout
        self._watch.since = self._since
        for seen in range(wait.count):
            if not self._watch.wait_for(
                lambda e: e["device"] == device and _does(e, wait.verb, point, wanted), deadline
            ):
                raise _Unmet(f"the master did so {seen} of {wait.count} times in {wait.timeout:g} s")

    def _expect(self, step: PlannedStep, expect: ExpectStep) -> None:
        wanted = None if step.value is None else self._parsed(step)["value"]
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

    def _parsed(self, step: PlannedStep) -> Any:
        route = ("devices", step.device, "points", step.point or "", "parse")
        return self._client.call("POST", *route, body={"value": step.value})


def _does(event: Event, verb: str, point: Any, wanted: Any) -> bool:
    request, reply = bytes.fromhex(event["request"]), bytes.fromhex(event["reply"])
    for access in accesses(request):
        if access.writes != (verb == "write"):
            continue
        if point is None:
            return True
        first, size = point["address"] - access.address, len(point["words"])
        if access.table.key == point["table"] and -size < first < access.quantity:
            if wanted is None:
                return True
            data = words_carried(request, reply, access)[2 * first :][: 2 * size] if first >= 0 else b""
            mask, words = (int("".join(wanted[key]), 16) for key in ("mask", "words"))
            if len(data) == 2 * size and int.from_bytes(data) & mask == words:
                return True
    return False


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

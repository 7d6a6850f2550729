"""A bench inside the calling process, for tests of a Modbus master."""

import asyncio
import functools
import os
import tempfile
import threading
import time
from collections.abc import Coroutine, Mapping
from pathlib import Path
from typing import Any, Self, TypeVar

import uvloop

from relaysim.behaviours.device_type import DeviceType, load_device_type
from relaysim.bench.commands import BenchCommands
from relaysim.bench.config.loader import plan_bench
from relaysim.bench.config.plan import BenchPlan
from relaysim.bench.running.bench import RunningBench
from relaysim.bench.stimulus.recording import inline_recording
from relaysim.bench.traffic.events import TrafficEvent, describe
from relaysim.bench.traffic.matching import QueryFilter
from relaysim.bench.traffic.query_log import QueryLog
from relaysim.clock import Clock
from relaysim.errors import InputError, RelaysimError
from relaysim.files.document import Document
from relaysim.log import log, prepare_log
from relaysim.profile.loading.loader import is_shipped
from relaysim.transport.settings import parse_address

T = TypeVar("T")


class Bench:
    """A bench inside the calling process.

    Use it with `with` or `async with`. It answers from a thread of its own, so a blocking master works too.

    `Bench("be1-851", "dgc-2020")` puts the profiles on one new virtual port as units 1, 2 ...
    `values` are starting values of the first, `tcp=True` adds a free TCP port and `tcp=5020` that one.
    Other keywords are a port's keys in a bench file.
    `Bench(config=...)` takes a whole bench, as a path or a mapping.
    With `manual_clock`, the devices' time moves only by `advance`.
    """

    def __init__(
        self,
        *profiles: str | os.PathLike[str],
        config: str | os.PathLike[str] | Mapping[str, Any] | None = None,
        values: Mapping[str, Any] | None = None,
        tcp: bool | int | str = False,
        manual_clock: bool = False,
        time_scale: float | None = None,
        state_dir: str | os.PathLike[str] | None = None,
        **port_options: Any,
    ) -> None:
        if bool(profiles) == (config is not None) or (config is not None and (values or tcp or port_options)):
            raise RelaysimError("give either profiles with their options, or `config`")
        devices = [{"profile": os.fspath(profile), "unit": unit} for unit, profile in enumerate(profiles, 1)]
        if values:
            devices[0]["values"] = dict(values)
        self._port_keys = {
            "devices": devices,
            "tcp": 0 if tcp is True else None if tcp is False else tcp,
            **port_options,
        }
        self._profiles = [Path(profile) for profile in profiles]
        self._config = config
        self._overrides = {"time_scale": time_scale, "state_dir": state_dir and os.path.abspath(state_dir)}
        self._manual_clock = manual_clock
        self._loop: asyncio.AbstractEventLoop | None = None

    def start(self) -> Self:
        """Returns once the devices answer."""
        if self._loop:
            return self
        prepare_log()
        self._folder = tempfile.TemporaryDirectory(prefix="relaysim-")
        self._loop = uvloop.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, name="relaysim", daemon=True)
        self._thread.start()
        self._commands = self._call(self._make_commands())
        self._queries = QueryLog()
        self._commands.bench.listeners.append(self._queries.add)
        try:
            self._call(self._commands.bench.apply(self._plan()))
        except BaseException:
            self.stop()
            raise
        return self

    def stop(self) -> None:
        if loop := self._loop:
            self._call(self._commands.bench.close())
            self._call(loop.shutdown_default_executor())
            loop.call_soon_threadsafe(loop.stop)
            self._thread.join()
            loop.close()
            self._folder.cleanup()
            self._loop = None

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()

    async def __aenter__(self) -> Self:
        return await asyncio.to_thread(self.start)

    async def __aexit__(self, *_: object) -> None:
        await asyncio.to_thread(self.stop)

    @property
    def port(self) -> str:
        """The path of the first virtual port."""
        return self._first_port("pty")

    @property
    def address(self) -> tuple[str, int]:
        """The host and port number of the first TCP port."""
        return parse_address(self._first_port("tcp"))

    def get(self, device: str, point: str) -> Any:
        """An engineering value, text, the label of an enumeration, or True or False for a bit.

        For a pattern or a range, a dict of these by point name.
        """
        result = self._call(self._running().get(device, str(point)))
        return {view["point"]: _value(view) for view in result["points"]} if "points" in result else _value(result)

    def set(self, device: str, point: str | Mapping[str, Any], value: Any = None) -> None:
        """As `relaysim set`. Give a point and its value, or a mapping of those to set at one instant.

        A signal is a mapping, such as `{"signal": "ramp", "to": 900, "seconds": 5}`.
        """
        if isinstance(point, Mapping) and value is not None:
            raise RelaysimError("give either a point and its value, or a mapping of points to values")
        given = point if isinstance(point, Mapping) else {point: value}
        values = {str(name): inline_recording(each, []) for name, each in given.items()}
        commands, received = self._running(), self._queries.count
        for view in self._call(commands.set_many(device, values))["points"]:
            if view["rounded"]:
                log.warning("a value was rounded", device=view["device"], point=view["point"], reason=view["rounded"])
        self._queries.used = received

    def release(self, device: str | None = None, point: str | None = None) -> None:
        self._call(self._running().release(device, None if point is None else str(point)))

    def reset(self, device: str) -> None:
        self._call(self._running().reset(device))

    def add_fault(self, device: str, kind: str, *, seconds: float | None = None, **options: Any) -> int:
        """Options are a fault's keys in a bench file, with `seconds` in place of `for`. Returns its id."""
        return int(self._call(self._running().add_fault(device, {"kind": kind, "for": seconds, **options}))["id"])

    def clear_faults(self, device: str | None = None) -> None:
        self._call(self._running().clear_faults(device))

    def status(self) -> dict[str, Any]:
        return self._call(self._running().status())

    def report(self) -> dict[str, Any]:
        return self._call(self._running().report())

    def queries(
        self, device: str | None = None, kind: str | None = None, point: str | None = None, value: Any = None
    ) -> list[dict[str, Any]]:
        """The queries that devices have received, refused ones too, oldest first, as `watch --json` shows them.

        `kind` is "read" or "write". The query must touch `point`, and carry `value` for it, if those are given.
        """
        wanted = self._filter(device, kind, point, value)
        return [describe(event) for _, event in self._queries.after(0, 0) if _matches(wanted, event)]

    def wait_for_query(
        self,
        device: str | None = None,
        kind: str | None = None,
        point: str | None = None,
        value: Any = None,
        *,
        timeout: float = 10,
    ) -> dict[str, Any]:
        """Return the first such query since the one that this last returned, or since the last `set`.

        Raises TimeoutError if none has come after `timeout` seconds.
        """
        wanted, seen = self._filter(device, kind, point, value), self._queries.used
        deadline = time.monotonic() + timeout
        while True:
            left = deadline - time.monotonic()
            for number, event in self._queries.after(seen, left):
                seen = number
                if _matches(wanted, event):
                    self._queries.used = seen
                    return describe(event)
            if left <= 0:
                what = " ".join(str(part) for part in (device, point, value) if part is not None) or "any device"
                raise TimeoutError(f"no {kind or 'query'} of {what} came in {timeout:g} s; queries() lists what did")

    def advance(self, seconds: float) -> None:
        """Move a manual clock on, and let the devices do all that falls due."""
        if not self._manual_clock or seconds < 0:
            raise RelaysimError("only a bench made with manual_clock=True can be advanced, and only forwards")
        self._call(_advance(self._running().bench.clock, seconds))

    def _filter(self, device: str | None, kind: str | None, point: str | None, value: Any) -> QueryFilter:
        commands = self._running()
        if kind not in (None, "read", "write"):
            raise RelaysimError(f'{kind!r} is no kind of query; give "read" or "write", and then the point')
        if (point is not None and device is None) or (value is not None and point is None):
            raise RelaysimError("a value needs a point, and a point needs a device; name them")
        if device is None:
            return QueryFilter(verb=kind)
        name = self._call(commands.device(device))["name"]
        view = None if point is None else self._call(commands.get(name, str(point)))
        parsed = None if value is None else self._call(commands.parse(name, str(point), value))
        return QueryFilter.from_views(name, kind, view, parsed)

    def _plan(self) -> BenchPlan:
        config = self._config
        if config is None:
            link = {} if "serial" in self._port_keys else {"pty": f"{self._folder.name}/port"}
            config = {"ports": [link | self._port_keys]}
        document = Document(_plain(config), "bench") if isinstance(config, Mapping) else Document.read(Path(config))
        document.data |= {key: value for key, value in self._overrides.items() if value is not None}
        try:
            return plan_bench(document, _device_type)
        except InputError:
            for file in filter(_is_bench_file, self._profiles):
                raise InputError.at(file, 0, "this is a bench file, and not a profile; give it as `config=`") from None
            raise

    async def _make_commands(self) -> BenchCommands:
        return BenchCommands(RunningBench(Clock() if self._manual_clock else None))

    def _running(self) -> BenchCommands:
        if not self._loop:
            raise RelaysimError("the bench is not running; use it in a `with` block, or call start()")
        return self._commands

    def _call(self, work: Coroutine[Any, Any, T]) -> T:
        assert self._loop
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    def _first_port(self, kind: str) -> str:
        for port in self._running().bench.ports.values():
            if port.plan.settings.kind == kind:
                return port.monitor.name
        raise RelaysimError(f"the bench has no {kind} port; add one" + (" with tcp=True" if kind == "tcp" else ""))


def _matches(wanted: QueryFilter, event: TrafficEvent) -> bool:
    return wanted.matches({"device": event.device, "request": event.request.hex(), "reply": event.reply.hex()})


def _value(view: Mapping[str, Any]) -> Any:
    if view["type"] == "bit":
        return bool(view["value"])
    return view["label"] if view["label"] and not view["unit"] else view["value"]


def _is_bench_file(path: Path) -> bool:
    try:
        ports = Document.read(path).data.get("ports")
    except InputError:
        return False
    return isinstance(ports, list) and any(isinstance(port, dict) and "devices" in port for port in ports)


def _device_type(path: Path) -> DeviceType:
    return _shipped_device_type(path) if is_shipped(path) else load_device_type(path)


# A test suite starts a bench for each test, and loading a profile is most of that.
_shipped_device_type = functools.cache(load_device_type)


async def _advance(clock: Clock, seconds: float) -> None:
    clock.advance(seconds)


def _plain(node: Any) -> Any:
    """A copy as dicts, lists and strings, as if it had come from a file."""
    if isinstance(node, Mapping):
        return {str(key): _plain(value) for key, value in node.items()}
    if isinstance(node, list | tuple):
        return [_plain(item) for item in node]
    return os.fspath(node) if isinstance(node, os.PathLike) else node

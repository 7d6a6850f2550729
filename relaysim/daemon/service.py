"""The daemon's life: start, reload on SIGHUP or a command, stop on SIGTERM."""

import asyncio
import contextlib
import gc
import importlib
import os
import resource
import signal
import sys
from collections.abc import Callable
from functools import partial

import uvloop

from relaysim.bench.config.plan import BenchPlan
from relaysim.bench.running.bench import RunningBench
from relaysim.control.endpoint import ControlSocket
from relaysim.control.page.access import PageAccess
from relaysim.daemon.device_types import DeviceTypes
from relaysim.daemon.logs import LogOutput, log_traffic
from relaysim.daemon.notify import feed_watchdog, notify, notify_reloading
from relaysim.daemon.pauses import Collector, free_in_slices, take_priority
from relaysim.errors import RelaysimError
from relaysim.log import log, prepare_log
from relaysim.pacing import in_thread, pacer

# Told of the running bench, and of the page's address if there is one.
Greeter = Callable[[RunningBench, str | None], None]
Loader = Callable[[DeviceTypes], BenchPlan]

# While another thread computes, the loop must not wait the default 5 ms for each turn.
_SWITCH_SECONDS = 0.0001
_STDERR = 2


def run_daemon(load: Loader, greet: Greeter) -> None:
    """Returns after SIGTERM or SIGINT. Raises RelaysimError if the bench cannot start."""
    # Until the loop takes them over: a reload has nothing to do yet, and a stop is no failure.
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    for number in (signal.SIGTERM, signal.SIGINT):
        # Nothing is open yet, and an exception raised at any point of an import could show as a traceback.
        signal.signal(number, lambda *_: os._exit(0))
    sys.setswitchinterval(_SWITCH_SECONDS)
    with contextlib.suppress(ValueError, OSError):
        most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files, 65536), most_files))
    output = LogOutput()
    try:
        gc.disable()
        uvloop.run(_Service(load, output).run(greet))
    finally:
        output.finish()


class _Service:
    """Starts the bench and its API, reloads it when asked, and stops it."""

    def __init__(self, load: Loader, output: LogOutput) -> None:
        self._load = load
        self._types = DeviceTypes()
        self._collector = Collector()
        self._plan = load(self._types)
        self._fixed = {key: getattr(self._plan, key) for key in ("control", "http", "http_token")}
        self._tasks: set[asyncio.Task[None]] = set()
        self._output = output
        self._reloading = asyncio.Lock()

    async def run(self, greet: Greeter) -> None:
        loop = asyncio.get_running_loop()
        self._bench = RunningBench()
        stop, reload = asyncio.Event(), asyncio.Event()
        for number in (signal.SIGTERM, signal.SIGINT):
            loop.add_signal_handler(number, stop.set)
        # A closed terminal window sends SIGHUP too, and must not leave a daemon that nobody sees.
        had_terminal = os.isatty(_STDERR)

        def on_hang_up() -> None:
            (stop if had_terminal and not os.isatty(_STDERR) else reload).set()

        loop.add_signal_handler(signal.SIGHUP, on_hang_up)
        self._adopt_log_settings()
        async with contextlib.AsyncExitStack() as cleanup:
            control = ControlSocket(self._plan.control)
            cleanup.callback(control.close)
            page = PageAccess.open(self._plan.http, self._plan.http_token) if self._plan.http else None
            cleanup.push_async_callback(self._bench.close)
            with self._collector.building():
                await self._apply(self._plan)
                greet(self._bench, page.url if page else None)
                await self._serve_api(control, page, cleanup)
            if take_priority():
                log.info("running with a real-time priority")
            self._announce("ready", control=str(control.path), **({"page": page.url} if page else {}))
            for work in (feed_watchdog(), self._reload_when_asked(reload)):
                cleanup.callback(asyncio.create_task(work).cancel)
            await stop.wait()
            notify(STOPPING=1)
        log.info("stopped")

    async def _apply(self, plan: BenchPlan) -> None:
        await self._bench.apply(plan)
        self._collector.allow_for(sum(len(each.device_type.profile.points) for each in plan.devices.values()))

    async def _serve_api(
        self, control: ControlSocket, page: PageAccess | None, cleanup: contextlib.AsyncExitStack
    ) -> None:
        # aiohttp takes as long to import as all else together, so the devices answer first.
        await asyncio.to_thread(prepare_log)
        await asyncio.to_thread(importlib.import_module, "relaysim.control.page.app")
        from relaysim.bench.commands import BenchCommands
        from relaysim.control.api import build_app, serve
        from relaysim.control.page.app import build_page_app

        commands = BenchCommands(self._bench, self._reload, self._collector.building)
        cleanup.push_async_callback((await serve(build_app(commands), control.listener)).cleanup)
        if page:
            cleanup.push_async_callback((await serve(build_page_app(commands, page), page.listener)).cleanup)

    async def _reload_when_asked(self, asked: asyncio.Event) -> None:
        while True:
            await asked.wait()
            asked.clear()
            with contextlib.suppress(RelaysimError):
                await self._reload()

    async def _reload(self) -> dict[str, object]:
        """Tells the log and systemd how it went. Raises RelaysimError if it failed."""
        async with self._reloading:
            notify_reloading()
            try:
                notes = await self._apply_files()
            except RelaysimError as error:
                for line in str(error).split("\n")[:50]:
                    log.error("reload failed, and nothing was changed", reason=line)
                notify(READY=1, STATUS=f"reload failed, still serving the earlier bench: {error}")
                raise
            except Exception:
                log.exception("reload failed")
                notify(READY=1, STATUS="reload failed; see the log")
                raise RelaysimError("the reload failed; see the daemon's log") from None
            self._announce("reloaded")
            return {"ports": len(self._bench.ports), "devices": len(self._bench.devices), "notes": notes}

    async def _apply_files(self) -> list[str]:
        with self._collector.building(), self._types.reloading():
            plan = await in_thread(partial(self._load, self._types))
            await self._apply(plan)
            freeing = asyncio.create_task(free_in_slices([self._plan]))
            self._tasks.add(freeing)
            freeing.add_done_callback(self._tasks.discard)
            self._plan = plan
            await pacer().next_slice()
        await pacer().next_slice()
        # The reload may have started threads.
        take_priority()
        self._adopt_log_settings()
        notes = [str(note) for note in plan.notes]
        for key, value in self._fixed.items():
            if getattr(plan, key) != value:
                log.warning("this setting takes effect at the next restart", key=key)
                notes.append(f"the new `{key}` takes effect at the next restart")
        return notes

    def _adopt_log_settings(self) -> None:
        plan = self._plan
        self._output.configure(plan.log)
        listeners = self._bench.listeners
        listeners[:] = [each for each in listeners if each is not log_traffic] + [log_traffic] * plan.log.traffic
        for note in plan.notes:
            log.warning("note", reason=str(note))

    def _announce(self, event: str, **fields: str) -> None:
        ports, devices = len(self._bench.ports), len(self._bench.devices)
        log.info(event, ports=ports, devices=devices, **fields)
        # systemd/reload.sh takes this first word as success.
        notify(READY=1, STATUS=f"serving {devices} device(s) on {ports} port(s)")

"""relaysim's reply timing while it has other work: an open page, a TCP master, and reloads."""

import shutil
import signal
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

from playwright.sync_api import sync_playwright

from benchmarks.markdown import Table
from benchmarks.rig import timing
from benchmarks.rig.client import Client, Exchange
from benchmarks.rig.lines import free_port
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig, wait_until_ready
from benchmarks.rig.slaves import METERING, opened

_BAUDS = (9600, 115200)
_ROUNDS, _SECONDS = 3, 4
_TCP_PAUSE_SECONDS = 0.01
_RELOAD_EVERY_SECONDS = 1
_OFFLINE = (
    *("--disable-background-networking", "--disable-component-update"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)


@dataclass(frozen=True)
class _Load:
    name: str
    page: bool = False
    tcp_pause: float | None = None
    reloads: bool = False


_LOADS = (
    _Load("page", page=True),
    _Load("TCP, flat out", tcp_pause=0),
    _Load("reloads", reloads=True),
    _Load("page, TCP every 10 ms, reloads", True, _TCP_PAUSE_SECONDS, True),
)


def measure(rig: Rig) -> Table:
    exchanges: dict[tuple[int, _Load], list[Exchange]] = {(baud, load): [] for baud in _BAUDS for load in _LOADS}
    for baud, load in rig.in_turn(list(exchanges), _ROUNDS):
        exchanges[baud, load] += _poll_under(rig, baud, load)
    rows = [[str(baud), load.name, *timing.summary(each, baud)] for (baud, load), each in exchanges.items()]
    return Table("Reply timing under load, over t3.5", ["Baud", "Load", *timing.HEADINGS], rows)


def _poll_under(rig: Rig, baud: int, load: _Load) -> list[Exchange]:
    link, tcp, http = rig.path("port"), free_port(), free_port()
    devices = [{"profile": profile, "unit": unit} for unit, profile in enumerate(METERING, 1)]
    port = {"pty": str(link), "tcp": tcp, "baud": baud, "response_delay": 0, "devices": devices}
    address = METERING["dgc-2020"]
    with rig.start_relaysim(rig.write_bench([port], http=http)) as relaysim, ExitStack() as stack:
        wait_until_ready(relaysim)
        if load.page:
            stack.enter_context(_open_page(http))
        clients = []
        if load.tcp_pause is not None:
            fd, reads = stack.enter_context(opened(relaysim, tcp)), Reads(address, 125, tcp=True)
            clients.append(stack.enter_context(Client(rig.client, fd, reads, seconds=_SECONDS, pause=load.tcp_pause)))
        fd, reads = stack.enter_context(opened(relaysim, link)), Reads(address, timing.REGISTERS)
        timed = stack.enter_context(Client(rig.client, fd, reads, seconds=_SECONDS, pause=timing.PAUSE_SECONDS))
        for _ in range(_SECONDS // _RELOAD_EVERY_SECONDS if load.reloads else 0):
            relaysim.signal(signal.SIGHUP)
            time.sleep(_RELOAD_EVERY_SECONDS)
        for client in (timed, *clients):
            client.wait()
        if load.reloads and " reloaded " not in relaysim.log:
            raise RuntimeError(f"no reload was done:\n{relaysim.log}")
        return timed.exchanges()


@contextmanager
def _open_page(port: int) -> Iterator[None]:
    """The traffic view, which costs the daemon most: it has every exchange decoded and streamed."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_OFFLINE)
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.goto(f"http://127.0.0.1:{port}/#/traffic")
        page.get_by_text("Listening", exact=True).wait_for()
        yield
        page.locator(".exchanges > *").first.wait_for()
        browser.close()

"""What engineers do to a bench while it is polled. Each load lasts for a `with` block."""

import itertools
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from threading import Event

from playwright.sync_api import sync_playwright
from pymodbus.client import ModbusTcpClient

from benchmarks.rig.rig import RELAYSIM

_OFFLINE = (
    *("--disable-background-networking", "--disable-component-update"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)


@contextmanager
def repeated(action: Callable[[int], object], seconds: float) -> Iterator[None]:
    """Calls `action` with 0, 1, 2 ... this often, or as often as it allows. Its failure fails the measure."""
    ended = Event()

    def repeat() -> None:
        for number in itertools.count():
            began = time.monotonic()
            action(number)
            if ended.wait(seconds - (time.monotonic() - began)):
                return

    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(repeat)
        try:
            yield
        finally:
            ended.set()
        work.result()


def command(control: Path, *words: str) -> None:
    subprocess.run([*RELAYSIM, *words, "--control", control], stdout=subprocess.DEVNULL, check=True)


@contextmanager
def stored_writes(port: int, unit: int, address: int) -> Iterator[None]:
    """A TCP master changes a setting 20 times a second."""
    with ModbusTcpClient("127.0.0.1", port=port) as master:

        def write(number: int) -> None:
            if master.write_register(address, 100 + number % 100, device_id=unit).isError():
                raise RuntimeError("a write was refused")

        with repeated(write, 0.05):
            yield


@contextmanager
def open_page(port: int) -> Iterator[None]:
    """The traffic view, which costs the daemon most: it has every exchange decoded and streamed."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_OFFLINE)
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.goto(f"http://127.0.0.1:{port}/#/traffic")
        page.get_by_text("Listening", exact=True).wait_for()
        yield
        page.locator(".exchanges > *").first.wait_for()
        browser.close()

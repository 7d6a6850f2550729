"""A real serial port, reopened whenever its adapter comes back."""

import asyncio
import os

import serial
import serial_asyncio

from relaysim.device.hooks import Session
from relaysim.errors import RelaysimError
from relaysim.log import log
from relaysim.transport.interface import Responder
from relaysim.transport.serial.adapter import AdapterAbsent, close_adapter, open_adapter
from relaysim.transport.serial.line import Line
from relaysim.transport.settings import PortSettings

_RETRY_SECONDS = 0.5


class _ReadSide:
    """What pyserial-asyncio gets in place of the Serial, so that it only reads.

    Given the real one, it would set the port up again, drain and close it, all on the loop. Its
    writes wait a turn of the loop and spin on a full buffer, so Line writes to the descriptor.
    """

    def __init__(self, fd: int) -> None:
        self._fd = fd

    def fileno(self) -> int:
        return self._fd

    def read(self, size: int) -> bytes:
        try:
            data = os.read(self._fd, size)
            # Empty means either that nothing waits or that the port hung up; only a live one is a tty.
            if data or os.isatty(self._fd):
                return data
        except BlockingIOError:
            return b""
        except OSError as error:
            raise serial.SerialException(error.strerror) from None
        raise serial.SerialException("the port hung up")

    def flush(self) -> None:
        """Nothing was written through this object."""

    def close(self) -> None:
        """SerialPort closes the adapter, in a thread."""


class _Connection(asyncio.Protocol):
    def __init__(self, port: serial.Serial, settings: PortSettings, responder: Responder, session: Session) -> None:
        self._source = _ReadSide(port.fileno())
        self.line = Line(port.fileno(), settings, responder, session, self._read_now)
        self.ended = asyncio.Event()
        self.transport = serial_asyncio.SerialTransport(asyncio.get_running_loop(), self, self._source)

    def data_received(self, data: bytes) -> None:
        self.line.received(data)

    def connection_lost(self, exc: Exception | None) -> None:
        self.line.close()
        self.ended.set()

    def _read_now(self) -> None:
        try:
            if data := self._source.read(1024):
                self.line.received(data)
        except serial.SerialException:
            self.transport.close()


class SerialTransport:
    def __init__(self, settings: PortSettings, responder: Responder) -> None:
        self.settings = settings
        self.name = settings.endpoint
        self.state = "waiting"
        self._responder = responder
        self._session = Session(self.name)
        self._wake = asyncio.Event()
        self._closing = False
        self._obstacle = ""

    async def open(self) -> None:
        """An absent adapter is waited for; any other obstacle is an error."""
        settings, port = self.settings, None
        try:
            port = await asyncio.to_thread(open_adapter, settings)
        except AdapterAbsent as error:
            self._report(error)
        self._task = asyncio.create_task(self._keep_open(port, settings))
        await asyncio.sleep(0)

    def reconfigure(self, settings: PortSettings) -> None:
        self.settings = settings
        self._wake.set()

    async def close(self) -> None:
        self._closing = True
        self._wake.set()
        await self._task
        self._responder.disconnected(self._session)

    async def _keep_open(self, port: serial.Serial | None, settings: PortSettings) -> None:
        while port or not self._closing:
            if port:
                await self._serve(port, settings)
            if self.settings == settings and not self._closing:
                await _first_of(self._wake, timeout=_RETRY_SECONDS)
            self._wake.clear()
            settings = self.settings
            port = None if self._closing else await self._try_open(settings)

    async def _try_open(self, settings: PortSettings) -> serial.Serial | None:
        try:
            port = await asyncio.to_thread(open_adapter, settings)
        except RelaysimError as error:
            self._report(error)
            return None
        log.info("port opened", port=self.name, settings=settings.describe())
        self._obstacle = ""
        return port

    def _report(self, error: RelaysimError) -> None:
        self.state = "waiting"
        if str(error) != self._obstacle and not (self._obstacle and isinstance(error, AdapterAbsent)):
            log.warning("waiting for the port", port=self.name, reason=str(error))
        self._obstacle = str(error)

    async def _serve(self, port: serial.Serial, settings: PortSettings) -> None:
        connection = _Connection(port, settings, self._responder, self._session)
        self.state = "open"
        while self.settings == settings and not (self._closing or connection.ended.is_set()):
            self._wake.clear()
            await _first_of(self._wake, connection.ended)
        if connection.ended.is_set():
            self._report(AdapterAbsent("the adapter was unplugged or failed; it is reopened when it is back"))
        # New settings wait for the reply that acknowledged them.
        while not (self._closing or connection.line.idle):
            await asyncio.sleep(0.02)
        connection.transport.close()
        await connection.ended.wait()
        await asyncio.to_thread(close_adapter, port)


async def _first_of(*events: asyncio.Event, timeout: float | None = None) -> None:
    waits = [asyncio.create_task(event.wait()) for event in events]
    try:
        await asyncio.wait(waits, timeout=timeout, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for wait in waits:
            wait.cancel()

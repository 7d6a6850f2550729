"""A real serial port, reopened whenever its adapter comes back."""

import asyncio
import os
from functools import partial

import serial
import serial_asyncio

from relaysim.device.hooks import Session
from relaysim.errors import RelaysimError
from relaysim.log import log
from relaysim.transport.interface import Responder, Transport
from relaysim.transport.serial.adapter import Adapter, AdapterAbsent
from relaysim.transport.serial.line import Line
from relaysim.transport.settings import PortSettings

_RETRY_SECONDS = 0.5
_MAX_DRAIN_STEPS = 250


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
        """SerialTransport closes the adapter, in a thread."""


class _Connection(asyncio.Protocol):
    """An open adapter, from when it is served until it is closed or unplugged."""

    def __init__(self, adapter: Adapter, responder: Responder, session: Session) -> None:
        self.adapter = adapter
        self._source = _ReadSide(adapter.fd)
        write = partial(os.write, adapter.fd)
        self.line = Line(adapter.settings, responder, session, write, self._read_now, adapter.has_wire)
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


class SerialTransport(Transport):
    """Keeps an adapter open with the present settings, and waits for one that is absent."""

    def __init__(self, settings: PortSettings, responder: Responder) -> None:
        self.settings = settings
        self.name = settings.endpoint
        self._responder = responder
        self._session = Session(self.name)
        self._connection: _Connection | None = None
        # Held while the adapter is being opened or closed.
        self._changing = asyncio.Lock()
        self._wake = asyncio.Event()
        self._closing = False
        self._obstacle = ""

    @property
    def state(self) -> str:
        return "open" if self._connection and not self._connection.ended.is_set() else "waiting"

    async def open(self) -> None:
        """An absent adapter is waited for; any other obstacle is an error."""
        await self._connect_if_present(self.settings)
        self._task = asyncio.create_task(self._keep_open())

    async def try_settings(self, settings: PortSettings) -> None:
        async with self._changing:
            try:
                await self._disconnect()
                await self._connect_if_present(settings)
                self.settings = settings
            except RelaysimError:
                await self._reconnect()
                raise
            finally:
                self._wake.set()

    def reconfigure(self, settings: PortSettings) -> None:
        self.settings = settings
        self._wake.set()

    async def close(self) -> None:
        self._closing = True
        self._wake.set()
        await self._task
        self._responder.disconnected(self._session)

    async def _keep_open(self) -> None:
        while not self._closing:
            if self._connection:
                await _first_of(self._wake, self._connection.ended)
            else:
                await _first_of(self._wake, timeout=_RETRY_SECONDS)
            self._wake.clear()
            async with self._changing:
                connection = self._connection
                if connection and connection.ended.is_set():
                    self._report(AdapterAbsent("the adapter was unplugged or failed; it is reopened when it is back"))
                    await self._disconnect()
                elif not (self._closing or (connection and connection.adapter.settings == self.settings)):
                    await self._disconnect()
                    await self._reconnect()
        async with self._changing:
            await self._disconnect()

    async def _connect(self, settings: PortSettings) -> None:
        adapter = await asyncio.to_thread(Adapter, settings)
        self._connection = _Connection(adapter, self._responder, self._session)
        self._responder.warn("other-reader", adapter.warning)
        self._obstacle = ""
        # pyserial-asyncio starts to read at the loop's next turn.
        await asyncio.sleep(0)

    async def _connect_if_present(self, settings: PortSettings) -> None:
        try:
            await self._connect(settings)
        except AdapterAbsent as error:
            self._report(error)

    async def _reconnect(self) -> None:
        settings = self.settings
        try:
            await self._connect(settings)
        except RelaysimError as error:
            self._report(error)
        else:
            log.info("port opened", port=self.name, settings=settings.describe())

    async def _disconnect(self) -> None:
        if not (connection := self._connection):
            return
        # New settings wait for the reply that acknowledged them, but not for ever behind a busy master.
        for _ in range(_MAX_DRAIN_STEPS):
            if self._closing or connection.line.idle:
                break
            await asyncio.sleep(0.02)
        connection.transport.close()
        await connection.ended.wait()
        self._connection = None
        await asyncio.to_thread(connection.adapter.close)

    def _report(self, error: RelaysimError) -> None:
        if str(error) != self._obstacle and not (self._obstacle and isinstance(error, AdapterAbsent)):
            log.warning("waiting for the port", port=self.name, reason=str(error))
        self._obstacle = str(error)
        self._responder.warn("other-reader", "")


async def _first_of(*events: asyncio.Event, timeout: float | None = None) -> None:
    waits = [asyncio.create_task(event.wait()) for event in events]
    try:
        await asyncio.wait(waits, timeout=timeout, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for wait in waits:
            wait.cancel()

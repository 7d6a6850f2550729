"""No slave at all: a slice sent back from uvloop, which is the least that a Python server can do. TCP only."""

import asyncio
import sys
from typing import cast

import uvloop

_ZEROS = bytes(511)


class _SliceAndSend(asyncio.Protocol):
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._write = cast(asyncio.Transport, transport).write

    def data_received(self, data: bytes) -> None:
        self._write(data[:8] + _ZEROS[: 1 + 2 * data[11]])


async def serve(port: int) -> None:
    server = await asyncio.get_running_loop().create_server(_SliceAndSend, "127.0.0.1", port)
    await server.serve_forever()


if __name__ == "__main__":
    uvloop.run(serve(int(sys.argv[2])))

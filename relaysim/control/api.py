"""The routes of the JSON API."""

import contextlib
import json
import logging
import socket
from collections.abc import Awaitable, Callable, Iterator
from functools import partial
from typing import Any

from aiohttp import web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler, Middleware

from relaysim.bench.commands import MAX_PAGE, BenchCommands
from relaysim.control.stream import stream_traffic
from relaysim.errors import InputError, NotFoundError, RelaysimError, quote
from relaysim.pacing import paced, pacer

PREFIX = "/api/v1"

# Room for the longest recording, and for the snapshot of a full bus.
_MAX_BODY = 32 * 1024 * 1024

# aiohttp logs a traceback for every malformed request, which is the client's fault and not news.
_server_log = logging.getLogger("relaysim.http")
_server_log.addFilter(lambda record: not (record.exc_info and isinstance(record.exc_info[1], HttpProcessingError)))


def build_app(commands: BenchCommands, *guards: Middleware) -> web.Application:
    app = web.Application(middlewares=[*guards, _errors_as_json], client_max_size=_MAX_BODY)

    def route(method: str, path: str, action: Callable[[web.Request], Awaitable[object]]) -> None:
        async def handler(request: web.Request) -> web.Response:
            # Before any wait, as aiohttp drops the body of a client that leaves without its answer.
            with contextlib.suppress(ConnectionError):
                await request.read()
            # Reading the request has taken as long as a slice, and sending the result will.
            await pacer().next_slice()
            body = bytearray()
            async for piece in paced(_json_pieces([await action(request)])):
                body += piece
            await pacer().next_slice()
            return web.Response(body=body, content_type="application/json", charset="utf-8")

        # aiohttp's own pattern leaves out braces, which a name may hold.
        app.router.add_route(method, PREFIX + path.replace("}", ":[^/]+}"), handler)

    async def with_value(action: Callable[..., Awaitable[object]], request: web.Request) -> object:
        body = await _body(request)
        return await action(**request.match_info, value=body.get("value"), typed=body.get("typed") is True)

    async def set_points(request: web.Request) -> object:
        body = await _body(request)
        if not isinstance(values := body.get("values"), dict) or not values:
            raise RelaysimError('the body needs `values`, such as {"values": {"volts": 230, "amps": 5}}')
        return await commands.set_many(request.match_info["device"], values, typed=body.get("typed") is True)

    async def add_fault(request: web.Request) -> object:
        return await commands.add_fault(request.match_info["device"], await _body(request))

    async def load_snapshot(request: web.Request) -> object:
        body = await _body(request)
        if not isinstance(text := body.get("text"), str):
            raise RelaysimError("the body needs `text`, which holds the snapshot's YAML")
        return await commands.load_snapshot(text.encode(errors="replace").decode(), str(body.get("file", "snapshot")))

    def list_points(request: web.Request) -> Awaitable[object]:
        page = _count(request, "offset", 0), _count(request, "limit", MAX_PAGE)
        return commands.points(request.match_info["device"], request.query.get("search", ""), *page)

    async def traffic(request: web.Request) -> web.StreamResponse:
        device = request.query.get("device")
        name = commands.bench.find(device).name if device else None
        heartbeat_ms = max(_count(request, "heartbeat_ms", 1000), 10)
        return await stream_traffic(request, commands.bench.listeners, name, heartbeat_ms / 1000)

    route("GET", "/status", lambda _: commands.status())
    route("GET", "/devices/{device}", lambda r: commands.device(**r.match_info))
    route("GET", "/devices/{device}/points", list_points)
    route("PUT", "/devices/{device}/points", set_points)
    route("GET", "/devices/{device}/points/{point}", lambda r: commands.get(**r.match_info))
    route("PUT", "/devices/{device}/points/{point}", partial(with_value, commands.set))
    route("POST", "/devices/{device}/points/{point}/parse", partial(with_value, commands.parse))
    route("POST", "/devices/{device}/reset", lambda r: commands.reset(**r.match_info))
    route("POST", "/devices/{device}/faults", add_fault)
    route("POST", "/release", lambda r: commands.release(r.query.get("device"), r.query.get("point")))
    route("POST", "/reload", lambda _: commands.reload())
    route("GET", "/snapshot", lambda _: commands.snapshot())
    route("PUT", "/snapshot", load_snapshot)
    route("GET", "/faults", lambda r: commands.faults(r.query.get("device")))
    route("DELETE", "/faults", lambda r: commands.clear_faults(r.query.get("device"), r.query.get("fault")))
    route("GET", "/plant", lambda _: commands.plant())
    route("GET", "/plant/events", lambda r: commands.plant_events(_count(r, "after", 0)))
    route("GET", "/report", lambda _: commands.report())
    route("DELETE", "/report", lambda _: commands.restart_report())
    app.router.add_route("GET", PREFIX + "/traffic", traffic)
    return app


async def serve(app: web.Application, listener: socket.socket) -> web.AppRunner:
    runner = web.AppRunner(app, access_log=None, logger=_server_log, shutdown_timeout=0.1)
    await runner.setup()
    await web.SockSite(runner, listener).start()
    return runner


@web.middleware
async def _errors_as_json(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except InputError as error:
        problems = [{"file": p.place.file, "line": p.place.line, "message": p.message} for p in error.problems]
        return web.json_response({"error": str(error), "problems": problems}, status=400)
    except RelaysimError as error:
        return web.json_response({"error": str(error)}, status=404 if isinstance(error, NotFoundError) else 400)
    except web.HTTPClientError as error:
        return web.json_response({"error": f"{error.reason}: {request.method} {request.path}"}, status=error.status)


def _json_pieces(stack: list[object]) -> Iterator[bytes]:
    """Empties `stack` into JSON. The objects of a list are encoded and freed one by one, as all at once takes long."""
    while stack:
        data = stack.pop()
        if isinstance(data, dict) and any(map(_holds_objects, data.values())):
            members = [part for key in data for part in (b", ", f"{json.dumps(key)}: ".encode(), data[key])]
            stack += reversed([b"{", *members[1:], b"}"])
            members.clear()
        elif isinstance(data, list) and _holds_objects(data):
            stack += reversed([b"[", *[part for item in data for part in (b", ", item)][1:], b"]"])
        else:
            yield data if isinstance(data, bytes) else json.dumps(data).encode()


def _holds_objects(data: object) -> bool:
    return isinstance(data, list) and bool(data) and isinstance(data[0], dict)


async def _body(request: web.Request) -> dict[str, Any]:
    try:
        body = json.loads(await request.read())
    except (ValueError, RecursionError, ConnectionError):
        body = None
    if not isinstance(body, dict):
        raise RelaysimError('the body must be a JSON object, such as {"value": 5}')
    return body


def _count(request: web.Request, key: str, default: int) -> int:
    written = request.query.get(key, str(default))
    if not (written.isdecimal() and len(written) < 10):
        raise RelaysimError(f"{key}: {quote(written)} is not a count; give a whole number from 0")
    return int(written)

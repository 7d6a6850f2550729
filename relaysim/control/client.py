"""The commands' side of the API. It uses the standard library alone, so that a command starts at once."""

import contextlib
import http.client
import json
import os
import socket
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

from relaysim.control import paths
from relaysim.errors import InputError, Place, Problem, RelaysimError

# A reload of many large profiles, on a busy machine, is the longest call.
_TIMEOUT_SECONDS = 90


class DaemonUnreachable(RelaysimError):
    """No daemon answers, or it went away."""


class Client:
    """Calls the API on a daemon's control socket."""

    def __init__(self, path: Path | None) -> None:
        """With no path, finds the user's daemon or else the system service."""
        self.path = path or _discover()

    def call(self, method: str, *route: str, body: object = None, **query: object) -> Any:
        with self._send(method, route, body, query) as response:
            return self._json(response)

    def traffic(self, device: str | None = None, heartbeat_ms: int | None = None) -> Iterator[dict[str, Any]]:
        """Events from the moment that this returns, with heartbeats while it is quiet."""
        response = self._send("GET", ("traffic",), None, {"device": device, "heartbeat_ms": heartbeat_ms})

        def events() -> Iterator[dict[str, Any]]:
            with response, contextlib.suppress(OSError, ValueError, http.client.HTTPException):
                for line in response:
                    yield json.loads(line)
            raise DaemonUnreachable("the daemon stopped; start it again")

        return events()

    def _send(
        self, method: str, route: tuple[str, ...], body: object, query: dict[str, object]
    ) -> http.client.HTTPResponse:
        given = urlencode({key: value for key, value in query.items() if value is not None}, errors="replace")
        url = (
            "/api/v1/"
            + "/".join(quote(part or " ", safe="", errors="replace") for part in route)
            + (given and f"?{given}")
        )
        connection = http.client.HTTPConnection("localhost")
        connection.sock = _connect(self.path)
        try:
            connection.request(method, url, None if body is None else json.dumps(body), {"Connection": "close"})
            response = connection.getresponse()
        except (OSError, http.client.HTTPException) as error:
            connection.close()
            raise self._no_answer(error) from None
        if response.status >= 400:
            with response:
                failure = self._json(response)
            problems = [Problem(Place(p["file"], p["line"]), p["message"]) for p in failure.get("problems", ())]
            raise InputError(problems) if problems else RelaysimError(failure["error"])
        return response

    def _json(self, response: http.client.HTTPResponse) -> Any:
        try:
            return json.load(response)
        except (OSError, ValueError, http.client.HTTPException) as error:
            raise self._no_answer(error) from None

    def _no_answer(self, error: Exception) -> DaemonUnreachable:
        return DaemonUnreachable(f"no proper answer came from {self.path} ({error}); see the daemon's log")


def client_for_bench(file: Path, named: Path | None) -> Client:
    """The daemon that serves this bench file. `named` is the socket that the file names, if it names one."""
    # A daemon takes a numbered neighbour if its socket is in use, so the socket alone does not tell.
    sockets = paths.with_neighbours(named) if named else paths.candidates()
    if given := os.environ.get(paths.ENVIRONMENT_VARIABLE):
        sockets += paths.with_neighbours(Path(given))
    for path in sockets:
        with contextlib.suppress(RelaysimError):
            if Client(path).call("GET", "status").get("bench_file") == os.path.realpath(file):
                return Client(path)
    if named:
        return Client(named)
    fix = "start it with `relaysim run`, or give --control the socket that its log names"
    raise DaemonUnreachable(f"found no daemon that serves {file}; {fix}")


def _connect(path: Path) -> socket.socket:
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(_TIMEOUT_SECONDS)
    try:
        connection.connect(str(path))
    except PermissionError:
        connection.close()
        raise RelaysimError(
            f"no permission to use {path}; join the daemon's group (dialout, for the service)"
        ) from None
    except OSError:
        connection.close()
        raise DaemonUnreachable(
            f"no daemon answers at {path}; start one with `relaysim run`, or check the path"
        ) from None
    return connection


def _discover() -> Path:
    for path in paths.candidates():
        with contextlib.suppress(DaemonUnreachable):
            _connect(path).close()
            return path
    raise DaemonUnreachable("no running relaysim was found; start one with `relaysim run`, or give --control SOCKET")

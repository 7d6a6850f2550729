"""The guard in front of the page and its API."""

import http.client
import json
import socket
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from relaysim.control.page.access import PageAccess
from relaysim.errors import RelaysimError
from relaysim.transport.settings import Address, parse_address
from tests.support.masters import Master

CELL = "/api/v1/devices/xbl-c41a/points/40001"


@pytest.fixture
def serve(daemon, runtime_dir):
    """Starts a daemon, and gives a function that sends it one request, with the page's port as an attribute."""

    def start(*arguments):
        running = daemon("--profile", "xbl-c41a", "--pty", runtime_dir / "port", "--http", "0", *arguments)
        port = urlsplit(running.page_url).port

        def send(method, path, headers=None, value=None):
            with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=20)) as connection:
                connection.request(method, path, None if value is None else json.dumps({"value": value}), headers or {})
                response = connection.getresponse()
                response.body = response.read()
                return response

        send.port = port
        return send

    return start


@pytest.fixture
def access_with():
    with socket.socket() as unused:
        yield lambda token: PageAccess(unused, token, frozenset({"localhost", "bench-pc"}))


def test_another_site_cannot_set_a_value(serve, runtime_dir):
    send = serve()
    own = f"127.0.0.1:{send.port}"
    with Master(runtime_dir / "port") as master:
        for headers in (
            {"Origin": "http://other.example"},
            {"Origin": "null"},
            {"Origin": f"http://127.0.0.1:{send.port + 1}"},
            {"Origin": f"https://{own}"},
            {"Host": "other.example"},
            {"Host": f"other.example:{send.port}", "Origin": f"http://other.example:{send.port}"},
            {"Host": f"localhost.other.example:{send.port}"},
            {"Host": "["},
            {"Sec-Fetch-Site": "cross-site"},
            {"Sec-Fetch-Site": "same-site"},
        ):
            assert send("PUT", CELL, headers, 7).status == 403, headers
            assert send("GET", "/api/v1/traffic", headers).status == 403, headers
        assert master.read(40001) == [0]

        for value, host in enumerate((own, f"localhost:{send.port}"), 1):
            headers = {"Host": host, "Origin": f"http://{host}", "Sec-Fetch-Site": "same-origin"}
            assert send("PUT", CELL, headers, value).status == 200
            assert master.read(40001) == [value]


def test_the_page_can_be_linked_to_but_not_framed_or_served_under_another_name(serve):
    send = serve()
    page = send("GET", "/", {"Sec-Fetch-Site": "cross-site"})
    assert page.status == 200
    policy = page.headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
    assert send("GET", "/", {"Host": "other.example"}).status == 403
    assert send("GET", "/../web.py").status == 404


def test_a_token_guards_the_api_but_not_the_files_that_ask_for_it(serve, runtime_dir):
    send = serve("--http-token", "sesame")
    assert [send("GET", path).status for path in ("/", "/main.js")] == [200, 200]
    with Master(runtime_dir / "port") as master:
        for headers in ({}, {"Authorization": "Bearer "}, {"Authorization": "Bearer sesam\xe9"}):
            refused = send("PUT", CELL, headers, 7)
            assert (refused.status, refused.headers["WWW-Authenticate"]) == (401, "Bearer")
            assert b"sesame" not in refused.body
            assert send("GET", "/api/v1/traffic", headers).status == 401
        right = {"Authorization": "Bearer sesame"}
        assert send("PUT", CELL, right | {"Origin": "http://other.example"}, 7).status == 403
        assert master.read(40001) == [0]
        assert send("PUT", CELL, right, 7).status == 200
        assert master.read(40001) == [7]


def test_a_bare_port_listens_on_loopback():
    with PageAccess.open(parse_address("0"), None).listener as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("token", [None, ""])
def test_any_other_address_needs_a_token(token):
    with pytest.raises(RelaysimError, match="needs a token"):
        PageAccess.open(Address("0.0.0.0", 0), token)


@pytest.mark.parametrize(
    ("host", "token", "is_ours"),
    [
        ("BENCH-PC:8502", None, True),
        ("[::1]:8502", None, True),
        ("192.0.2.7:8502", None, False),
        ("192.0.2.7:8502", "sesame", True),
        ("other.example:8502", "sesame", False),
        ("", "sesame", False),
    ],
)
def test_which_hosts_are_the_bench(access_with, host, token, is_ours):
    assert (access_with(token).foreign(host, None, own_address="::1") == "") is is_ours

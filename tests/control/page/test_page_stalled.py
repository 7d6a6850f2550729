"""A page that has stopped reading, as a frozen browser does."""

import http.client
import json
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from tests.support.masters import RawLine

READ_125 = bytes.fromhex("0001 0000 0006 01 03 0000 007D")
REPLY = bytes.fromhex("0001 0000 00FD 01 03 FA") + bytes(250)
# More than the daemon's backlog and the kernel's buffers hold together.
QUERIES = 20_000


@pytest.mark.long
def test_a_stalled_page_loses_events_and_the_master_loses_nothing(daemon):
    running = daemon("--profile", "xbl-c41a", "--tcp", "0", "--http", "0")
    page_port = urlsplit(running.page_url).port
    with closing(http.client.HTTPConnection("127.0.0.1", page_port, timeout=20)) as page:
        page.request("GET", "/api/v1/traffic")
        stream = page.getresponse()
        with RawLine(running.address) as line:
            assert all(line.exchange(READ_125, len(REPLY)) == REPLY for _ in range(QUERIES))
        shown = missed = 0
        while shown + missed < QUERIES:
            event = json.loads(stream.readline())
            shown += event["outcome"] == "answered"
            missed += event.get("missed", 0)
    assert missed > 0
    assert shown + missed == QUERIES

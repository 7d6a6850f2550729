"""The page's view of the traffic."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.daemons import needs
from tests.support.masters import Master, refusal
from tests.support.page import button, is_stream, listen, requests_within, set_hidden

pytestmark = needs("chromium")


@pytest.mark.long
def test_traffic_is_decoded_filtered_and_paused(bench, page):
    bench.open("traffic")
    rows = page.locator(".exchange")
    listen(page)
    with Master(bench.port) as master:
        master.read(40001, 3)
        assert refusal(master.write, 40003, [5000]) == 3
        expect(rows).to_have_text([re.compile("write 40003.*refused.*pickup"), re.compile("voltage 230.5 V")])
        page.get_by_label("Problems only").check()
        expect(rows).to_have_text([re.compile("refused")])
        page.get_by_label("Problems only").uncheck()
        page.get_by_label("Filter the traffic").fill("VOLTAGE")
        expect(rows).to_have_text([re.compile("answered")])
        page.get_by_label("Filter the traffic").clear()

        with page.expect_event("requestfailed", is_stream):
            button(page, "Pause").click()
        master.read(40004)
        button(page, "Resume").click()
        listen(page)
        master.read(40005)
        expect(rows).to_have_text([re.compile(query) for query in ("read 40005", "write 40003", "read 40001")])
        expect(page.locator(".gap")).to_have_count(1)

        rows.last.click()
        expect(rows.last).to_contain_text("03 00 00 00 03")
        expect(button(page, "Resume")).to_be_visible()


@pytest.mark.long
def test_a_flood_is_bounded_and_does_not_wash_away_a_refusal(bench, page):
    bench.file.write_text("ports: [{tcp: 0, devices: [{profile: meter.yaml, unit: 1}]}]")
    bench.start()
    page.goto(f"{bench.url}#/traffic")
    listen(page)
    with Master(bench.daemon.address) as master:
        assert refusal(master.read, 49000) == 2
        for _ in range(1100):
            master.read(40003)
        master.read(40004)
    expect(page.locator(".exchange").first).to_contain_text("read 40004")
    expect(page.locator(".exchange")).to_have_count(200)
    page.get_by_label("Problems only").check()
    expect(page.locator(".exchange")).to_have_text([re.compile("49000")])


@pytest.mark.long
def test_a_hidden_tab_asks_for_nothing(bench, page):
    page.clock.install()
    bench.open("device/meter/traffic")
    listen(page)
    with page.expect_event("requestfailed", is_stream):
        set_hidden(page, True)
    assert requests_within(page, 4000) == []
    set_hidden(page, False)
    listen(page)
    assert page.evaluate("asked")

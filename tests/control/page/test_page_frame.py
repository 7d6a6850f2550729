"""What holds in every view of the page: the link to the daemon, safe text, themes and narrow windows."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.basler import asc
from tests.support.daemons import needs
from tests.support.masters import Master
from tests.support.page import MARKUP, METER, fits_the_window, listen, reading, value

pytestmark = needs("chromium")


def test_text_from_profiles_and_from_the_wire_stays_text(bench, page):
    panel = {"readings": [{"point": "tag", "label": MARKUP}], "buttons": [{"label": MARKUP, "set": {"pickup": 1}}]}
    bench.write_profile(METER | {"voltage": METER["voltage"] | {"note": MARKUP}}, title=MARKUP, panel=panel)
    bench.open("", {MARKUP: "meter.yaml"})
    images = page.locator("img[src=x]")
    page.get_by_role("region", name="Devices").get_by_role("link", name=MARKUP).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    expect(page.get_by_role("group", name="Selected point")).to_contain_text(MARKUP)
    expect(images).to_have_count(0)
    page.get_by_role("navigation", name="Device", exact=True).get_by_text("Traffic").click()
    listen(page)
    with Master(bench.port) as master:
        master.write(40006, asc(MARKUP, 12))
    expect(page.locator(".exchange .pair")).to_have_text(f"tag {MARKUP}")
    expect(page.locator(".reading .figure")).to_have_text(MARKUP)
    expect(images).to_have_count(0)


@pytest.mark.long
def test_the_page_says_when_the_daemon_is_lost_and_reconnects(bench, page):
    bench.open("device/meter/traffic")
    notice = page.get_by_text("The daemon does not answer.")
    listen(page)
    expect(notice).to_be_hidden()
    bench.daemon.stop()
    expect(notice).to_be_visible()
    bench.start(http=urlsplit(bench.url).port)
    expect(notice).to_be_hidden()
    listen(page)
    with Master(bench.port) as master:
        master.write(40003, [125])
    expect(page.locator(".exchange")).to_contain_text("pickup 12.5 A")
    expect(reading(page, "Pickup")).to_have_text("12.5 A")


@pytest.mark.long
def test_failing_storage_shows_until_it_recovers(bench, page, runtime_dir):
    bench.open("traffic", {"plc": "xbl-c41a"}, "--state-dir", runtime_dir / "state")
    notice = page.get_by_text("Storage is failing")
    listen(page)
    expect(notice).to_be_hidden()
    with bench.daemon.full_disk(4000):
        with Master(bench.port) as master:
            master.write(40001, range(120))
        expect(notice).to_contain_text(str(runtime_dir / "state"))
    expect(notice).to_be_hidden()


@pytest.mark.long
def test_the_page_follows_a_reload_that_swaps_devices(bench, page):
    bench.open("device/meter")
    expect(value(page, "pickup")).to_be_visible()
    bench.write_devices({"other": "meter.yaml"})
    assert bench.daemon.reload()
    expect(page.get_by_text("This device is not on the bench.")).to_be_visible()
    expect(page.locator("#devices .name")).to_have_text(["other"])
    bench.write_devices({"meter": "xbl-c41a"})
    assert bench.daemon.reload()
    expect(reading(page, "40001")).to_have_text("0")
    expect(value(page, "40001")).to_be_visible()


@pytest.mark.long
def test_the_page_asks_for_the_token(bench, page):
    bench.open("device/meter/traffic", None, "--http-token", "s\u00e9same \u2713")
    page.get_by_label("Token", exact=True).fill("guess")
    page.keyboard.press("Enter")
    expect(page.get_by_text("That is not the token.")).to_be_visible()
    expect(page.locator("#devices a")).to_have_count(0)
    page.get_by_label("Token", exact=True).fill("s\u00e9same \u2713")
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_be_hidden()
    page.reload()
    listen(page)


@pytest.mark.long
def test_themes_and_a_narrow_window(bench, page):
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 380, "height": 800})
    bench.open("device/meter")
    root = page.locator("html")
    expect(root).to_have_css("color-scheme", "dark")
    page.get_by_label("Theme").select_option("light")
    page.reload()
    expect(value(page, "pickup")).to_be_visible()
    expect(root).to_have_css("color-scheme", "light")
    for route in ("device/meter", "device/meter/faults", "", "traffic", "report"):
        page.goto(f"{bench.url}#/{route}")
        page.reload()
        expect(page.locator("main .card").first).to_be_visible()
        assert fits_the_window(page), route

"""The page's table of points, in Chromium against a real daemon and a real master."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.daemons import needs
from tests.support.masters import Master
from tests.support.page import METER, button, cell, edit, reading, search, value

pytestmark = needs("chromium")


@pytest.mark.long
def test_a_value_written_over_modbus_shows_on_the_page(bench, page):
    bench.open("device/meter")
    row = page.locator('[data-point="pickup"]').get_by_role("gridcell")
    expect(row).to_have_text(
        ["40003", "2", "pickup", re.compile("^8.0 A"), "0050", "0.5 to 99.9 A", *"\u2013\u2013", ""]
    )
    with Master(bench.port) as master:
        master.write(40003, [125])
        master.read(40001, 2)
    expect(value(page, "pickup")).to_have_text("12.5 A")
    expect(cell(page, "pickup", "words")).to_have_text("007D")
    expect(cell(page, "pickup", "written")).to_have_text(re.compile("now|ago"))
    expect(cell(page, "voltage", "read")).to_have_text(re.compile("now|ago"))
    expect(cell(page, "pickup", "read")).not_to_have_text(re.compile("now|ago"))
    expect(reading(page, "Pickup")).to_have_text("12.5 A")


def test_a_value_edited_on_the_page_is_read_over_modbus(bench, page, cli):
    bench.open("device/meter")
    with Master(bench.port) as master:
        edit(page, "pickup", "500")
        error = page.locator(".editor").get_by_role("alert")
        expect(error).to_contain_text("out of range")
        assert error.inner_text() in cli("set", "meter", "pickup", "500").stderr
        assert master.read(40003) == [80]
        page.keyboard.press("Escape")

        edit(page, "pickup", "42.5")
        expect(value(page, "pickup")).to_have_text("42.5 A")
        assert master.read(40003) == [425]

        cell(page, "wiring", "name").get_by_text("unconfirmed").click()
        selected = page.get_by_role("group", name="Selected point")
        expect(selected).to_contain_text("a guess")
        button(selected, "delta").click()
        expect(value(page, "wiring")).to_have_text("delta")
        cell(page, "status", "register").click()
        button(selected, "phase_loss").click()
        expect(page.get_by_role("button", name="lit Phase loss")).to_be_visible()
        assert master.read(40004, 2) == [1, 2]


@pytest.mark.long
def test_typed_text_is_read_by_the_daemon_alone(bench, page):
    bench.write_profile(METER | {"mode": {"register": 40020, "values": {0: "still", 1: "ramp up"}}})
    bench.open("device/meter")
    with Master(bench.port) as master:
        edit(page, "mode", "ramp up")
        expect(value(page, "mode")).to_have_text("ramp up")
        edit(page, "tag", "noise filter")
        expect(value(page, "tag")).to_have_text("noise filter")
        edit(page, "pickup", "12.34 A")
        expect(page.get_by_role("alert")).to_contain_text("pickup: 12.34 A was rounded to 12.3 A")
        assert (master.read(40003), master.read(40020)) == ([123], [1])
        edit(page, "pickup", "freeze")
        expect(cell(page, "pickup", "value").get_by_text("freeze")).to_be_visible()


@pytest.mark.long
def test_raw_words_are_served_until_released(bench, page):
    bench.open("device/meter")
    cell(page, "pickup", "words").get_by_role("button").click()
    page.keyboard.type("8000\n")
    expect(cell(page, "pickup", "value").get_by_text("raw")).to_be_visible()
    with Master(bench.port) as master:
        assert master.read(40003) == [0x8000]
        page.keyboard.press("r")
        expect(value(page, "pickup")).to_have_text("8.0 A")
        assert master.read(40003) == [80]


@pytest.mark.long
def test_layouts_formulas_and_assumptions_are_shown(bench, page):
    points = METER | {"doubled": {"register": 40020, "type": "bcd16", "access": "r", "formula": "2 * pickup"}}
    points["voltage"] = METER["voltage"] | {"byte_order": "low-first"}
    bench.write_profile(points, assumed={"zero_quantity": "A quantity of 0 gets 03."})
    bench.open("device/meter")
    selected = page.get_by_role("group", name="Selected point")
    expect(selected).to_contain_text("bytes swapped")
    cell(page, "doubled", "name").get_by_text("formula").click()
    expect(selected).to_contain_text("Formula: 2 * pickup")
    page.get_by_role("link", name="Assumptions").click()
    expect(page.get_by_role("row", name="zero quantity")).to_contain_text("A quantity of 0 gets 03.")


@pytest.mark.long
def test_the_keyboard_does_it_all_and_updates_leave_typing_alone(bench, page):
    bench.open("device/meter")
    expect(value(page, "pickup")).to_be_visible()
    page.keyboard.type("/4000")
    grid = page.get_by_role("grid")
    expect(grid).to_have_attribute("aria-busy", "false")
    for key in ("Enter", "ArrowDown", "t", "Enter", "3"):
        page.keyboard.press(key)
    expect(page.get_by_role("img", name="Trend of pickup")).to_be_visible()
    with Master(bench.port) as master:
        master.write(40003, [125])
        expect(cell(page, "pickup", "words")).to_have_text("007D")
        page.keyboard.type("7\n")
        expect(value(page, "pickup")).to_have_text("37.0 A")
        assert master.read(40003) == [370]
    expect(grid).to_be_focused()


def test_a_whole_name_selects_its_point_and_not_an_earlier_one_that_contains_it(bench, page):
    bench.write_profile({"peak_level": {"register": 40001}, "level": {"register": 40002}})
    bench.open("device/meter")
    search(page, "level")
    page.keyboard.type("\n\n7\n")
    expect(value(page, "level")).to_have_text("7")
    expect(value(page, "peak_level")).to_have_text("0")


@pytest.mark.long
def test_holds_and_signals_are_marked_trended_and_released(bench, page):
    bench.open("device/exciter", {"exciter": "decs-250"})
    search(page, "field_voltage")
    edit(page, "field_voltage", "77")
    marked = cell(page, "field_voltage", "value")
    expect(marked.get_by_text("held")).to_be_visible()
    button(marked, "Release").click()
    expect(marked.get_by_text("held")).to_be_hidden()
    expect(value(page, "field_voltage")).not_to_have_text("77.0 V")

    # This one is not on the front panel.
    search(page, "gen_apparent_power")
    button(page, "Trend of gen_apparent_power").click()
    chart = page.get_by_role("img", name="Trend of gen_apparent_power")
    expect(page.locator(".trend-value")).to_contain_text("kVA")
    edit(page, "gen_apparent_power", "steps values=2000,2000 repeat=true")
    expect(cell(page, "gen_apparent_power", "value").get_by_text("steps")).to_be_visible()
    expect(chart.get_by_text("2000", exact=True)).to_be_visible()
    expect(chart.locator("path")).to_have_attribute("d", re.compile("^M.*L"))
    button(page, "Release all").click()
    expect(cell(page, "gen_apparent_power", "value").get_by_text("steps")).to_be_hidden()


@pytest.mark.long
def test_only_the_rows_in_view_of_ten_thousand_points_are_fetched(bench, page):
    bench.write_profile({f"p{n}": {"register": 400001 + n, "type": "uint16", "default": n} for n in range(10_000)})
    queries = []
    page.on("request", lambda request: queries.append(parse_qs(urlsplit(request.url).query)))
    bench.open("device/meter")
    expect(page.get_by_text("10,000 points")).to_be_visible()
    value(page, "p1").click()
    page.keyboard.type("55")
    page.mouse.wheel(0, 400_000)
    expect(value(page, "p9999")).to_be_in_viewport()
    expect(value(page, "p9999")).to_have_text("9999")
    expect(page.get_by_label("New value of p1")).to_have_value("55")
    assert page.get_by_role("row").count() < 50

    search(page, "p5432")
    expect(page.locator("[data-point]")).to_have_count(1)
    expect(value(page, "p5432")).to_be_in_viewport()
    assert max(int(query["limit"][0]) for query in queries if "limit" in query) < 50

"""A device's front panel on the page."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.basler import fp
from tests.support.daemons import needs, wait_for
from tests.support.masters import Master
from tests.support.page import button, cell, reading, search, value

pytestmark = needs("chromium")


def test_a_field_that_is_left_never_shows_a_value_that_was_not_set(bench, page):
    bench.write_profile(panel={"inputs": ["pickup", "tag"]})
    bench.open("device/meter")
    field = page.get_by_role("textbox", name="Pickup", exact=True)
    with Master(bench.port) as master:
        field.fill("12")
        page.keyboard.press("Tab")
        expect(value(page, "pickup")).to_have_text("12.0 A")

        field.fill("500")
        page.keyboard.press("Tab")
        expect(page.get_by_role("alert")).to_contain_text(re.compile("Not set: pickup.*out of range"))
        expect(field).to_have_value("12.0")

        field.fill("13")
        page.keyboard.press("Escape")
        page.keyboard.press("Tab")
        value(page, "pickup").click()
        page.keyboard.type("14")
        page.keyboard.press("Escape")
        expect(page.locator(".editor")).to_have_count(0)
        assert master.read(40003) == [120]

        value(page, "pickup").click()
        page.keyboard.type("15")
        page.keyboard.press("Tab")
        expect(page.locator(".editor")).to_have_count(0)
        assert master.read(40003) == [150]


@pytest.mark.long
def test_a_relay_is_worked_from_its_front_panel(bench, page):
    bench.open("device/feeder", {"feeder": "be1-851"})
    current = page.get_by_role("textbox", name="IA primary", exact=True)
    with Master(bench.port) as master:
        current.fill("12")
        page.get_by_role("textbox", name="IB primary", exact=True).fill("77")
        page.keyboard.press("Enter")
        expect(reading(page, "IB primary")).to_have_text("77.00 A")
        expect(reading(page, "IA primary")).to_have_text("12.00 A")
        assert master.read(49726, 2) == fp(12)

        page.get_by_role("textbox", name="51P time dial").fill("99")
        page.keyboard.press("Enter")
        expect(page.get_by_role("alert")).to_contain_text("out of range")

        expect(button(page, "lit Closed")).to_be_visible()
        button(page, "Trip").click()
        expect(button(page, "lit Open")).to_be_visible()
        expect(button(page, "dark Closed")).to_be_visible()
        assert master.read(49726, 2) == [0, 0]


@pytest.mark.long
def test_the_relays_panel_shows_the_active_groups_pickup_and_which_amps_it_means(bench, page, cli):
    bench.open("device/feeder", {"feeder": "be1-851"})
    assert cli("set", "feeder", "oc_51p_pickup@0=3", "oc_51p_pickup@1=7").returncode == 0
    pickup = page.get_by_role("textbox", name="51P pickup secondary")
    expect(pickup).to_have_value("3.0")
    assert cli("set", "feeder", "active_group", "1").returncode == 0
    expect(pickup).to_have_value("7.0")
    for point, side in (("oc_51p_pickup", "Secondary amps"), ("phase_a_current", "Primary amps")):
        search(page, point)
        expect(cell(page, point, "name")).to_contain_text(side)
    page.get_by_label("Short circuit", exact=True).select_option("bc")
    wait_for(lambda: "bc" in cli("get", "feeder", "short_circuit").stdout)

"""The page's views of the whole bench: the overview, the report and the faults."""

from typing import get_args

import pytest
from playwright.sync_api import expect

from relaysim.bench.stimulus.faults import Kind
from tests.support.daemons import needs, wait_for
from tests.support.masters import Master, refusal
from tests.support.page import button

pytestmark = needs("chromium")


@pytest.mark.long
def test_an_alarmed_device_stands_out(bench, page, cli):
    bench.write_profile(panel={"lamps": [{"point": "status.overload", "label": "Overload", "colour": "red"}]})
    bench.open("", {"first": "meter.yaml", "second": "meter.yaml"})
    total = page.locator(".totals .card", has_text="Tripped or alarmed").locator("b")
    expect(total).to_have_text("0")
    cli("set", "second", "status.overload", "on")
    expect(total).to_have_text("1")
    expect(page.locator("tr", has_text="Overload").get_by_role("link")).to_have_text(["second"])
    expect(page.locator('.units [data-alarm="bad"] span')).to_have_text(["second"])
    expect(page.locator("#devices a", has_text="alarm").locator(".name")).to_have_text(["second"])


@pytest.mark.long
def test_a_full_bus_at_a_glance(bench, page):
    bench.open("", {f"meter-{unit}": "meter.yaml" for unit in range(1, 248)})
    expect(page.locator(".units a")).to_have_count(247)
    with Master(bench.port, unit=200) as master:
        assert refusal(master.read, 49000) == 2
        master.client.read_coils(0, device_id=248, no_response_expected=True)
        expect(page.get_by_role("region", name="Ports")).to_contain_text("dropped other-unit")
        polled = page.locator(".units a[data-polled] span")
        wait_for(lambda: master.read(40003) and polled.all_text_contents() == ["meter-200"])
    expect(page.locator("tr", has_text="meter-200")).to_contain_text("02 \u00d7 1")

    page.get_by_label("Find a device").fill("meter-200")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("meter-200")


@pytest.mark.long
def test_the_report_names_the_masters_mistakes(bench, page):
    page.set_viewport_size({"width": 380, "height": 800})
    # The report's former address.
    bench.open("review")
    with Master(bench.port) as master:
        master.read(40002, 2)
        master.read(40002, 2)
        assert refusal(master.read, 49000) == 2
        master.client.read_coils(0, device_id=77, no_response_expected=True)
    report = page.get_by_role("region", name=str(bench.port))
    for finding in ("Line load on a real wire", "read 40002-40003", "likely off-by-one", "exception 02", "unit 77"):
        expect(report).to_contain_text(finding)
    for advice in report.locator("td.prose").all():
        box = advice.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 380
    button(page, "Start a new report").click()
    expect(report.get_by_text("No query has been answered.")).to_be_visible()


@pytest.mark.long
def test_faults_are_added_and_cleared(bench, page):
    bench.open("faults", {"first": "meter.yaml", "second": "meter.yaml"})
    form, in_force = page.locator(".fault-form"), page.get_by_role("region", name="Faults in force")
    form.get_by_label("Device").select_option("second")
    form.get_by_label("Kind").select_option("exception")
    button(form, "Add fault").click()
    expect(form.get_by_role("alert")).to_contain_text("needs its `code`")
    form.get_by_label("Exception code").fill("6")
    form.get_by_label("Only registers").fill("40003")
    form.get_by_label("Carry out writes").check()
    button(form, "Add fault").click()
    expect(in_force).to_contain_text("code 6, registers 40003")
    with Master(bench.port, unit=2) as master:
        assert (refusal(master.write, 40003, [90]), refusal(master.read, 40004)) == (6, None)
        in_force.get_by_role("button", name="Clear fault").click()
        expect(in_force.get_by_text("No fault is in force.")).to_be_visible()
        assert master.read(40003) == [90]


@pytest.mark.long
def test_the_form_offers_every_kind_of_fault(bench, page):
    bench.file.write_text("ports: [{tcp: 0, devices: [{profile: meter.yaml, unit: 1}]}]")
    bench.start()
    page.goto(f"{bench.url}#/faults")
    form = page.locator(".fault-form")
    expect(form.get_by_label("Kind").locator("option")).to_have_count(len(get_args(Kind)))
    for count, kind in enumerate(get_args(Kind), 1):
        form.get_by_label("Kind").select_option(kind)
        for field in form.locator(".contents input").all():
            field.fill("4")
        button(form, "Add fault").click()
        expect(page.locator("#fault-count")).to_have_text(str(count))
    expect(page.get_by_role("row", name="short")).to_contain_text("missing 4")
    page.get_by_role("link", name="Bench").click()
    expect(page.get_by_role("region", name="Ports")).to_contain_text("refusing")


@pytest.mark.long
def test_a_ports_warning_shows_on_the_bench_and_in_the_report(bench, page):
    bench.open("")
    with Master(bench.port, baud=19200) as master:
        master.client.read_holding_registers(0, device_id=1, no_response_expected=True)
        expect(page.get_by_role("region", name="Ports").get_by_role("listitem")).to_contain_text("19200")
    page.get_by_role("link", name="Report").click()
    expect(page.get_by_role("row", name="warning")).to_contain_text("19200")

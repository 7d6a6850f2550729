"""Each planted difference is found and corrected, and none is found where there is none."""

import json
from pathlib import Path

import pytest

from relaysim import Bench
from relaysim.profile.loading.loader import load_profile
from tests.clone.support import QUICK, Conversation, Registers, answer, read, tcp_slave, write_capture, write_log
from tests.support.masters import mbap

PROFILE = """
rules: {functions: [3, 6, 16], max_read: 100}
assumed: {zero_quantity: As in the standard., partial_read: Allowed., failed_write: Nothing is kept.}
points:
  volts: {register: 40001, type: float, default: 230.5}
  hertz: {register: 40003, type: float, range: [45, 65], default: 50}
  hours: {register: 40005, type: uint32, default: 1200}
  mode: {register: 40007, values: {0: stop, 1: run}}
  level: {register: 40008, range: [0, 100]}
  reset: {register: 40009, access: w}
  slot_{n}: {register: 40021, repeat: 150}
"""
PLANTED = {
    "remove: [level]": ("missing-register", "40008 (level)"),
    "points: {extra: {register: 40012, default: 3}}": ("extra-register", "40012"),
    "points: {level: {range: [0, 500], default: 400}}": ("out-of-range", "level (uint16, 40008)"),
    "points: {mode: {values: {7: test}, default: test}}": ("out-of-range", "mode (uint16, 40007)"),
    "points: {volts: {word_order: low-first}}": ("swapped", "volts (float, 40001-40002)"),
    "rules: {max_read: 60}": ("limit", "max_read"),
    "rules: {max_read: 125}": ("limit", "max_read"),
    "rules: {over_limit: 2}": ("exception-code", "over_limit"),
    "rules: {zero_quantity: 2}": ("exception-code", "zero_quantity"),
    "refused: [{registers: 40010-40020, code: 4}]": ("exception-code", "40010-40020"),
    "rules: {unassigned_read: zero}": ("rule", "unassigned_read"),
    "rules: {write_only_read: zero}": ("rule", "write_only_read"),
    "rules: {partial_read: refuse}": ("rule", "partial_read"),
    "rules: {functions: [3, 4, 6, 16]}": ("function", "function 04"),
}


@pytest.fixture
def compare(run, any_delay):
    Path("ours.yaml").write_text(PROFILE)

    def against(bench, profile="ours.yaml", *more, code):
        source = ("--tcp", "{}:{}".format(*bench.address))
        result = run("compare", profile, *source, "--unit", 1, "--pause", 0, "--timeout", 5, "--json", *more, code=code)
        return json.loads(result.stdout)

    return against


def device(change, **options):
    Path("real.yaml").write_text(f"extends: ours.yaml\n{change}\n")
    return Bench(Path("real.yaml").resolve(), tcp=True, **options)


def found(report):
    return [(each["kind"], each["subject"]) for each in report["differences"]]


@pytest.mark.parametrize("change", PLANTED)
def test_a_planted_difference_is_found_alone_and_corrected(compare, change):
    with device(change) as bench:
        assert found(compare(bench, "ours.yaml", "-o", "fixed.yaml", code=1)) == [PLANTED[change]]
        assert compare(bench, "fixed.yaml", code=0)["agree"]


@pytest.mark.parametrize(("key", "rule"), [("word_order", True), ("byte_order", False)])
def test_a_device_with_the_other_order(compare, key, rule):
    with device(f"rules: {{{key}: low-first}}") as bench:
        differences = found(compare(bench, "ours.yaml", "-o", "fixed.yaml", code=1))
        assert ({kind for kind, _ in differences}, ("swapped", key) in differences) == ({"swapped"}, rule)
        compare(bench, "fixed.yaml", code=0)
    assert load_profile(Path("fixed.yaml")).points["hertz"].default.hex() == ("00004248" if rule else "48420000")


def test_other_values_are_no_difference_and_assumptions_are_settled(compare):
    values = "points: {volts: {default: 0.00002}, hours: {default: 65536}, level: {default: 100}}"
    with device(values) as bench:
        report = compare(bench, "ours.yaml", "-o", "fixed.yaml", code=0)
    verdicts = {each["rule"]: each["verdict"] for each in report["assumed"]}
    assert verdicts == {"zero_quantity": "confirmed", "partial_read": "confirmed", "failed_write": "open"}
    assert list(load_profile(Path("fixed.yaml")).assumed) == ["failed_write"]


def test_a_live_serial_device_that_waits_longer_is_found(run):
    Path("ours.yaml").write_text(PROFILE)
    with device("rules: {response_delay: 60}") as bench:
        live = ("--serial", bench.port, "--registers", "40001-40002", *QUICK[:-2])
        report = json.loads(run("compare", "ours.yaml", *live, "--json", code=1).stdout)
    assert found(report) == [("delay", "response_delay")]


@pytest.mark.parametrize(("stated", "on_a_line", "over_tcp"), [(19, 1, 1), (21, 0, 0), (73, 0, 0), (74, 1, 0)])
def test_a_delay_of_40_ms_differs_beyond_the_slack_and_over_tcp_only_if_longer(run, stated, on_a_line, over_tcp):
    Path("ours.yaml").write_text(PROFILE.replace("max_read: 100", f"response_delay: {stated}"))
    run("compare", "ours.yaml", write_log([(read(7, 1), answer([1]))]), code=on_a_line)
    talk = Conversation().open()
    talk.send(0, mbap(read(7, 1)))
    talk.send(1, mbap(answer([1])), after=0.04)
    run("compare", "ours.yaml", write_capture("tcp.pcap", talk.packets), code=over_tcp)


def test_an_empty_character_is_shown(run):
    Path("ours.yaml").write_text("points: {exit: {register: 40001, type: char, values: {Y: save}, default: save}}")
    report = run("compare", "ours.yaml", write_log([(read(0, 1), answer([0]))]), "--json", code=1)
    assert ("out-of-range", "empty") in [(d["kind"], d["device"]) for d in json.loads(report.stdout)["differences"]]


@pytest.mark.parametrize("name", ["be1-851", "decs-250", "dgc-2020", "xbl-c41a"])
def test_each_of_our_devices_agrees_with_its_profile(compare, name):
    with Bench(name, tcp=True) as bench:
        report = compare(bench, name, code=0)
    assert {each["rule"]: each["verdict"] for each in report["assumed"]}["zero_quantity"] == "confirmed"


def test_a_capture_and_the_text_report(run):
    Path("ours.yaml").write_text(PROFILE.replace("max_read: 100", "response_delay: 40"))
    lines = run(
        "compare", "ours.yaml", write_log([(read(7, 1), answer([101])), (read(6, 1), b"\x83\x02")]), code=1
    ).stdout
    assert lines.splitlines()[:3] == [
        "Difference        In                     Profile   Device",
        "missing-register  40007 (mode)           answered  refused with 02",
        "out-of-range      level (uint16, 40008)  0 to 100  101",
    ]
    assert lines.splitlines()[-1] == "ours and unit 1: 2 differences in 1 answered register."


def test_an_unfinished_comparison_never_agrees(run, any_delay):
    slave = Registers(dict.fromkeys(range(1000), 0))
    Path("ours.yaml").write_text("tables: {holding: {memory: true, size: 1000}}\nrules: {functions: [3]}")
    with tcp_slave(lambda pdu: slave(pdu) if len(asked) <= 3 else None, once=True) as (address, asked):
        report = json.loads(
            run(
                "compare", "ours.yaml", "--tcp", address, "--unit", 1, "--pause", 0, "--timeout", 5, "--json", code=1
            ).stdout
        )
    assert (report["agree"], report["complete"], report["differences"]) == (False, False, [])

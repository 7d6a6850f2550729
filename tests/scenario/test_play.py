import contextlib
import json
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest

from tests.support.benches import write
from tests.support.daemons import RELAYSIM, ROOT
from tests.support.masters import Master, RawLine, refusal, rtu
from tests.support.records import write_record

SHIPPED = ROOT / "configs/scenarios"


@pytest.fixture
def port(daemon, tmp_path):
    """The shipped bench, on a port of the test's, with its devices five times as fast."""
    text = (ROOT / "configs/bench.yaml").read_text().replace("/tmp/relaysim/bus1", "port")
    daemon(write(tmp_path / "bench.yaml", text), "--time-scale", 5)
    return tmp_path / "port"


@contextlib.contextmanager
def in_background(step):
    done = threading.Event()

    def loop():
        while not done.wait(0.02):
            step()

    with ThreadPoolExecutor(1) as pool:
        looping = pool.submit(loop)
        try:
            yield
        finally:
            done.set()
        looping.result()


def test_the_feeder_fault_with_a_master_that_recloses(port):
    command = [RELAYSIM, "play", SHIPPED / "feeder-fault.yaml"]
    with Master(port) as master, subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        # A master that reclosed at once could do so before the scenario has seen the open breaker.
        with in_background(lambda: master.read(47388)):
            assert any("expect feeder breaker_status = open" in line for line in process.stdout)
        assert master.read(47384) == [0x0100]
        master.write_one(47384, 0)
        master.write_one(40135, ord("C"))
        master.write_one(40136, ord("C"))
        rest = process.stdout.read()
    assert (process.returncode, rest.endswith(": 13 passed\n")) == (0, True), rest


@pytest.mark.long
def test_the_low_oil_shutdown(port, cli):
    result = cli("play", SHIPPED / "genset-low-oil.yaml", "--json")
    assert (result.returncode, json.loads(result.stdout)["passed"]) == (0, True), result.stderr
    with Master(port, 3) as master:
        assert master.read(40374) == [1]


@pytest.mark.long
def test_the_flaky_line(port, cli):
    replies = set()
    with RawLine(port) as line, in_background(lambda: replies.add(line.exchange(rtu("01 03 1CDB 0001"), timeout=0.2))):
        result = cli("play", SHIPPED / "flaky-line.yaml")
    assert result.returncode == 0, result.stdout
    assert {b"", rtu("01 83 06"), rtu("01 03 02 0043")} < replies


def test_a_failure_skips_the_rest_cleans_up_and_is_in_the_junit_file(port, cli, tmp_path):
    scenario = """
        name: "a <b> & \\e"
        device: plc
        steps:
          - {at: 0.3, set: {point: 40002, value: 5}}
          - expect: {point: 40002, value: 7, tolerance: 2, for: 0.1}
          - expect: {point: 40002, min: 6, within: 0.1}
          - set: {point: 40003, value: 1}
        cleanup:
          - set: {point: 40002, value: 9}
    """
    result = cli("play", write(tmp_path / "s.yaml", scenario), "--junit", tmp_path / "out/junit.xml")
    assert result.returncode == 1
    assert "FAIL  expect plc 40002 >= 6" in result.stdout
    suite = ElementTree.parse(tmp_path / "out/junit.xml").find("testsuite")
    assert [suite.get(key) for key in ("name", "tests", "failures", "skipped")] == [r"a <b> & \x1b", "5", "1", "1"]
    assert float(suite[0].get("time")) >= 0.29
    assert (suite[2].get("line"), suite[2][0].get("message")) == ("6", "it is 5 after 0.1 s")
    with Master(port, 4) as master:
        assert master.read(40002, 2) == [9, 0]


@pytest.mark.parametrize("step", ["slep: 0", "reset: absent"])
def test_a_run_that_cannot_start_leaves_no_earlier_pass_in_the_junit_file(port, cli, tmp_path, step):
    scenario, junit = write(tmp_path / "s.yaml", "steps: [sleep: 0]"), tmp_path / "junit.xml"
    assert cli("play", scenario, "--junit", junit).returncode == 0
    assert cli("play", junit, "--junit", scenario).returncode == 1
    notes = write(tmp_path / "notes.txt", "mine")
    assert (cli("play", junit, "--junit", notes).returncode, notes.read_text()) == (1, "mine")
    assert scenario.read_text().strip() == "steps: [sleep: 0]"
    assert cli("play", write(scenario, f"steps: [{step}]"), "--junit", junit).returncode == 1
    assert junit.read_bytes() == b""


@pytest.mark.parametrize(
    ("wait", "passes"),
    [
        ("for: write, point: 40002, value: 5, count: 2, timeout: 20", True),
        ("for: write, point: 40002.b2, value: on, timeout: 20", True),
        ("for: write, point: 40002, value: 6, timeout: 0.5", False),
        ("for: write, point: 40003, timeout: 0.5", False),
        ("for: read, timeout: 0.5", False),
    ],
)
def test_a_wait_is_met_only_by_what_it_names(port, cli, tmp_path, wait, passes):
    with Master(port, 4) as master, in_background(lambda: master.write(40001, [1, 5])):
        result = cli("play", write(tmp_path / "s.yaml", f"steps: [wait: {{device: plc, {wait}}}]"))
    assert (result.returncode == 0) is passes, result.stdout


def test_expect_no_fails_only_on_what_it_names_even_if_that_is_refused(port, cli, tmp_path):
    scenario = """
        device: plc
        steps:
          - set: {values: {40005-40006: 7, 40007: 8.2}}
          - expect: {point: 40006, value: 7}
          - expect_no: {query: read, for: 0.2}
          - expect_no: {query: write, point: 40002, value: 6, for: 0.2}
          - expect_no: {point: 40003-40009, for: 0.2}
          - wait: {for: write, point: 40002}
          - expect_no: {query: write, point: 40002, value: 5, for: 60}
        cleanup:
          - fault: {kind: exception, code: 6}
          - sleep: 0.05
          - expect_no: {for: 60}
    """
    with Master(port, 4) as master, in_background(lambda: refusal(master.write, 40001, [1, 5])):
        result = cli("play", write(tmp_path / "s.yaml", scenario), "--json")
    steps = json.loads(result.stdout)["steps"]
    assert [step["status"] for step in steps] == ["passed"] * 6 + ["failed", "passed", "passed", "failed"]
    assert steps[-1]["message"].endswith("the master sent `write 40001-40002`, which was refused")
    assert "s.yaml:3: note: 40007: 8.2 was rounded to 8" in result.stderr


def test_a_value_is_checked_under_the_range_that_earlier_steps_choose(port, cli, tmp_path):
    steps = "set: {point: 40607, value: 16}, set: {point: 40606, value: 20}, expect: {point: 40606, value: 20}"
    cli("set", "genset", "40607", 3)
    assert cli("play", write(tmp_path / "s.yaml", f"device: genset\nsteps: [{steps}]")).returncode == 0


def test_a_record_is_replayed(port, cli, tmp_path):
    write_record(tmp_path / "fault.cfg")
    scenario = """
        device: feeder
        steps:
          - set: {point: oc_50tp_pickup, value: 10}
          - replay: {file: fault.cfg, channels: "IA, IB, IC"}
          - expect: {point: breaker_status, value: open, within: 5}
    """
    result = cli("play", write(tmp_path / "s.yaml", scenario))
    assert result.returncode == 0, result.stdout + result.stderr


def test_mistakes_are_all_listed_before_any_step_is_played(port, cli, tmp_path):
    def problems(steps):
        result = cli("play", write(tmp_path / "s.yaml", "steps:\n" + "".join(f"  - {step}\n" for step in steps)))
        assert (result.returncode, result.stdout) == (1, "")
        return [line.partition("s.yaml:")[2] for line in result.stderr.splitlines()]

    in_the_file = problems(
        ["slep: 1", "set: {point: a, value: 1}", "{sleep: 1, say: b}", "expect: {device: a, point: b}"]
    )
    assert [problem[0] for problem in in_the_file] == ["2", "3", "4", "5"]
    assert "did you mean sleep?" in in_the_file[0]
    on_the_bench = problems(
        [
            "set: {device: plc, point: 40002, value: 5}",
            "set: {device: feedr, point: a, value: 1}",
            "expect: {device: feeder, point: breaker_status, value: opn}",
            "wait: {device: genset, for: read, point: load}",
        ]
    )
    assert [problem[0] for problem in on_the_bench] == ["3", "4", "5"]
    assert cli("get", "plc", "40002").stdout == "40002 = 0\n"


def test_ctrl_c_still_cleans_up(port, cli, tmp_path):
    scenario = (
        "device: plc\nsteps: [fault: {kind: silence, registers: 40001}, sleep: 100]\ncleanup: [clear_faults: plc]"
    )
    with subprocess.Popen([RELAYSIM, "play", write(tmp_path / "s.yaml", scenario)], stdout=-1, text=True) as process:
        assert "inject silence" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(20) == 1
    assert cli("fault", "list").stdout == "no fault is in force\n"


def test_a_say_with_a_name_still_prints_its_text(port, cli, tmp_path):
    result = cli("play", write(tmp_path / "s.yaml", "steps: [{name: Operator, say: Press Reset}, say: Done]"), "--json")
    assert [step["title"] for step in json.loads(result.stdout)["steps"]] == ["Operator: Press Reset", "Done"]


@pytest.mark.parametrize(
    ("step", "code", "advice"),
    [
        ("release:", 1, "`release` has no details; write `release: {}`"),
        ("Clear-Faults:", 1, "`clear_faults` has no details; write `clear_faults: {}`"),
        ("wait:", 1, "`wait` has no details; add them"),
        ("expect: {point: 40001, min: 5, tolerance: 1}", 0, "note: `tolerance` applies only to `value`"),
        ("expect: {point: 40001, min: 5, max: 1}", 0, "note: `min` is above `max`"),
    ],
)
def test_a_step_that_does_not_do_what_it_seems_to_is_pointed_out(cli, tmp_path, step, code, advice):
    result = cli("check", write(tmp_path / "s.yaml", f"device: plc\nsteps:\n  - {step}\n"))
    (line,) = result.stderr.splitlines()
    assert (result.returncode, "s.yaml:3: " in line, advice in line) == (code, True, True), line


def test_empty_details_stand_for_the_scenarios_device(port, cli, tmp_path):
    cli("set", "genset", "engine_oil_pressure", 30)
    cli("fault", "add", "genset", "silence")
    cli("fault", "add", "plc", "silence")
    scenario = write(tmp_path / "s.yaml", "device: genset\nsteps: [release: {}, clear_faults: {}]")
    assert cli("play", scenario).returncode == 0
    assert cli("release").stdout == "nothing was held\n"
    assert [fault["device"] for fault in json.loads(cli("fault", "list", "--json").stdout)] == ["plc"]

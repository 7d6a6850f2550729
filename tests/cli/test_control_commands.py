"""status, get, set, release, fault, watch and report, against a running daemon."""

import json
import subprocess
import time

import pytest

from tests.support.benches import write
from tests.support.daemons import RELAYSIM, needs
from tests.support.masters import Master, RawLine, refusal, rtu


@pytest.fixture
def port(daemon, tmp_path):
    devices = "{name: feeder, profile: be1-851, unit: 1}, {name: gen 1, profile: dgc-2020, unit: 3}"
    daemon(write(tmp_path / "bench.yaml", f"ports: [{{pty: port, devices: [{devices}]}}]"))
    return tmp_path / "port"


@pytest.fixture
def as_json(cli):
    def run(*arguments, **options):
        result = cli(*arguments, "--json", **options)
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)

    return run


def test_status_counts_queries_exceptions_and_drops(port, cli, as_json):
    with Master(port, 3) as master:
        master.read(40500)
        refusal(master.read, 40019)
        refusal(master.write_one, 40033, 0)
    with RawLine(port) as line:
        for frame in (b"\x03\x03\0\0\0\1\0\0", rtu("09 03 0000 0001")):
            line.exchange(frame, timeout=0.15)
    cli("fault", "add", "feeder", "delay", "--for", 600)
    status = as_json("status")
    assert status["ports"][0]["dropped"] == {"bad-crc": 1, "other-unit": 1}
    assert [(d["name"], d["queries"], d["exceptions"]) for d in status["devices"]] == [
        ("feeder", 0, {}),
        ("gen 1", 3, {"02": 1, "03": 1}),
    ]
    assert [fault["kind"] for fault in status["faults"]] == ["delay"]
    text = cli("status").stdout
    assert all(part in text for part in ("bad-crc x1", "02 x1, 03 x1", "delay", "RTU 9600 8N1"))


def test_get_and_set_by_name_register_and_bit(port, cli, as_json):
    assert cli("set", "gen 1", "40051", "10.5").stdout == "low_battery_prealarm_threshold = 10.5 V\n"
    assert as_json("set", "gen 1", "cranking_style", "Continuous")["value"] == 0
    assert as_json("set", "3", "kw_output_lower_limit", "-12.5")["value"] == -12.5
    assert as_json("set", "dgc-2020", "can_bus_results.dtc_values_changed", "on")["text"] == "on"
    assert as_json("set", "feeder", "programmable_screen_1", "a", "b")["value"] == "a b"
    with Master(port, 3) as master:
        assert (master.read(40051), master.read(40072), master.read(42334, 2)) == ([105], [0], [0x0000, 0xC148])
        assert master.read(40370)[0] & 8
    assert as_json("get", "gen 1", "40051")["last_read"] == pytest.approx(time.time(), abs=60)
    assert cli("get", "feeder", "47388").stdout == "breaker_status = closed (C)\n"
    assert len(as_json("get", "gen 1")["points"]) > 531
    assert "40500" in cli("get", "gen 1").stdout


def test_a_hold_shows_until_it_is_released(port, cli):
    assert cli("set", "gen 1", "engine_speed", 1234).stdout == "engine_speed = 1234 rpm  [held]\n"
    assert cli("release", "gen 1").stdout == "released gen 1 engine_speed\n"
    assert cli("get", "gen 1", "engine_speed").stdout == "engine_speed = 0 rpm\n"


def test_several_points_and_raw_words(port, cli):
    result = cli("set", "gen 1", "40051=10.54", "engine_speed=steps values=900,950 seconds=600")
    assert result.stdout == "low_battery_prealarm_threshold = 10.5 V\nengine_speed = 900 rpm  [steps signal]\n"
    assert "10.54 V was rounded to 10.5 V" in result.stderr
    assert cli("set", "feeder", "phase_[ab]_current", "--raw", "0000", "7F80").stdout == (
        "phase_a_current = inf A  [raw 0000 7F80]\nphase_b_current = inf A  [raw 0000 7F80]\n"
    )
    assert cli("set", "feeder", "programmable_screen_1", "ramp up").stdout == "programmable_screen_1 = ramp up\n"
    with Master(port) as master:
        assert master.read(49726, 2) == [0, 0x7F80]


def test_signals_from_the_command_line(port, as_json, tmp_path):
    write(tmp_path / "log.csv", "t,amps\n0,77\n600,78\n")
    for words, signal, value in (
        (["ramp", "from=5", "to=6", "seconds=6000"], "ramp", 5),
        (["sine mean=9 amplitude=1 period=6000"], "sine", 9),
        (["steps", "values=3,4", "seconds=600"], "steps", 3),
        (["csv", "file=log.csv", "column=amps"], "steps", 77),
    ):
        view = as_json("set", "feeder", "phase_b_current", *words, cwd=tmp_path)
        assert (view["signal"], view["value"]) == (signal, pytest.approx(value, abs=0.1))


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("get feedr", "did you mean feeder?"),
        ("get feeder phase_a_curent", "did you mean phase_a_current"),
        ("get feeder 40007", "no point at 40007"),
        ("get feeder system_status_0_15.trip_51", "did you mean trip_51"),
        ("set feeder oc_51p_pickup 17", "give 0.5 to 16.0 A, 0.0 (disabled)"),
        ("set feeder phase_rotation abd", "abc, acb"),
        ("set feeder phase_a_current rmap to=1", "did you mean ramp?"),
        ("release feeder nope", "no point 'nope'"),
        ("fault add feeder bad-cr", "did you mean bad-crc?"),
        ("fault clear feeder 99", "no fault '99'"),
        ("watch feedr", "did you mean feeder?"),
    ],
)
def test_a_mistake_fails_with_a_suggestion(port, cli, arguments, advice):
    result = cli(*arguments.split(), "--json")
    assert result.returncode == 1
    assert advice in result.stderr
    assert advice in json.loads(result.stdout)["error"]


def test_faults_are_added_listed_and_cleared(port, cli, as_json):
    first = as_json("fault", "add", "feeder", "exception", "--code", "06", "--count", 2, "--function", 3)
    as_json("fault", "add", "gen 1", "noise", "--probability", 0.5, "--seed", 4, "--registers", "40001-40010")
    as_json("fault", "add", "gen 1", "silence", "--carry-out")
    with Master(port) as master:
        assert refusal(master.read, 40001) == 6
    assert "after 1 more" in cli("fault", "list", "feeder").stdout
    assert [fault["kind"] for fault in as_json("fault", "clear", "gen 1", "noise")] == ["noise"]
    assert cli("fault", "clear", "--id", first["id"]).stdout == "cleared 1 fault of feeder\n"
    assert [fault["carry_out"] for fault in as_json("fault", "clear")] == [True]
    assert as_json("fault", "list") == []


def test_a_faults_id_in_place_of_a_device_is_pointed_out(port, cli, as_json):
    assert [as_json("fault", "add", name, "silence")["id"] for name in ("gen 1", "feeder")] == [1, 2]
    assert cli("fault", "clear", "feeder", "silence", "--id", 1).returncode == 2
    result = cli("fault", "clear", 1)
    assert (result.stdout, "`--id 1`" in result.stderr) == ("cleared 1 fault of feeder\n", True)
    result = cli("fault", "clear", 3)
    assert (result.stdout, result.stderr) == ("cleared 1 fault of gen 1\n", "")


def watch(port, *arguments):
    with subprocess.Popen([RELAYSIM, "watch", "--count", "4", *arguments], stdout=-1, stderr=-1, text=True) as process:
        try:
            assert "watching" in process.stderr.readline()
            with Master(port, 3) as master:
                master.write(40030, [0, 480])
                master.read(40087)
                refusal(master.write_one, 40031, 1)
            with RawLine(port) as line:
                line.exchange(b"\x03\x03\0\0\0\1\0\0", timeout=0.1)
            return process.communicate(timeout=20)[0].splitlines()
        finally:
            process.kill()


def test_watch_decodes_names_values_and_reasons(port):
    written, read, refused, dropped = watch(port)
    assert "gen 1 #3  write 40030-40031  generator_pt_primary_voltage=480 V" in written
    assert "battery_voltage=1" in read
    assert "REFUSED 02 illegal data address: register 40031 is the second half" in refused
    assert "DROPPED bad-crc: bad CRC" in dropped
    assert [json.loads(line)["outcome"] for line in watch(port, "--json")] == ["answered"] * 2 + ["refused", "dropped"]


@pytest.mark.parametrize("command", ["watch --pcap", "play s.yaml --junit"])
@pytest.mark.parametrize("name", ["s.yaml", "list.CSV"])
def test_a_result_is_not_written_over_a_file_that_the_engineer_wrote(port, cli, tmp_path, command, name):
    for each in ("s.yaml", name):
        (tmp_path / each).write_text("steps: [sleep: 0]")
    result = cli(*command.split(), name, cwd=tmp_path)
    assert (result.returncode, f"{name}: {command.split()[-1]} would write over" in result.stderr) == (1, True)
    assert (tmp_path / name).read_text() == "steps: [sleep: 0]"


@needs("tshark")
def test_wireshark_decodes_the_capture(port, tmp_path):
    watch(port, "--pcap", tmp_path / "bench.pcap")
    fields = ("mbtcp.unit_id", "modbus.func_code", "modbus.reference_num", "modbus.exception_code", "_ws.expert")
    command = ["tshark", "-n", "-r", tmp_path / "bench.pcap", "-T", "fields", "-E", "separator=,"]
    command += ["-o", "tcp.check_checksum:TRUE", "-o", "ip.check_checksum:TRUE", *(f"-e{field}" for field in fields)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert lines == ["3,16,29,,", "3,16,29,,", "3,3,86,,", "3,3,,,", "3,6,30,,", "3,6,,2,"]


def test_the_report_reviews_the_master(port, cli, as_json):
    with Master(port) as master:
        for _ in range(4):
            master.read(47367, 4)
            time.sleep(0.1)
        master.read(49727, 2)
        refusal(master.write, 40305, [0x4020, 0])
    with RawLine(port) as line:
        # Two frames in one burst: the second cannot have waited for the first one's reply.
        line.exchange(rtu("03 03 01F3 0001") + rtu("03 03 01F4 0001"), 7)
    (report,) = as_json("report")["ports"]
    feeder = report["devices"][0]
    poll = feeder["polls"][0]
    assert (poll["query"], poll["count"]) == ("read 47367-47370", 4)
    assert 100 < poll["shortest_ms"] <= poll["cycle_ms"] <= poll["longest_ms"]
    assert feeder["refusals_by_cause"] == {"out-of-range": 1}
    assert {mistake["kind"] for mistake in feeder["mistakes"]} == {"word-order", "off-by-one"}
    assert [half["point"] for half in feeder["read_in_halves"]] == ["phase_a_current (float, 49726-49727)"]
    assert report["frames_too_soon"] >= 1
    text = cli("report", "--reset").stdout
    assert all(part in text for part in ("likely off-by-one", "likely word-order", "read in halves", "too soon"))
    assert as_json("report")["ports"][0]["devices"] == []


def test_the_line_load_is_the_wire_time_over_the_cycle(port, as_json):
    with Master(port, 3) as master:
        for _ in range(5):
            master.read(40141, 125)
    (report,) = as_json("report")["ports"]
    wire_ms = ((8 + 255) * 10 + 2 * 3.5 * 11) / 9.6
    assert report["scan_ms"] == pytest.approx(wire_ms, abs=0.1)
    assert report["line_load_percent"] == pytest.approx(
        100 * wire_ms / report["devices"][0]["polls"][0]["cycle_ms"], rel=0.02
    )

import contextlib
import random

import pytest

from relaysim import Bench, RelaysimError
from tests.support.benches import meter_profile, write
from tests.support.daemons import wait_for
from tests.support.masters import Master


def problem_lines(tmp_path, text):
    with pytest.raises(RelaysimError) as raised:
        Bench(config=write(tmp_path / "bench.yaml", text)).start()
    return str(raised.value).replace(f"{tmp_path}/", "").split("\n")


def test_all_errors_are_listed_with_file_and_line(cli, tmp_path):
    write(tmp_path / "own.yaml", "points:\n  a: {register: 40001, type: float}\n  b: {register: 40002}\n")
    write(
        tmp_path / "bench.yaml",
        """
        time_scal: 2
        ports:
          - pty: port
            baud: fast
            devices:
              - {profile: be1-851, unit: 1, colour: red}
              - {profile: dgc-2020, unit: 1}
              - {profile: xbl-c41a, unit: 32}
              - {profile: decs250, unit: 4}
              - {profile: own.yaml, unit: 5}
              - profile: dgc-2020
                unit: 6
                values:
                  rated_engine_rpm: 9000
                  fuel_levl: 20
                  low_battery_prealarm_threshold: 20
                faults: [{kind: exception}]
              - {unit: 7}
        """,
    )
    expected = [
        "bench.yaml:1: unknown key 'time_scal'; did you mean time_scale?",
        "bench.yaml:4: baud: 'fast' is not a number",
        "bench.yaml:6: unknown key 'colour'",
        "bench.yaml:7: duplicate unit 1: the device on line 6 has it",
        "bench.yaml:8: unit 32 is not possible for xbl-c41a; give 1 to 31",
        "bench.yaml:9: unknown profile 'decs250'; did you mean decs-250?",
        "bench.yaml:14: rated_engine_rpm: 9000 rpm is out of range; give 750 to 3600 rpm",
        "bench.yaml:15: dgc-2020 has no point 'fuel_levl'; did you mean fuel_level",
        "bench.yaml:16: low_battery_prealarm_threshold: 20.0 V is out of range; give 6.0 to 12.0 V",
        "bench.yaml:17: faults: an exception fault needs its `code`",
        "bench.yaml:18: the key 'profile' is missing",
        "own.yaml:3: b (uint16, 40002) overlaps a (float, 40001-40002) at own.yaml:2",
    ]
    for command in ("check", "run"):
        result = cli(command, "bench.yaml", cwd=tmp_path)
        lines = result.stderr.splitlines()
        assert result.returncode == 1
        assert [line[: len(start)] for line, start in zip(lines, expected, strict=False)] == expected
        assert len(lines) == len(expected)


@pytest.mark.parametrize(
    ("ports", "advice"),
    [
        ("[]", "there is no port"),
        ("[{devices: []}]", "give one"),
        ("[{pty: a, devices: []}, {pty: ./a, devices: []}]", "used by an earlier port"),
        ("[{pty: a}]", "the key 'devices' is missing"),
        ("[{pty: /, devices: []}]", "not the path of a port"),
        ("[{pty: a, group: no-such-group, devices: []}]", "no such group"),
        ("[{pty: a, gateway: true, devices: []}]", "for `tcp` or `udp`"),
        ("[{udp: 1, idle_timeout: 5, devices: []}]", "for `tcp` or `rfc2217`"),
        ("[{serial: a, mismatch: silence, devices: []}]", "for a virtual port or `rfc2217`"),
        ("[{serial: a, rs485_polarity: low, devices: []}]", "goes with `rs485: true`"),
        ("[{serial: a, rs485: true, rts: low, devices: []}]", "leave one out"),
        ("[{pty: a, tcp: 5020-5022, devices: []}]", "an entry of its own"),
        ("[{tcp: 5022-5020, devices: []}]", "write 5020-5022"),
        ("[{tcp: 1-60000, devices: []}]", "up to 1000"),
        ("[{tcp: 5020-5022, devices: []}, {tcp: 5021, devices: []}]", "used by an earlier port"),
        ("[{tcp: 1001-2000, devices: [{profile: xbl-c41a, unit: 1-30}]}]", "more than 10000 devices"),
        ("[{pty: a, devices: [{name: m, profile: be1-851, unit: 1-3}]}]", '"m-{unit}"'),
        ("[{pty: a, devices: [{name: 'm{port}', profile: be1-851, unit: 1}]}]", "this port has none"),
        ("[{pty: a, devices: [{profile: be1-851, unit: 1-9}, {profile: dgc-2020, unit: 5-12}]}]", "duplicate unit 5"),
        ("[{pty: a, devices: [{profile: be1-851, unit: 1..9}]}]", "a range such as 1-40"),
        ("[{pty: a, devices: [{profile: xbl-c41a, unit: 1-40}]}]", "unit 32 is not possible"),
        ("[{pty: a, tcp: 0, devices: [{profile: be1-851, unit: 255}]}]", "only possible on `tcp` and `udp`"),
        ("[{rfc2217: 0, devices: [{profile: be1-851, unit: any}]}]", "only possible on `tcp` and `udp`"),
        ("[{tcp: 0, devices: [{profile: xbl-c41a, unit: 255}]}]", "give 1 to 31"),
        ("[{tcp: 0, devices: [{profile: xbl-c41a, unit: any}]}]", "give 1 to 31"),
        ("[{pty: a, devices: [{profile: be1-851, unit: 1, faults: [{kind: refuse}]}]}]", "acts on connections"),
        ("[{serial: a, wire_speed: true, devices: []}]", "for a virtual port"),
        (
            "[{pty: a, devices: [{name: x, profile: be1-851, unit: 1}, {name: X, profile: be1-851, unit: 2}]}]",
            "rename one",
        ),
        (
            "[{pty: a, devices: [{name: x, profile: be1-851, unit: 1}]},"
            " {pty: b, devices: [{name: x, profile: dgc-2020, unit: 1}]}]",
            "with another profile",
        ),
        ("[{pty: a, devices: [{profile: be1-851, unit: 1, values: {phase_a_current: }}]}]", "give a number"),
        ("[{pty: a, devices: [{profile: be1-851, unit: 1, values: {49726: 1, phase_a_current: 2}}]}]", "already set"),
        ("[{pty: a, devices: [{profile: be1-851, unit: 1, values: {phase_a_current: {signal: ramp}}}]}]", "needs"),
    ],
)
def test_each_mistake_is_one_problem_with_a_fix(tmp_path, ports, advice):
    (problem,) = problem_lines(tmp_path, f"ports: {ports}")
    assert problem.startswith("bench.yaml:1: ")
    assert advice in problem


def test_a_later_format_asks_for_an_upgrade(tmp_path):
    assert "upgrade relaysim" in problem_lines(tmp_path, "format: 2\nports: [{tcp: 0, devices: []}]")[0]


def test_a_full_bus_of_unnamed_devices(tmp_path):
    devices = [{"profile": "dgc-2020", "unit": unit} for unit in range(1, 248)]
    with Bench(config={"ports": [{"pty": tmp_path / "port", "devices": devices}]}) as bench:
        assert [device["name"] for device in bench.status()["devices"]][:3] == ["dgc-2020", "dgc-2020-2", "dgc-2020-3"]
        with Master(bench.port, 247) as master:
            master.write_one(40033, 77)
        assert bench.get("dgc-2020-247", "40033") == 77 != bench.get("dgc-2020-246", "40033")


def test_a_range_of_units_makes_a_device_of_each(relaysim_bench, tmp_path):
    meter_profile(tmp_path)
    devices = (
        '[{name: "meter-{unit}", profile: meter.yaml, unit: 1-40, values: {trim: 5}}, {profile: be1-851, unit: 50-51}]'
    )
    bench = relaysim_bench(config=write(tmp_path / "bench.yaml", f"ports: [{{pty: port, devices: {devices}}}]"))
    names = [device["name"] for device in bench.status()["devices"]]
    assert names == [*(f"meter-{unit}" for unit in range(1, 41)), "be1-851-50", "be1-851-51"]
    with Master(bench.port, 40) as master:
        master.write_one(40014, 9)
    assert [bench.get(name, "trim") for name in ("meter-39", "meter-40")] == [5, 9]


def test_a_range_of_port_numbers_repeats_its_devices_unless_their_names_are_the_same(relaysim_bench):
    devices = [
        {"profile": "xbl-c41a", "unit": 1},
        {"name": "plc-{port}", "profile": "xbl-c41a", "unit": 2},
        {"name": "shared", "profile": "xbl-c41a", "unit": 3},
    ]

    def start():
        # Below the numbers that the kernel hands out by itself.
        first = random.randrange(20000, 30000)
        with contextlib.suppress(RelaysimError):
            return first, relaysim_bench(config={"ports": [{"tcp": f"{first}-{first + 2}", "devices": devices}]})

    first, bench = wait_for(start)
    for unit in (1, 2, 3):
        with Master(("127.0.0.1", first + 2), unit) as master:
            master.write_one(40001, 7)
    written = {device["name"]: bench.get(device["name"], "40001") for device in bench.status()["devices"]}
    assert len(written) == 7
    assert {name for name in written if written[name]} == {f"xbl-c41a-{first + 2}-1", f"plc-{first + 2}", "shared"}


def test_unnamed_devices_on_ranges_with_the_same_numbers_stay_apart(cli, tmp_path):
    ports = [f"{{{kind}: 5020-5022, devices: [{{profile: xbl-c41a, unit: 1}}]}}" for kind in ("tcp", "udp")]
    assert "6 devices on 6 ports" in cli("check", write(tmp_path / "b.yaml", f"ports: [{', '.join(ports)}]")).stdout


def test_a_written_name_is_one_device_on_two_ports_and_a_default_name_is_not(relaysim_bench, tmp_path):
    bench_file = """
        ports:
          - tcp: 0
            devices: [{name: shared, unit: 7}, {profile: xbl-c41a, unit: 2}]
          - pty: port
            devices:
              - {name: shared, profile: be1-851, unit: 1, values: {phase_ct_ratio: 77}}
              - {profile: xbl-c41a, unit: 2}
    """
    bench = relaysim_bench(config=write(tmp_path / "bench.yaml", bench_file))
    with Master(bench.address, 7) as tcp, Master(bench.port, 1) as serial:
        assert tcp.read(41021) == [77]
        assert tcp.read(40981) == [1]
        tcp.write_one(41021, 88)
        assert serial.read(41021) == [88]
        tcp.unit = serial.unit = 2
        tcp.write_one(40001, 5)
        assert serial.read(40001) == [0]


def test_values_are_read_as_typed(tmp_path):
    meter_profile(tmp_path)
    bench_file = """
        Ports:
          - PTY: port
            Stop-Bits: 02
            parity: None
            echo: no
            devices:
              - profile: meter.yaml
                unit: 010
                values:
                  Mode: OFF
                  tag: 12:30
                  total: 1e3
                  volts: 231,5 V
                  alarms.under: on
                  40014: -07
    """
    with Bench(config=write(tmp_path / "bench.yaml", bench_file)) as bench, Master(bench.port, 10) as master:
        assert master.read(40001) == [2315]
        assert master.read(40006, 9) == [0, 8, 0x3132, 0x3A33, 0x3000, 0, 0, 1000, 0xFFF9]


def test_a_dependent_range_follows_the_files_own_setting(relaysim_bench):
    bench = relaysim_bench("dgc-2020", values={"low_battery_prealarm_threshold": 22, "battery_volts": "24v"})
    assert bench.get("dgc-2020", "low_battery_prealarm_threshold") == 22

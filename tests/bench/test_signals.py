import pytest

from relaysim import RelaysimError
from tests.support.benches import meter_profile
from tests.support.masters import Master


@pytest.fixture
def bench(relaysim_bench, tmp_path):
    return relaysim_bench(meter_profile(tmp_path), manual_clock=True)


def samples(bench, point, count, every=1.0):
    """Taken just after each moment, as the clock sums its steps with rounding."""
    bench.advance(0.001)
    values = []
    for _ in range(count):
        values.append(bench.get("meter", point))
        bench.advance(every)
    return values


@pytest.mark.parametrize(
    ("point", "signal", "expected"),
    [
        ("volts", {"signal": "ramp", "from": 0, "to": 30, "seconds": 3}, [0, 10, 20, 30, 30]),
        ("volts", {"signal": "ramp", "to": 210, "seconds": 2}, [230, 220, 210, 210]),
        ("volts", {"signal": "sine", "amplitude": 10, "period": 4}, [230, 240, 230, 220, 230]),
        ("trim", {"signal": "sine", "mean": 0, "amplitude": 80, "period": 4}, [0, 50, 0, -50]),
        ("mode", {"signal": "steps", "values": ["on", "off"], "repeat": True}, ["on", "off", "on", "off", "on"]),
        ("trim", {"signal": "steps", "values": [4, 5], "times": [1, 3]}, [0, 4, 4, 5, 5]),
        ("alarms.under", {"signal": "steps", "values": [1, 0], "seconds": 2}, [True, True, False, False]),
    ],
)
def test_shapes(bench, point, signal, expected):
    bench.set("meter", point, signal)
    assert samples(bench, point, len(expected)) == expected


def test_noise_keeps_its_band_and_repeats_under_a_seed(bench):
    runs = []
    for _ in range(2):
        bench.set("meter", "volts", {"signal": "noise", "mean": 100, "amplitude": 2, "seed": 3})
        runs.append(samples(bench, "volts", 20))
    assert runs[0] == runs[1]
    assert 98 <= min(runs[0]) < 99.5 < 100.5 < max(runs[0]) <= 102


def test_a_master_sees_a_signal_and_set_or_release_ends_it(bench):
    ramp = {"signal": "ramp", "from": 0, "to": 100, "seconds": 10}
    for end, expected in ((lambda: bench.release("meter"), 200), (lambda: bench.set("meter", "volts", 1), 10)):
        bench.set("meter", "volts", ramp)
        bench.advance(2.01)
        end()
        bench.advance(5)
        with Master(bench.port) as master:
            assert master.read(40001) == [expected]


@pytest.mark.parametrize(
    "content",
    [
        b"time,volts\n10,1.5\n11,2.5\n12,\n13,3.5\n",
        "Log of pump 1\r\n\r\nTime; Volts \r\n10;1,5\r\n11;2,5\r\n13;3,5\r\n".encode("utf-16"),
        b"timestamp\tvolts\n2026-01-31 23:59:59\t1.5\n2026-02-01 00:00:00\t2.5\n2026-02-01 00:00:02\t3.5\n",
        b"\xef\xbb\xbfvolts,t\n1.5,08:00:59\n2.5,08:01:00\n3.5,08:01:02\n",
        b"volts\n1.5\n2.5\n2.5\n3.5\n",
    ],
)
def test_a_recording_however_it_was_saved(bench, tmp_path, content):
    (tmp_path / "log.csv").write_bytes(content)
    bench.set("meter", "volts", {"signal": "csv", "file": str(tmp_path / "log.csv"), "column": "volts"})
    assert samples(bench, "volts", 5) == [1.5, 2.5, 2.5, 3.5, 3.5]


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ("time,volt\n0,1\n", "log.csv:1: there is no column 'volts'; did you mean volt?"),
        ("time,volts\n5,1\n4,2\n", "log.csv:3: the time goes backwards"),
        ("time,volts\n01/02/2026,1\n", "log.csv:2: '01/02/2026' is not a time"),
        ("time,volts\n0,1\n1,high\n", "log.csv:3: 'high' is not a number"),
    ],
)
def test_a_bad_recording_names_its_line(bench, tmp_path, content, advice):
    (tmp_path / "log.csv").write_text(content)
    with pytest.raises(RelaysimError) as raised:
        bench.set("meter", "volts", {"signal": "csv", "file": str(tmp_path / "log.csv"), "column": "volts"})
    assert advice in str(raised.value)


@pytest.mark.parametrize(
    ("point", "signal", "advice"),
    [
        ("tag", {"signal": "sine", "amplitude": 1, "period": 1}, "needs a number"),
        ("mode", {"signal": "noise", "amplitude": 1}, "use steps"),
        ("trim", {"signal": "ramp", "to": 99, "seconds": 1}, "out of range"),
        ("trim", {"signal": "ramp", "to": 9, "seconds": 1, "period": 2}, "has no 'period'"),
    ],
)
def test_a_bad_signal_says_why(bench, point, signal, advice):
    with pytest.raises(RelaysimError, match=advice):
        bench.set("meter", point, signal)


def test_a_ramp_in_the_bench_file_trips_the_relay(relaysim_bench):
    values = {"oc_50tp_pickup": 10, "phase_a_current": {"signal": "ramp", "from": 0, "to": 2400, "seconds": 10}}
    bench = relaysim_bench("be1-851", values=values, manual_clock=True)
    bench.advance(4.9)
    assert bench.get("be1-851", "breaker_status") == "closed"
    bench.advance(0.4)
    assert bench.get("be1-851", "breaker_status") == "open"

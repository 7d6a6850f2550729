"""Formulas in a bench file's `values`."""

import pytest
from pytest import approx

from relaysim import Bench, RelaysimError
from tests.support.benches import write
from tests.support.masters import Master

BOX = """
name: box
points:
  run: {register: 40001}
  speed: {register: 40002, type: float, formula: "ramp(50 if run else 0, 10)"}
  x: {register: 40004, type: float}
  twice: {register: 40006, type: float, formula: x * 2}
  tag: {register: 40008, type: string(8), default: a.b}
  word: {register: 40012, type: bits16, bits: {0: fast}}
  passed: {register: 40013, formula: "on_delay(x > 20, 1)"}
"""


@pytest.fixture
def bench_file(tmp_path):
    """A bench of boxes, from each one's values. The first box is on line 4."""
    write(tmp_path / "box.yaml", BOX)

    def make(**values):
        lines = [
            f"      - {{name: {name.replace('_', '-')}, profile: box.yaml, unit: {unit}, values: {{{text}}}}}\n"
            for unit, (name, text) in enumerate(values.items(), 1)
        ]
        return write(tmp_path / "bench.yaml", f"ports:\n  - pty: {tmp_path}/bus\n    devices:\n{''.join(lines)}")

    return make


def test_a_point_follows_a_moving_point_of_another_device(bench_file):
    path = bench_file(b="x: a-1.speed * 2, word.fast: a_1.speed > 45, tag: {formula: a-1.tag}", a_1="run: 1, tag: pump")
    with Bench(config=path, manual_clock=True) as bench:
        bench.advance(2.12)
        assert [bench.get("b", name) for name in ("passed", "x", "word", "tag")] == [True, approx(42.4), 0, "pump"]
        bench.advance(3)
        assert [bench.get("b", name) for name in ("twice", "word")] == [200, 1]


def test_a_link_drives_a_models_input():
    devices = [
        {"name": "exciter", "profile": "decs-250", "unit": 2},
        {"name": "feeder", "profile": "be1-851", "unit": 1, "values": {"phase_?_current": "exciter.real_power / 2"}},
    ]
    with Bench(config={"ports": [{"tcp": 0, "devices": devices}]}, manual_clock=True) as bench:
        assert bench.get("feeder", "phase_b_current") == 200
        bench.set("exciter", "real_power", 100)
        assert bench.get("feeder", "phase_c_current") == 50


def test_set_pauses_a_link_until_the_release(bench_file):
    with Bench(config=bench_file(a="x: 1", b="x: a.x + 1"), manual_clock=True) as bench:
        bench.set("b", "x", 70)
        bench.set("a", "x", 5)
        assert bench.get("b", "x") == 70
        bench.release("b", "x")
        assert bench.get("b", "x") == 6


@pytest.mark.parametrize("device", ["a", "b"])
def test_a_link_outlasts_the_reset_of_either_device(bench_file, device):
    with Bench(config=bench_file(a="x: 1", b="x: a.x + 1"), manual_clock=True) as bench:
        bench.set("a", "x", 5)
        bench.reset(device)
        assert bench.get("b", "x") == bench.get("a", "x") + 1
        bench.set("a", "x", 8)
        assert bench.get("b", "x") == 9


def test_a_link_outlasts_a_reload_of_either_device(bench_file, daemon, cli, tmp_path):
    daemon(bench_file(a="x: 1", b="run: a.x + 1"))
    for a, formula, result in [(2, "a.x + 1", 3), (2, "a.x * 5", 10)]:
        bench_file(a=f"x: {a}", b=f"run: {formula}")
        assert cli("reload").returncode == 0
        with Master(tmp_path / "bus", 2) as master:
            assert master.read(40001) == [result]
    with Master(tmp_path / "bus", 1) as master:
        master.write(40004, [0x4040, 0])
        master.unit = 2
        assert master.read(40001) == [15]


def test_a_chain_may_be_as_long_as_the_bus(bench_file):
    path = bench_file(d0="", **{f"d{n + 1}": f"x: d{n}.x + 1" for n in range(240)})
    with Bench(config=path, manual_clock=True) as bench:
        bench.set("d0", "x", 1000)
        assert bench.get("d240", "x") == 1240


def test_devices_may_feed_each_other_through_time(bench_file):
    with Bench(config=bench_file(a="x: integral(b.x)", b="x: 10 - a.x"), manual_clock=True) as bench:
        bench.advance(30)
        assert bench.get("a", "x") == approx(10, abs=0.01)


@pytest.mark.parametrize(
    ("a", "b", "message"),
    [
        ("", "x: a.sped * 2", "bench.yaml:5: x: formula: box has no point 'sped'; did you mean speed"),
        ("", "x: c.speed", "bench.yaml:5: x: formula: there is no device or point 'c'"),
        ("", "y: a.speed", "bench.yaml:5: box has no point 'y'"),
        ("x: b.twice", "x: a.x", "bench.yaml:4: a.x: formula: .* a.x -> b.twice -> b.x -> a.x;"),
        ("x: a.x + 1", "", "bench.yaml:4: .* a.x -> a.x;"),
    ],
)
def test_a_mistake_in_a_link_is_reported_with_its_line(bench_file, a, b, message):
    with pytest.raises(RelaysimError, match=message):
        Bench(config=bench_file(a=a, b=b)).start()

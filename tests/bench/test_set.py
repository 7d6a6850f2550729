"""Setting points from the bench: several at once, patterns, typed text, raw words, and what is refused."""

import pytest

from relaysim import RelaysimError
from tests.support.benches import meter_profile, write
from tests.support.masters import Master

PHASES = ("phase_a_current", "phase_b_current", "phase_c_current")


@pytest.fixture
def meter(relaysim_bench, tmp_path):
    return relaysim_bench(meter_profile(tmp_path), manual_clock=True, tcp=True)


@pytest.fixture
def drive(relaysim_bench, tmp_path):
    profile = """
        name: drive
        points:
          action: {register: 40001, values: {0: freeze, 1: ramp up, 2: ramp to=5}}
          flags: {register: 40002, range: [0, 5]}
          delay: {register: 40003, unit: ms}
          note: {register: 40004, type: string(40)}
    """
    return relaysim_bench(write(tmp_path / "drive.yaml", profile), manual_clock=True)


@pytest.mark.parametrize(
    "values",
    [
        dict.fromkeys(PHASES, 4000),
        {"phase_?_current": 4000},
        {"phase-[a-c]-current": "steps values=4000"},
        {"phase_?_current": {"signal": "ramp", "to": 4000, "seconds": 1, "interval": 1}},
    ],
)
def test_three_phases_change_at_one_instant(relaysim_bench, values):
    bench = relaysim_bench("be1-851", values={"oc_50tp_pickup": 25, "oc_50tn_pickup": 1}, manual_clock=True)
    bench.set("be1-851", values)
    bench.advance(2)
    assert bench.get("be1-851", "breaker_status") == "open"
    # A phase that led the others would have tripped alone, and drawn a neutral target.
    with Master(bench.port) as master:
        assert master.read(47384) == [0x0700]


def test_a_range_stands_for_its_points_and_a_name_overrides_it(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", tcp=True, values={"40011-40012": 3})
    bench.set("xbl-c41a", {"40003": 9, "40002-40004": 7})
    with Master(bench.address) as master:
        assert master.read(40001, 13) == [0, 7, 9, 7, 0, 0, 0, 0, 0, 0, 3, 3, 0]
    assert bench.get("xbl-c41a", "40003-40004") == {"40003": 9, "40004": 7}


@pytest.mark.parametrize(
    ("bad", "advice"),
    [
        ({"trim": 99}, "trim: 99 is out of range"),
        ({"trm": 1}, "did you mean trim"),
        ({"x*": 1}, "no point of meter matches 'x\\*'"),
        ({"40001": 2}, "volts is already set"),
        ({"seconds": 2}, "put the whole signal in quotes"),
        ({"power": {"raw": "8000"}}, "it has 2 register"),
        ({"trim": {"raw": "80G0"}}, "not hex"),
        ({"trim": "ramp 5"}, "not KEY=VALUE"),
    ],
)
def test_one_mistake_changes_nothing(meter, bad, advice):
    meter.set("meter", "volts", "drift rate=1")
    with pytest.raises(RelaysimError, match=advice):
        meter.set("meter", {"volts": 1, **bad})
    meter.advance(1.01)
    assert meter.get("meter", "volts") == 231


@pytest.mark.parametrize(
    ("device", "good", "bad"),
    [
        ("be1-851", "phase_a_current", {"phase_b_current": "n/a"}),
        ("be1-851", "phase_a_current", {"injected_currents": "much"}),
        ("be1-851", "oc_50tp_pickup", {"breaker_duty_a": 10}),
        ("be1-851", "oc_50tp_pickup", {"phase_a_demand": -1}),
        ("decs-250", "real_power", {"bus_voltage_rms": 20000}),
    ],
)
def test_an_input_that_refuses_changes_nothing(relaysim_bench, device, good, bad):
    bench = relaysim_bench(device, manual_clock=True)
    bench.set(device, good, "steps values=10,20")
    with pytest.raises(RelaysimError, match=f"^{min(bad)}: ") as refused:
        bench.set(device, {good: 15, **bad})
    assert "already set" not in str(refused.value)
    assert bench.get(device, good) == 10
    bench.advance(1.1)
    assert bench.get(device, good) == 20


def test_an_input_is_judged_under_the_settings_that_come_with_it(relaysim_bench):
    bench = relaysim_bench("be1-851", manual_clock=True)
    bench.set("be1-851", {"breaker_duty_a": 10, "breaker_duty_type": "sum_i", "maximum_breaker_duty": 1000})
    assert bench.get("be1-851", "breaker_duty_a") == 10
    with pytest.raises(RelaysimError, match="duty is off"):
        bench.set("be1-851", {"breaker_duty_a": 20, "maximum_breaker_duty": 0})
    assert (bench.get("be1-851", "breaker_duty_a"), bench.get("be1-851", "maximum_breaker_duty")) == (10, 1000)


def test_a_wide_range_is_stored_and_reaches_reactions_and_bits(relaysim_bench, tmp_path):
    profile = """
        name: plc
        tables: {holding: {memory: true, size: 300}}
        points:
          twice: {register: 30001, formula: 2 * register(40002)}
          writes: {register: 30002}
        reactions:
          - {write: "40003", set: {writes: writes + 1}}
    """
    options = {"state_dir": tmp_path / "state", "tcp": True}
    with relaysim_bench(write(tmp_path / "plc.yaml", profile), **options) as bench:
        bench.set("plc", {"40001-40300": 6, "40004.0": 1})
        assert (bench.get("plc", "twice"), bench.get("plc", "writes")) == (12, 1)
    with Master(relaysim_bench(tmp_path / "plc.yaml", **options).address) as master:
        assert master.read(40001, 5) + master.read(40300) == [6, 6, 6, 7, 6, 6]


def test_a_range_follows_the_setting_that_comes_with_it(relaysim_bench):
    bench = relaysim_bench("dgc-2020", values={"40606": 25, "40607": 16})
    assert bench.get("dgc-2020", "40606") == 25
    with pytest.raises(RelaysimError, match="out of range"):
        bench.set("dgc-2020", {"40606": 20, "40607": 3})
    bench.set("dgc-2020", {"40606": 2, "40607": 3})
    with pytest.raises(RelaysimError, match="out of range"):
        bench.set("dgc-2020", "40606", "ramp to=20 seconds=1")
    bench.set("dgc-2020", {"40606": 20, "40607": 16})
    assert bench.get("dgc-2020", "40606-40607") == {"overcurrent_51_3ph_time_dial": 20, "overcurrent_51_3ph_curve": 16}


def test_a_label_or_text_is_never_taken_for_a_signal(drive):
    for label in ("ramp up", "ramp to=5", "freeze"):
        drive.set("drive", {"action": label, "note": label})
        assert (drive.get("drive", "action"), drive.get("drive", "note")) == (label, label)
    assert drive.status()["devices"][0]["signals"] == []


def test_a_bit_cannot_take_its_word_out_of_range(drive):
    drive.set("drive", {"flags.b0": 1, "flags.b2": 1})
    for bit in ("flags.b1", "flags.b15"):
        with pytest.raises(RelaysimError, match="out of range"):
            drive.set("drive", bit, 1)
    drive.set("drive", "flags.b1", "steps values=1")
    assert drive.get("drive", "flags") == 5
    drive.set("drive", {"flags.b1": 1, "flags.b2": 0})
    assert drive.get("drive", "flags") == 3


def test_rounding_is_told(drive, caplog):
    drive.set("drive", "delay", "0.3s")
    assert (drive.get("drive", "delay"), caplog.text) == (300, "")
    drive.set("drive", "delay", 2.3)
    assert "2.3 ms was rounded to 2 ms" in caplog.text


@pytest.mark.parametrize("end", [0, "disabled"])
def test_a_ramp_to_a_labelled_code_ends_on_it(relaysim_bench, end):
    bench = relaysim_bench("be1-851", values={"oc_51p_pickup": 8, "phase_?_current": 0}, manual_clock=True)
    bench.set("be1-851", "oc_51p_pickup", f"ramp to={end} seconds=1.05")
    bench.advance(1.01)
    assert bench.get("be1-851", "oc_51p_pickup") == 0.5
    bench.advance(1)
    assert bench.get("be1-851", "oc_51p_pickup") == 0


@pytest.mark.parametrize("words", ["7FC0 8000", "7fc08000", "0x7FC0,0x8000", [0x7FC0, 0x8000]])
def test_raw_words_are_served_until_released(meter, words):
    meter.set("meter", "limit", {"raw": words})
    with Master(meter.address) as master:
        master.write(40004, [0x4348, 0])
        assert master.read(40004, 2) == [0x7FC0, 0x8000]
        meter.release("meter", "lim*")
        assert master.read(40004, 2) == [0x4348, 0]


def test_a_value_replaces_raw_words(meter):
    meter.set("meter", "trim", {"raw": "8000"})
    meter.set("meter", "trim", 4)
    assert (meter.get("meter", "trim"), meter.status()["devices"][0]["held"]) == (4, [])


def test_a_frozen_point_stands_while_the_model_goes_on(relaysim_bench):
    bench = relaysim_bench("be1-851", manual_clock=True)
    before = bench.get("be1-851", "residual_current")
    bench.set("be1-851", "residual_current", "freeze seconds=5")
    bench.set("be1-851", "phase_a_current", 152)
    bench.advance(4.9)
    assert bench.get("be1-851", "residual_current") == before
    bench.advance(0.2)
    assert bench.get("be1-851", "residual_current") > before + 90


def test_a_drift_keeps_its_rate_and_the_range(meter):
    meter.set("meter", {"trim": "drift rate=-2 from=10", "volts": "drift rate=0.5 seconds=4"})
    meter.advance(10.01)
    assert (meter.get("meter", "trim"), meter.get("meter", "volts")) == (-10, 232)
    meter.advance(100)
    assert meter.get("meter", "trim") == -50


def test_seeded_noise_differs_between_points(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", manual_clock=True)
    bench.set("xbl-c41a", "40001-40004", "noise mean=30000 amplitude=20000 seed=1")
    assert len(set(bench.get("xbl-c41a", "40001-40004").values())) == 4

"""The DGC-2020's metering, its generator under load, and its protection."""

import itertools
import math
import random

import pytest

from tests.support.genset import ALARM, CRANKING, DEVICE, OFF, READY, RUN, RUNNING, START, STOP


def test_native_metering_follows_the_model(genset):
    assert (genset.signed(44750, 18), genset.real(44792)) == ([0] * 6 + [480] + [0] * 11, 60)
    genset.start(load=240)
    volts, amps, kva, kw = [480] * 3 + [277] * 3 + [480], [361] * 3, [100] * 3 + [300], [80] * 3 + [240]
    assert genset.signed(44750, 18) == volts + amps + kva + kw
    assert (genset.real(44786), genset.long(44788), genset.real(44790)) == (pytest.approx(0.8), 1, 60)
    assert genset.signed(44986, 3) == [600, 600, 80]
    genset.wait(3600)
    assert genset.signed(44794, 9) == [1, 1800, 80, 191, 60, 141, 82, 96, 0]
    assert genset.signed(44936, 6) == [74130, 70870, 3260, 60, 60, 0]
    genset.write_one(40029, 5)
    genset.command(STOP)
    genset.wait(150)
    assert genset.long(44810) == 3


@pytest.mark.parametrize(
    ("load", "factor", "quadrant", "legacy_kw"),
    [(240, 0.8, 0, 240), (-60, -0.8, 1, 0), (-60, 0.8, 2, 0), (240, -0.8, 3, 240)],
)
def test_power_in_all_four_quadrants(genset, load, factor, quadrant, legacy_kw):
    genset.set("load_power_factor", factor)
    genset.start(load=load)
    assert (genset.word(40140), genset.word(40132), genset.dp(40127)) == (quadrant, 80, [legacy_kw])
    assert (genset.signed(44776)[0], genset.signed(44784)[0]) == (abs(load) / 0.8, load)
    assert (genset.real(44786), genset.long(44788)) == (pytest.approx(factor), factor > 0)
    assert genset.signed(44990) == [round(100 * factor)]


def test_overload_pulls_speed_and_volts_down_until_it_is_shed(genset):
    genset.start(load=330)
    seen = []
    for load in (330, 450, 600, 3000):
        genset.set("load", load)
        genset.wait(5)
        seen.append((genset.word(40133), *genset.dp(40098)))
    assert seen[0] == (600, 480)
    assert all(later[0] < earlier[0] and later[1] < earlier[1] for earlier, later in itertools.pairwise(seen))
    assert genset.dp(40127)[0] < 450
    genset.set("load", 150)
    assert (genset.state(after=5), genset.word(40133), genset.dp(40098)) == (RUNNING, 600, [480])


def test_underfrequency_shuts_an_overloaded_set_down(genset):
    genset.write(44306, [2, 0])
    genset.start(load=600)
    assert (genset.state(after=3), genset.word(40642), genset.long(45598)) == (ALARM, 1 << 3, 1 << 26)


def test_speed_below_two_percent_of_the_scale_reads_zero(genset):
    genset.write_one(40026, 1000)
    genset.set("fails_to_start", "on")
    genset.command(START)
    assert (genset.state(after=3), genset.dp(40094)) == (CRANKING, [0])


# The manual's A, B and N for the curve codes 0 to 15; C is 1 and K is 0.028.
CURVES = [
    (0.2663, 0.03393, 1.2969), (0.0286, 0.0208, 0.9844), (5.6143, 2.18592, 1), (2.3955, 0, 0.3125),
    (0.4797, 0.21359, 1.5625), (0.3022, 0.1284, 0.5), (8.9341, 0.17966, 2.0938), (0.2747, 0.10426, 0.4375),
    (5.4678, 0.10814, 2.0469), (4.4309, 0.0991, 1.9531), (7.7624, 0.02758, 2.0938), (4.9883, 0.0129, 2.0469),
    (0.01414, 0, 0.02), (1.4636, 0, 1.0469), (8.2506, 0, 2.0469), (12.1212, 0, 1),
]  # fmt: skip


@pytest.mark.parametrize(("settings", "bit"), [(44250, 31), (44320, 25)])
def test_every_inverse_curve_trips_on_time(genset, settings, bit):
    dice = random.Random(51)
    genset.start()
    for code, (a, b, n) in enumerate(CURVES):
        dial, amps = dice.randint(1, 99), dice.randint(300, 9000)
        genset.write(settings, [200, 0, dial, 0, code, 0, 2, 0])
        genset.set("phase_c_current", amps)
        genset.wait(dial / 10 * (a / (min(amps / 200, 40) ** n - 1) + b) + 0.028 - 0.005)
        assert genset.long(44822) == 0, code
        genset.wait(0.01)
        assert [genset.long(register) for register in (44822, 44934, 45596, 44952)] == [1 << bit] * 3 + [1], code
        genset.set("phase_c_current", 0)


@pytest.mark.parametrize(("reset_type", "second_time"), [("instantaneous", 12.149), ("integrating", 9.112)])
def test_overcurrent_resets_at_once_or_by_integrating(genset, reset_type, second_time):
    # Curve G at dial 1 takes 12.149 s at twice the pickup, and 29 s to run all the way back.
    genset.set("oc_51_1_reset_type", reset_type)
    genset.write(40605, [200, 10, 15, 2])
    genset.start()
    for amps, seconds in [(400, 12.149 / 2), (0, 29 / 4), (400, second_time - 0.01)]:
        genset.set("phase_a_current", amps)
        assert genset.state(after=seconds) == RUNNING
    assert (genset.state(after=0.02), genset.word(40642)) == (ALARM, 1 << 4)


def test_single_phase_set_uses_its_own_settings_and_the_programmable_curve(genset):
    for letter, value in zip("abcn", (6, 1, 0.5, 1), strict=True):
        genset.set(f"oc_51_constant_{letter}", value)
    genset.write_one(40023, 2)
    genset.write(44258, [200, 0, 10, 0, 17, 0, 1, 0])
    genset.start()
    genset.set("phase_a_current", 400)
    assert (genset.state(after=5.02), genset.state(after=0.01)) == (RUNNING, ALARM)


def test_overvoltage_judges_the_average_in_secondary_volts(genset):
    genset.write_one(40032, 120)
    genset.set("ov_59_1_pickup", 130)
    genset.set("ov_59_1_alarm_config", "alarm")
    genset.start()
    genset.set("phase_ab_voltage", 590)
    assert genset.state(after=5) == RUNNING
    genset.set("phase_ab_voltage", 610)
    assert (genset.state(after=0.9), genset.state(after=0.2)) == (RUNNING, ALARM)
    assert (genset.word(40642), genset.long(45598)) == (1, 1 << 28)


@pytest.mark.parametrize(
    ("config", "forced", "inhibit", "bit"),
    [
        ((44278, [2, 0]), {"phase_ab_voltage": 400, "frequency": 34}, (44276, [30, 0]), 29),
        ((44342, [2, 0]), {"phase_ab_voltage": 400, "frequency": 34}, (44340, [30, 0]), 24),
        ((40633, [1]), {"frequency": 50, "underfrequency_81u_inhibit_voltage": 500}, (40632, [400]), 26),
    ],
)
def test_an_inhibit_keeps_its_element_from_tripping(genset, config, forced, inhibit, bit):
    genset.write(*config)
    genset.start()
    for point, value in forced.items():
        genset.set(point, value)
    genset.wait(5)
    assert genset.long(44822) == 0
    genset.write(*inhibit)
    genset.wait(1.1)
    assert genset.long(45596) == 1 << bit


def test_reverse_power_shuts_down_until_reset(genset):
    genset.set("reverse_power_32_alarm_config", "alarm")
    genset.start(load=-29)
    assert genset.state(after=5) == RUNNING
    genset.set("load", -31)
    assert (genset.state(after=0.9), genset.state(after=10)) == (RUNNING, ALARM)
    assert (genset.long(45598), genset.long(44950), genset.breakers()) == (1 << 22, 1, [0, 1])
    genset.command(OFF)
    assert (genset.state(), genset.long(45598)) == (READY, 0)


def test_a_network_model_feeds_the_terminals(genset):
    for point, value in {"network_connected": 1, "mains_breaker_configured": 0, "close_when_stable": 1}.items():
        genset.set(point, value)
    genset.command(RUN)
    assert (genset.breakers(after=10), genset.bench.get(DEVICE, "regulated_volts")) == ([0, 0], 480)
    given = {"volts_ab": 470, "volts_bc": 471, "volts_ca": 472, "volts_an": 270, "volts_bn": 271, "volts_cn": 272}
    for point, value in given.items():
        genset.set(f"network_{point}", value)
    assert genset.breakers(after=1) == [1, 0]
    given = {"bus_volts": 468, "amps_a": 100, "amps_b": 2000, "amps_c": 2001, "load": 120, "reactive_load": -90}
    for point, value in given.items():
        genset.set(f"network_{point}", value)
    assert genset.signed(44750, 11) == [470, 471, 472, 270, 271, 272, 468, 100, 2000, 2001, 27]
    assert (genset.signed(44776)[0], genset.signed(44784)[0], genset.signed(44990)[0]) == (150, 120, -80)
    genset.set("network_load", 400)
    genset.wait(3)
    assert genset.word(40133) < 580


def test_metering_agrees_with_the_load(genset):
    genset.start(load=240)
    assert genset.dp(40094, 8) == [1800, 80, 480, 480, 480, 277, 277, 277]
    assert genset.read(40110, 3) == [round(300_000 / (math.sqrt(3) * 480))] * 3
    assert genset.dp(40113, 8) == [100, 100, 100, 300, 80, 80, 80, 240]
    assert genset.read(40132, 2) == [80, 600]
    assert (genset.word(40424), genset.long(45018), genset.long(45014)) == (14400, 14400, 80)
    genset.wait(3600)
    assert genset.read(40085, 4) == [191, 60, 141, 82]
    assert (genset.long(44950), genset.long(44952)) == (0, 0)


def test_metering_follows_ratings_and_connection(genset):
    genset.start(load=24)
    genset.set("rated_frequency", 50)
    genset.set("load_power_factor", 1)
    genset.write_one(40026, 1500)
    genset.write(43500, [240, 0])
    genset.write_one(40023, 2)
    assert genset.state(after=5) == RUNNING
    assert (genset.dp(40094, 8), genset.word(40133)) == ([1500, 8, 240, 0, 0, 120, 120, 0], 500)
    assert genset.read(40110, 3) == [100, 100, 0]


def test_held_power_carries_through_to_the_rest(genset):
    genset.start(load=240)
    genset.set("three_phase_power", 120)
    assert (genset.dp(40119), genset.dp(40096), genset.word(40110)) == ([150], [40], 180)
    genset.bench.release(DEVICE, "three_phase_power")
    assert genset.dp(40119) == [300]

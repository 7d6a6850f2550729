"""The alarms that `status` shows."""


def test_no_shipped_device_has_an_alarm_at_rest(relaysim_bench):
    bench = relaysim_bench("be1-851", "decs-250", "dgc-2020", "xbl-c41a", manual_clock=True)
    for seconds in (0, 1, 60, 3600):
        bench.advance(seconds)
        assert [device["alarms"] for device in bench.status()["devices"]] == [[]] * 4


def test_status_tells_a_tripped_device_from_one_with_a_closed_breaker(relaysim_bench):
    bench = relaysim_bench("be1-851", values={"oc_50tp_pickup": 25}, manual_clock=True)
    assert bench.status()["devices"][0]["alarms"] == []
    bench.set("be1-851", "phase_a_current", 4000)
    bench.advance(1)
    assert {"caption": "50T trip", "colour": "red"} in bench.status()["devices"][0]["alarms"]

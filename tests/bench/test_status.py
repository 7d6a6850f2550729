"""What `status` says of devices that nobody has touched."""


def test_no_shipped_device_has_an_alarm_at_rest(relaysim_bench):
    bench = relaysim_bench("be1-851", "decs-250", "dgc-2020", "xbl-c41a", manual_clock=True)
    for seconds in (0, 1, 60, 3600):
        bench.advance(seconds)
        assert [device["alarms"] for device in bench.status()["devices"]] == [[]] * 4

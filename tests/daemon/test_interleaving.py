"""What comes in between the slices of a command."""

import asyncio
import contextlib
import json
import socket

import pytest

from relaysim import RelaysimError, pacing
from relaysim.bench.running.device import RunningDevice
from relaysim.bench.running.snapshot import read_snapshot
from relaysim.files.document import Document
from tests.support.benches import call, meter_profile
from tests.support.daemons import wait_for
from tests.support.masters import Master


def test_a_command_is_carried_out_though_its_client_does_not_wait_for_the_answer(daemon, runtime_dir):
    running = daemon("--profile", "xbl-c41a", "--tcp", 0)
    for number in range(1, 11):
        body = json.dumps({"value": number})
        head = f"PUT /api/v1/devices/xbl-c41a/points/{40000 + number} HTTP/1.1\r\nHost: localhost"
        with socket.socket(socket.AF_UNIX) as client:
            client.connect(str(runtime_dir / "control.sock"))
            client.sendall(f"{head}\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode())
    with Master(running.address) as master:
        wait_for(lambda: master.read(40001, 10) == list(range(1, 11)), timeout=5)


def test_a_snapshot_that_was_read_before_a_reload_copied_the_profile_is_refused(relaysim_bench, tmp_path):
    bench = relaysim_bench(meter_profile(tmp_path))
    running = bench._commands.bench
    (snapshot,) = read_snapshot(Document({"devices": {"meter": {}}}, "s.yaml"), running.devices).values()
    bench._call(running.apply(bench._plan()))
    with pytest.raises(RelaysimError, match="try again"):
        bench._call(running.load({running.devices["meter"]: snapshot}))


def test_a_snapshot_is_whole_though_a_device_is_reset_meanwhile(relaysim_bench, monkeypatch):
    devices = [{"name": "plc-{unit}", "profile": "xbl-c41a", "unit": "1-20"}, {"profile": "dgc-2020", "unit": 21}]
    bench = relaysim_bench(config={"ports": [{"tcp": 0, "devices": devices}]}, manual_clock=True)
    commands, whole = bench._commands, call(bench, "snapshot")
    # The snapshot waits for a slice after each device, and the reset needs none.
    monkeypatch.setattr(pacing, "SLICE", -1)
    monkeypatch.setattr("relaysim.bench.running.bench.in_slices", lambda steps: asyncio.sleep(0, pacing.at_once(steps)))

    async def both():
        return await asyncio.gather(commands.snapshot(), commands.reset("dgc-2020"))

    assert bench._call(both())[0] == whole


@pytest.mark.parametrize("change", ["reload", "reset", "load"])
def test_a_change_that_waited_behind_the_stop_leaves_nothing_behind(relaysim_bench, tmp_path, change):
    ports = [{"tcp": 0, "devices": [{"name": "plc", "profile": "xbl-c41a", "unit": 1}]}]
    bench = relaysim_bench(config={"ports": ports}, state_dir=tmp_path)
    commands = bench._commands
    ports.append({"pty": str(tmp_path / "link"), "devices": []})
    late = {
        "reload": lambda: commands.bench.apply(bench._plan()),
        "reset": lambda: commands.reset("plc"),
        "load": lambda: commands.load_snapshot("devices: {plc: {}}", "s.yaml"),
    }[change]
    bench._call(commands.bench.close())
    files = set(tmp_path.iterdir())
    with contextlib.suppress(RelaysimError):
        bench._call(late())
    assert set(tmp_path.iterdir()) == files


@pytest.mark.parametrize(("change", "trim"), [("reload", 5), ("reset", 0), ("snapshot", 7)])
def test_a_replaced_device_stores_nothing_before_it_is_closed(relaysim_bench, tmp_path, monkeypatch, change, trim):
    profile, close = meter_profile(tmp_path), RunningDevice.close

    def store_and_close(running):
        running.device.put(running.device.profile.points["trim"], 9, store=True)
        close(running)

    bench = relaysim_bench(profile, state_dir=tmp_path / "state")
    bench.set("meter", "trim", 5)
    profile.write_text(profile.read_text().replace("40014", "40020"))
    with monkeypatch.context() as patch:
        patch.setattr(RunningDevice, "close", store_and_close)
        changes = {
            "reload": lambda: bench._commands.bench.apply(bench._plan()),
            "reset": lambda: bench._commands.reset("meter"),
            "snapshot": lambda: bench._commands.load_snapshot("devices: {meter: {settings: {trim: 7}}}", "snapshot"),
        }
        bench._call(changes[change]())
    bench.stop()
    assert bench.start().get("meter", "trim") == trim

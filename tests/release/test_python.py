"""The release's Python names, and a third party's behaviour that was written against them."""

import asyncio
import shutil
import sys

import pytest

from relaysim import Bench, RelaysimError
from tests.release.surface import FROZEN, field_facts, frozen, lost, python_facts
from tests.support.daemons import wait_for
from tests.support.masters import Master, refusal


def test_names_and_signatures_are_kept():
    assert lost("python.txt", python_facts()) == {}


def test_every_member_of_a_bench_works_as_released(relaysim_bench):
    bench = relaysim_bench("be1-851", "dgc-2020", values={"phase_ct_ratio": 77}, tcp=True, baud=19200)
    assert isinstance(bench, Bench)
    assert bench.get("be1-851", "phase_ct_ratio") == 77
    assert isinstance(bench.add_fault("be1-851", "exception", code=6, seconds=600), int)
    with Master(bench.port, baud=19200) as serial, Master(bench.address) as tcp:
        assert refusal(serial.read, 41021) == 6
        bench.clear_faults()
        assert tcp.read(41021) == [77]
    at_rest = bench.get("dgc-2020", "engine_oil_pressure")
    bench.set("dgc-2020", "engine_oil_pressure", 33)
    assert bench.get("dgc-2020", "engine_oil_pressure") == 33
    bench.release()
    assert bench.get("dgc-2020", "engine_oil_pressure") == at_rest
    for command, result in (("status", bench.status()), ("report", bench.report())):
        fields = {}
        field_facts(f"relaysim {command}", result, fields)
        released = frozen("json-fields.txt")
        for subject in (f"relaysim {command}", f"relaysim {command} .ports[]"):
            assert set(fields[subject]) >= set(released[subject])
    bench.set("be1-851", "phase_ct_ratio", 5)
    bench.reset("be1-851")
    assert bench.get("be1-851", "phase_ct_ratio") == 77
    with pytest.raises(RelaysimError):
        bench.get("be1-851", "no_such_point")


def test_a_bench_starts_by_with_async_with_or_start():
    async def read_async():
        async with Bench("xbl-c41a", values={"40001": 1}) as bench:
            return bench.get("xbl-c41a", "40001")

    assert asyncio.run(read_async()) == 1
    with Bench("xbl-c41a", values={"40001": 2}, time_scale=10) as bench:
        assert bench.get("xbl-c41a", "40001") == 2
    bench = Bench("xbl-c41a", values={"40001": 3}).start()
    try:
        assert bench.get("xbl-c41a", "40001") == 3
    finally:
        bench.stop()


@pytest.fixture
def valve(relaysim_bench, tmp_path, monkeypatch):
    """Starts a bench of the third party's valve, whose package is installed as pip would leave it."""
    metadata = tmp_path / "release_acme-1.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: release-acme\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text("[relaysim.behaviours]\nacme_valve = release_acme:Valve\n")
    shutil.copy(FROZEN / "acme.py", tmp_path / "release_acme.py")
    monkeypatch.syspath_prepend(tmp_path)
    yield lambda: relaysim_bench(FROZEN / "acme.yaml", tcp=True, manual_clock=True, state_dir=tmp_path / "state")
    sys.modules.pop("release_acme", None)


def test_a_third_partys_behaviour_moves_refuses_and_stores(valve, caplog):
    caplog.set_level("INFO", "relaysim")
    bench = valve()
    with Master(bench.address) as master:
        master.write_one(40001, 1)
        assert master.read(40002) == [2]
        assert refusal(master.write_one, 40001, 0) == 6
        bench.advance(10)
        assert master.read(40002, 4) == [1, 1, 1, 10]
        bench.set("acme", "status.locked", True)
        assert refusal(master.write_one, 40001, 0) == 1
        assert refusal(master.read, 40007) == 2
    assert "valve arrived" in caplog.text
    bench.stop()
    assert valve().get("acme", "strokes") == 1


def test_a_third_partys_behaviour_sees_what_the_interface_documents(valve):
    bench = valve()
    seen = sys.modules["release_acme"].SEEN
    assert seen["start"] == (2.5, 2.5, False, "V1", "closed", 3, True, "inlet")
    assert seen["line"] == (1, 9600, "none", 1, 0)
    assert "wall" in seen
    with Master(bench.address) as master:
        master.write_one(40006, 70)
        assert seen["deferred"] == (True, 7, "", 70, b"\x00\x46")
        assert master.read(40006, 2) == [25, 0xBEEF]
        master.write_one(40001, 1)
        assert master.read(40006) == [70]
        assert seen["session"] is seen["query"] is not None
        assert refusal(master.write_one, 40002, 0) == seen["refusal"] == 2
        bench.set("acme", "pressure", 4)
        assert seen["set"] == (4, None)
        bench.advance(10)
        assert (bench.get("acme", "position"), bench.get("acme", "pressure")) == ("moving", 8)
        assert seen["new line"] == 5
    assert wait_for(lambda: seen.get("disconnect")) is seen["session"]

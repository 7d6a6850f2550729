"""What keeps a reload from stalling the line must not change what the reload does."""

import asyncio
import dataclasses
import gc
import os
import resource
import subprocess
import sys
import weakref

import pytest

from relaysim import Bench, pacing
from relaysim.behaviours.common.day_clock import DayClock
from relaysim.daemon import pauses
from relaysim.daemon.device_types import DeviceTypes
from relaysim.daemon.pauses import Collector, free_in_slices
from relaysim.profile.loading.loader import load_profile, locate_profile
from relaysim.profile.model import Profile
from relaysim.profile.point import Point
from tests.support.benches import call, write
from tests.support.daemons import wait_for
from tests.support.masters import Master


def test_an_edit_of_an_extended_profile_is_seen_whatever_its_size_and_time(daemon, cli, tmp_path):
    base = write(tmp_path / "base.yaml", "points: {level: {register: 40001, default: 1}}")
    write(tmp_path / "own.yaml", "extends: base.yaml\npoints: {twice: {register: 40002, formula: level * 2}}")
    daemon(write(tmp_path / "bench.yaml", "ports: [{pty: port, devices: [{profile: own.yaml, unit: 1}]}]"))
    saved = base.stat()
    with Master(tmp_path / "port") as master:
        master.write_one(40001, 4)
        assert (cli("reload").returncode, master.read(40001, 2)) == (0, [4, 8])
        write(base, "points: {level: {register: 40001, default: 7}}")
        os.utime(base, ns=(saved.st_atime_ns, saved.st_mtime_ns))
        assert (cli("reload").returncode, master.read(40001, 2)) == (0, [7, 14])
        write(base, "points:\n  level: {register: 40001, type: huge}")
        failed = cli("reload")
        assert (failed.returncode, "base.yaml:2: " in failed.stderr, master.read(40001, 2)) == (1, True, [7, 14])


@pytest.mark.parametrize("profile", ["be1-851", "decs-250", "dgc-2020", "xbl-c41a"])
def test_a_profile_that_a_reload_brings_acts_as_one_from_the_start(daemon, cli, tmp_path, profile):
    def bench(*devices):
        return write(tmp_path / "bench.yaml", f"ports: [{{pty: port, devices: [{', '.join(devices)}]}}]")

    write(tmp_path / "own.yaml", f"extends: {profile}")
    first = f"{{name: first, profile: {profile}, unit: 1}}"
    daemon(bench(first))
    bench(first, "{name: later, profile: own.yaml, unit: 2}")
    assert cli("reload").returncode == 0
    register = {"be1-851": 49726, "decs-250": 47251, "dgc-2020": 40021, "xbl-c41a": 40001}[profile]
    with Master(tmp_path / "port") as master:
        from_the_start = master.read(register, 20)
        master.unit = 2
        assert master.read(register, 20) == from_the_start


@pytest.mark.parametrize("profile", ["be1-851", "dgc-2020", "own.yaml"])
def test_every_field_of_a_point_comes_through_the_child_process(tmp_path, monkeypatch, profile):
    def fields(profile):
        values = (getattr(point, each.name) for point in profile.points.values() for each in wanted)
        return [str(value) if isinstance(value, Point) else repr(value) for value in values]

    points = "whole: {register: 40001, scale: 1.0, offset: 0.0, scale_by: sf}, sf: {register: 40002, type: int16}"
    write(tmp_path / "own.yaml", f"points: {{{points}}}")
    path, types = locate_profile(profile, tmp_path), DeviceTypes()
    wanted = [each for each in dataclasses.fields(Point) if each.init]
    monkeypatch.setattr("relaysim.daemon.device_types.load_profile", None)
    with types.reloading():
        assert fields(types.load(path).profile) == fields(load_profile(path))


def test_what_is_freed_in_slices_goes_but_for_the_parts_that_are_still_in_use(monkeypatch):
    monkeypatch.setattr(pauses, "_IN_USE_SECONDS", 0)
    unwanted = [load_profile("dgc-2020")]
    gone, kept = weakref.ref(unwanted[0]), unwanted[0].points
    names = list(kept)
    asyncio.run(free_in_slices(unwanted))
    assert (gone(), unwanted, [point.name for point in kept.values()]) == (None, [], names)


def test_no_timer_fires_in_a_device_that_is_half_started(tmp_path, monkeypatch):
    seen = []

    def start(self):
        seen.append("start")
        self.device.timer(lambda: seen.append("timer")).start(0)

    # Every step then ends a slice.
    monkeypatch.setattr(pacing, "SLICE", 0)
    monkeypatch.setattr(DayClock, "start", start)
    clocks = ", ".join(f"{name}: {{use: day_clock, day: day, milliseconds: ms, epoch: 1984-01-01}}" for name in "abc")
    points = "{day: {register: 40001}, ms: {register: 40002, type: uint32}}"
    with Bench(write(tmp_path / "p.yaml", f"points: {points}\nbehaviours: {{{clocks}}}")):
        wait_for(lambda: len(seen) == 6)
    assert seen == ["start"] * 3 + ["timer"] * 3


@pytest.fixture
def collector():
    yield Collector()
    gc.unfreeze()


@pytest.mark.parametrize("points", [[10], [10, 1000]], ids=["one bench", "a small and a large bench in turn"])
def test_replaced_devices_are_freed_once_memory_has_grown(collector, points):
    class Part:
        def __init__(self):
            self.itself = self

    first = None
    for number in range(200):
        with collector.building():
            parts = [Part() for _ in range(20_000)]
            collector.allow_for(points[number % len(points)])
        first = first or weakref.ref(parts[0])
        if first() is None:
            break
    assert first() is None and gc.isenabled()


def test_a_bench_that_has_only_become_larger_needs_no_full_collection(collector, monkeypatch):
    collections, blocks = [], 0
    monkeypatch.setattr(gc, "collect", lambda: collections.append(blocks))
    monkeypatch.setattr(sys, "getallocatedblocks", lambda: blocks)
    for points, grown in [(10, 100), (500, 900), (500, 900), (500, 1400), (500, 1400)]:
        with collector.building():
            blocks = grown
            collector.allow_for(points)
    assert collections == [1400]


@pytest.mark.parametrize(
    "command",
    [("reset", "be1-851"), ("load_snapshot", "devices: {be1-851: {inputs: {phase_a_current: 5}}}", "snapshot")],
    ids=["reset", "load"],
)
def test_the_devices_that_a_command_starts_are_out_of_the_collectors_sight(collector, relaysim_bench, command):
    bench = relaysim_bench("be1-851")
    bench._commands._building = collector.building
    call(bench, *command)
    device = bench._commands.bench.devices["be1-851"].device
    assert gc.is_tracked(device) and not any(each is device for each in gc.get_objects())


@pytest.mark.skipif(subprocess.run(["chrt", "-f", "2", "true"]).returncode, reason="needs a real-time priority")
def test_the_lines_thread_runs_before_the_others_under_a_real_time_priority(daemon):
    def priorities(**options):
        pid = daemon("--profile", "xbl-c41a", "--tcp", "0", **options).process.pid
        others = {int(thread) for thread in os.listdir(f"/proc/{pid}/task")} - {pid}
        return os.sched_getparam(pid).sched_priority, min(os.sched_getparam(each).sched_priority for each in others)

    assert priorities(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_RTPRIO, (0, 0))) == (0, 0)
    assert priorities(preexec_fn=lambda: os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(2))) == (2, 1)


@pytest.mark.parametrize("profile", ["be1-851", "decs-250", "dgc-2020", "xbl-c41a"])
def test_a_replaced_device_is_freed_without_the_collector(relaysim_bench, profile):
    bench = relaysim_bench(profile)
    gc.collect()
    gc.disable()
    try:
        for _ in range(5):
            bench.reset(profile)
        assert gc.collect() < 100
    finally:
        gc.enable()


def test_a_profile_that_is_no_longer_served_is_freed(tmp_path):
    with Bench(write(tmp_path / "p.yaml", "title: Gone\npoints: {level: {register: 40001}}")) as bench:
        assert (bench.get("p", "level"), bench.status()["devices"][0]["title"]) == (0, "Gone")
    del bench
    gc.collect()
    assert [each for each in gc.get_objects() if type(each) is Profile and each.title == "Gone"] == []

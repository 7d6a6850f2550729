"""The genset behaviours in a profile of one's own."""

from pathlib import Path

import pytest

from relaysim import Bench
from relaysim.behaviours.device_type import wire
from relaysim.errors import InputError
from relaysim.profile.loading.loader import load_profile
from tests.support.daemons import ROOT
from tests.support.masters import Master
from tests.support.walkthroughs import blocks


def test_example_in_the_reference_runs_and_trips(tmp_path: Path) -> None:
    profile = tmp_path / "pump.yaml"
    profile.write_text(blocks(ROOT / "docs/reference/behaviours/genset.md", "yaml")[0])
    with Bench(str(profile), manual_clock=True) as bench, Master(bench.port) as master:
        master.write_one(40001, 1)
        bench.advance(120)
        bench.set("pump", "pressure", 15)
        assert master.read(40003, 4) == [1, 15, 0, 2]
        bench.advance(120)
        assert master.read(40003, 4) == [0, 15, 1, 2]


@pytest.mark.parametrize(
    ("wiring", "complaint"),
    [
        ("engine: {starter: mode is of}", "not one of its labels"),
        ("run_counters: {counters: {own: {show: [fuel_level], remainder: tank_hours}}}", "cannot hold a fraction"),
        ("generator_overcurrent: {elements: {global_alarm: [{pickup: 1, dial: 1, curve: mode}]}}", "not in `curves`"),
        ("engine: {starter: moed}", "has no point"),
        ("engine: {rated_speed: alarm_codes.overspeed}", "is not a quantity"),
        ("engine_control: {state: mode}", "lacks the label ready"),
        ("shutdowns: {alarms: {global_alarm: {input: fuel_level}}}", "go together"),
    ],
)
def test_bad_wiring_is_explained(tmp_path: Path, wiring: str, complaint: str) -> None:
    profile = tmp_path / "bad.yaml"
    profile.write_text(f"extends: dgc-2020\nbehaviours:\n  {wiring}\n")
    with pytest.raises(InputError) as error:
        wire(load_profile(profile))
    assert [complaint in problem.message for problem in error.value.problems] == [True]

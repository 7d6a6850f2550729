"""COMTRADE records: how they are read, and what the relay makes of them."""

import json
import math
import signal
import subprocess

import pytest

from relaysim.errors import RelaysimError
from relaysim.replay.fundamental import fundamentals
from relaysim.replay.playback import load_replay
from tests.support.daemons import RELAYSIM, wait_for
from tests.support.records import GROUND_FAULT, LOAD, write_record
from tests.support.relay import RelayMaster

TWO_FEEDERS = {"names": [f"F{n} I{phase}" for n in "12" for phase in "ABC"], "phases": "ABCABC"}


def measured(step):
    """Each phase's amps, and the angles of B and C from A."""
    (a, zero), (b, b_angle), (c, c_angle) = (map(float, word.split("@")) for word in step.split())
    return pytest.approx([a, b, c, (b_angle - zero) % 360, (c_angle - zero) % 360], rel=0.005)


def change(path, old, new):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode("latin-1"), 1))


@pytest.mark.parametrize(
    "form",
    [
        {},
        {"kind": "BINARY", "ratio": 120},
        {"kind": "BINARY32", "year": "2013", "unit": "kA"},
        {"kind": "FLOAT32", "year": "2013", "hertz": 50, "rate": 600},
        {"kind": "BINARY", "year": "1991"},
        {"year": "1997", "stamped": True},
        {"rate": 240},
        {"rate": 1000},
        {"names": ("I1", "I2", "I3"), "phases": "789"},
        {"names": ("Feeder iL1", "Feeder iL2", "Feeder iL3")},
        {"names": ("Current A", "Current B", "Current C")},
        {"names": ("CH1", "CH2", "CH3"), "phases": "RST"},
    ],
    ids=str,
)
def test_every_form_of_a_record_gives_the_same_primary_phasors(tmp_path, form):
    replay = load_replay(write_record(tmp_path / "fault.CFG", **form))
    assert measured(replay.steps[0]) == [100, 100, 100, 240, 120]
    assert measured(replay.steps[-1]) == [100, 4000, 100, 190, 120]
    assert replay.seconds == pytest.approx(0.183, abs=0.006)


def test_the_decaying_offset_of_a_fault_is_not_measured_as_current():
    times = [index / 1200 for index in range(240)]
    values = [math.sqrt(2) * (math.exp(-at / 0.04) - math.cos(math.tau * 50 * at)) for at in times]
    found = fundamentals(times, values, 50, [0.02 + 0.005 * step for step in range(30)])
    assert [abs(each) for each in found[1:]] == pytest.approx([1] * 29, abs=0.02)


def test_a_combined_file_odd_headings_and_a_missing_sample_are_taken(tmp_path):
    config = write_record(tmp_path / "fault.cfg")
    change(config, "Station", "Süd, bay 2")
    change(config, "01/02/2020,10:00:00.000000", "12/31/20,10:00:00")
    change(config.with_suffix(".dat"), "\n5,2083,0,", "\n5,2083, 99999,")
    parts = b"--- file type: CFG ---\r\n", config.read_bytes(), b"--- file type: DAT ASCII ---\r\n"
    (tmp_path / "fault.cff").write_bytes(b"".join(parts) + config.with_suffix(".dat").read_bytes())
    replay = load_replay(tmp_path / "fault.cff")
    assert replay.highest_amps[0] == pytest.approx(100, rel=0.02)
    assert "lacks 1 of its samples" in str(*replay.notes)


def test_a_channel_that_does_not_alternate_and_a_reversed_rotation_get_a_note(tmp_path):
    record = write_record(tmp_path / "fault.cfg", [(0.1, LOAD)])
    assert load_replay(record).notes == []
    assert "order ACB" in str(*load_replay(record, "132").notes)
    change(record, "IB,,,A,0.25,0,", "IB,,,A,0.25,500,")
    assert "cfg:4: 'IB' never goes below 0" in str(*load_replay(record).notes)


def test_channels_are_named_where_the_record_has_two_sets(tmp_path):
    record = write_record(tmp_path / "two.cfg", [(0.1, LOAD + GROUND_FAULT)], **TWO_FEEDERS)
    for channels in (["F2 IA", "f2 ib", " F2 IC"], "456"):
        assert load_replay(record, channels).highest_amps == pytest.approx([100, 4000, 100], rel=0.005)
    for channels, complaint in (
        ((), "more than one set.*--channels.*4 'F2 IA'"),
        (["IA", "IB", "IC"], "'IA' fits 2 channels"),
        ("129", "no channel '9'"),
        ("112", "named twice"),
        ("12", "2 channels are named"),
    ):
        with pytest.raises(RelaysimError, match=complaint):
            load_replay(record, channels)


@pytest.mark.parametrize(
    ("suffix", "old", "new", "complaint"),
    [
        (".cfg", "4,3A,1D", "4,999999A,1D", r"cfg:2: .*count the channels"),
        (".cfg", "IB,,,A,0.", "IB,,,A,x", r"cfg:4: .*is not what COMTRADE has here"),
        (".cfg", "600,5,S", "0,0,S", r"cfg:3: 'IA' is in secondary amps but has no CT ratio"),
        (".cfg", "IC,,,A", "IC,,,kV", r"cfg:5: 'IC' is in 'kV'"),
        (".cfg", "IC,,,A,0.", "IC,,,A,99999999.", r"cfg:5: 'IC' has impossible values"),
        (".cfg", "\n60\r", "\n0\r", "the line frequency is 0 Hz"),
        (".cfg", "960,192", "960,193", "dat: it holds 192 of the 193 samples"),
        (".cfg", "960,192", "960,1000001", "1,000,001 samples; export a part"),
        (".cfg", "960,192", "60,192", "at least 4 samples a cycle"),
        (".cfg", "960,192", "960,10", "it lasts 0.00937 s"),
        (".cfg", "ASCII", "HEX", "one of the formats"),
        (".dat", "\n7,", "\nseven,", r"dat:7: .*is not a sample's number"),
        (".dat", "\n7,", "\n6,", "sample 7 is no later"),
    ],
)
def test_a_broken_record_is_refused_with_its_place_and_cause(tmp_path, suffix, old, new, complaint):
    record = write_record(tmp_path / "fault.cfg", ratio=120)
    change(record.with_suffix(suffix), old, new)
    with pytest.raises(RelaysimError, match=complaint):
        load_replay(record, ["IA", "IB", "IC"])


@pytest.mark.long
def test_the_command_trips_the_relay_and_gives_the_feeder_back(daemon, cli, tmp_path):
    port = daemon().output.split()[0]
    record = write_record(tmp_path / "fault.cfg", kind="BINARY", ratio=200)
    with RelayMaster(port) as master:
        master.write(40269, [0, 0x41C8])
        assert cli("replay", "be1-851", record).stdout.splitlines()[:2] == [
            "playing 0.18 s at 60 Hz",
            "phase A: IA, up to 100 A primary",
        ]
        wait_for(lambda: master.char(47388) == "O")
        assert (master.word(47384), master.floats(47530, 3)) == (0x0200, pytest.approx([100, 4000, 100], rel=0.02))
        assert "breaker is open" in cli("replay", "be1-851", record).stderr
        master.operate(40135, "C")
        assert master.floats(49726, 3) == [52, 50, 51]

        long = write_record(tmp_path / "load.cfg", [(60, LOAD)], rate=240)
        with subprocess.Popen([RELAYSIM, "replay", "be1-851", long], stdout=subprocess.DEVNULL) as playing:
            wait_for(lambda: master.floats(49726) == pytest.approx([100], rel=0.01))
            playing.send_signal(signal.SIGINT)
        assert (master.floats(49726, 3), master.word(47512)) == ([52, 50, 51], 1)

    assert "choose a relay" in json.loads(cli("replay", "dgc-2020", record, "--json").stdout)["error"]
    record.with_suffix(".dat").unlink()
    assert "put fault.dat beside it" in cli("replay", "be1-851", record).stderr

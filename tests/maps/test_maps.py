"""Each shipped map matches its snapshot."""

import difflib

import pytest

from tests.maps.snapshots import FOLDER, render, shipped_devices, snapshot_path

SNAPSHOTS = sorted(path.stem for path in FOLDER.glob("*.txt"))


def test_every_shipped_device_has_a_snapshot():
    assert sorted(shipped_devices()) == SNAPSHOTS, "write a new device's snapshot with `python -m tests.maps DEVICE`"


@pytest.mark.parametrize("device", SNAPSHOTS)
def test_the_map_matches_its_snapshot(device):
    saved, present = snapshot_path(device).read_text(encoding="utf-8").splitlines(), render(device).splitlines()
    if changes := "\n".join(difflib.unified_diff(saved, present, "snapshot", "profile", n=0, lineterm="")):
        pytest.fail(
            f"{changes}\nThe map of {device} has changed. If you meant that, run `python -m tests.maps {device}`, "
            "check the diff against the manual, and commit it.",
            pytrace=False,
        )

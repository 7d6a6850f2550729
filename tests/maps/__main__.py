"""Rewrites snapshots: `python -m tests.maps [DEVICE...]`. Without a name it rewrites all of them."""

import sys

from tests.maps.snapshots import render, shipped_devices, snapshot_path

for device in sys.argv[1:] or shipped_devices():
    snapshot_path(device).write_text(render(device), encoding="utf-8")
    print(f"wrote {snapshot_path(device)}")

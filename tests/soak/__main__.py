"""The long soak: `python -m tests.soak`."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from tests.soak.run import soak

parser = argparse.ArgumentParser(prog="python -m tests.soak", description="Soak the installed relaysim command.")
parser.add_argument("--seconds", type=float, default=600)
parser.add_argument("--seed", type=int, default=0)
options = parser.parse_args()

folder = Path(tempfile.mkdtemp(prefix="rs-soak-"))
outcome = soak(folder, options.seconds, options.seed)
for name, count in sorted(outcome.tally.items()):
    print(f"{name}: {count:,}")
print("memory by quarter, MB:", *(f"{kb / 1024:.1f}" for kb in outcome.memory_kb))
print("descriptors before and after:", *outcome.descriptors)
print(f"the daemon's CPU time: {outcome.cpu_seconds:.0f} s")
if outcome.failures:
    sys.exit("\n".join([*outcome.failures, f"FAILED; the daemon's log is in {folder}/daemon"]))
shutil.rmtree(folder)
print("passed")

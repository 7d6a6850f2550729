"""The long fuzz run: `python -m tests.fuzz`."""

import argparse
import sys
import time
import traceback
from collections import Counter

from tests.fuzz.campaign import Hang, run_case
from tests.fuzz.targets import TARGETS, WIRE_SIDE

by_name = {target.__name__: target for target in TARGETS}
parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description="Fuzz the framers, devices and readers.")
parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"by default all: {', '.join(by_name)}")
parser.add_argument("--seed", type=int, default=0, help="of the first case")
parser.add_argument("--cases", type=int, help="for each target")
options = parser.parse_args()
if unknown := [name for name in options.targets if name not in by_name]:
    parser.error(f"there is no target {unknown[0]}; choose from {', '.join(by_name)}")

faults, wire_inputs = set(), 0
for name in options.targets or by_name:
    target, tally, began = by_name[name], Counter(), time.process_time()
    for seed in range(options.seed, options.seed + (options.cases or TARGETS[target][1])):
        try:
            run_case(target, seed, tally)
        except (Exception, Hang) as error:
            tally["FAILED"] += 1
            # One report for each way of failing.
            way = tuple((frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)[-4:])
            if way not in faults:
                faults.add(way)
                traceback.print_exception(error, limit=-5)
    wire_inputs += tally["inputs"] if target in WIRE_SIDE else 0
    counts = ", ".join(f"{count:,} {what}" for what, count in sorted(tally.items()))
    print(f"{name}: {counts} ({time.process_time() - began:.0f} s)", flush=True)
print(f"{wire_inputs:,} inputs on the wire side; {len(faults)} faults")
sys.exit(bool(faults))

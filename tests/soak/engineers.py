"""The actors that drive the bench itself: one edits its files, and one puts faults on the plant."""

import time

from tests.soak.actors import Actor
from tests.soak.wires import Wrong
from tests.support.daemons import wait_for

_MAIN, _FEEDER = 1, 2
_READ_BREAKER = bytes.fromhex("03 1CDB 0001")


class Engineer(Actor):
    """Reloads good and broken bench files and profiles, and watches the traffic."""

    revision = 0

    def __call__(self):
        site, dice = self.site, self.dice
        site.write_bench(dice.choice([0, 2, 5]), dice.choice([None, "be1-851", "decs-250", "dgc-2020", "xbl-c41a"]))
        # The first reload always brings a new profile, so that a short run has one.
        broken = dice.choice([None] * 8 + ["bench", "profile"]) if self.revision else None
        revision = self.revision + (not self.revision or dice.random() < 0.4)
        site.write_profile(revision, broken=broken == "profile")
        if broken == "bench":
            site.file.write_text(site.file.read_text().replace('"baud"', '"bawd"'))
        if site.daemon.reload() == bool(broken):
            raise Wrong(f"a broken {broken} was applied" if broken else "a good file was refused")
        if not broken:
            self.tally["edited profiles"] += revision - self.revision
            self.revision = revision
        if (served := site.get("drive", "revision")) != self.revision:
            raise Wrong(f"revision {served} of the profile is served, not {self.revision}")
        self.tally["reloads"] += 1
        events, until = site.api.traffic(), time.monotonic() + 1
        while next(events) and time.monotonic() < until:
            pass
        events.close()
        site.api.call("GET", "report")
        time.sleep(4)


class PlantOperator(Actor):
    """Shorts the load bus, sees that only the feeder opens, and restores the supply."""

    def __call__(self):
        site = self.site
        wait_for(lambda: site.get("feeder", "phase_a_current") > 200, 60)
        site.set("plant", "load_bus_fault", "abc")
        wait_for(lambda: site.get("feeder", "breaker_status") == "O")
        with self.connect(site.folder / "plant", "rtu") as wire:
            wire.ask(_FEEDER, _READ_BREAKER, b"\3\2\0O")
            wire.ask(_MAIN, _READ_BREAKER, b"\3\2\0C")
            site.set("plant", "load_bus_fault", "none")
            time.sleep(1 + self.dice.random())
            site.set("feeder", "operate_breaker_switch_101", "close")
            wait_for(lambda: site.get("feeder", "breaker_status") == "C")
            wire.ask(_FEEDER, _READ_BREAKER, b"\3\2\0C")
        self.tally["short circuits"] += 1
        time.sleep(1)

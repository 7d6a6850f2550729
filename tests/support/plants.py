"""The example plants, and a plant's events, for tests."""

import yaml

from tests.support.benches import call
from tests.support.daemons import ROOT

GENSET, STANDBY = ROOT / "configs/plant.yaml", ROOT / "configs/plant-standby.yaml"


def example(path, link):
    """The bench as a mapping, with a port of the test's own."""
    bench = yaml.load(path.read_text(), yaml.BaseLoader)
    bench["ports"][0]["pty"] = str(link)
    return bench


def values_of(bench, name):
    return next(each for each in bench["ports"][0]["devices"] if each["name"] == name).setdefault("values", {})


def events(bench, *kinds):
    listed = call(bench, "plant_events")["events"]
    return [f"{each['source']}: {each['text']}" for each in listed if not kinds or each["kind"] in kinds]

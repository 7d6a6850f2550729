"""The example plants, and a plant's own interfaces, for tests."""

import functools

import yaml

from relaysim.behaviours.device_type import load_device_type
from tests.support.daemons import ROOT

GENSET, STANDBY = ROOT / "configs/plant.yaml", ROOT / "configs/plant-standby.yaml"
# Reading the profiles would take most of each test's time.
device_type = functools.cache(load_device_type)


def example(path, link):
    """The bench as a mapping, with a port of the test's own."""
    bench = yaml.load(path.read_text(), yaml.BaseLoader)
    bench["ports"][0]["pty"] = str(link)
    return bench


def values_of(bench, name):
    return next(each for each in bench["ports"][0]["devices"] if each["name"] == name).setdefault("values", {})


def call(bench, command, *arguments):
    """What the API's route of that name gives, from a `Bench`."""
    return bench._call(getattr(bench._commands, command)(*arguments))


def events(bench, *kinds):
    listed = call(bench, "plant_events")["events"]
    return [f"{each['source']}: {each['text']}" for each in listed if not kinds or each["kind"] in kinds]

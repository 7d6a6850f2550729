"""Targets: request handling of each shipped profile, and of one that offers every function."""

import functools
from pathlib import Path

from relaysim.behaviours.device_type import wire
from relaysim.files.document import Document
from relaysim.profile.loading.loader import profile_from
from relaysim.profile.point import Bit, Point, point_of
from tests.fuzz.exercise import exercise
from tests.support.rig import Rig, shipped

_STEPS = 600
_STANDARD_SLAVE = """
rules:
  functions: [1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 15, 16, 17, 22, 23, 43]
  exception_status: flags
  enforce_steps: true
  partial_read: refuse
tables:
  coils: {memory: true, size: 10000}
  discrete: {memory: true, size: 10000}
  holding: {wide: 20001-20100}
points:
  volts: {register: 30001, type: double}
  limit: {register: 40001, type: float, range: [1, 500], step: 0.5, default: 1}
  gain: {register: 40003, type: float, step: 0.1}
  trim: {register: 40005, type: int16, scale: -0.1, range: [-50, 50]}
  total: {register: 40006, type: int64}
  flags: {register: 40010, type: bits32, bits: {0: low, 31: high}}
  tag: {register: 40012, type: string(7)}
  secret: {register: 40016, access: w}
  hour: {register: 40017, byte: high, type: bcd8, range: [0, 23], also_input: true}
  sign: {register: 40017, byte: low, type: int8, access: w}
  small: {register: 40018, type: float16, byte_order: low-first, scale_by: factor}
  amps: {register: 40019, type: bcd32, scale_by: factor, range: [0, 500], step: 5}
  factor: {register: 40021, type: int16}
  flow_{n}: {address: 20001, type: float, range: [0, 10], repeat: 3}
  energy: {address: 20004, type: double}
  label: {address: 20006, type: string(8)}
  last: {register: 465536}
"""


def wired_points(wiring):
    """Every point that a behaviour's wiring names, with its banks."""
    if isinstance(wiring, Point | Bit):
        return [point_of(wiring), *point_of(wiring).banks[:1]]
    if isinstance(wiring, dict):
        parts = wiring.items()
    elif isinstance(wiring, tuple | list):
        parts = wiring
    else:
        parts = getattr(wiring, "__dict__", {}).values()
    return [point for part in parts for point in wired_points(part)]


def _live(dice, tally, device_type, *starts):
    """Each of `starts` may be set first, to begin in a state that chance would seldom reach."""
    rig, focus = Rig(device_type), []
    for point, value in starts:
        if dice.random() < 0.4:
            rig.set(point, value)
    for _, wiring in dice.sample(device_type.behaviours, min(len(device_type.behaviours), dice.randint(1, 4))):
        points = wired_points(wiring)
        focus += dice.sample(points, min(len(points), 15))
    exercise(dice, rig, focus, _STEPS, tally)


def be1_851(dice, tally):
    starts = [("oc_50tp_pickup", 25), ("oc_51p_pickup", 1), ("oc_51n_pickup", 0.5), ("oc_51p_curve", "PR")]
    _live(dice, tally, shipped("be1-851"), *starts, ("com2_password_security", 1), ("override_enabled", 1))


def decs_250(dice, tally):
    _live(dice, tally, shipped("decs-250"), ("limiter_mode", 7), ("unsecured_access", "read"), ("raise_input", 1))


def dgc_2020(dice, tally):
    _live(dice, tally, shipped("dgc-2020"), ("remote_start_command", 1), ("mode", "run"))


def xbl_c41a(dice, tally):
    _live(dice, tally, shipped("xbl-c41a"))


def standard_slave(dice, tally):
    _live(dice, tally, _standard_slave())


@functools.cache
def _standard_slave():
    return wire(profile_from(Document.parse(_STANDARD_SLAVE, Path("standard.yaml"))))

"""Targets: bytes through each framer to a bus of the four devices, and the replies back."""

import functools
import pickle
import re

from relaysim.modbus.ascii import AsciiFramer
from relaysim.modbus.framing import MILLISECOND, SECOND, Drop
from relaysim.modbus.mbap import MbapFramer
from relaysim.modbus.rtu import RtuFramer
from relaysim.modbus.rtu_stream import RtuStreamFramer
from relaysim.modbus.tables import Table
from tests.fuzz.exercise import points_of
from tests.fuzz.requests import aimed_request, check_reply, damaged, wild_request
from tests.support.masters import framed
from tests.support.rig import Rig, shipped

_PROFILES = ("be1-851", "decs-250", "dgc-2020", "xbl-c41a")
_INPUTS = 1000
_GAPS = [0, 0, 1, MILLISECOND, 4 * MILLISECOND, 16 * MILLISECOND, 49 * MILLISECOND, 300 * MILLISECOND, 2 * SECOND]
# All that a framer holds, as pickled.
_MOST_STATE = 4096
# How far back in the stream a frame can begin.
_MEMORY = 8192


def rtu_line(dice, tally):
    baud, patience = dice.choice([1200, 9600, 115200]), dice.choice([0, 50 * MILLISECOND])
    lead = dice.choice([0, MILLISECOND // 2])
    _Line(dice, tally, lambda: RtuFramer(baud, patience, lead=lead), "rtu", lead).run()


def rtu_in_tcp(dice, tally):
    _Line(dice, tally, RtuStreamFramer, "rtu").run()


def ascii_line(dice, tally):
    _Line(dice, tally, AsciiFramer, "ascii").run()


def mbap(dice, tally):
    _Line(dice, tally, MbapFramer, "mbap").run()


class _Line:
    """`encode` is the tests' own, so a frame is good only if these very bytes were sent."""

    def __init__(self, dice, tally, new_framer, framing, lead=0):
        self.lead = lead
        self.dice, self.tally, self.new_framer, self.framing = dice, tally, new_framer, framing
        self.encode = functools.partial(framed, framing)
        self.rig = Rig(*map(shipped, _PROFILES))
        profiles = [running.device.profile for running in self.rig.running]
        self.targets = [(each, [p for p in points_of(each) if p.table is not Table.INTERNAL]) for each in profiles]
        self.framer, self.now, self.sent = new_framer(), SECOND, b""

    def run(self):
        dice = self.dice
        for _ in range(_INPUTS):
            self.tally["inputs"] += 1
            if dice.random() < 0.1:
                self._expect_recovery()
            else:
                for piece in self._pieces(self._bytes()):
                    self._send(piece)
                    self._wait(dice.choice(_GAPS), late=dice.random() < 0.1)
            assert len(pickle.dumps(self.framer)) < _MOST_STATE

    def _request(self):
        dice, index = self.dice, self.dice.randrange(len(self.targets))
        profile, points = self.targets[index]
        pdu = wild_request(dice) if dice.random() < 0.3 else aimed_request(dice, profile, dice.choice(points))
        return dice.choice([index + 1] * 6 + [0, 9, 255]), pdu, dice.randrange(65536) if self.framing == "mbap" else 0

    def _bytes(self):
        dice, frame = self.dice, self.encode(*self._request())
        roll = dice.random()
        if roll < 0.5:
            return frame
        if roll < 0.6:
            return frame + self.encode(*self._request())
        if roll < 0.85:
            return damaged(dice, frame)
        if roll < 0.995:
            return dice.choice([dice.randbytes(dice.randint(1, 40)), bytes(dice.choices(b":0F\r\n\0\xff\x10", k=20))])
        return dice.choice([dice.randbytes(2000), bytes(2000), b":" + b"0" * 1999, (frame * 200)[:2000]])

    def _pieces(self, data):
        if self.dice.random() < 0.01:
            return re.findall(rb"(?s).", data[:120])
        cut = self.dice.randrange(len(data) + 1) if self.dice.random() < 0.3 else 0
        return filter(None, [data[:cut], data[cut:]])

    def _expect_recovery(self):
        """Whatever came before, a good frame after a silence, or on a new connection, is taken."""
        self._wait(2 * SECOND)
        assert self.framer.deadline is None
        if self.framing == "mbap":
            self.framer = self.new_framer()
        data = self.encode(*self._request())
        frames = self._send(data) + self._wait(2 * SECOND)
        taken = [self.encode(frame.unit, frame.pdu, frame.transaction) for frame in frames]
        # With no silences to go by, a frame ends where its function says if the CRC is good there by chance.
        is_cut = bool(taken) and data.startswith(taken[0])
        # On a tolerant line, bytes 00 after a whole request are a break.
        assert taken == [data] or (
            is_cut and (isinstance(self.framer, RtuStreamFramer) or not any(data[len(taken[0]) :]))
        )

    def _send(self, data):
        self.sent = self.sent[-_MEMORY:] + data
        return self._handle(self.framer.feed(data, self.now))

    def _wait(self, gap, late=False):
        """With `late`, the loop is too busy to notice the silence."""
        self.now += gap
        self.rig.clock.advance(gap / SECOND / 10)
        frames = []
        while not late and (deadline := self.framer.deadline) is not None and deadline - self.lead <= self.now:
            early = self._handle(self.framer.expire(deadline - self.lead)) if self.lead else []
            assert all(frame.pdu[0] in (1, 2, 3, 4) for frame in early)
            frames += early
            if deadline > self.now:
                break
            frames += self._handle(self.framer.expire(deadline))
        return frames

    def _handle(self, events):
        frames = [event for event in events if not isinstance(event, Drop)]
        for event in events:
            if isinstance(event, Drop):
                assert event.reason and len(event.data) <= 520
                self.rig.bus.dropped(event)
                self.tally["drops"] += 1
            else:
                self._answer(event)
        return frames

    def _answer(self, frame):
        sent = self.sent.upper() if self.framing == "ascii" else self.sent
        assert self.encode(frame.unit, frame.pdu, frame.transaction) in sent
        assert 1 <= len(frame.pdu) <= 253 and frame.ended <= self.now + self.lead
        units = [bus_device.unit for bus_device in self.rig.bus.bus_devices]
        if reply := self.rig.bus.answer(frame, self.rig.sessions[0]):
            assert frame.unit != 0 and frame.unit in units and reply.unit == frame.unit
            check_reply(frame.pdu, reply.pdu)
            (burst,) = reply.bursts(self.framer, frame.transaction)
            assert burst.data == self.encode(frame.unit, reply.pdu, frame.transaction)
            self.tally["replies"] += 1

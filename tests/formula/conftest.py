import struct

import pytest

from relaysim.behaviours.device_type import wire
from relaysim.device.forcing import current_raw, release
from tests.support.rig import Rig


class Made(Rig):
    """One device, with its points by name."""

    def __init__(self, profile):
        super().__init__(wire(profile))
        self.device = self.running[0].device

    def __getitem__(self, name):
        target = self.device.profile.find(name)
        current_raw(self.device, target)
        return self.device.get(target)

    def after(self, seconds, name):
        self.clock.advance(seconds)
        return self[name]

    def release(self, name):
        release(self.device, [self.device.profile.find(name)])

    def write(self, register, value):
        """The exception code, or None."""
        reply = self.ask(struct.pack(">BHH", 6, register - 40001, value))
        return reply[1] if reply[0] & 0x80 else None

    def timers_within(self, seconds):
        """How many timers fire while so much time passes."""
        end, count = self.clock.now() + seconds, 0
        while self.clock._fire_next(end):
            count += 1
        self.clock.advance(end - self.clock.now())
        return count


@pytest.fixture
def make(load, caplog):
    """A device from a profile's text. Any failure that it only logs fails the test."""
    yield lambda text: Made(load(text))
    assert not [record for record in caplog.get_records("call") if record.exc_info]

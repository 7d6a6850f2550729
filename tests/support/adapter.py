import os
import tty

from tests.support.masters import RawLine

TIOCGEXCL = 0x80045440


class Adapter:
    """Stands in for a USB adapter: a PTY whose far end is linked at `path` while it is plugged in."""

    def __init__(self, path):
        self.path = path
        self.line = None

    def plug(self):
        wire, self.port_fd = os.openpty()
        tty.setraw(self.port_fd)
        self.line = RawLine(wire)
        self.path.symlink_to(os.ttyname(self.port_fd))
        return self

    def pull(self):
        if self.line:
            self.path.unlink()
            self.line.close()
            os.close(self.port_fd)
            self.line = None

"""The masters of the UDP port, the network serial port, the gateway, and the port whose connections fail."""

import socket
import struct
import time

import serial

from tests.soak.actors import Actor
from tests.soak.site import DRIVE, FLAKY
from tests.soak.wires import PATIENCE, Wire, Wrong
from tests.support.daemons import wait_for

_READ, _ZEROS = bytes.fromhex("03 0000 0002"), bytes.fromhex("03 04 0000 0000")


class _Line:
    """What a Wire needs of a line, made from a client's own functions."""

    def __init__(self, send, receive, close):
        self.send, self.close = send, close
        self.receive = lambda size, _: receive(size)


class UdpMaster(Actor):
    """Comes from a new port number each time, so the daemon must forget its earlier senders."""

    def __call__(self):
        client = socket.socket(type=socket.SOCK_DGRAM)
        client.settimeout(PATIENCE)
        client.connect(self.site.udp)
        with Wire(_Line(client.send, lambda _: client.recv(999), client.close), "mbap", self.tally) as wire:
            self.poll(wire)
            client.send(b"\xff" * 7 + self.dice.randbytes(self.dice.randrange(600)))
            self.poll(wire)
        self.tally.update(["UDP senders", "disturbances"])


class NetworkSerialMaster(Actor):
    """pyserial's RFC 2217 client, which first tries the wrong parity and must get no answer with it."""

    def __call__(self):
        url = "rfc2217://{}:{}".format(*self.site.rfc2217)
        port = serial.serial_for_url(f"{url}?timeout={PATIENCE}", 19200, parity="N", timeout=PATIENCE)
        with Wire(_Line(port.write, port.read, port.close), "rtu", self.tally) as wire:
            before = self.site.drops(url)
            port.write(wire.frames(1, _READ, b"")[0])
            wait_for(lambda: self.site.drops(url) > before)
            port.parity = "E"
            for _ in range(3):
                self.poll(wire)
        self.tally.update(["connections", "wrong parities"])


class GatewayMaster(Actor):
    """Asks for absent units, and drives the device with formulas while its profile is being edited."""

    def __call__(self):
        with self.connect(self.site.gateway, "mbap") as wire:
            self.poll(wire)
            wire.ask(self.dice.randint(20, 255), _READ, b"\x83\x0b")
            setpoint = self.dice.randint(0, 1000)
            write = struct.pack(">BHH", 6, 0, setpoint)
            wire.ask(DRIVE, write, write)
            wire.ask(DRIVE, struct.pack(">BHH", 6, 0, 1001), b"\x86\4")
            self.poll(wire)
            wire.ask(DRIVE, _READ, struct.pack(">BBHH", 3, 4, setpoint, 2 * setpoint))
        self.tally.update(["absent units", "formula results"])


class CutOffMaster(Actor):
    """Meets a short reply, a closed connection and refused ones, and is served again after each."""

    def __call__(self):
        site = self.site
        with self.connect(site.remote, "mbap") as wire:
            site.add_fault("remote", {"kind": "short", "count": 1})
            wire.ask(FLAKY, _READ, b"\3\2\0\0")
            site.add_fault("remote", {"kind": "refuse"})
            wait_for(lambda: not self._can_connect())
            wire.ask(FLAKY, _READ, _ZEROS)
            site.api.call("DELETE", "faults", device="remote")
            site.add_fault("remote", {"kind": "disconnect", "count": 1})
            wire.line.send(wire.frames(FLAKY, _READ, b"")[0])
            self._expect_end(wire)
        wait_for(self._can_connect)
        with self.connect(site.remote, "mbap") as wire:
            wire.ask(FLAKY, _READ, _ZEROS)
        self.tally["connection faults"] += 3
        time.sleep(0.3)

    def _can_connect(self):
        try:
            socket.create_connection(self.site.remote, PATIENCE).close()
        except ConnectionError:
            return False
        return True

    def _expect_end(self, wire):
        with socket.fromfd(wire.line.fd, socket.AF_INET, socket.SOCK_STREAM) as connection:
            connection.settimeout(PATIENCE)
            try:
                heard = connection.recv(99)
            except ConnectionResetError:
                return
        if heard:
            raise Wrong(f"expected the connection to end, heard {heard.hex(' ')}")

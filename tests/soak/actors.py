"""The masters of the serial and TCP ports. Each call of an actor is one visit, repeated in a thread of its own.

They wait for what the daemon reports, never for a guessed time, so a busy machine cannot fail them.
"""

import random
import socket
import struct
import time
from collections import Counter

from tests.soak.site import EXCITER, FLAKY, GENSET, PLC, RELAY
from tests.soak.wires import PATIENCE, Wire
from tests.support.daemons import wait_for
from tests.support.masters import RawLine

_BLOCK = 100
_KNOWN_REPLIES = [
    (RELAY, "03 03FC 0001", "03 02 0078"),
    (RELAY, "03 0000 007E", "83 01"),
    (RELAY, "08 0000 1234", "08 0000 1234"),
    (EXCITER, "03 0207 0002", "03 04 0004 0000"),
    (EXCITER, "06 0000 0001", "86 02"),
    (GENSET, "03 01F3 0001", "03 02 07E4"),
    (GENSET, "06 0019 0001", "86 03"),
    (PLC, "41 00", "C1 01"),
]


class Actor:
    """One user of the bench, with its own dice and its own counts."""

    def __init__(self, site, index, seed):
        self.site = site
        self.dice = random.Random(f"{seed}/{index}")
        self.tally = Counter()
        # Each actor has a block of the PLC to itself, so it knows what a read must give.
        self._base = index * _BLOCK
        self._memory = bytearray(2 * _BLOCK)

    def connect(self, port, framing):
        self.tally["connections"] += 1
        return Wire(RawLine(port), framing, self.tally)

    def query(self):
        """A unit, a request and its only right reply."""
        dice = self.dice
        if dice.random() < 0.4:
            unit, request, reply = dice.choice(_KNOWN_REPLIES)
            return unit, bytes.fromhex(request), bytes.fromhex(reply)
        count = dice.randint(1, 40)
        start = dice.randrange(_BLOCK - count)
        fields, span = struct.pack(">HH", self._base + start, count), slice(2 * start, 2 * (start + count))
        if dice.random() < 0.8:
            return PLC, b"\3" + fields, bytes([3, 2 * count]) + self._memory[span]
        self._memory[span] = dice.randbytes(2 * count)
        return PLC, b"\x10" + fields + bytes([2 * count]) + self._memory[span], b"\x10" + fields

    def poll(self, wire):
        for _ in range(self.dice.randint(1, 12)):
            wire.ask(*self.query())
            time.sleep(0.02)

    def disturb(self, wire, port):
        """Noise, a frame that stalls half way, a bad check or another unit's query; each must be dropped."""
        query = wire.frames(PLC, b"\3\0\0\0\1", b"")[0]
        noise = b"\xf9" + self.dice.randbytes(self.dice.randrange(300)).translate(None, b":\n") + b"\n"
        spoilt = query[:4] + bytes([query[4] ^ 1]) + query[5:]
        before = self.site.drops(port)
        wire.line.send(self.dice.choice([noise, query[:5], spoilt, wire.frames(99, b"\3\0\0\0\1", b"")[0]]))
        wait_for(lambda: self.site.drops(port) > before)
        self.tally["disturbances"] += 1


class PtyMaster(Actor):
    """Polls and disturbs a virtual port, and sometimes leaves before its reply."""

    framing = "rtu"

    def __call__(self):
        port = self.site.folder / self.framing
        with self.connect(port, self.framing) as wire:
            self.poll(wire)
            self.disturb(wire, port)
            self.poll(wire)
            leaves_early = self.dice.random() < 0.3
            if leaves_early:
                wire.line.send(wire.frames(*self.query())[0])
        if leaves_early:
            self.tally["abandoned queries"] += 1
            # Each answer takes a turn of the daemon's loop, in which it also sees that the master has left.
            for _ in range(4):
                self.site.port(port)


class AsciiMaster(PtyMaster):
    """Does the same in ASCII frames."""

    framing = "ascii"


class AdapterMaster(Actor):
    """Polls and disturbs the adapter, and then pulls it and plugs it in again."""

    def __call__(self):
        site, adapter = self.site, self.site.adapter
        wire = Wire(adapter.line, "rtu", self.tally)
        for _ in range(self.dice.randint(1, 4)):
            self.poll(wire)
            self.disturb(wire, adapter.path)
        self.poll(wire)
        adapter.pull()
        wait_for(lambda: site.port(adapter.path)["state"] == "waiting")
        adapter.plug()
        wait_for(lambda: site.port(adapter.path)["state"] == "open")
        self.tally["replugs"] += 1


class TcpMaster(Actor):
    """Stalls half way through a query, and sends many queries before it reads a reply."""

    def __call__(self):
        with self.connect(self.site.mbap, "mbap") as wire:
            self.poll(wire)
            query, reply = wire.frames(*self.query())
            cut = self.dice.randrange(1, len(query))
            wire.line.send(query[:cut])
            time.sleep(self.dice.random() / 2)
            wire.line.send(query[cut:])
            wire.expect(reply)
            queries, replies = zip(*(wire.frames(*self.query()) for _ in range(40)), strict=True)
            wire.line.send(b"".join(queries))
            time.sleep(self.dice.random() / 2)
            wire.expect(b"".join(replies), len(replies))
            self.tally["stalls"] += 2


class StreamMaster(Actor):
    """Polls and disturbs the port with RTU frames in TCP."""

    def __call__(self):
        with self.connect(self.site.rtu_in_tcp, "rtu") as wire:
            self.poll(wire)
            self.disturb(wire, "{}:{}".format(*self.site.rtu_in_tcp))
            self.poll(wire)


class RudeTcpMaster(Actor):
    """Sends noise, half a frame or a heap of reads, and leaves without reading, often by a reset."""

    def __call__(self):
        read = bytes.fromhex("0001 0000 0006 04 03 0000 007D")
        with socket.create_connection(self.site.mbap, PATIENCE) as connection:
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", self.dice.randrange(2), 0))
            connection.sendall(self.dice.choice([b"\xff" * 7 + self.dice.randbytes(200), read[:9], read * 200]))
            time.sleep(self.dice.random() / 2)
        self.tally.update(["connections", "disturbances"])


class FaultedMaster(Actor):
    """Injects one fault, checks the very bytes that it causes, and then expects good replies again."""

    def __call__(self):
        with self.connect(self.site.folder / "faulty", "rtu") as wire:
            query, reply = wire.frames(FLAKY, b"\3\0\0\0\1", b"\3\2\0\0")
            fault, expected = self.dice.choice(
                [
                    ({"kind": "silence"}, b""),
                    ({"kind": "delay", "ms": 80}, reply),
                    ({"kind": "split", "ms": 30}, reply),
                    ({"kind": "duplicate"}, reply * 2),
                    ({"kind": "truncate", "bytes": 3}, reply[:3]),
                    ({"kind": "bad-crc"}, reply[:-1] + bytes([reply[-1] ^ 0xFF])),
                    ({"kind": "exception", "code": 6}, wire.frames(FLAKY, b"", b"\x83\6")[1]),
                    ({"kind": "wrong-unit", "unit": 77}, wire.frames(77, b"", b"\3\2\0\0")[1]),
                ]
            )
            self.site.add_fault("flaky", fault | {"count": 1})
            wire.line.send(query)
            wire.expect(expected, 0)
            wait_for(lambda: not self.site.faults("flaky"))
            self.tally["faults"] += 1
            wire.ask(FLAKY, b"\3\0\0\0\1", b"\3\2\0\0")
            self.poll(wire)
        time.sleep(0.3)

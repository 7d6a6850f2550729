"""Traffic and slaves for the tests of cloning. Their bytes follow the standard, and none comes from relaysim."""

import contextlib
import random
import socket
import socketserver
import struct
import threading
from pathlib import Path

import dpkt
import yaml

from relaysim import Bench
from tests.support.masters import RawLine, mbap, rtu

MASTER, DEVICE = ("192.0.2.1", 40000), ("192.0.2.10", 502)
QUICK = ("--unit", 1, "--pause", 0, "--timeout", 5, "-o", "p.yaml")


def read(address, count, function=3):
    return struct.pack(">BHH", function, address, count)


def answer(words, function=3):
    return struct.pack(f">BB{len(words)}H", function, 2 * len(words), *words)


def words_of(layout, *values):
    data = struct.pack(">" + layout, *values)
    return list(struct.unpack(f">{len(data) // 2}H", data))


def write_log(pairs, path="line.log", unit=1):
    """Pairs of PDUs, one a second, with each reply 40 ms after its query."""
    with Path(path).open("a") as file:
        for second, (query, reply) in enumerate(pairs):
            clock = f"10:{second // 60:02}:{second % 60:02}"
            file.write(f"{clock}.000 TX {rtu(bytes([unit]) + query).hex(' ')}\n")
            file.write(f"{clock}.040 RX {rtu(bytes([unit]) + reply).hex(' ')}\n")
    return path


class Conversation:
    """One TCP connection as Ethernet packets, in `packets` with their times."""

    def __init__(self, packets=None, master=MASTER, device=DEVICE, start=1000):
        self.packets = [] if packets is None else packets
        self._ends, self._next = (master, device), [start, 7 * start % 2**32]

    def send(self, side, data, flags=dpkt.tcp.TH_ACK, after=0.03):
        (source, sport), (target, dport) = self._ends[side], self._ends[1 - side]
        tcp = dpkt.tcp.TCP(sport=sport, dport=dport, seq=self._next[side], ack=self._next[1 - side], flags=flags)
        tcp.data = data
        ip = dpkt.ip.IP(src=socket.inet_aton(source), dst=socket.inet_aton(target), p=6, data=tcp)
        self._next[side] = (self._next[side] + len(data) + bool(flags & dpkt.tcp.TH_SYN)) % 2**32
        time = self.packets[-1][0] + after if self.packets else 1e9
        self.packets.append((time, bytes(dpkt.ethernet.Ethernet(data=ip)).ljust(60, b"\0")))

    def open(self):
        self.send(0, b"", dpkt.tcp.TH_SYN)
        self.send(1, b"", dpkt.tcp.TH_SYN | dpkt.tcp.TH_ACK)
        return self

    def ask(self, query, reply, transaction=1, unit=1):
        self.send(0, mbap(query, transaction, unit))
        self.send(1, mbap(reply, transaction, unit))


def write_capture(path, packets, writer=dpkt.pcap.Writer, **options):
    with Path(path).open("wb") as file:
        output = writer(file, **({"snaplen": 65535} | options))
        for time, data in packets:
            output.writepkt(data, time)
    return Path(path)


class Registers:
    """A slave's logic: holding registers by address, and the ways in which real devices refuse."""

    def __init__(self, words, limit=125, over_limit=3, hole=2, whole=(), codes=None):
        self.words, self.limit, self.over_limit, self.hole = words, limit, over_limit, hole
        # The addresses at which a read may not start or end, and those with an exception code of their own.
        self.whole, self.codes = set(whole), codes or {}

    def __call__(self, pdu):
        if pdu[0] != 3:
            return bytes([pdu[0] | 0x80, 1])
        address, count = struct.unpack(">HH", pdu[1:5])
        if not 1 <= count <= self.limit:
            return bytes([0x83, self.over_limit if count else 3])
        for at in range(address, address + count):
            if at not in self.words:
                return self.hole and bytes([0x83, self.codes.get(at, self.hole)])
        if self.whole & {address, address + count}:
            return b"\x83\x02"
        return answer([self.words[at] for at in range(address, address + count)])


@contextlib.contextmanager
def tcp_slave(respond, once=False):
    """Gives HOST:PORT, and the list of units and PDUs that came. With `once`, it closes after each reply."""
    asked = []

    class Handler(socketserver.StreamRequestHandler):
        """Answers one connection."""

        def handle(self):
            with contextlib.suppress(ConnectionError):
                while head := self.rfile.read(7):
                    pdu = self.rfile.read(head[5] - 1)
                    asked.append((head[6], pdu))
                    if reply := respond(pdu):
                        self.wfile.write(mbap(reply, int.from_bytes(head[:2]), head[6]))
                    if once:
                        return

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        try:
            yield f"127.0.0.1:{server.server_address[1]}", asked
        finally:
            server.shutdown()


def replies(address, queries, unit=1):
    """What a Modbus TCP slave replies to each PDU."""
    with RawLine(address) as line:
        result = []
        for query in queries:
            head = line.exchange(mbap(query, unit=unit), 7)
            result.append(line.receive(head[5] - 1))
        return result


def replies_of(profile, queries, unit=1):
    port = {"tcp": 0, "devices": [{"profile": str(Path(profile).resolve()), "unit": unit}]}
    with Bench(config={"ports": [port]}, manual_clock=True) as bench:
        return replies(bench.address, queries, unit)


def bench_of(path):
    """A bench file of clones, served on any free TCP port and without delay."""
    config = yaml.safe_load(Path(path).read_text())
    for port in config["ports"]:
        port.pop("pty", None)
        port["tcp"] = 0
        for device in port["devices"]:
            device.pop("faults", None)
    return Bench(config=config, manual_clock=True)


def some_reads(low, high, count=300):
    dice = random.Random(high)
    starts = [dice.randrange(low, high) for _ in range(count)]
    return [read(start, min(dice.choice([1, 2, 3, dice.randint(1, 125)]), high - start)) for start in starts]

"""Packets to exchanges: TCP is put back in order, and Modbus is recognised by its content on any port."""

import ipaddress
from collections import OrderedDict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import dpkt

from relaysim.clone.traffic.finder import FrameFinder
from relaysim.clone.traffic.messages import Exchange, Skipped, may_be_query, may_be_reply
from relaysim.clone.traffic.pairing import Pairing, overheard
from relaysim.clone.traffic.pcap import BrokenCapture, Packet
from relaysim.transport.settings import Address

_ETHERNET = 1
# By link type, the bytes before the IP header: loopback, raw IP and Linux's "any" interface.
_IP_AT = {0: 4, 108: 4, 12: 0, 14: 0, 101: 0, 228: 0, 229: 0, 113: 16, 276: 20}
# The bytes before a serial line's own: the types left to users, which serial sniffers take, and RTAC serial.
_SERIAL_AT = dict.fromkeys(range(147, 163), 0) | {250: 12}

_MOST_CONNECTIONS = 2048
_MOST_HELD = 8
_MOST_REMEMBERED = 8
# After this many bytes without a frame, a stream is taken for another protocol, and only short segments are read.
_PATIENCE = 2048
_LONGEST_FRAME = 513
_WINDOW = 1 << 20

_End = tuple[bytes, int]


@dataclass(slots=True)
class _Direction:
    """The bytes that one end of a connection sends."""

    end: _End
    finder: FrameFinder = field(default_factory=FrameFinder)
    next_byte: int | None = None
    # Segments that came before their turn, by sequence number.
    held: dict[int, tuple[bytes, float | None]] = field(default_factory=dict)
    # The hashes of the last segments, by sequence number.
    recent: dict[int, int] = field(default_factory=dict)
    misses: int = 0
    opened_at: int | None = None


def _distance(sequence: int, start: int) -> int:
    return (sequence - start + (1 << 31)) % (1 << 32) - (1 << 31)


class _Connection:
    """Both directions between two ports."""

    def __init__(self, ends: tuple[_End, _End], skipped: Skipped) -> None:
        self.directions = (_Direction(ends[0]), _Direction(ends[1]))
        self._skipped = skipped
        self._pairing = Pairing(skipped, pipelined=True)
        # Until a frame shows otherwise, the device is the end with the lower port.
        self._device = min(self.directions, key=lambda direction: direction.end[1])
        self._name = ""

    def add_segment(self, side: int, tcp: Any, time: float | None) -> Iterator[Exchange]:
        sender, other, data = self.directions[side], self.directions[1 - side], bytes(tcp.data)
        if other.held:
            yield from self._skip_gap(other)
        if (
            other.next_byte is not None
            and tcp.flags & dpkt.tcp.TH_ACK
            and 0 < _distance(tcp.ack, other.next_byte) < 65536
        ):
            # The sender has received bytes that the capture lacks.
            self._lose(other)
            other.next_byte = tcp.ack
        ahead = 0 if sender.next_byte is None else _distance(tcp.seq, sender.next_byte)
        if abs(ahead) > _WINDOW or (ahead < 0 and self._is_other_data(sender, tcp.seq, data)):
            # The ports are used again by a connection whose opening was not captured.
            self._lose(sender)
            other.next_byte, ahead = None, 0
        if not ahead:
            sender.next_byte = tcp.seq
        sender.held[tcp.seq] = data, time
        yield from self._release(sender)
        if len(sender.held) > _MOST_HELD:
            yield from self._skip_gap(sender)

    def add_datagram(self, side: int, data: bytes, time: float | None) -> Iterator[Exchange]:
        yield from self._read(self.directions[side], data, time)

    def is_over(self, side: int, opening: int) -> bool:
        """Whether a SYN with this sequence number opens a new connection between the same ports."""
        sender = self.directions[side]
        return sender.next_byte is not None and (sender.opened_at != opening or bool(sender.recent))

    def close(self) -> Iterator[Exchange]:
        for direction in self.directions:
            yield from self._skip_gap(direction)
            direction.finder.reset()
            self._skipped.damaged += direction.finder.damaged if self._name else 0
        self._pairing.forget()

    def _is_other_data(self, sender: _Direction, sequence: int, data: bytes) -> bool:
        earlier = sender.recent.get(sequence)
        return earlier is not None and len(data) >= 4 and earlier != hash(data[:12])

    def _lose(self, direction: _Direction) -> None:
        direction.finder.reset()
        self._pairing.forget()

    def _skip_gap(self, sender: _Direction) -> Iterator[Exchange]:
        while sender.held:
            self._lose(sender)
            start = sender.next_byte or 0
            sender.next_byte = min(sender.held, key=lambda sequence: _distance(sequence, start))
            yield from self._release(sender)

    def _release(self, sender: _Direction) -> Iterator[Exchange]:
        """Read the held segments whose turn it is, without the bytes that were sent before."""
        start = sender.next_byte or 0
        for sequence in sorted(sender.held, key=lambda sequence: _distance(sequence, start)):
            repeated = -_distance(sequence, sender.next_byte or 0)
            if repeated < 0:
                return
            data, time = sender.held.pop(sequence)
            if repeated < len(data):
                sender.next_byte = (sequence + len(data)) % (1 << 32)
                if len(data) >= 8:
                    sender.recent[sequence] = hash(data[:12])
                if len(sender.recent) > _MOST_REMEMBERED:
                    del sender.recent[next(iter(sender.recent))]
                yield from self._read(sender, data[repeated:], time)

    def _read(self, sender: _Direction, data: bytes, time: float | None) -> Iterator[Exchange]:
        if sender.misses > _PATIENCE and len(data) > _LONGEST_FRAME:
            return
        messages = sender.finder.feed(data, time)
        sender.misses = 0 if messages and self._name else sender.misses + len(data)
        for message in messages:
            if message.after_damage:
                self._pairing.forget()
            is_query, is_reply = may_be_query(message.pdu), may_be_reply(message.pdu)
            if is_query != is_reply and is_query == (sender is self._device) and not self._name:
                self._device = next(other for other in self.directions if other is not self._device)
                self._pairing.forget()
            if sender is not self._device:
                if is_query:
                    self._pairing.add_query(message)
            elif exchange := self._pairing.add_reply(message, self._name or _address(sender.end)):
                self._name = exchange.server
                yield exchange


def _address(end: _End) -> str:
    return str(Address(str(ipaddress.ip_address(end[0])), end[1]))


def read_connections(packets: Iterable[Packet], skipped: Skipped) -> Iterator[Exchange]:
    connections: OrderedDict[tuple[_End, _End], _Connection] = OrderedDict()
    line, on_line = FrameFinder(mbap=False), Pairing(skipped)
    count = 0
    try:
        for packet in packets:
            count += 1
            if packet.link in _SERIAL_AT:
                yield from overheard(line, on_line, packet.data[_SERIAL_AT[packet.link] :], packet.time)
            elif ip := _decode(packet):
                yield from _route(ip, packet.time, connections, skipped)
    except BrokenCapture as error:
        skipped.cut_short = f"the capture {error} after packet {count:,}"
    for connection in connections.values():
        yield from connection.close()
    skipped.damaged += line.damaged
    on_line.forget()


def _route(
    ip: Any, time: float | None, connections: OrderedDict[tuple[_End, _End], _Connection], skipped: Skipped
) -> Iterator[Exchange]:
    segment = ip.data
    is_tcp = isinstance(segment, dpkt.tcp.TCP)
    opens = is_tcp and segment.flags & dpkt.tcp.TH_SYN
    if not (segment.data or opens):
        return
    source, target = (ip.src, segment.sport), (ip.dst, segment.dport)
    ends, side = ((source, target), 0) if source < target else ((target, source), 1)
    connection = connections.get(ends)
    if connection and opens and connection.is_over(side, segment.seq):
        yield from connections.pop(ends).close()
    if ends not in connections:
        connections[ends] = _Connection(ends, skipped)
        if len(connections) > _MOST_CONNECTIONS:
            yield from connections.popitem(last=False)[1].close()
    connections.move_to_end(ends)
    connection = connections[ends]
    if not is_tcp:
        yield from connection.add_datagram(side, bytes(segment.data), time)
    elif not opens:
        yield from connection.add_segment(side, segment, time)
    elif (direction := connection.directions[side]).next_byte is None:
        direction.opened_at, direction.next_byte = segment.seq, (segment.seq + 1) % (1 << 32)


def _decode(packet: Packet) -> Any:
    """The IP packet, if it carries TCP or UDP."""
    if packet.link != _ETHERNET and packet.link not in _IP_AT:
        return None
    try:
        if packet.link == _ETHERNET:
            ip = dpkt.ethernet.Ethernet(packet.data).data
        else:
            data = packet.data[_IP_AT[packet.link] :]
            ip = dpkt.ip6.IP6(data) if data[0] >> 4 == 6 else dpkt.ip.IP(data)
    except Exception:  # dpkt raises errors of many kinds on packets that it does not expect.
        return None
    is_ip = isinstance(ip, dpkt.ip.IP | dpkt.ip6.IP6)
    return ip if is_ip and isinstance(ip.data, dpkt.tcp.TCP | dpkt.udp.UDP) else None

"""A third party's behaviour that uses every documented part of the release's interface."""

from relaysim.behaviours import (
    Behaviour,
    Code,
    Device,
    Driven,
    DrivenPoint,
    Flag,
    Integer,
    Number,
    PointRef,
    Read,
    Ref,
    Refusal,
    Session,
    Text,
    Wiring,
    Write,
)

# What the callbacks were given, for the test to look at.
SEEN = {}


class ValveWiring(Wiring):
    command: PointRef
    limit: PointRef
    secret: PointRef
    tag: PointRef
    locked: Ref
    position: DrivenPoint
    strokes: DrivenPoint
    uptime: DrivenPoint
    pressure: DrivenPoint
    is_open: Driven
    travel_time: Number = 5
    size: Integer
    spring: Flag
    place: Text


class Valve(Behaviour[ValveWiring]):
    def attach(self) -> None:
        assert isinstance(self.device, Device)
        hooks, wiring = self.device.hooks, self.wiring
        self.travel = self.device.timer(self.arrive)
        self.draft = None
        hooks.gate(self.refuse_when_locked)
        hooks.guard(wiring.command, self.refuse_while_moving)
        hooks.defer(self.hold_the_limit)
        hooks.on_write(wiring.command, self.command)
        hooks.on_set(wiring.pressure, self.jam)
        hooks.on_change([wiring.position], self.show_position)
        hooks.refresh(wiring.uptime, lambda: self.device.put(wiring.uptime, self.device.clock.now()))
        hooks.on_read(wiring.secret, self.mask)
        hooks.on_query(lambda session: SEEN.update(query=session))
        hooks.on_refusal(lambda refusal: SEEN.update(refusal=refusal.code))
        hooks.on_disconnect(lambda session: SEEN.update(disconnect=session))
        hooks.on_line_change(lambda: SEEN.update({"new line": self.device.line.response_delay_ms}))

    def start(self) -> None:
        device, wiring, line = self.device, self.wiring, self.device.line
        SEEN["start"] = (
            *(device.get(wiring.limit), device.number(wiring.limit), device.flag(wiring.locked)),
            *(device.text(wiring.tag), device.label(wiring.position), wiring.size, wiring.spring, wiring.place),
        )
        SEEN["line"] = (line.unit, line.baud, line.parity, line.stop_bits, line.response_delay_ms)
        SEEN["wall"] = device.clock.wall().isoformat()

    def refuse_when_locked(self, write: Write) -> None:
        if self.device.flag(self.wiring.locked):
            raise Refusal(Code.ILLEGAL_FUNCTION, "locked", "the valve is locked")

    def refuse_while_moving(self, write: Write) -> None:
        if self.travel.running:
            raise Refusal(6, "busy", "the valve is still moving")

    def hold_the_limit(self, write: Write) -> bool:
        if write.point != self.wiring.limit:
            return False
        SEEN["deferred"] = (isinstance(write.session, Session), write.value, write.label, write.raw, write.data)
        self.draft = write
        return True

    def command(self, write: Write) -> None:
        SEEN["session"] = write.session
        if self.draft:
            self.device.commit(self.draft)
        self.target = write.label
        self.device.put(self.wiring.position, "moving")
        self.travel.start(self.wiring.travel_time)

    def arrive(self) -> None:
        self.device.put(self.wiring.position, self.target)
        self.device.put(self.wiring.strokes, self.device.number(self.wiring.strokes) + 1, store=True)
        self.device.announce("valve arrived", position=self.target)

    def show_position(self) -> None:
        self.device.put(self.wiring.is_open, self.device.label(self.wiring.position) == "open")

    def jam(self, write: Write) -> None:
        SEEN["set"] = (write.value, write.session)
        self.travel.cancel()
        self.device.put(self.wiring.pressure, 2 * write.value)
        self.device.change_line(response_delay_ms=5)

    def mask(self, read: Read) -> None:
        if self.device.flag(self.wiring.locked):
            raise Refusal(Code.ILLEGAL_ADDRESS, "locked", "the valve is locked")
        read.show(self.wiring.secret, b"\xbe\xef")

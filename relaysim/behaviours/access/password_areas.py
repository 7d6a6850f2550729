"""Write access by area and password, for one master at a time, with changes held until they are saved."""

from typing import Annotated

from pydantic import AfterValidator, ValidationInfo

from relaysim.behaviours import Behaviour, Code, Flag, Number, PointRef, Read, Refusal, Session, Text
from relaysim.behaviours.base import Wiring, WiringContext
from relaysim.behaviours.point_kinds import DrivenFlag, FlagRef, TextPoint, UnsignedPoint, labelled
from relaysim.device.hooks import Write
from relaysim.errors import quote, suggest
from relaysim.modbus.tables import Table
from relaysim.profile.point import Point


def _known_section(title: str, info: ValidationInfo) -> str:
    assert isinstance(info.context, WiringContext)
    titles = {point.section for point in info.context.profile.points.values()}
    if title not in titles:
        raise ValueError(f"there is no section {quote(title)}; {suggest(title, sorted(titles))}")
    return title


_Sections = tuple[Annotated[Text, AfterValidator(_known_section)], ...]


class Area(Wiring):
    """One area of access: its password and the sections that it covers."""

    password: TextPoint
    path: FlagRef | None = None
    sections: _Sections = ()
    master: Flag = False


class PasswordWiring(Wiring):
    """The keys of `password_areas`."""

    enabled: FlagRef
    entry: TextPoint
    request: UnsignedPoint
    exit: Annotated[PointRef, labelled("save")]
    areas: dict[Text, Area]
    other_points: Text
    open_sections: _Sections = ()
    held_commands: tuple[PointRef, ...] = ()
    held_values: tuple[Text, ...] = ()
    time_out: Number = 300
    message: TextPoint | None = None
    saved_alarm: DrivenFlag | None = None
    lost_alarm: DrivenFlag | None = None

    def model_post_init(self, _: object) -> None:
        if self.other_points not in self.areas:
            raise ValueError(f"other_points names no area; {suggest(self.other_points, self.areas)}")
        if missing := [name for name in self.areas if name not in self.request.bits]:
            raise ValueError(f"{self.request.name} has no bit named {', '.join(missing)}; name one after each area")


class PasswordAreas(Behaviour[PasswordWiring]):
    """Grants access to one master, refuses other writes, and saves or discards the holder's changes."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._area_of = {title: name for name, area in wiring.areas.items() for title in area.sections}
        self._passwords = [area.password for area in wiring.areas.values()]
        self._holder: Session | None = None
        self._granted: list[str] = []
        self._entered: Write | None = None
        self._time_out = self.device.timer(self._abandon)

        hooks.gate(self._require_access)
        hooks.defer(self._hold)
        hooks.on_write(wiring.entry, self._enter)
        hooks.guard(wiring.request, self._check_request)
        hooks.on_write(wiring.request, self._grant)
        hooks.guard(wiring.exit, self._check_exit)
        hooks.on_write(wiring.exit, self._exit)
        hooks.on_write(None, self._note_write)
        hooks.on_change(wiring.enabled, self._abandon)
        hooks.on_disconnect(self._disconnected)
        points = self.device.profile.points.values()
        settings = [point for point in points if point.stored and point.access != "r"]
        hooks.on_read([point for point in settings if point.table is not Table.INTERNAL], self._show_pending)
        hooks.on_read([wiring.request, *self._passwords], self._hide)

    def _applies(self, write: Write) -> bool:
        return write.session is not None and self.device.flag(self.wiring.enabled)

    def _require_access(self, write: Write) -> None:
        wiring, point = self.wiring, write.point
        is_open = point.section in wiring.open_sections or point in (wiring.entry, wiring.request, wiring.exit)
        if is_open or not self._applies(write):
            return
        area = self._area_of.get(point.section, wiring.other_points)
        if write.session is not self._holder or area not in self._granted:
            fix = f"write the password to {wiring.entry}, then any value to {wiring.request.register}"
            raise Refusal(Code.ILLEGAL_FUNCTION, "access-denied", f"{point} needs {area} access; {fix}")

    def _enter(self, write: Write) -> None:
        if not self._applies(write):
            return
        # A partial write comes filled up with the mask that the point reads; keep what was entered there.
        mask, entered = write.point.default, self._entered
        earlier = entered.data if entered and entered.session is write.session else mask
        words = (slice(start, start + 2) for start in range(0, len(mask), 2))
        data = b"".join(earlier[word] if write.data[word] == mask[word] else write.data[word] for word in words)
        self._entered = Write(write.point, data, write.session)

    def _areas_for(self, session: Session | None) -> list[str]:
        device, areas = self.device, self.wiring.areas
        entered = self._entered.raw if self._entered and self._entered.session is session else ""
        passwords = {name: device.text(area.password) for name, area in areas.items()}
        if entered and any(passwords.values()) and entered not in passwords.values():
            raise Refusal(Code.ILLEGAL_FUNCTION, "invalid-password", "the password is that of no area")
        granted = [
            name
            for name, area in areas.items()
            if passwords[name] in ("", entered) and (area.path is None or device.flag(area.path))
        ]
        if not granted:
            reason = f"no area is open to this port with the password in {self.wiring.entry}"
            raise Refusal(Code.ILLEGAL_FUNCTION, "access-denied", reason)
        # A master area that has no password must not open those that have one.
        return list(areas) if any(areas[name].master and passwords[name] for name in granted) else granted

    def _check_request(self, write: Write) -> None:
        if self._applies(write):
            if self._holder and self._holder is not write.session:
                reason = f"another master, on {self._holder.port}, holds access until it exits or times out"
                raise Refusal(Code.ILLEGAL_FUNCTION, "access-denied", reason)
            self._areas_for(write.session)

    def _grant(self, write: Write) -> None:
        if self._applies(write):
            self._holder, self._granted = write.session, self._areas_for(write.session)
            self.device.put(write.point, sum(1 << write.point.bits[name] for name in self._granted))
            self.device.announce("access granted", areas="+".join(self._granted))

    def _hold(self, write: Write) -> bool:
        point = write.point
        if point in self._passwords and write.data == _mask(point):
            return True  # A block that is written back as it was read must not set the password.
        waits = point.stored or (point in self.wiring.held_commands and write.label in self.wiring.held_values)
        if not (waits and self._holder and write.session is self._holder):
            return False
        # Moved to the end, so that a save repeats the master's order.
        self.device.pending_writes.pop(point, None)
        self.device.pending_writes[point] = write
        self._time_out.start(self.wiring.time_out)
        return True

    def _note_write(self, write: Write) -> None:
        if self._holder and write.session is self._holder:
            self._time_out.start(self.wiring.time_out)
        if write.session and write.point.stored and self.wiring.saved_alarm:
            self.device.put(self.wiring.saved_alarm, True)

    def _check_exit(self, write: Write) -> None:
        if self._applies(write) and write.label == "save" and write.session is not self._holder:
            reason = "there is nothing to save: this master holds no access, or it has timed out"
            raise Refusal(Code.ILLEGAL_FUNCTION, "access-denied", reason)

    def _exit(self, write: Write) -> None:
        if not self._holder or write.session not in (self._holder, None):
            return
        pending_writes, saves = self._end_access(), write.label == "save"
        for pending in pending_writes if saves else ():
            self.device.commit(pending)
        outcome = "NO CHANGES" if not pending_writes else "CHANGES SAVED" if saves else "CHANGES NOT SAVED"
        if self.wiring.message:
            self.device.put(self.wiring.message, outcome)
        self.device.announce("access ended", outcome=outcome.lower())

    def _disconnected(self, session: Session) -> None:
        if session is self._holder:
            self._abandon()

    def _abandon(self) -> None:
        if lost := self._end_access():
            self.device.announce("unsaved changes lost", changes=len(lost))
            if self.wiring.lost_alarm:
                self.device.put(self.wiring.lost_alarm, True)

    def _end_access(self) -> list[Write]:
        # A point that only stands for another's pending write, as a bank's window does, is no change of its own.
        pending_writes = [pending for point, pending in self.device.pending_writes.items() if point is pending.point]
        self.device.pending_writes.clear()
        self._holder, self._granted, self._entered = None, [], None
        self._time_out.cancel()
        self.device.put(self.wiring.request, 0)
        return pending_writes

    def _show_pending(self, read: Read) -> None:
        if read.session is self._holder:
            for point, pending in self.device.pending_writes.items():
                if not point.command:
                    read.show(point, pending.data)

    def _hide(self, read: Read) -> None:
        granted = self._granted if read.session is self._holder else []
        if not granted:
            read.show(self.wiring.request, bytes(2 * self.wiring.request.words))
        if not any(self.wiring.areas[name].master for name in granted):
            for point in self._passwords:
                read.show(point, _mask(point))


def _mask(point: Point) -> bytes:
    return b"**" * point.words

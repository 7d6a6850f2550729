"""Log-in by user name and password, with an access level for each port or TCP connection."""

from collections import deque
from dataclasses import dataclass
from typing import Self, TypeVar

from pydantic import Field, model_validator

from relaysim.behaviours import Behaviour, Code, PointRef, Read, Refusal, Session, Text, Wiring, Write
from relaysim.behaviours.point_kinds import NumberPoint, UnsignedPoint
from relaysim.behaviours.quantities import TIME_SLACK, amount

T = TypeVar("T")


class Account(Wiring):
    """The points that hold one user's name, password and access level."""

    user: PointRef
    password: PointRef
    level: UnsignedPoint


class Lockout(Wiring):
    """How many wrong log-ins within what time block log-in, and for how long."""

    attempts: NumberPoint
    window: NumberPoint
    duration: NumberPoint


class UserLoginWiring(Wiring):
    """The log-in registers, the accounts, and the level that each kind of access needs."""

    login: PointRef
    logout: PointRef
    access: UnsignedPoint
    unsecured_level: UnsignedPoint
    secured_level: UnsignedPoint | None = None
    accounts: tuple[Account, ...]
    separator: Text = Field("|", min_length=1)
    timeout: NumberPoint
    lockout: Lockout | None = None
    read_level: Text
    write_level: Text
    levels: dict[Text, tuple[PointRef, ...]] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _check_levels(self) -> Self:
        for label in (self.read_level, self.write_level, *self.levels):
            self.level(label)
        return self

    def level(self, label: str) -> int:
        return int(self.access.parse(label))


@dataclass
class _Login:
    """One logged-in master's level, and when it was last heard."""

    level: int
    last_query: float


class UserLogin(Behaviour[UserLoginWiring]):
    """Tracks who is logged in, and refuses what a master's level does not allow."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._read_level = wiring.level(wiring.read_level)
        self._write_level = wiring.level(wiring.write_level)
        self._levels = {point: wiring.level(label) for label, points in wiring.levels.items() for point in points}
        self._always_open = {wiring.login, wiring.logout, wiring.access}
        # In order of log-in: the earliest one above read level shuts out the rest.
        self._logins: dict[Session, _Login] = {}
        self._failures: deque[float] = deque()
        self._locked_until = 0.0
        self._lapse = self.device.timer(self._drop_idle)

        hooks.gate(self._check_write)
        hooks.on_read(wiring.access, self._show_level)
        hooks.on_write(wiring.login, self._log_in)
        hooks.on_write(wiring.logout, self._log_out)
        hooks.on_disconnect(self._end)
        hooks.on_set(wiring.access, lambda write: self.device.put(wiring.unsecured_level, write.value))
        hooks.on_change([wiring.unsecured_level, wiring.timeout], self._drop_idle)

    def start(self) -> None:
        self._drop_idle()

    def _holder(self) -> Session | None:
        return next((session for session, login in self._logins.items() if login.level > self._read_level), None)

    def _level(self, session: Session | None) -> int:
        level = int(self.device.raw(self.wiring.unsecured_level))
        if not self._logins:
            return level
        if session is not None and session in self._logins:
            level = max(level, self._logins[session].level)
        return level if self._holder() in (None, session) else min(level, self._read_level)

    def _check_write(self, write: Write) -> None:
        needed = self._levels.get(write.point, self._write_level)
        if write.point not in self._always_open and self._level(write.session) < needed:
            raise self._refusal(f"writing {write.point}", needed, write.session)

    def _check_read(self, read: Read) -> None:
        if self._level(read.session) < self._read_level:
            points = self.device.profile.layouts[read.table].points_in(read.address, len(read.data) // 2)
            if not points or not self._always_open.issuperset(points):
                raise self._refusal("reading", self._read_level, read.session)

    def _show_level(self, read: Read) -> None:
        access = self.wiring.access
        read.show(access, access.format.encode(self._level(read.session)))

    def _refusal(self, action: str, needed: int, session: Session | None) -> Refusal:
        wiring, holder = self.wiring, self._holder()
        fix = f"write user{wiring.separator}password to {wiring.login}"
        if holder and holder is not session and needed > self._read_level:
            fix = f"a master on {holder.port} is logged in, and must log out first"
        has = wiring.access.show(self._level(session))
        reason = f"{action} needs access level {wiring.access.show(needed)}, and this port has {has}; {fix}"
        return Refusal(Code.ILLEGAL_FUNCTION, "access", reason)

    def _log_in(self, write: Write) -> None:
        device, wiring, session, now = self.device, self.wiring, write.session, self.device.clock.now()
        # Zeros are what the register reads: writing them back is no attempt.
        if session is None or not write.raw:
            return
        if now < self._locked_until:
            device.announce("log-in refused", port=session.port, reason="locked out after too many wrong log-ins")
            return
        account = next((each for each in wiring.accounts if self._credentials(each) == write.raw), None)
        if account is None:
            device.announce("log-in refused", port=session.port, reason="wrong user name or password")
            self._count_failure(now)
            return
        level = int(device.raw(account.level))
        if wiring.secured_level:
            level = min(level, int(device.raw(wiring.secured_level)))
        if self._holder() is not session:
            # To the back of the queue, so that a new level never displaces the holder.
            self._logins.pop(session, None)
        self._logins[session] = _Login(level, now)
        self._failures.clear()
        device.announce("logged in", port=session.port, access=wiring.access.show(self._level(session)))
        self._drop_idle()

    def _credentials(self, account: Account) -> str:
        return self.device.text(account.user) + self.wiring.separator + self.device.text(account.password)

    def _count_failure(self, now: float) -> None:
        if lockout := self.wiring.lockout:
            while self._failures and now - self._failures[0] > amount(self.device, lockout.window):
                self._failures.popleft()
            self._failures.append(now)
            if len(self._failures) >= amount(self.device, lockout.attempts):
                self._failures.clear()
                self._locked_until = now + amount(self.device, lockout.duration)

    def _log_out(self, write: Write) -> None:
        # The bench has no port of its own, so it logs everyone out.
        for session in [write.session] if write.session else list(self._logins):
            self._end(session)

    def _end(self, session: Session) -> None:
        if self._logins.pop(session, None):
            self.device.announce("logged out", port=session.port)
            self._drop_idle()

    def _note_activity(self, session: Session) -> None:
        if login := self._logins.get(session):
            login.last_query = self.device.clock.now()

    def _drop_idle(self) -> None:
        """End the log-ins that have lapsed, wait for the next, and show the bench the highest level in force."""
        now, timeout = self.device.clock.now(), amount(self.device, self.wiring.timeout)
        self._lapse.cancel()
        waits = {session: login.last_query + timeout - now for session, login in self._logins.items()}
        for session, wait in waits.items():
            if wait < TIME_SLACK:
                del self._logins[session]
                self.device.announce("log-in timed out", port=session.port)
        if self._logins:
            self._lapse.start(min(waits[session] for session in self._logins))
        self.device.put(self.wiring.access, max(map(self._level, [None, *self._logins])))
        # These two hooks slow every poll, so they are there only while they have work.
        _keep_if(self._level(None) < self._read_level, self._check_read, self.device.hooks.read_gates)
        _keep_if(bool(self._logins), self._note_activity, self.device.hooks.queries)


def _keep_if(is_needed: bool, hook: T, hooks: list[T]) -> None:
    hooks[:] = [each for each in hooks if each != hook] + [hook] * is_needed

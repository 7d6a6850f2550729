"""What `clone` and `compare` share: the options that name a real device, and the choice among several."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import click

from relaysim.cli.output import print_line
from relaysim.cli.remote import stop_as_by_ctrl_c
from relaysim.clone.live.scan import registers_around
from relaysim.clone.observation import Observation
from relaysim.clone.sources import Gathered, LiveOptions, gather_file, gather_line, gather_live
from relaysim.errors import InputError, RelaysimError
from relaysim.modbus.pdu import FUNCTION_NAMES
from relaysim.modbus.tables import Table, parse_span
from relaysim.profile.model import Profile
from relaysim.transport.settings import Address, Framing, Parity, PortSettings, parse_address

F = TypeVar("F", bound=Callable[..., Any])

FILE = click.Path(path_type=Path, readable=False)
_MODBUS_PORT = 502
_MOST_LISTED = 20


def _registers(_context: click.Context, _option: click.Parameter, written: tuple[str, ...]) -> dict[Table, list[range]]:
    registers: dict[Table, list[range]] = {}
    for part in filter(str.strip, ",".join(written).split(",")):
        try:
            table, span = parse_span(part)
        except ValueError as error:
            raise click.BadParameter(str(error)) from None
        registers.setdefault(table, []).append(span)
    return registers


def _address(_context: click.Context, _option: click.Parameter, written: str | None) -> Address | None:
    if written is None:
        return None
    has_port = written.isdigit() or ":" in written.rpartition("]")[2]
    try:
        return parse_address(written if has_port or not written.strip() else f"{written}:{_MODBUS_PORT}")
    except ValueError:
        raise click.BadParameter("write it as HOST:PORT, such as 192.0.2.10:502") from None


def finite(_context: click.Context, _option: click.Parameter, number: float | None) -> float | None:
    if number is not None and math.isnan(number):
        raise click.BadParameter("give a number")
    return number


_OPTIONS = (
    click.option("--tcp", metavar="HOST:PORT", callback=_address, help="Read the live device at this address."),
    click.option("--serial", metavar="DEVICE", help="Read the live device through this serial adapter."),
    click.option("--unit", metavar="N", type=click.IntRange(0, 255), help="The device's unit id."),
    click.option("--server", metavar="HOST[:PORT]", help="In a packet capture, only the devices at this address."),
    click.option(
        "--registers",
        metavar="RANGES",
        multiple=True,
        callback=_registers,
        help="What to read of a live device, such as 40001-40200,30001-30100. By default, the profile's registers.",
    ),
    click.option("--thorough", is_flag=True, help="Ask for every register inside a hole, and not only for some."),
    click.option(
        "--pause",
        metavar="MS",
        type=click.FloatRange(0, 60_000),
        default=50,
        show_default=True,
        callback=finite,
        help="Milliseconds between a reply and the next query.",
    ),
    click.option(
        "--timeout",
        metavar="SECONDS",
        type=click.FloatRange(0.01, 60),
        default=1,
        show_default=True,
        callback=finite,
        help="How long to wait for a reply.",
    ),
    click.option(
        "--framing",
        type=click.Choice(["rtu", "ascii", "mbap"], case_sensitive=False),
        help="By default rtu on a serial line, and mbap (Modbus TCP) over TCP.",
    ),
    click.option("--baud", metavar="N", type=click.IntRange(50, 4_000_000), help="By default the profile's, or 9600."),
    click.option("--data-bits", metavar="7|8", type=click.IntRange(7, 8), default=8, help="By default 8."),
    click.option(
        "--parity",
        type=click.Choice(["none", "even", "odd"], case_sensitive=False),
        default="none",
        help="By default none.",
    ),
    click.option("--stop-bits", metavar="1|2", type=click.IntRange(1, 2), default=1, help="By default 1."),
)


def source_options(command: F) -> F:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def say(text: str) -> None:
    print_line(text, err=True)


@dataclass(frozen=True)
class Source:
    """Where the device's replies come from, as the command line gives it."""

    capture: Path | None
    tcp: Address | None
    serial: str | None
    unit: int | None
    server: str | None
    registers: dict[Table, list[range]]
    thorough: bool
    pause: float
    timeout: float
    framing: Framing | None
    baud: int | None
    data_bits: int
    parity: Parity
    stop_bits: int
    listen: str | None = None

    def check(self, choices: str, has_profile: bool) -> None:
        if sum(given is not None for given in (self.capture, self.tcp, self.serial, self.listen)) != 1:
            raise click.UsageError(f"give exactly one source: {choices}")
        is_read = bool(self.tcp or self.serial)
        mistakes = {
            "give the device's --unit; it is never searched for": is_read and self.unit is None,
            "give the --registers to read, such as 40001-40200": is_read and not (self.registers or has_profile),
            "--registers and --thorough are for --tcp and --serial": not is_read and (self.registers or self.thorough),
            "--server is for a packet capture": self.server and not self.capture,
            "--framing mbap is for --tcp; give rtu or ascii": self.framing == "mbap" and (self.serial or self.listen),
        }
        for message, is_made in mistakes.items():
            if is_made:
                raise click.UsageError(message)

    @property
    def name(self) -> str:
        return self.capture.name if self.capture else str(self.tcp or self.serial or self.listen)

    def gather(self, gathered: Gathered, profile: Profile | None, seconds: float | None = None) -> None:
        stop_as_by_ctrl_c()
        if self.capture:
            gather_file(self.capture, gathered)
        elif self.listen is not None:
            gather_line(self._settings(profile), seconds, gathered, say)
        else:
            assert self.unit is not None
            registers = self.registers or (registers_around(profile) if profile else {})
            pause = self.pause / 1000
            options = LiveOptions(
                self._settings(profile), self.unit, registers, pause, self.timeout, self.thorough, seconds
            )
            gather_live(options, profile, gathered, say)

    def choose(self, gathered: Gathered, others: str | None) -> list[Observation]:
        """The devices that were asked for. Of several one is chosen, unless `others` is None; it ends the advice."""
        devices = [seen for _, seen in sorted(gathered.devices.items()) if seen.is_device]
        if not devices:
            raise self._nothing_found(gathered)
        chosen = [seen for seen in devices if self.unit in (None, seen.unit) and self._is_at_server(seen)]
        if len(chosen) == 1 or (chosen and others is None):
            return chosen
        listed = chosen or devices
        is_asking = bool(chosen) and sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()
        for number, seen in enumerate(listed if is_asking else listed[:_MOST_LISTED], 1):
            functions = ", ".join(f"{function:02d}" for function in sorted(seen.outcomes))
            choice = f"{number}) " if is_asking else ""
            say(f"  {choice}{seen}: {replies(seen)}, functions {functions}")
        if is_asking:
            return [chosen[click.prompt("Which of them", type=click.IntRange(1, len(chosen)), err=True) - 1]]
        units = sorted({seen.unit for seen in listed})
        options = "--unit N" if len(units) == len(listed) else "--unit N and --server HOST:PORT"
        found = f"has {len(chosen)} devices" if chosen else "has no such device"
        names = f"unit{'s' * (len(units) > 1)} {', '.join(map(str, units))}"
        raise RelaysimError(
            f"{self.name} {found} ({'' if chosen else 'only '}{names}); choose one with {options}{others or ''}"
        )

    def _is_at_server(self, seen: Observation) -> bool:
        host = seen.server.rpartition(":")[0]
        return self.server is None or self.server.lower() in (seen.server, host, host.strip("[]"))

    def _settings(self, profile: Profile | None) -> PortSettings:
        if self.tcp:
            return PortSettings("tcp", str(self.tcp), self.framing or "mbap")
        baud = self.baud or (profile.rules.baud if profile else 9600)
        path = self.serial or self.listen or ""
        return PortSettings("serial", path, self.framing or "rtu", baud, self.data_bits, self.parity, self.stop_bits)

    def _nothing_found(self, gathered: Gathered) -> RelaysimError:
        skipped = gathered.skipped
        details = [skipped.cut_short, skipped.describe() and f"skipped: {skipped.describe()}"]
        details += [f"{seen} {note}" for seen in gathered.devices.values() if (note := other_functions(seen))][:3]
        found = "no standard Modbus query with its reply" + "".join(f" ({text})" for text in details if text)
        if self.capture:
            fix = "give a pcap or pcapng file, or a hex log that has both directions and each frame's CRC or LRC"
            return InputError.at(self.capture, 0, f"this holds {found}; {fix}")
        return RelaysimError(f"{self.name} gave {found}; check the baud rate, the parity and the wiring")


def replies(seen: Observation) -> str:
    return f"{seen.replies:,} {'reply' if seen.replies == 1 else 'replies'}"


def other_functions(seen: Observation) -> str:
    """The functions that the device answered and a profile cannot."""
    uses = [
        f"{function} (0x{function:02X}) x{outcomes.total()}"
        for function, outcomes in sorted(seen.outcomes.items())
        if function not in FUNCTION_NAMES and set(outcomes) != {1}
    ]
    return f"uses vendor or other functions that relaysim does not serve: {', '.join(uses)}" if uses else ""


def notes_on(gathered: Gathered, devices: list[Observation]) -> list[str]:
    notes = [f"skipped {gathered.skipped.describe()}"] if gathered.skipped.describe() else []
    if gathered.skipped.cut_short:
        notes.append(f"the result is incomplete, as {gathered.skipped.cut_short}")
    for seen in devices:
        notes += seen.notes
    passed_over = [seen for seen in gathered.devices.values() if not seen.is_device]
    return notes + [
        f"{seen} {note}" for seen in devices + passed_over[:_MOST_LISTED] if (note := other_functions(seen))
    ]

from typing import Any

import click

from relaysim.cli.output import print_json, print_line, print_table
from relaysim.cli.remote import remote
from relaysim.control.client import Client
from relaysim.errors import counted


@click.group("fault")
def command() -> None:
    """Inject faults into a device's replies."""


@command.command()
@click.argument("device")
@click.argument("kind")
@click.option("--count", metavar="N", help="End after triggering N times.")
@click.option("--for", metavar="SECONDS", help="End after this long.")
@click.option("--probability", metavar="P", help="Trigger on this share of the queries, 0 to 1.")
@click.option("--seed", metavar="N", help="Make the random choices repeat.")
@click.option("--function", metavar="CODE", help="Only queries with this function code.")
@click.option("--registers", metavar="FIRST[-LAST]", help="Only queries that touch these, as 40001-40010.")
@click.option("--code", metavar="C", help="exception: the code to answer with, such as 6 or 0x0B.")
@click.option("--ms", metavar="MS", help="delay (1500), split (100), duplicate (20): the pause.")
@click.option("--bytes", metavar="N", help="truncate, split (half): the bytes sent first; noise (3): how many.")
@click.option("--unit", metavar="N", help="wrong-unit: the unit id to answer with (the next one up).")
@click.option("--missing", metavar="N", help="short: how many registers the reply lacks (1).")
@click.option("--carry-out", is_flag=True, default=None, help="silence, exception, disconnect: do the write.")
@click.option("--name", help="A name by which to clear it.")
@remote
def add(client: Client, device: str, as_json: bool, **fault: object) -> None:
    """Add a fault to DEVICE. It lasts until it is cleared, unless --count or --for ends it.

    \b
    KIND        what the master gets              is a write carried out?
    silence     no reply                          no, unless --carry-out
    exception   exception --code C                no, unless --carry-out
    delay       the reply, late                   yes
    bad-crc     the reply with a wrong check      yes
    truncate    the start of the reply            yes
    split       the reply with a pause in it      yes
    noise       random bytes, then the reply      yes
    wrong-unit  the reply from another unit id    yes
    duplicate   the reply twice                   yes
    short       a read's reply, a register short  yes
    disconnect  its connection closed, no reply   no, unless --carry-out
    refuse      no new connection to the port     yes, on an open connection
    """
    _show(
        client.call("POST", "devices", device, "faults", body=fault | {"carry_out": fault["carry_out"] or None}),
        as_json,
    )


@command.command("list")
@click.argument("device", required=False)
@remote
def list_(client: Client, device: str | None, as_json: bool) -> None:
    """List the faults in force."""
    _show(client.call("GET", "faults", device=device), as_json)


@command.command()
@click.argument("device", required=False)
@click.argument("fault", required=False)
@click.option("--id", "fault_id", metavar="ID", help="Only this fault, whichever device has it.")
@remote
def clear(client: Client, device: str | None, fault: str | None, fault_id: str | None, as_json: bool) -> None:
    """Clear every fault, a device's, or the one whose id, name or kind is FAULT."""
    if fault and fault_id and fault != fault_id:
        raise click.UsageError("give either FAULT or --id")
    which = fault or fault_id
    cleared = client.call("DELETE", "faults", device=device, fault=which)
    # `fault list` starts each line with an id, which is easily typed where a unit id is taken.
    if device and not which and any(str(each["id"]) == device for each in client.call("GET", "faults")):
        print_line(
            f"note: {device} was taken as a device; fault {device} stays until `--id {device}` clears it", err=True
        )
    if as_json:
        print_json(cleared)
        return
    owners = list(dict.fromkeys(each["device"] for each in cleared))
    whose = f" of {owners[0] if len(owners) == 1 else counted(len(owners), 'device')}" if owners else ""
    print_line(f"cleared {counted(len(cleared), 'fault')}{whose}")


def _show(result: Any, as_json: bool) -> None:
    print_json(result) if as_json else print_faults(result if isinstance(result, list) else [result])


def print_faults(faults: list[dict[str, Any]]) -> None:
    if not faults:
        click.echo("no fault is in force")
        return
    rows = [
        (
            f["id"],
            f["device"],
            f["kind"],
            _details(f),
            f["struck"],
            _ending(f),
            "carried out" if f["carry_out"] else "lost",
        )
        for f in faults
    ]
    print_table(("FAULT", "DEVICE", "KIND", "DETAILS", "TRIGGERED", "ENDS", "WRITES"), rows)


def _details(fault: dict[str, Any]) -> str:
    keys = ["name", "code", "ms", "bytes", "missing", "unit", "function", "registers"]
    keys += ["probability"] * (fault["probability"] < 1) + ["seed"] * (
        fault["probability"] < 1 or fault["kind"] == "noise"
    )
    return " ".join(f"{key}={fault[key]}".removesuffix(".0") for key in keys if fault[key] not in (None, "")) or "-"


def _ending(fault: dict[str, Any]) -> str:
    if fault["count"]:
        return f"after {fault['count_left']} more"
    return f"in {fault['seconds_left']:g} s" if fault["for"] else "when cleared"

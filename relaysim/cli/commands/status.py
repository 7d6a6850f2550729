import click

from relaysim.cli.commands.fault import print_faults
from relaysim.cli.output import counts, print_json, print_table
from relaysim.cli.remote import remote
from relaysim.control.client import Client


@click.command("status")
@remote
def command(client: Client, as_json: bool) -> None:
    """Show ports, devices, counters and the faults in force."""
    status = client.call("GET", "status")
    if as_json:
        print_json(status)
        return
    print_table(
        ("PORT", "SETTINGS", "STATE", "QUERIES", "DROPPED"),
        [(p["port"], p["settings"], p["state"], p["queries"], counts(p["dropped"])) for p in status["ports"]],
    )
    click.echo()
    rows = [
        (
            device["name"],
            device["profile"],
            "/".join(dict.fromkeys(str(seat["unit"]) for seat in device["ports"])),
            ", ".join(seat["port"] for seat in device["ports"]),
            device["queries"],
            "never" if device["last_query"] is None else f"{max(status['time'] - device['last_query'], 0):.1f} s ago",
            counts(device["exceptions"]),
            ", ".join(dict.fromkeys(device["held"] + device["signals"])) or "-",
        )
        for device in status["devices"]
    ]
    print_table(("DEVICE", "PROFILE", "UNIT", "PORT", "QUERIES", "POLLED", "EXCEPTIONS", "HELD OR MOVING"), rows)
    click.echo()
    print_faults(status["faults"])

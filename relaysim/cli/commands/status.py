import click

from relaysim.cli.commands.fault import print_faults
from relaysim.cli.output import counts, print_json, print_line, print_table, printable
from relaysim.cli.remote import remote
from relaysim.control.client import Client


@click.command("status")
@remote
def command(client: Client, as_json: bool) -> None:
    """Show the ports and devices. It includes counters, alarms, the faults in force and failing storage."""
    status = client.call("GET", "status")
    if as_json:
        print_json(status)
        return
    print_table(
        ("PORT", "SETTINGS", "STATE", "QUERIES", "DROPPED"),
        [(p["port"], p["settings"], p["state"], p["queries"], counts(p["dropped"])) for p in status["ports"]],
    )
    for port in status["ports"]:
        for warning in port["warnings"]:
            print_line(f"{port['port']}: warning: {warning}")
    click.echo()
    rows = [
        (
            device["name"],
            device["profile"],
            "/".join(dict.fromkeys(str(port["unit"]) for port in device["ports"])) or "-",
            ", ".join(port["port"] for port in device["ports"]) or "-",
            device["queries"],
            "never" if device["last_query"] is None else f"{max(status['time'] - device['last_query'], 0):.1f} s ago",
            counts(device["exceptions"]),
            ", ".join(alarm["caption"] for alarm in device["alarms"]) or "-",
            ", ".join(dict.fromkeys(device["held"] + device["signals"])) or "-",
        )
        for device in status["devices"]
    ]
    headings = ("DEVICE", "PROFILE", "UNIT", "PORT", "QUERIES", "POLLED", "EXCEPTIONS", "ALARMS", "HELD OR MOVING")
    print_table(headings, rows)
    click.echo()
    print_faults(status["faults"])
    if (storage := status["storage"]) and storage["error"]:
        message = f"storage is failing: settings cannot be stored in {storage['file']} ({storage['error']})"
        click.secho(printable(message), fg="red")

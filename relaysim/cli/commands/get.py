from typing import Any

import click

from relaysim.cli.output import print_json, print_table, printable
from relaysim.cli.remote import describe_point, remote
from relaysim.control.client import Client


@click.command("get")
@click.argument("device")
@click.argument("point", required=False)
@remote
def command(client: Client, device: str, point: str | None, as_json: bool) -> None:
    """Show one point of a device, or all.

    POINT is a name, a manual register number, or NAME.BIT.
    """
    if point is not None:
        view = client.call("GET", "devices", device, "points", point)
        print_json(view) if as_json else click.echo(printable(f"{view['point']} = {describe_point(view)}"))
        return
    points: list[Any] = []
    while (page := client.call("GET", "devices", device, "points", offset=len(points)))["points"]:
        points += page["points"]
    if as_json:
        print_json({"device": page["device"], "points": points})
    else:
        print_table(
            ("REGISTER", "POINT", "VALUE"), [(p["register"] or "-", p["point"], describe_point(p)) for p in points]
        )

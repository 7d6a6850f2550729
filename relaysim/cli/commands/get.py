from typing import Any

import click

from relaysim.cli.output import print_json, print_table
from relaysim.cli.remote import describe_point, print_points, remote
from relaysim.control.client import Client


@click.command("get")
@click.argument("device")
@click.argument("point", required=False)
@remote
def command(client: Client, device: str, point: str | None, as_json: bool) -> None:
    """Show some points of a device, or all of them.

    POINT is a name, a manual register number, NAME.BIT, a pattern such as 'phase_*', or a range such as 40001-40010.
    """
    if point is not None:
        view = client.call("GET", "devices", device, "points", point)
        print_json(view) if as_json else print_points(view)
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

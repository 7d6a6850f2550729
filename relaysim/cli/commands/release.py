import click

from relaysim.cli.output import print_json, printable
from relaysim.cli.remote import remote
from relaysim.control.client import Client


@click.command("release")
@click.argument("device", required=False)
@click.argument("point", required=False)
@remote
def command(client: Client, device: str | None, point: str | None, as_json: bool) -> None:
    """Hand forced points back to the model, and stop signals.

    Without POINT it releases the whole device, and without DEVICE the whole bench. POINT may be a pattern or a range.
    """
    result = client.call("POST", "release", device=device, point=point)
    if as_json:
        print_json(result)
        return
    lines = [printable(f"released {each['device']} {each['point']}") for each in result["released"]]
    click.echo("\n".join(lines) or "nothing was held")

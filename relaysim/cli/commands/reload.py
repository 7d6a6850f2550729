import click

from relaysim.cli.output import print_json, print_line
from relaysim.cli.remote import remote
from relaysim.control.client import Client
from relaysim.errors import counted


@click.command("reload")
@remote
def command(client: Client, as_json: bool) -> None:
    """Apply an edited bench file or profile, and wait for the result.

    If a file has an error or a port cannot be opened, the daemon goes on as it was, and this command prints why and
    exits 1.
    """
    result = client.call("POST", "reload")
    if as_json:
        print_json(result)
        return
    for note in result["notes"]:
        print_line(note, err=True)
    click.echo(f"reloaded: {counted(result['devices'], 'device')} on {counted(result['ports'], 'port')}")

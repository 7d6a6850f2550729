"""`relaysim report`: what masters have asked, and what looks wrong with it."""

from typing import Any

import click

from relaysim.cli.output import counts, print_json, print_line, print_table, printable
from relaysim.cli.remote import remote
from relaysim.control.client import Client

_MISTAKES_SHOWN = 30


@click.command("report")
@click.option("--reset", is_flag=True, help="Start a new report after this one is shown.")
@remote
def command(client: Client, reset: bool, as_json: bool) -> None:
    """Report on the masters, from what they have sent.

    For each port and device it lists the polls with their cycle times, the refusals with their reasons, and likely
    mistakes, such as a list that is off by one register. It also gives the line load and the units that are absent.
    """
    report = client.call("GET", "report")
    if reset:
        client.call("DELETE", "report")
    if as_json:
        print_json(report)
        return
    for port in report["ports"]:
        _print_port(port)


def _print_port(port: dict[str, Any]) -> None:
    click.secho(printable(f"{port['port']}  {port['settings']}"), bold=True)
    if load := port["line_load_percent"]:
        verdict = ": more than a real line can carry" if load > 100 else ""
        print_line(
            f"  line load on a real wire: {load:g} %{verdict}; one pass of the polls takes {port['scan_ms']:g} ms"
        )
    if port["frames_too_soon"]:
        print_line(
            f"  frames sent too soon: {port['frames_too_soon']}; leave 3.5 characters of silence after each reply"
        )
    if port["dropped"]:
        print_line(f"  dropped frames: {counts(port['dropped'])}")
    if port["absent_units"]:
        absent = ", ".join(f"{each['unit']} ({each['count']} x)" for each in port["absent_units"])
        print_line(f"  units that were addressed, but are not on this port: {absent}")
    for warning in port["warnings"]:
        print_line(f"  warning ({warning['count']} x): {warning['text']}")
    if not port["devices"]:
        print_line("  no device has been asked anything")
    for device in port["devices"]:
        click.echo()
        _print_device(device)
    click.echo()


def _print_device(device: dict[str, Any]) -> None:
    print_line(f"  {device['name']} (unit {device['unit']})")
    if device["polls"]:
        keys = ("query", "function", "count", "cycle_ms", "shortest_ms", "longest_ms")
        rows = [["-" if poll[key] is None else poll[key] for key in keys] for poll in device["polls"]]
        print_table(("QUERY", "FUNCTION", "COUNT", "CYCLE MS", "SHORTEST", "LONGEST"), rows, indent="    ")
    if device["polls_forgotten"]:
        print_line(f"    {device['polls_forgotten']} older queries are not listed")
    if device["refusals_by_cause"]:
        print_line(f"    refusals: {counts(device['refusals_by_cause'])}")
    for refusal in device["refusals"]:
        print_line(f"      {refusal['count']} x exception {refusal['exception']:02X}: {refusal['reason']}")
    for mistake in device["mistakes"][:_MISTAKES_SHOWN]:
        print_line(f"    likely {mistake['kind']} mistake ({mistake['count']} x): {mistake['text']}")
    if (more := len(device["mistakes"]) - _MISTAKES_SHOWN) > 0:
        print_line(f"    and {more} more likely mistakes, which --json lists")
    for half in device["read_in_halves"]:
        print_line(f"    read in halves: {half['query']} takes part of {half['point']}, which may change between reads")

from pathlib import Path

import click

from relaysim.cli.output import print_json, print_line, print_notes
from relaysim.cli.remote import remote, stop_as_by_ctrl_c
from relaysim.control.client import Client


@click.command("replay")
@click.argument("device")
@click.argument("record", metavar="RECORD.cfg", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--channels",
    metavar="IA,IB,IC",
    help="The channels of phases A, B and C, by name or number. By default they are found from the record.",
)
@remote
def command(client: Client, device: str, record: Path, channels: str | None, as_json: bool) -> None:
    """Play a COMTRADE fault record into a relay.

    The relay measures the record's three phase currents as primary amps, and trips as its own settings say. The
    command returns when the record has ended or Ctrl-C has stopped it, and the feeder's own currents are then back.

    RECORD.cfg needs its .dat file beside it; a .cff file holds both. Each file may have 16 MB. The record may last
    300 s, and needs at least 4 samples a cycle.
    """
    # Imported here, so that `relaysim --help` does not wait for the COMTRADE reader.
    from relaysim.replay.playback import check_device, is_breaker_open, load_replay, play_replay

    replay = load_replay(record, () if channels is None else channels.split(","))
    check_device(client, device)
    print_notes(replay.notes)
    if is_breaker_open(client, device):
        click.echo("note: the relay's breaker is open, so it will measure no current; close it first", err=True)
    highest = [round(amps, 1) for amps in replay.highest_amps]
    if not as_json:
        click.echo(f"playing {replay.seconds:.2f} s at {replay.frequency:g} Hz")
        for phase, name, amps in zip("ABC", replay.channels, highest, strict=True):
            print_line(f"phase {phase}: {name}, up to {amps:.0f} A primary")
    stop_as_by_ctrl_c()
    play_replay(client, device, replay)
    if as_json:
        played = {"channels": replay.channels, "highest_amps": highest, "frequency": replay.frequency}
        print_json({"device": device, "seconds": replay.seconds, **played})

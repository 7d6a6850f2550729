import contextlib
import json
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from relaysim.cli.file_kind import require_not_an_input
from relaysim.cli.output import printable
from relaysim.cli.remote import remote, stop_as_by_ctrl_c
from relaysim.control.client import Client
from relaysim.control.pcap import PcapWriter
from relaysim.errors import RelaysimError

_VALUES_SHOWN = 8
_COLOURS = {"refused": "red", "dropped": "yellow"}


@click.command("watch")
@click.argument("device", required=False)
@click.option("--pcap", type=Path, metavar="FILE", help="Also write a capture for Wireshark.")
@click.option("--count", type=click.IntRange(1), metavar="N", help="Stop after N events.")
@click.option("--problems", is_flag=True, help="Show only refusals, drops and injected faults.")
@click.option("--all-values", is_flag=True, help=f"Show every value of a read, not the first {_VALUES_SHOWN}.")
@remote
def command(
    client: Client,
    device: str | None,
    pcap: Path | None,
    count: int | None,
    problems: bool,
    all_values: bool,
    as_json: bool,
) -> None:
    """Show live traffic, decoded, until Ctrl-C."""
    require_not_an_input(pcap, "--pcap")
    stop_as_by_ctrl_c()
    events, shown = client.traffic(device), 0
    try:
        with contextlib.suppress(KeyboardInterrupt), pcap.open("wb") if pcap else contextlib.nullcontext() as file:
            capture = PcapWriter(file) if file else None
            click.echo("watching; Ctrl-C stops", err=True)
            for event in events:
                if event["outcome"] == "heartbeat":
                    if event["missed"]:
                        click.echo(f"missed {event['missed']} events: the traffic is faster than this output", err=True)
                    continue
                if capture:
                    capture.add(event)
                if not problems or event["reason"] or event["faults"]:
                    line = json.dumps(event) if as_json else printable(_line(event, all_values))
                    click.secho(line, fg=None if as_json else _COLOURS.get(event["outcome"]))
                    if (shown := shown + 1) == count:
                        return
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RelaysimError(f"cannot write {pcap or 'the output'} ({error.strerror}); choose another place") from None


def _line(event: dict[str, Any], all_values: bool) -> str:
    when = datetime.fromtimestamp(event["time"]).strftime("%H:%M:%S.%f")[:-3]
    who = " ".join(filter(None, (event["device"], None if event["unit"] is None else f"#{event['unit']}")))
    parts = [when, Path(event["port"]).name, who, event["summary"] or bytes.fromhex(event["debris"])[:24].hex(" ")]
    values = [f"{value['point']}={value['text']}" for value in event["values"] or ()]
    if len(values) > _VALUES_SHOWN and not all_values:
        values[_VALUES_SHOWN:] = [f"and {len(values) - _VALUES_SHOWN} more"]
    parts.append(", ".join(values))
    if event["exception"]:
        parts.append(f"REFUSED {event['exception']:02X} {event['exception_name'] or ''}: {event['reason']}")
    elif event["outcome"] != "answered":
        parts.append(f"DROPPED {event['cause']}: {event['reason']}" if event["reason"] else "(no reply)")
    parts += [event["hint"] and f"({event['hint']})", *(f"[fault: {kind}]" for kind in event["faults"])]
    return "  ".join(filter(None, parts))

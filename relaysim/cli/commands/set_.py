import click

from relaysim.cli.output import print_json, print_line, print_notes
from relaysim.cli.remote import print_points, remote
from relaysim.control.client import Client
from relaysim.errors import Problem, RelaysimError, quote


# Unknown options are let through so that a value can be negative.
@click.command("set", context_settings={"ignore_unknown_options": True})
@click.argument("device")
@click.argument("point")
@click.argument("words", metavar="[VALUE]...", nargs=-1)
@click.option("--raw", metavar="WORDS", help="Serve these registers, in hex, until `relaysim release`.")
@remote
def command(client: Client, device: str, point: str, words: tuple[str, ...], raw: str | None, as_json: bool) -> None:
    """Set a point, or several at one instant. Read-only points can be set too.

    \b
      relaysim set DEVICE POINT VALUE
      relaysim set DEVICE POINT=VALUE POINT=VALUE ...
      relaysim set DEVICE POINT --raw WORDS

    POINT is a name, a register number, NAME.BIT, a pattern such as 'phase_?_current', or a range such as
    40001-40010. VALUE is a number in engineering units, a label, text, or one of these signals:

    \b
      ramp to=900 seconds=10 [from=100] [repeat=true]
      sine amplitude=5 period=20 [mean=60]
      noise amplitude=2 [mean=60] [seed=1]
      drift rate=0.5 [from=100] [seconds=60]
      steps values=0,1,0 [seconds=2] [repeat=true]
      csv file=log.csv column=amps [time_column=t] [repeat=true]
      freeze [seconds=60]

    Setting an input drives the device's model. If the device normally calculates the point, the value is forced
    until `relaysim release`.
    """
    if stray := next((word for word in (point, *words) if word.startswith("--")), None):
        raise click.UsageError(f"there is no option {stray}")
    route = ("devices", device, "points")
    if "=" in point:
        if raw is not None:
            raise click.UsageError("--raw takes one POINT; among several, write 'POINT=raw raw=8000'")
        result = client.call("PUT", *route, body={"values": _pairs((point, *words)), "typed": True})
    elif raw is not None:
        result = client.call("PUT", *route, point, body={"value": {"raw": [raw, *words]}})
    elif words:
        result = client.call("PUT", *route, point, body={"value": _with_recording(" ".join(words)), "typed": True})
    else:
        raise click.UsageError("the VALUE is missing; write POINT VALUE, or POINT=VALUE")
    for view in result.get("points", [result])[:20]:
        if view["rounded"]:
            print_line(f"note: {view['point']}: {view['rounded']}", err=True)
    print_json(result) if as_json else print_points(result)


def _pairs(words: tuple[str, ...]) -> dict[str, object]:
    values: dict[str, object] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals:
            raise click.UsageError(f"{quote(word)} is not POINT=VALUE; put a value that has spaces in quotes")
        if name in values:
            raise RelaysimError(f"{quote(name)} is given twice; remove one, or put each signal in quotes")
        values[name] = _with_recording(value)
    return values


def _with_recording(text: str) -> object:
    """The daemon parses what was typed. It opens no file for a client, though, so a recording is read here."""
    if not text.lstrip().lower().startswith("csv "):
        return text
    # Imported here, as other values need none of the slow schemas.
    from relaysim.bench.stimulus.recording import inline_recording

    notes: list[Problem] = []
    request = inline_recording(text, notes, typed=True)
    print_notes(notes)
    return request

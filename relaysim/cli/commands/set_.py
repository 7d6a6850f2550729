import click

from relaysim.cli.output import print_json, print_notes, printable
from relaysim.cli.remote import describe_point, remote
from relaysim.control.client import Client
from relaysim.errors import Problem, RelaysimError, quote

_SHAPES = ("ramp", "sine", "noise", "steps", "csv")


# Unknown options are let through so that a value can be negative.
@click.command("set", context_settings={"ignore_unknown_options": True})
@click.argument("device")
@click.argument("point")
@click.argument("words", metavar="VALUE", nargs=-1, required=True)
@remote
def command(client: Client, device: str, point: str, words: tuple[str, ...], as_json: bool) -> None:
    """Set a point, read-only ones too.

    VALUE is in engineering units, a label, or a signal:

    \b
      ramp to=900 seconds=10 [from=100] [repeat=true]
      sine amplitude=5 period=20 [mean=60]
      noise amplitude=2 [mean=60] [seed=1]
      steps values=0,1,0 [seconds=2] [repeat=true]
      csv file=log.csv column=amps [time_column=t] [repeat=true]

    A model's input drives the model. Any other modelled point is held until `relaysim release`.
    """
    if stray := next((word for word in words if word.startswith("--")), None):
        raise click.UsageError(f"there is no option {stray}")
    view = client.call("PUT", "devices", device, "points", point, body={"value": _value(words)})
    print_json(view) if as_json else click.echo(printable(f"{view['point']} = {describe_point(view)}"))


def _value(words: tuple[str, ...]) -> object:
    shape, *options = words[0].split() or [""] if len(words) == 1 else words
    if not options or not (shape.lower() in _SHAPES or (len(words) > 1 and "=" in options[0])):
        return " ".join(words)
    signal: dict[str, object] = {"signal": shape}
    for option in options:
        key, equals, value = option.partition("=")
        if not equals:
            raise RelaysimError(f"{quote(option)} is not KEY=VALUE; `relaysim set --help` shows each signal")
        signal[key] = value.split(";" if ";" in value else ",") if key in ("values", "times") else value
    # Imported here, as a plain value needs none of the slow schemas.
    from relaysim.bench.stimulus.recording import inline_recording

    notes: list[Problem] = []
    request = inline_recording(signal, notes)
    print_notes(notes)
    return request

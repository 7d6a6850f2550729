import copy
import dataclasses
import os
from functools import partial
from pathlib import Path
from typing import Any

import click

from relaysim.bench.config.loader import plan_bench
from relaysim.bench.config.plan import BenchPlan
from relaysim.bench.config.schema import BenchSpec, PortSpec
from relaysim.cli.control_option import control_option
from relaysim.cli.file_kind import expecting
from relaysim.cli.greeting import greet
from relaysim.daemon.demo import PLANT_BENCH, demo_devices, demo_link, demo_page
from relaysim.daemon.device_types import DeviceTypes
from relaysim.daemon.service import run_daemon
from relaysim.files.document import Document
from relaysim.profile.loading.loader import shipped_names

_PORT_KINDS = {"pty", "serial", "tcp", "udp", "rfc2217"}
_BENCH_KEYS = ("state_dir", "time_scale", "control", "http", "http_token")
_COMMAND_LINE = "command line"


@click.command("run")
@click.argument("bench", metavar="[BENCH.yaml]", type=Path, required=False)
@click.option("--plant", is_flag=True, help="Serve the example plant: a genset, its exciter and two relays in series.")
@click.option("--profile", metavar="NAME|FILE", help="Serve one device of this profile.")
@click.option("--unit", metavar="N", help="Its unit id (1). FIRST-LAST makes many; on TCP and UDP, `any` answers all.")
@click.option("--pty", metavar="LINK", help="Make a virtual port here.")
@click.option("--serial", metavar="DEVICE", help="Use a real port.")
@click.option("--tcp", metavar="[HOST:]PORT", help="Listen on TCP, on 127.0.0.1 unless a host is given.")
@click.option("--udp", metavar="[HOST:]PORT", help="Listen on UDP.")
@click.option("--rfc2217", metavar="[HOST:]PORT", help="Offer a network serial port, for a virtual COM port driver.")
@click.option("--baud", metavar="B", help="The baud rate (the profile's).")
@click.option("--parity", metavar="none|even|odd", help="The parity (even for ASCII with 7 data bits, else none).")
@click.option("--stop-bits", metavar="1|2", help="Stop bits (1).")
@click.option("--data-bits", metavar="7|8", help="Data bits (7 for ASCII unless the port is virtual, else 8).")
@click.option("--framing", metavar="rtu|ascii|mbap", help="The framing (rtu on a serial port, mbap on TCP and UDP).")
@click.option("--timing", metavar="strict|tolerant", help="Pauses in a frame (strict if virtual, else tolerant).")
@click.option("--echo", is_flag=True, help="The adapter hears what it sends.")
@click.option("--rs485", is_flag=True, help="Have the kernel switch the RS-485 direction.")
@click.option("--rs485-polarity", metavar="high|low", help="The level of RTS while sending (the board's).")
@click.option("--rs485-delay-before", metavar="MS", help="From switching RTS to the first byte (the board's).")
@click.option("--rs485-delay-after", metavar="MS", help="From the last byte to switching RTS back (the board's).")
@click.option("--rts", metavar="high|low", help="Keep RTS at this level.")
@click.option("--mismatch", metavar="warn|silence", help="Whether a master with the wrong settings is answered (warn).")
@click.option("--gateway", is_flag=True, help="On TCP and UDP, answer for an absent unit with exception 0B.")
@click.option("--idle-timeout", metavar="SECONDS", help="Close a connection that sends nothing for this long.")
@click.option("--wire-speed", is_flag=True, help="Make a virtual port take as long as a wire.")
@click.option("--response-delay", metavar="MS", help="The delay before each reply (the profile's).")
@click.option("--state-dir", metavar="FOLDER", help="Keep written settings here over a restart.")
@click.option("--time-scale", metavar="X", help="Let the devices behave X times as fast.")
@control_option("The control socket's path.")
@click.option("--http", metavar="[HOST:]PORT", help="Serve the page.")
@click.option("--http-token", metavar="TOKEN", envvar="RELAYSIM_HTTP_TOKEN", help="Needed for a page off loopback.")
@click.option("--log-format", metavar="text|json", help="The log's format (text).")
@click.option("--log-level", metavar="LEVEL", help="debug, info, warning or error (info).")
@click.option("--log-traffic", is_flag=True, help="Log every query.")
def command(bench: Path | None, plant: bool, profile: str | None, unit: str | None, **flags: Any) -> None:
    """Serve a bench file, one device, the example plant or a demo.

    It runs until Ctrl-C or SIGTERM. SIGHUP reloads the bench file and its profiles.
    A PORT may be a range, such as 5020-5039. Defaults are in brackets.
    """
    given = {key: value for key, value in flags.items() if value not in (None, False)}
    for key in given.keys() & {"state_dir", "control"}:
        given[key] = os.path.abspath(os.path.expanduser(given[key]))
    port = {key: given[key] for key in PortSpec.file_keys() if key in given}
    has_port = bool(port.keys() & _PORT_KINDS)
    if plant and (bench or profile or unit):
        raise click.UsageError("--plant is a whole bench; leave out the bench file, --profile and --unit")
    if bench and str(bench) in shipped_names() and not os.path.isfile(bench):
        raise click.UsageError(f"{bench} is a profile; serve it with --profile {bench} and a port, such as --pty LINK")
    if bench and (port or profile or unit):
        flag = next(iter(port), "profile" if profile else "unit").replace("_", "-")
        otherwise = "" if profile else f", or write --profile before {bench} if that is a profile"
        raise click.UsageError(f"--{flag} cannot be combined with a bench file; put it in the file{otherwise}")
    if unit and not profile:
        raise click.UsageError("--unit goes with --profile; add that, or leave both out for the demo")
    if profile and not has_port:
        raise click.UsageError(
            "say where to serve it: --pty LINK, --serial DEVICE, --tcp PORT, --udp PORT or --rfc2217 PORT"
        )
    port["devices"] = [{"profile": profile, "unit": unit or 1}] if profile else demo_devices()
    tree: dict[str, Any] = {"ports": [port]}
    if plant:
        # The example's own port and page give way to the flags, or to ones that are free.
        example = Document.read(PLANT_BENCH).data
        port["devices"], tree["plant"] = example["ports"][0]["devices"], example["plant"]
    if not (bench or has_port):
        port["pty"] = str(demo_link("plant" if plant else "demo"))
        given.setdefault("http", str(demo_page()))
    with expecting("bench", bench), expecting("profile", profile):
        run_daemon(partial(_load, bench, tree, given), greet)


def _load(bench: Path | None, tree: dict[str, Any], given: dict[str, Any], types: DeviceTypes) -> BenchPlan:
    """Flags override the file, and are checked by the same schema."""
    over = {key: given[key] for key in _BENCH_KEYS if key in given}
    log = {key.removeprefix("log_"): value for key, value in given.items() if key.startswith("log_")}
    flags = Document({"ports": [], "log": log, **over}, _COMMAND_LINE)
    spec = flags.validate(BenchSpec)
    flags.raise_problems()
    plan = plan_bench(Document.read(bench) if bench else Document(copy.deepcopy(tree), _COMMAND_LINE), types.load)
    chosen: dict[str, Any] = {key: getattr(spec, key) for key in over}
    chosen |= {key: Path(chosen[key]) for key in chosen.keys() & {"state_dir", "control"}}
    return dataclasses.replace(
        plan, log=plan.log.model_copy(update={key: getattr(spec.log, key) for key in log}), **chosen
    )

import dataclasses
import os
from functools import partial
from pathlib import Path
from typing import Any

import click

from relaysim.bench.config.loader import plan_bench
from relaysim.bench.config.plan import BenchPlan
from relaysim.bench.config.schema import BenchSpec
from relaysim.cli.greeting import greet
from relaysim.control.paths import ENVIRONMENT_VARIABLE
from relaysim.daemon.demo import demo_devices, demo_link, demo_page
from relaysim.daemon.service import run_daemon
from relaysim.files.document import Document

_PORT_KEYS = (
    *("pty", "serial", "tcp", "baud", "parity", "stop_bits", "data_bits", "framing", "timing"),
    *("echo", "rs485", "wire_speed", "response_delay"),
)
_BENCH_KEYS = ("state_dir", "time_scale", "control", "http", "http_token")
_COMMAND_LINE = "command line"


@click.command("run")
@click.argument("bench", metavar="[BENCH.yaml]", type=Path, required=False)
@click.option("--profile", metavar="NAME|FILE", help="Serve one device of this profile.")
@click.option("--unit", metavar="N", help="Its unit id (1).")
@click.option("--pty", metavar="LINK", help="Make a virtual port here.")
@click.option("--serial", metavar="DEVICE", help="Use a real port.")
@click.option("--tcp", metavar="[HOST:]PORT", help="Listen on TCP, on 127.0.0.1 unless a host is given.")
@click.option("--baud", metavar="B", help="The baud rate (the profile's).")
@click.option("--parity", metavar="none|even|odd", help="The parity (none).")
@click.option("--stop-bits", metavar="1|2", help="Stop bits (1).")
@click.option("--data-bits", metavar="7|8", help="Data bits (7 for ASCII on a real port, else 8).")
@click.option("--framing", metavar="rtu|ascii|mbap", help="The framing (rtu on a serial port, mbap on TCP).")
@click.option("--timing", metavar="strict|tolerant", help="Pauses in a frame (strict if virtual, tolerant if real).")
@click.option("--echo", is_flag=True, help="The adapter hears what it sends.")
@click.option("--rs485", is_flag=True, help="Have the kernel switch the RS-485 direction.")
@click.option("--wire-speed", is_flag=True, help="Make a virtual port take as long as a wire.")
@click.option("--response-delay", metavar="MS", help="The delay before each reply (the profile's).")
@click.option("--state-dir", metavar="FOLDER", help="Keep written settings here over a restart.")
@click.option("--time-scale", metavar="X", help="Let the devices behave X times as fast.")
@click.option("--control", metavar="SOCKET", envvar=ENVIRONMENT_VARIABLE, help="The control socket's path.")
@click.option("--http", metavar="[HOST:]PORT", help="Serve the page.")
@click.option("--http-token", metavar="TOKEN", envvar="RELAYSIM_HTTP_TOKEN", help="Needed for a page off loopback.")
@click.option("--log-format", metavar="text|json", help="The log's format (text).")
@click.option("--log-level", metavar="LEVEL", help="debug, info, warning or error (info).")
@click.option("--log-traffic", is_flag=True, help="Log every query.")
def command(bench: Path | None, profile: str | None, unit: str | None, **flags: Any) -> None:
    """Serve a bench file, one device, or a demo of all four devices.

    SIGHUP reloads the bench file and its profiles.
    """
    given = {key: value for key, value in flags.items() if value not in (None, False)}
    for key in given.keys() & {"state_dir", "control"}:
        given[key] = os.path.abspath(os.path.expanduser(given[key]))
    port = {key: given[key] for key in _PORT_KEYS if key in given}
    has_port = bool(port.keys() & {"pty", "serial", "tcp"})
    if bench and (port or profile or unit):
        flag = next(iter(port), "profile" if profile else "unit").replace("_", "-")
        raise click.UsageError(f"--{flag} cannot be combined with a bench file; put it in the file")
    if unit and not profile:
        raise click.UsageError("--unit goes with --profile; add that, or leave both out for the demo")
    if profile and not has_port:
        raise click.UsageError("say where to serve it: --pty LINK, --serial DEVICE or --tcp PORT")
    port["devices"] = [{"profile": profile, "unit": unit or 1}] if profile else demo_devices()
    if not (bench or has_port):
        port["pty"] = str(demo_link())
        given.setdefault("http", str(demo_page()))
    run_daemon(partial(_load, bench, port, given), greet)


def _load(bench: Path | None, port: dict[str, Any], given: dict[str, Any]) -> BenchPlan:
    """Flags count over the file, and are checked by the same schema."""
    over = {key: given[key] for key in _BENCH_KEYS if key in given}
    log = {key.removeprefix("log_"): value for key, value in given.items() if key.startswith("log_")}
    flags = Document({"ports": [], "log": log, **over}, _COMMAND_LINE)
    spec = flags.validate(BenchSpec)
    flags.raise_problems()
    plan = plan_bench(Document.read(bench) if bench else Document({"ports": [dict(port)]}, _COMMAND_LINE))
    chosen: dict[str, Any] = {key: getattr(spec, key) for key in over}
    chosen |= {key: Path(chosen[key]) for key in chosen.keys() & {"state_dir", "control"}}
    return dataclasses.replace(
        plan, log=plan.log.model_copy(update={key: getattr(spec.log, key) for key in log}), **chosen
    )

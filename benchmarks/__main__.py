"""`python -m benchmarks`: runs the measurements and prints their tables as Markdown."""

import tempfile
import time
from pathlib import Path

import click

from benchmarks.machine import describe_machine, foreign_cpu_seconds
from benchmarks.measures import (
    full_buses,
    large_profiles,
    line_score,
    loaded,
    one_device,
    plant_size,
    replug,
    reply_timing,
    stalls,
    tcp_rate,
)
from benchmarks.rig.rig import Rig

_MEASURES = {
    "timing": reply_timing.measure,
    "loaded": loaded.measure,
    "stalls": stalls.measure,
    "tcp": tcp_rate.measure,
    "one-device": one_device.measure,
    "full-buses": full_buses.measure,
    "profiles": large_profiles.measure,
    "plant": plant_size.measure,
    "replug": replug.measure,
    "cases": line_score.measure,
}
_DOCS_PLOT = Path(__file__).parents[1] / "docs/images/reply-timing.png"


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(_MEASURES)))
@click.option("--quick", is_flag=True, help="Fewer rounds, for trying things; the plot in docs/ is left alone.")
@click.option("--plot", type=Path, help="Draw the plot here instead of in docs/.")
def main(names: tuple[str, ...], quick: bool, plot: Path | None) -> None:
    """Measure relaysim beside its peers: everything, or only what is named."""
    click.echo(describe_machine())
    with tempfile.TemporaryDirectory(prefix="relaysim-bench-") as folder:
        rig = Rig(Path(folder), quick, plot or (None if quick else _DOCS_PLOT))
        for name in names or _MEASURES:
            began, foreign = time.monotonic(), foreign_cpu_seconds()
            click.echo(f"\n{_MEASURES[name](rig)}")
            seconds = time.monotonic() - began
            share = max(foreign_cpu_seconds() - foreign, 0) / seconds
            click.echo(f"\nThis took {seconds:.0f} s, and other work used {share:.0%} of a core meanwhile.")


if __name__ == "__main__":
    main()

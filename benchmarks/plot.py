"""The picture of reply timing."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

_TICKS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10)


def draw_reply_timing(curves: Mapping[int, Mapping[str, Sequence[float]]], file: Path) -> None:
    """`curves` holds, for each baud rate and slave, the sorted reply times over t3.5."""
    figure = Figure(figsize=(9, 2.8 * len(curves)), layout="constrained")
    for index, (baud, slaves) in enumerate(curves.items(), 1):
        axes = figure.add_subplot(len(curves), 1, index)
        _draw_slaves(axes, slaves)
        axes.set_title(f"{baud} baud", loc="left")
    figure.supxlabel("Query to reply, over t3.5. One dot a poll; the bar is the median.", fontsize=10)
    figure.savefig(file, dpi=110)


def _draw_slaves(axes: Axes, slaves: Mapping[str, Sequence[float]]) -> None:
    for row, (name, ratios) in enumerate(slaves.items()):
        # Spread across the row, so that the dots do not hide each other.
        heights = [row + 0.6 * (index * 0.618 % 1 - 0.5) for index in range(len(ratios))]
        colour = "tab:blue" if name.startswith("relaysim") else "dimgray"
        axes.scatter(ratios, heights, s=4, color=colour, alpha=0.4, linewidths=0)
        axes.vlines(ratios[len(ratios) // 2], row - 0.42, row + 0.42, color="black", linewidth=1)
    least = min(_TICKS[0], *(ratios[0] for ratios in slaves.values())) / 1.2
    most = max(_TICKS[-1], *(ratios[-1] for ratios in slaves.values())) * 1.2
    axes.axvspan(least, 1, color="tab:red", alpha=0.08, linewidth=0)
    axes.text(0.9, 0, "too early", color="tab:red", ha="right", va="center")
    axes.set(xscale="log", xlim=(least, most), ylim=(len(slaves) - 0.4, -0.6))
    axes.set_xticks(_TICKS, [f"{tick:g}" for tick in _TICKS])
    axes.set_yticks(range(len(slaves)), [name.replace("`", "") for name in slaves])
    axes.spines[["top", "right"]].set_visible(False)

"""`relaysim profiles`: the devices that ship with relaysim."""

from typing import Any

import click

from relaysim.cli.output import print_json, print_table
from relaysim.profile.listing import listed_points
from relaysim.profile.loading.loader import load_profile, locate_profile, shipped_names


@click.command("profiles")
@click.option("--json", "as_json", is_flag=True, help="For a script, with the path and the assumptions of each.")
def command(as_json: bool) -> None:
    """List the shipped device profiles.

    `relaysim map NAME` lists the registers of one, and what it assumes.
    """
    summaries = [_summary(name) for name in shipped_names()]
    if as_json:
        print_json(summaries)
        return
    rows = [
        [s["name"], s["title"], str(s["points"] or "memory"), str(s["unconfirmed"]), " ".join(map(str, s["functions"]))]
        for s in summaries
    ]
    print_table(["name", "device", "points", "unconfirmed", "functions"], rows)


def _summary(name: str) -> dict[str, Any]:
    profile = load_profile(name)
    points = [point for point in listed_points(profile) if point.register]
    return {
        "name": name,
        "title": profile.title,
        "points": len(points),
        "unconfirmed": sum(bool(point.unconfirmed) for point in points),
        "functions": list(profile.rules.functions),
        "assumed": dict(profile.assumed),
        "file": str(locate_profile(name)),
    }

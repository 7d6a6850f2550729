"""Plays the console blocks of a doc page, as a reader would type them."""

import contextlib
import os
import re
import subprocess
import sys
from pathlib import Path

from tests.support.daemons import wait_for

_ONLY_LOOKS = re.compile(r"(sleep [\d.]+; )?relaysim get [^;&]*")


def blocks(page, language, after=""):
    text = page.read_text()
    return re.findall(rf"```{language}\n(.*?)```", text[text.index(after) :], re.S)


def play(session, running, folder=None):
    """Types each `$` line, and compares all that it prints with the lines below it."""
    port = running.output.split()[0]
    for entry in re.split(r"^\$ ", session.replace("/tmp/relaysim/demo", port), flags=re.M)[1:]:
        command, *below = entry.splitlines()
        expected = _lines(below)
        printed = _printed(command, folder)
        # A busy machine may be behind the page's `sleep`, so a command that only looks is tried again.
        if printed != expected and _ONLY_LOOKS.fullmatch(command):
            with contextlib.suppress(AssertionError):
                printed = wait_for(lambda c=command, e=expected: _printed(c, folder) == e and e, 10)
        assert printed == expected, f"{command}\nprinted: {printed}\nthe page: {expected}\n{running.log}"


def _printed(command, folder):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    joined = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    result = subprocess.run(["bash", "-c", command], env=environment, cwd=folder, text=True, **joined)
    lines = _lines(result.stdout.splitlines())
    # The pages leave out the banner that mbpoll prints before its result.
    return [line for line in lines if "mbpoll" not in command or re.search(r"^\[|^Written|failed:", line)]


def _lines(lines):
    return [" ".join(line.split()) for line in lines if line.strip()]

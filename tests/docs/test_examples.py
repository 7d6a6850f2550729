"""What the docs tell a reader to type does what they say."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.daemons import ROOT, needs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def block(page, language, after=""):
    return re.search(rf"{after}.*?```{language}\n(.*?)```", page.read_text(), re.S)[1]


@needs("mbpoll")
@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs/devices").glob("*.md"))], ids=lambda p: p.stem
)
def test_the_walk_through(daemon, page):
    running = daemon()
    port = running.output.split()[0]
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    session = block(page, "console", "## Walk-through" if page.name != "README.md" else "")
    for entry in re.split(r"^\$ ", session.replace("/tmp/relaysim/demo", port), flags=re.M)[1:]:
        command, *expected = entry.splitlines()
        result = subprocess.run(
            ["bash", "-c", command], env=environment, stdout=-1, stderr=subprocess.STDOUT, text=True
        )
        assert expected or result.returncode == 0, result.stdout
        for line in expected:
            assert " ".join(line.split()) in " ".join(result.stdout.split()), f"{command}\n{running.log}"


@pytest.mark.parametrize("page", ["README.md", "docs/guides/python.md"])
def test_the_pytest_example_passes_in_a_users_project(tmp_path, page):
    (tmp_path / "test_master.py").write_text(block(ROOT / page, "python"))
    result = subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, " passed" in result.stdout) == (0, True), result.stdout


@pytest.mark.parametrize("page", ["README.md", "docs/reference/bench.md", "docs/guides/scenarios.md"])
def test_the_first_yaml_example_checks(cli, tmp_path, page):
    (tmp_path / "example.yaml").write_text(block(ROOT / page, "yaml"))
    assert cli("check", tmp_path / "example.yaml").stderr == ""


def test_every_link_leads_somewhere_and_every_page_is_linked():
    targets = {
        (page.parent / link).resolve()
        for page in PAGES
        for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    }
    assert [target for target in targets if not target.exists()] == []
    assert [page for page in PAGES[1:] if page.resolve() not in targets] == []

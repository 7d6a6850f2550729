"""What the docs tell a reader to type does what they say."""

import re
import subprocess
import sys

import pytest

from tests.support.daemons import ROOT, needs
from tests.support.walkthroughs import blocks, play

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@needs("mbpoll")
@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs/devices").glob("*.md"))], ids=lambda p: p.stem
)
def test_the_walk_through(daemon, page):
    play(blocks(page, "console", "## Walk-through" if page.name != "README.md" else "")[0], daemon())


@pytest.mark.parametrize("page", ["README.md", "docs/guides/python.md"])
def test_the_pytest_example_passes_in_a_users_project(tmp_path, page):
    (tmp_path / "test_master.py").write_text(blocks(ROOT / page, "python")[0])
    result = subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, capture_output=True, text=True)
    assert (result.returncode, " passed" in result.stdout) == (0, True), result.stdout


@pytest.mark.parametrize("page", ["README.md", "docs/reference/bench.md", "docs/guides/scenarios.md"])
def test_the_first_yaml_example_checks(cli, tmp_path, page):
    (tmp_path / "example.yaml").write_text(blocks(ROOT / page, "yaml")[0])
    assert cli("check", tmp_path / "example.yaml").stderr == ""


def test_every_link_leads_somewhere_and_every_page_is_linked():
    targets = {
        (page.parent / link).resolve()
        for page in PAGES
        for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    }
    assert [target for target in targets if not target.exists()] == []
    assert [page for page in PAGES[1:] if page.resolve() not in targets] == []


@needs("mbpoll")
def test_the_tutorial(daemon):
    page, running = ROOT / "docs/getting-started/tutorial.md", daemon()
    play("".join(blocks(page, "console")), running)
    running.wait_for_log(blocks(page, "text")[0].strip())

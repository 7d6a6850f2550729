"""What the docs tell a reader to type does what they say."""

import ast
import re
import subprocess
import sys

import pytest

from tests.docs import commands
from tests.support.daemons import ROOT, needs
from tests.support.walkthroughs import blocks, play

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@needs("mbpoll")
@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs/devices").glob("*.md"))], ids=lambda p: p.stem
)
@pytest.mark.long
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
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    targets = {
        ((page.parent / file).resolve() if file else page, anchor)
        for page in PAGES
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text())
    }
    broken = [(file, name) for file, name in targets if not file.exists() or (name and name not in anchors(file))]
    assert broken == []
    assert [page for page in PAGES[1:] if page.resolve() not in {file for file, _ in targets}] == []


@needs("mbpoll")
def test_the_tutorial(daemon):
    page, running = ROOT / "docs/getting-started/tutorial.md", daemon()
    play("".join(blocks(page, "console")), running)
    running.wait_for_log(blocks(page, "text")[0].strip())


def test_the_command_reference_is_what_the_commands_say():
    assert commands.PAGE.read_text() == commands.reference(), "run: python -m tests.docs.commands"


def test_every_class_says_what_it_is_for():
    trees = [ast.parse(path.read_text()) for path in (ROOT / "relaysim").rglob("*.py")]
    classes = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef)]
    assert classes and [node.name for node in classes if not ast.get_docstring(node)] == []


def test_no_message_points_at_a_folder_that_an_installed_relaysim_lacks():
    shipped = [path for path in (ROOT / "relaysim").rglob("*") if path.suffix in (".py", ".js", ".html")]
    assert shipped and [path for path in shipped if re.search(r"\b(docs|configs)/", path.read_text())] == []

import os
import shutil
import tempfile
import textwrap
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from relaysim.behaviours.device_type import wire
from relaysim.errors import InputError
from relaysim.profile.loading.loader import load_profile
from tests.support.daemons import Daemon, run_command

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")
# Without cached bytecode, each of the many commands that the tests start would compile the package anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.fixture
def runtime_dir(monkeypatch):
    """Keeps the test's daemons and commands away from any that the user runs. Short, as socket paths must be."""
    folder = Path(tempfile.mkdtemp(prefix="rs-"))
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setenv("RELAYSIM_CONTROL", str(folder / "control.sock"))
    for name in ("RUNTIME_DIRECTORY", "NOTIFY_SOCKET", "RELAYSIM_HTTP_TOKEN"):
        monkeypatch.delenv(name, raising=False)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture
def cli(runtime_dir):
    """Runs the installed command, and fails the test on any traceback."""

    def run(*arguments, **options):
        result = run_command(*arguments, **options)
        assert "Traceback" not in result.stderr, result.stderr
        return result

    return run


@pytest.fixture
def daemon(runtime_dir):
    """Starts `relaysim run ARGUMENTS`, and fails the test if it logs a traceback."""
    started = []

    def start(*arguments, **options):
        started.append(Daemon(runtime_dir / f"daemon{len(started)}", *arguments, **options))
        return started[-1]

    yield start
    for each in started:
        each.kill()
        assert "Traceback" not in each.log, each.log


@pytest.fixture
def load(tmp_path):
    def write_and_load(text, name="p.yaml"):
        (tmp_path / name).write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return load_profile(tmp_path / name)

    return write_and_load


@pytest.fixture
def problems(load):
    """The line and message of each problem of a bad profile."""

    def of(text):
        with pytest.raises(InputError) as caught:
            wire(load(text))
        return [(problem.place.line, problem.message) for problem in caught.value.problems]

    return of

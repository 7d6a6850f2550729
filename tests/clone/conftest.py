import math
import signal

import pytest
from click.testing import CliRunner

from relaysim.cli.group import group
from relaysim.clone.comparison import rules


@pytest.fixture
def run(tmp_path, monkeypatch):
    """The command inside this process, in an empty folder, for the many cases. An exception fails the test."""
    monkeypatch.chdir(tmp_path)
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}

    def invoke(*arguments, code=0):
        result = CliRunner().invoke(group, [str(argument) for argument in arguments], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    yield invoke
    for number, handler in handlers.items():
        signal.signal(number, handler)


@pytest.fixture
def any_delay(monkeypatch):
    """No delay counts as a difference, as a live device on a busy machine may take any time to reply."""
    monkeypatch.setattr(rules, "_DELAY_SLACK", math.inf)

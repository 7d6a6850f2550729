from functools import partial

import pytest

from relaysim.bench.config.loader import plan_bench
from tests.support.plants import GENSET, STANDBY, device_type, example


@pytest.fixture
def genset_file(tmp_path):
    return example(GENSET, tmp_path / "port")


@pytest.fixture
def standby_file(tmp_path):
    return example(STANDBY, tmp_path / "port")


@pytest.fixture
def start(relaysim_bench, monkeypatch):
    """Starts a bench on a manual clock, and lets it run for 30 s."""
    monkeypatch.setattr("relaysim.embedded.plan_bench", partial(plan_bench, load=device_type))

    def started(config):
        bench = relaysim_bench(config=config, manual_clock=True)
        bench.advance(30)
        return bench

    return started

import pytest

from tests.support.plants import GENSET, STANDBY, example


@pytest.fixture
def genset_file(tmp_path):
    return example(GENSET, tmp_path / "port")


@pytest.fixture
def standby_file(tmp_path):
    return example(STANDBY, tmp_path / "port")


@pytest.fixture
def start(relaysim_bench):
    """Starts a bench on a manual clock, and lets it run for 30 s."""

    def started(config):
        bench = relaysim_bench(config=config, manual_clock=True)
        bench.advance(30)
        return bench

    return started

import pytest

from tests.support.genset import running_genset


@pytest.fixture
def genset():
    with running_genset() as genset:
        yield genset

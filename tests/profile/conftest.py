import pytest

from relaysim.errors import InputError


@pytest.fixture
def errors(load):
    """The line and message of each problem of a bad profile."""

    def refused(text):
        with pytest.raises(InputError) as caught:
            load(text)
        return [(problem.place.line, problem.message) for problem in caught.value.problems]

    return refused

import textwrap

import pytest

from relaysim.errors import InputError
from relaysim.profile.loader import load_profile


@pytest.fixture
def load(tmp_path):
    def write_and_load(text, name="p.yaml"):
        (tmp_path / name).write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return load_profile(tmp_path / name)

    return write_and_load


@pytest.fixture
def errors(load):
    """The line and message of each problem of a bad profile."""

    def refused(text):
        with pytest.raises(InputError) as caught:
            load(text)
        return [(problem.place.line, problem.message) for problem in caught.value.problems]

    return refused

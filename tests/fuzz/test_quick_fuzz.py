import pytest

from tests.fuzz.campaign import run_cases
from tests.fuzz.targets import READERS, WIRE_SIDE

pytestmark = pytest.mark.long


@pytest.mark.parametrize("target", WIRE_SIDE, ids=lambda target: target.__name__)
def test_the_wire_side_answers_only_good_queries_and_never_fails(target):
    tally = run_cases(target, range(WIRE_SIDE[target][0]))
    assert tally["answered"] + tally["replies"] > tally["inputs"] / 10, "the inputs no longer reach the devices"


@pytest.mark.parametrize("target", READERS, ids=lambda target: target.__name__)
def test_a_reader_takes_a_file_or_names_its_problems(target):
    tally = run_cases(target, range(READERS[target][0]))
    assert min(tally["accepted"], tally["refused"]) > tally["inputs"] / 20, "the sample no longer loads, or always does"

import pytest

from relaysim import Bench, RelaysimError
from tests.support.benches import write


@pytest.mark.parametrize(("items", "is_too_short"), [("{mode: fcr, point: no_such_point}", False), ("", True)])
def test_a_list_is_called_too_short_only_if_it_is(tmp_path, items, is_too_short):
    text = f"extends: decs-250\nbehaviours: {{setpoint_adjuster: {{setpoints: [{items}]}}}}"
    with pytest.raises(RelaysimError) as raised, Bench(write(tmp_path / "own.yaml", text)):
        pass
    assert ("too few items" in str(raised.value), "no_such_point" in str(raised.value)) == (is_too_short, bool(items))


def test_a_key_that_is_like_no_other_is_told_the_keys_that_there_are(relaysim_bench):
    with pytest.raises(RelaysimError, match=r"unknown key 'over'; remove it, or choose from .*\bseconds\b"):
        relaysim_bench("xbl-c41a").set("xbl-c41a", "40001", {"signal": "ramp", "to": 100, "over": 2})

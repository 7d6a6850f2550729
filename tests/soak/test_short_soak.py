import pytest

from tests.soak.run import soak

pytestmark = pytest.mark.long


# pyserial's RFC 2217 client uses deprecated names of threading.
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_every_actor_is_served_rightly_and_no_descriptor_is_left(runtime_dir):
    outcome = soak(runtime_dir, seconds=3)
    assert not outcome.failures, "\n".join(outcome.failures)
    assert {"good queries", "disturbances", "stalls", "replugs", "faults", "reloads"} <= set(outcome.tally)
    assert {"UDP senders", "wrong parities", "absent units", "connection faults"} <= set(outcome.tally)
    assert {"formula results", "edited profiles", "short circuits"} <= set(outcome.tally)

from tests.soak.run import soak


def test_every_actor_is_served_rightly_and_no_descriptor_is_left(runtime_dir):
    outcome = soak(runtime_dir, seconds=3)
    assert not outcome.failures, "\n".join(outcome.failures)
    assert {"good queries", "disturbances", "stalls", "replugs", "faults", "reloads"} <= set(outcome.tally)

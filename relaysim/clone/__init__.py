"""Traffic or a live device to a profile, and the comparison of a profile with either."""

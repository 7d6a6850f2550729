"""Where a device and a profile differ, and the keys that correct the profile."""

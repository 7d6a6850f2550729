"""A bench file to a checked plan."""

"""One running device: its registers, its checks, and its answers to requests."""

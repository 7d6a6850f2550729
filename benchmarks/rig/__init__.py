"""What the measurements share: the slaves, the client, and the processes that they run in."""

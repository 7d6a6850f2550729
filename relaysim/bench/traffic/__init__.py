"""What masters have sent: events, counters and the report."""

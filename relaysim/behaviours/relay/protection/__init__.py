"""The functions that trip and reclose a breaker."""

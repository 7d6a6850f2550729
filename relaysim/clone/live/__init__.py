"""Reading a live device, and listening to a live line."""

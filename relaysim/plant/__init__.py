"""The electrical network that joins the devices of a bench. Only a bench with a `plant:` section imports it."""

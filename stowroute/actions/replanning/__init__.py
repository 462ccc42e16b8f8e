"""Planning on during the day: what has happened, orders that are phoned in, and taking a step back."""

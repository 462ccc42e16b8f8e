"""Planning on during the day: what has happened to each truck, and the best that it can still do."""

"""The parts of Routes for a day under way: a phoned-in order, From now, and the day’s end."""

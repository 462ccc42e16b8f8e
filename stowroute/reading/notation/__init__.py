"""How people write numbers, times, units, yes and no."""

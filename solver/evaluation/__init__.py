"""The rules of a route: its times, its weight and its cost. Kernels and plain Python both call these."""

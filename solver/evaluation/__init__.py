"""The rules of a shift: its times, its weight and its cost. Kernels and plain Python both call these."""

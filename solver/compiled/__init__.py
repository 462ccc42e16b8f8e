"""What the compiled kernels stand on: the decorators, vectors of lanes, and atomic access."""

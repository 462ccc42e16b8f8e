"""Measurements of quality, speed and memory. Each module is one command; see docs/benchmarks.md."""

"""Measurements of quality, speed and memory, in a folder for each subject; see docs/benchmarks.md."""

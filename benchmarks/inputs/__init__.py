"""Seeded days, instances and files, for benchmarks and tests."""

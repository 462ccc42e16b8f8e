"""Compiling before any clock starts."""

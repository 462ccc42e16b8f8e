"""Waiting, threads and memory."""

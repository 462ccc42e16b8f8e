"""The routes that the threads have tried, and the master problem over those that load."""

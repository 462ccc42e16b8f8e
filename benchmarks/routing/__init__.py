"""The cost and legality of routes."""

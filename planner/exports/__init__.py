"""A plan, written as files."""

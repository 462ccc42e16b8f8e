"""One truck's load."""

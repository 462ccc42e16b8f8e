"""Choosing among the legal loads of one cargo."""

"""Figures and maps of a plan, for pages and reports alike."""

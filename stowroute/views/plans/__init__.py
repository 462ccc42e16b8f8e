"""A whole plan, in figures, tables and sentences."""

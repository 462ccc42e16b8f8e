"""Editing trucks, for a day, a what-if and a loading job alike."""

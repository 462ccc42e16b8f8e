"""Picking goods onto pallets and cages."""

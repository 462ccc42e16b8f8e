"""Columns that no field reads: which of them could change the plan, and the one question about those."""

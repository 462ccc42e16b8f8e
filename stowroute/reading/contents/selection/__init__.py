"""Which rows are planned, and why the others are left out."""

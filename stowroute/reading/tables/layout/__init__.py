"""Rows that order nothing: headings, totals and footers."""

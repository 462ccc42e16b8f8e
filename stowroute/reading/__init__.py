"""Spreadsheets and benchmark files, read into a problem."""

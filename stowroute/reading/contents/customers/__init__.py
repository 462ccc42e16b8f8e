"""Customers and depots: who and where they are, and which rows make one stop."""

"""The loading rules, each in one place, and the validation of every load."""

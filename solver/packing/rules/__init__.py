"""The loading rules, each in one place, and the gate that every load passes."""

"""From the table of trucks to a fleet."""

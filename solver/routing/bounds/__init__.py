"""Routes without geometry, which bound the cost from below."""

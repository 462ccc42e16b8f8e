"""Changes to a fleet or a finished plan that need no search."""

"""A plan on screen, and what can be done with it."""

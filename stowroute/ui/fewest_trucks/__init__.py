"""The parts of the page Fewest trucks."""

"""The fewest trucks that take all boxes, with no routing."""
